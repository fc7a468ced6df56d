#include <fcntl.h>
#include <glib/gstdio.h>
#include <math.h>
#include <signal.h>
#include <sys/resource.h>

#include "base/error.h"
#include "base/job.h"
#include "base/output.h"
#include "base/text.h"
#include "formats/input.h"
#include "formats/listing.h"
#include "support/support.h"

static void assert_content(const char *path, const char *expected)
{
    g_autofree char *content = NULL;
    g_assert_true(g_file_get_contents(path, &content, NULL, NULL));
    g_assert_cmpstr(content, ==, expected);
}

static char *make_file(const char *name, const char *content)
{
    char *path = iso_test_path(name);
    g_assert_true(iso_write_file(path, content, strlen(content), NULL));
    return path;
}

static void test_failed_write_keeps_the_old_file(void)
{
    g_autofree char *path = make_file("kept", "old");
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, usual.rlim_max});
    g_autoptr(GError) error = NULL;
    gboolean written = iso_write_file(path, "longer than four", 16, &error);
    setrlimit(RLIMIT_FSIZE, &usual);

    g_assert_false(written);
    g_assert_nonnull(strstr(error->message, path));
    assert_content(path, "old");
    g_autoptr(IsoInput) input = iso_input_open(path, NULL);
    g_autoptr(GPtrArray) leftovers = iso_input_list_siblings(input, ".isoline");
    g_assert_cmpuint(leftovers->len, ==, 0);
}

static void test_unfinished_output_has_no_name(void)
{
    g_autofree char *path = make_file("unfinished", "old");
    g_autofree char *folder = g_path_get_dirname(path);
    int unnamed = open(folder, O_TMPFILE | O_RDWR, 0600);
    guint expected_names = unnamed >= 0 && close(unnamed) == 0 ? 0 : 1;

    g_autoptr(IsoOutput) output = iso_output_new(path, NULL);
    iso_output_write_text(output, "new");
    g_autoptr(IsoInput) input = iso_input_open(path, NULL);
    g_autoptr(GPtrArray) names = iso_input_list_siblings(input, ".isoline");
    g_assert_cmpuint(names->len, ==, expected_names);
    g_assert_true(iso_output_commit(output, NULL));
    assert_content(path, "new");
}

static void test_replacing_keeps_links_and_permissions(void)
{
    g_autofree char *path = make_file("target", "old");
    g_autofree char *link = iso_test_path("link");
    g_assert_cmpint(g_chmod(path, 0640), ==, 0);
    g_assert_cmpint(symlink(path, link), ==, 0);
    g_assert_true(iso_write_file(link, "new", 3, NULL));

    assert_content(path, "new");
    g_assert_true(g_file_test(link, G_FILE_TEST_IS_SYMLINK));
    GStatBuf status;
    g_assert_cmpint(g_stat(path, &status), ==, 0);
    g_assert_cmpuint(status.st_mode & 0777, ==, 0640);
}

static void test_shrunk_file_is_an_error(void)
{
    g_autofree char *path = make_file("shrinks", "0123456789");
    g_autoptr(IsoInput) input = iso_input_open(path, NULL);
    g_assert_cmpint(truncate(path, 4), ==, 0);
    char bytes[2];
    g_autoptr(GError) error = NULL;
    g_assert_false(iso_input_read(input, 0, bytes, sizeof bytes, &error));
    g_assert_error(error, ISO_ERROR, ISO_ERROR_CHANGED);
}

static void test_siblings_stay_in_the_folder(void)
{
    g_autofree char *path = make_file("UPPER.DAT", "x");
    g_autoptr(IsoInput) input = iso_input_open(path, NULL);
    g_autoptr(IsoInput) found = iso_input_open_sibling(input, "upper.dat", NULL);
    g_assert_nonnull(found);
    g_autoptr(GError) error = NULL;
    g_assert_null(iso_input_open_sibling(input, path, &error));
    g_assert_error(error, ISO_ERROR, ISO_ERROR_UNSUPPORTED);
}

static void test_kept_listing_sees_new_files(void)
{
    g_autofree char *folder = iso_test_path("settled");
    g_assert_cmpint(g_mkdir(folder, 0700), ==, 0);
    g_free(make_file("settled/a", ""));
    const gulong settling_us = 3 * G_USEC_PER_SEC;
    g_usleep(settling_us);
    g_autoptr(GPtrArray) before = iso_list_folder(folder);
    g_free(make_file("settled/b", ""));
    g_autoptr(GPtrArray) after = iso_list_folder(folder);
    g_assert_cmpuint(before->len, ==, 1);
    g_assert_cmpuint(after->len, ==, 2);
}

static void test_numbers(void)
{
    double value = 0;
    g_assert_true(iso_parse_number(" -1,5e1 ", &value));
    g_assert_cmpfloat(value, ==, -15);
    const char *refused[] = {"", "nan", "0x10", "1 2", "1e999", "1,000.5"};
    for (gsize i = 0; i < G_N_ELEMENTS(refused); i++)
        g_assert_false(iso_parse_number(refused[i], &value));
    g_autoptr(GString) text = g_string_new(NULL);
    iso_append_fixed(text, -0.0001, 2);
    g_assert_cmpstr(text->str, ==, "0.00");
}

static void test_text_stays_text(void)
{
    g_autoptr(GString) field = g_string_new(NULL);
    iso_append_csv_text(field, "=A1,\"x\"");
    g_assert_cmpstr(field->str, ==, "\"'=A1,\"\"x\"\"\"");

    g_autoptr(JsonBuilder) builder = json_builder_begin_object(json_builder_new());
    iso_json_add_text(builder, "a", "\"\x1f");
    iso_json_add_number(builder, "b", 0.1, 3);
    iso_json_add_number(builder, "c", NAN, 3);
    g_autofree char *json = iso_json_to_text(json_builder_end_object(builder));
    g_assert_cmpstr(json, ==, "{\n  \"a\": \"\\\"\\u001f\",\n  \"b\": 0.1,\n  \"c\": null\n}\n");
}

static gboolean visit(gint64 index, gpointer visits, GError **error)
{
    ((int *)visits)[index]++;
    return index != 50 || iso_fail(error, ISO_ERROR_DAMAGED, "fifty");
}

static void test_parallel_loop(void)
{
    int visits[100] = {0};
    g_assert_true(iso_parallel_for(50, visit, visits, NULL, NULL));
    for (int i = 0; i < 100; i++)
        g_assert_cmpint(visits[i], ==, i < 50);
    g_autoptr(GError) error = NULL;
    g_assert_false(iso_parallel_for(100, visit, visits, NULL, &error));
    g_assert_cmpstr(error->message, ==, "fifty");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/output/failed-write", test_failed_write_keeps_the_old_file);
    g_test_add_func("/output/unfinished", test_unfinished_output_has_no_name);
    g_test_add_func("/output/links-and-permissions", test_replacing_keeps_links_and_permissions);
    g_test_add_func("/input/shrunk", test_shrunk_file_is_an_error);
    g_test_add_func("/input/siblings", test_siblings_stay_in_the_folder);
    g_test_add_func("/input/listing", test_kept_listing_sees_new_files);
    g_test_add_func("/text/numbers", test_numbers);
    g_test_add_func("/text/stays-text", test_text_stays_text);
    g_test_add_func("/job/parallel", test_parallel_loop);
    return g_test_run();
}
