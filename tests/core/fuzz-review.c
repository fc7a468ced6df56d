/* Whatever opens as a review must save, and open again as the same review. */
#include <sanitizer/lsan_interface.h>

#include "study/review-file.h"
#include "study/study.h"
#include "support/fuzz.h"

#define RATE_HZ 100

static IsoRecord *new_recording(void)
{
    IsoRecord *record = iso_record_new("test");
    IsoChannel *channel = iso_channel_new("II", RATE_HZ);
    iso_channel_take_samples(channel, g_new0(gint32, RATE_HZ), RATE_HZ);
    iso_record_add_channel(record, channel);
    g_assert_true(iso_record_finish(record, NULL));
    return record;
}

/* NULL if the content is refused. */
static GBytes *open_and_save(const IsoRecord *record, GBytes *content)
{
    g_autoptr(IsoReviewFile) file = iso_review_file_parse("fuzzed", content, NULL);
    const IsoReviewKey *key = file ? iso_review_file_get_key(file) : NULL;
    g_autoptr(IsoReview) review = file ? iso_review_file_apply(file, record, key, NULL) : NULL;
    if (!review)
        return NULL;
    g_autoptr(IsoRecord) reviewed = iso_record_with_review(record, review);
    g_auto(IsoRhythm) found = {iso_beats_new(), g_array_new(FALSE, FALSE, sizeof(IsoSpan))};
    g_auto(IsoRhythm) rhythm = {0};
    iso_study_review_beats(reviewed, &found, &rhythm);
    char *text = iso_review_to_text(reviewed, key);
    return g_bytes_new_take(text, strlen(text));
}

/* json-glib leaks some of what it has built when it meets broken JSON. */
static gboolean parses(GBytes *content)
{
    __lsan_disable();
    g_autoptr(IsoReviewFile) file = iso_review_file_parse("fuzzed", content, NULL);
    __lsan_enable();
    return file != NULL;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL);
    g_autoptr(IsoRecord) record = new_recording();
    g_autoptr(GBytes) content = g_bytes_new(data, size);
    g_autoptr(GBytes) saved = parses(content) ? open_and_save(record, content) : NULL;
    if (!saved)
        return 0;
    g_autoptr(GBytes) again = open_and_save(record, saved);
    g_assert_nonnull(again);
    g_assert_true(g_bytes_equal(saved, again));
    return 0;
}
