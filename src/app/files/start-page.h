/* What the window shows without a recording: Open, the example, recent files and left drafts. */
#pragma once

#include <adwaita.h>

#define ISO_TYPE_START_PAGE (iso_start_page_get_type())
G_DECLARE_FINAL_TYPE(IsoStartPage, iso_start_page, ISO, START_PAGE, AdwBin)
