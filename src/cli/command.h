/* What every command of isoline-cli is built from. */
#pragma once

#include "study/study.h"

enum {
    ISO_EXIT_DONE = 0,
    ISO_EXIT_FAILED = 1,
    ISO_EXIT_WRONG_CALL = 2,
};

typedef struct IsoCall IsoCall;

/* Options that several commands share. */
typedef enum {
    ISO_TAKES_INPUT = 1 << 0, /* --rate, --unit, --no-review */
    ISO_TAKES_BEATS = 1 << 1, /* --detector, --annotator, --channel */
    ISO_TAKES_JSON = 1 << 2,
    ISO_TAKES_OUTPUT = 1 << 3, /* -o, required */
    ISO_TAKES_EXPORT = 1 << 4, /* --compression, --results, --from, --to */
} IsoSharedOptions;

typedef struct {
    const char *name;
    const char *operands; /* as help shows them: "IN OUT" */
    const char *summary;  /* pass it to gettext */
    int min_operands;
    int max_operands; /* -1 for any number */
    IsoSharedOptions shared;
    const GOptionEntry *options; /* its own; may be NULL */
    /* An error in the G_OPTION_ERROR domain exits as a wrong call, any other as a failure. */
    gboolean (*run)(const IsoCall *call, GError **error);
} IsoCliCommand;

struct IsoCall {
    char **operands;
    int operand_count;
    IsoReadOptions read;
    gboolean no_review;
    IsoBeatSource beats;
    gboolean json;
    const char *output;
    IsoExportOptions export;
    const IsoJob *job; /* shows progress when standard error is a terminal */
};

/* Opens a recording as the call asks and prints its warnings. */
IsoRecord *iso_call_open(const IsoCall *call, const char *path, GError **error);
/* The same without the warnings, and under another job. */
IsoRecord *iso_call_open_quietly(const IsoCall *call, const char *path, const IsoJob *job,
                                 GError **error);
/* Exports as `options` ask and prints the notes. */
gboolean iso_call_export(const IsoCall *call, const IsoRecord *record, const char *path,
                         const IsoExportOptions *options, GError **error);

/* Results, as UTF-8 on standard output. A failed write makes the program exit as failed. */
void iso_cli_print(const char *text);
/* "isoline-cli: PATH: text" on standard error; `path` may be NULL. */
void iso_cli_warn(const char *path, const char *text);
/* Sets a G_OPTION_ERROR and returns FALSE. */
gboolean iso_cli_wrong_call(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);
