#include "record/mark.h"

#include <glib/gi18n.h>

static const struct {
    const char *key;
    const char *name;
} KINDS[ISO_MARK_KIND_COUNT] = {
    [ISO_MARK_NOTE] = {"note", N_("Note")},
    [ISO_MARK_RHYTHM] = {"rhythm", N_("Rhythm")},
    [ISO_MARK_NOISE] = {"noise", N_("Noise")},
    [ISO_MARK_CALIPER] = {"caliper", N_("Caliper")},
    [ISO_MARK_BOOKMARK] = {"bookmark", N_("Bookmark")},
    [ISO_MARK_ACCEPTED] = {"accepted", N_("Accepted episode")},
    [ISO_MARK_REJECTED] = {"rejected", N_("Rejected episode")},
    [ISO_MARK_CUFF] = {"cuff", N_("Cuff reading")},
    [ISO_MARK_BOUND] = {"bound", N_("Wave bound")},
};

IsoMark *iso_mark_new(const IsoMark *fields)
{
    IsoMark *mark = g_atomic_rc_box_dup(sizeof *fields, (IsoMark *)fields);
    mark->text = g_strdup(fields->text);
    return mark;
}

IsoMark *iso_mark_ref(IsoMark *mark)
{
    return g_atomic_rc_box_acquire(mark);
}

static void clear_mark(gpointer data)
{
    g_free(((IsoMark *)data)->text);
}

void iso_mark_unref(IsoMark *mark)
{
    g_atomic_rc_box_release_full(mark, clear_mark);
}

const char *iso_mark_kind_key(IsoMarkKind kind)
{
    return KINDS[kind].key;
}

const char *iso_mark_kind_name(IsoMarkKind kind)
{
    return _(KINDS[kind].name);
}
