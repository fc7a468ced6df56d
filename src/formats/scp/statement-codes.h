/* The standard's universal statement codes, for section 11. */
#pragma once

/* The code for the key of one of Isoline's findings. NULL for anything else, and for NULL. */
const char *iso_scp_statement_code(const char *code);
