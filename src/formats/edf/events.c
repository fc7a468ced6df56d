#include "formats/edf/events.h"

#include <glib/gi18n.h>

#include "formats/edf/describe.h"
#include "formats/edf/edf.h"
#include "formats/edf/identity.h"

#define CHANNEL_MARK "@@"
/* In an EDF record's annotations, this `number` says that the file named the channel. */
#define NAMES_CHANNEL 1

static const char *prefix_of(guint8 code)
{
    return iso_code_to_beat_class(code) ? "Beat " : "Mark ";
}

IsoTime iso_edf_events_take_padding(IsoAnnotationSet *notes, IsoSpan last_record)
{
    for (guint i = notes->items->len; i-- > 0;) {
        IsoAnnotation note = g_array_index(notes->items, IsoAnnotation, i);
        if (note.time_us >= last_record.start_us && note.time_us < last_record.end_us &&
            g_str_equal(note.text, ISO_EDF_PADDING_TEXT)) {
            g_array_remove_index(notes->items, i);
            return note.time_us;
        }
    }
    return G_MAXINT64;
}

/* ISO_FIELD_COUNT if the note states no field. */
static IsoField parse_field(const IsoAnnotation *note, const char **value)
{
    const char *end = note->time_us == 0 && note->text[0] == '<' ? strstr(note->text, ">:") : NULL;
    if (!end)
        return ISO_FIELD_COUNT;
    g_autofree char *key = g_strndup(note->text + 1, end - note->text - 1);
    *value = end + 2;
    return iso_field_from_key(key);
}

/* Another program may have changed the header since, and then these notes tell of someone else. */
static gboolean apply_fields(const IsoAnnotationSet *notes, IsoRecord *record)
{
    g_autoptr(IsoPatient) patient = iso_patient_copy(record->stored_patient);
    for (guint i = 0; i < notes->items->len; i++) {
        const char *value;
        IsoField field = parse_field(&g_array_index(notes->items, IsoAnnotation, i), &value);
        if (field != ISO_FIELD_COUNT)
            iso_patient_set(patient, field, value, NULL);
    }
    const IsoEdfHeader *header = record->native;
    g_autofree char *with_notes = iso_edf_format_patient(patient);
    g_autofree char *without = iso_edf_format_patient(record->stored_patient);
    if (!g_str_equal(with_notes, without) &&
        !g_str_equal(with_notes, header->fields[ISO_EDF_PATIENT])) {
        iso_record_warn(record, _("The annotations name another patient than the header. The "
                                  "header’s is shown."));
        return FALSE;
    }
    iso_patient_unref(record->stored_patient);
    record->stored_patient = g_steal_pointer(&patient);
    return TRUE;
}

static void take_channel(char *text, const IsoRecord *record, IsoAnnotation *annotation)
{
    char *mark = g_strrstr(text, CHANNEL_MARK);
    for (guint i = 0; mark && mark > text && i < MIN(record->channels->len, G_MAXUINT8); i++) {
        if (g_str_equal(mark + strlen(CHANNEL_MARK), iso_record_get_channel(record, i)->name)) {
            annotation->channel = i;
            annotation->number = NAMES_CHANNEL;
            *mark = '\0';
            return;
        }
    }
}

static void take_code(const IsoAnnotationSet *set, IsoAnnotation *annotation)
{
    const char *text = annotation->text;
    if (!g_str_has_prefix(text, "Beat ") && !g_str_has_prefix(text, "Mark "))
        return;
    const char *symbol = strchr(text, ' ') + 1;
    if (symbol[0] == '\0' || (symbol[1] != '\0' && symbol[1] != ' '))
        return;
    for (int code = 1; code < ISO_CODE_COUNT; code++) {
        const char *known = iso_annotation_set_symbol(set, code);
        if (known[0] == symbol[0] && known[1] == '\0' && g_str_has_prefix(text, prefix_of(code))) {
            annotation->code = code;
            annotation->text = symbol[1] && symbol[2] ? symbol + 2 : NULL;
            return;
        }
    }
}

void iso_edf_events_apply(const IsoAnnotationSet *notes, IsoRecord *record)
{
    gboolean fields_applied = apply_fields(notes, record);
    g_autoptr(IsoAnnotationSet) set = iso_annotation_set_new(notes->name);
    for (guint i = 0; i < notes->items->len; i++) {
        IsoAnnotation annotation = g_array_index(notes->items, IsoAnnotation, i);
        const char *value;
        if (fields_applied && parse_field(&annotation, &value) != ISO_FIELD_COUNT)
            continue;
        g_autofree char *text = g_strdup(annotation.text);
        annotation.text = text;
        take_channel(text, record, &annotation);
        take_code(set, &annotation);
        iso_annotation_set_add(set, annotation);
    }
    if (set->items->len > 0)
        iso_record_add_annotation_set(record, g_steal_pointer(&set));
}

/* Whether a note's text alone would be read back as a beat, a field or the end of the samples. */
static gboolean reads_as_more(const IsoAnnotationSet *set, const char *text)
{
    IsoAnnotation note = {.text = text};
    const char *value;
    if (parse_field(&note, &value) != ISO_FIELD_COUNT || g_str_equal(text, ISO_EDF_PADDING_TEXT))
        return TRUE;
    take_code(set, &note);
    return note.code != 0;
}

char *iso_edf_event_format(const IsoAnnotationSet *set, const IsoAnnotation *annotation,
                           const IsoExcerpt *excerpt)
{
    GString *text = g_string_new(NULL);
    if (set->custom_symbols[annotation->code])
        g_string_append(text, *set->custom_descriptions[annotation->code]
                                  ? set->custom_descriptions[annotation->code]
                                  : set->custom_symbols[annotation->code]);
    else if (annotation->code != ISO_CODE_NOTE || !annotation->text ||
             reads_as_more(set, annotation->text))
        g_string_printf(text, "%s%s", prefix_of(annotation->code),
                        iso_annotation_set_symbol(set, annotation->code));
    if (annotation->text)
        g_string_append_printf(text, "%s%s", text->len ? " " : "", annotation->text);

    gboolean from_edf = g_strcmp0(excerpt->record->native_format, iso_format_edf.id) == 0;
    if ((annotation->channel > 0 || (from_edf && annotation->number == NAMES_CHANNEL)) &&
        annotation->channel < excerpt->channels->len) {
        g_autofree char *label =
            iso_edf_format_label(iso_excerpt_get_channel(excerpt, annotation->channel));
        g_string_append_printf(text, CHANNEL_MARK "%s", label);
    }
    return g_string_free(text, FALSE);
}

char *iso_edf_event_format_field(IsoField field, const char *value)
{
    return g_strdup_printf("<%s>: %s", iso_field_info(field)->key, value);
}
