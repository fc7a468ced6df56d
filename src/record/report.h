/* Statements about an ECG, and who stands behind them. Immutable once shared. */
#pragma once

#include "record/beat.h"

typedef struct {
    char *text;
    char *code;     /* a file's statement code or a finding's key; may be NULL */
    char *evidence; /* the numbers behind a finding; may be NULL */
    IsoOrigin origin;
} IsoStatement;

typedef enum {
    ISO_REPORT_UNCONFIRMED,
    ISO_REPORT_OVERREAD, /* changed by a reader, not confirmed */
    ISO_REPORT_CONFIRMED,
} IsoReportStatus;

typedef struct {
    GArray *statements; /* IsoStatement */
    char *comment;      /* the reader's free text; may be NULL */
    IsoReportStatus status;
    char *confirmed_by; /* may be NULL */
    char *time;         /* of the status, as YYYY-MM-DDTHH:MM:SS in local time; may be NULL */
} IsoReport;

IsoReport *iso_report_new(void);
IsoReport *iso_report_copy(const IsoReport *report);
IsoReport *iso_report_ref(IsoReport *report);
void iso_report_unref(IsoReport *report);
void iso_report_add(IsoReport *report, const char *text, const char *code, const char *evidence,
                    IsoOrigin origin);

/* With the present time. `name` is NULL unless the report is confirmed. */
void iso_report_set_status(IsoReport *report, IsoReportStatus status, const char *name);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(IsoReport, iso_report_unref)
