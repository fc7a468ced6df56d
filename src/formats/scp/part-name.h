/* What makes a file part of a series: its tag and its name. The first part has the series' name,
 * "day.scp"; the others follow as "day.part0002.scp". */
#pragma once

#include "formats/scp/file.h"

typedef struct {
    guint8 id[SCPECG_SERIES_ID_SIZE];
    guint32 number; /* from 1 */
    gint64 first_frame;
    gboolean is_last;
} IsoScpSeriesTag;

gboolean iso_scp_series_tag_read(const GArray *tags, IsoScpSeriesTag *tag);
/* Replaces any that the tags have. `tag` is NULL for a file that stands alone. */
void iso_scp_series_tag_write(GArray *tags, const IsoScpSeriesTag *tag);

/* The path or name of a part, from that of the first. */
char *iso_scp_part_path(const char *first_path, guint number);
/* The name of the first part from that of another; NULL if the name is not a part's. */
char *iso_scp_first_part_name(const char *name);
/* The numbers (guint, rising) of the later parts that lie beside `input` under the first's name. */
GArray *iso_scp_list_part_numbers(const IsoInput *input, const char *first_name);
