#include "record/report-json.h"

const char *const iso_origin_words[] = {"file", "analysis", "reader", NULL};
const char *const iso_status_words[] = {"unconfirmed", "overread", "confirmed", NULL};

void iso_json_add_report(JsonBuilder *json, const IsoReport *report)
{
    json_builder_set_member_name(json, "report");
    if (!report) {
        json_builder_add_null_value(json);
        return;
    }
    json_builder_begin_object(json);
    iso_json_add_text(json, "status", iso_status_words[report->status]);
    iso_json_add_text(json, "confirmed_by", report->confirmed_by);
    iso_json_add_text(json, "time", report->time);
    iso_json_add_text(json, "comment", report->comment);
    iso_json_begin_array(json, "statements");
    for (guint i = 0; i < report->statements->len; i++) {
        const IsoStatement *statement = &g_array_index(report->statements, IsoStatement, i);
        json_builder_begin_object(json);
        iso_json_add_text(json, "text", statement->text);
        iso_json_add_text(json, "code", statement->code);
        iso_json_add_text(json, "evidence", statement->evidence);
        iso_json_add_text(json, "origin", iso_origin_words[statement->origin]);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
    json_builder_end_object(json);
}
