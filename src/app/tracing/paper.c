#include <glib/gi18n.h>

#include "app/task.h"
#include "app/tracing/paper-private.h"
#include "app/tracing/preferences.h"

#define MIN_WIDTH_PX 240
#define MIN_HEIGHT_PX 140
#define READOUT_OFFSET_PX 16

G_DEFINE_FINAL_TYPE(IsoPaper, iso_paper, GTK_TYPE_WIDGET)

static guint changed_signal;

static gboolean emit_changed(gpointer data)
{
    IsoPaper *self = data;
    self->changed_source = 0;
    if (self->has_been_shown)
        iso_view_state_set_visible(iso_document_get_view_state(self->document),
                                   iso_viewport_get_visible(&self->viewport));
    iso_paper_update_readout(self);
    g_signal_emit(self, changed_signal, 0);
    return G_SOURCE_REMOVE;
}

void iso_paper_redraw(IsoPaper *self)
{
    g_clear_pointer(&self->picture, gsk_render_node_unref);
    gtk_widget_queue_draw(GTK_WIDGET(self));
    if (!self->changed_source)
        self->changed_source = g_idle_add_full(G_PRIORITY_HIGH_IDLE, emit_changed, self, NULL);
}

static void drop_sheet(IsoPaper *self)
{
    g_clear_pointer(&self->sheet, iso_sheet_free);
    g_clear_pointer(&self->read_problem, g_free);
    iso_paper_redraw(self);
}

typedef struct {
    IsoRecord *record;
    IsoEnvelopes *envelopes;
} EnvelopesWork;

static gboolean build_envelopes(gpointer data, const IsoJob *job, GError **error)
{
    EnvelopesWork *work = data;
    work->envelopes = iso_envelopes_build(work->record, job, error);
    return work->envelopes != NULL;
}

static void set_envelopes_notice(IsoPaper *self, char *notice)
{
    g_free(self->envelopes_notice);
    self->envelopes_notice = notice;
    if (self->sheet && self->sheet->lacks_envelopes)
        iso_paper_redraw(self);
}

static void envelopes_progressed(gpointer owner, double fraction)
{
    set_envelopes_notice(owner,
                         g_strdup_printf(_("Preparing the overview: %.0f %%"), 100 * fraction));
}

static void envelopes_built(gpointer owner, gpointer data, const GError *error)
{
    IsoPaper *self = owner;
    self->envelopes = g_steal_pointer(&((EnvelopesWork *)data)->envelopes);
    set_envelopes_notice(self, error ? g_strdup(error->message) : NULL);
    drop_sheet(self);
}

static void free_envelopes_work(gpointer data)
{
    EnvelopesWork *work = data;
    g_clear_pointer(&work->envelopes, iso_envelopes_free);
    iso_record_unref(work->record);
    g_free(work);
}

static void ask_for_envelopes(IsoPaper *self)
{
    static const IsoTaskClass task = {build_envelopes, envelopes_built, free_envelopes_work,
                                      envelopes_progressed};
    if (self->envelopes_asked)
        return;
    self->envelopes_asked = TRUE;
    envelopes_progressed(self, 0);
    EnvelopesWork *work = g_new0(EnvelopesWork, 1);
    work->record = iso_record_ref(iso_document_get_record(self->document));
    iso_task_run(self, &self->envelopes_task, &task, work);
}

const IsoSheet *iso_paper_get_sheet(IsoPaper *self)
{
    if (self->sheet || self->read_problem)
        return self->sheet;

    IsoPaperSetup setup;
    IsoSheetRequest request = iso_viewport_get_request(&self->viewport, &setup);
    request.envelopes = self->envelopes;
    self->loaded = (IsoSheetRequest){.span = request.span, .height_mm = request.height_mm};
    g_autoptr(GError) error = NULL;
    IsoSheet *sheet = iso_sheet_new(iso_document_get_record(self->document), &request, &error);
    if (!sheet)
        self->read_problem = g_strdup(error->message);
    else if (sheet->lacks_envelopes)
        ask_for_envelopes(self);
    self->sheet = sheet;
    const IsoCell *chosen = self->has_caliper ? iso_paper_get_chosen_cell(self) : NULL;
    if (chosen)
        iso_caliper_keep_near_trace(&self->caliper, chosen);
    return sheet;
}

const char *iso_paper_get_notice(IsoPaper *self)
{
    const IsoSheet *sheet = iso_paper_get_sheet(self);
    if (!sheet)
        return self->read_problem;
    if (sheet->cells->len == 0)
        return _("Every lead is hidden.");
    return sheet->lacks_envelopes ? self->envelopes_notice : NULL;
}

void iso_paper_moved(IsoPaper *self)
{
    IsoPaperSetup setup;
    IsoSheetRequest request = iso_viewport_get_request(&self->viewport, &setup);
    gboolean same_sheet = self->sheet && setup.speed_mm_s == self->sheet->setup.speed_mm_s &&
                          request.span.start_us == self->loaded.span.start_us &&
                          request.span.end_us == self->loaded.span.end_us &&
                          request.height_mm == self->loaded.height_mm;
    if (same_sheet)
        iso_paper_redraw(self);
    else
        drop_sheet(self);
    if (self->viewport.compression > 1)
        ask_for_envelopes(self);
}

static void configure(IsoPaper *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    iso_tracing_read_setup(&self->setup);
    iso_viewport_configure(&self->viewport, iso_document_get_record(self->document), &self->setup,
                           self->annotations != NULL,
                           MAX(MIN_WIDTH_PX, gtk_widget_get_width(widget)),
                           MAX(MIN_HEIGHT_PX, gtk_widget_get_height(widget)));
    drop_sheet(self);
}

void iso_paper_use_true_size(IsoPaper *self, gboolean true_size)
{
    iso_viewport_set_zoom(&self->viewport,
                          true_size ? iso_tracing_get_screen_px_mm(GTK_WIDGET(self)) : 0);
    iso_paper_moved(self);
}

static void reveal_cursor(IsoPaper *self)
{
    IsoTime cursor_us = iso_view_state_get_cursor(iso_document_get_view_state(self->document));
    if (cursor_us == ISO_NO_CURSOR || !self->has_been_shown)
        return;
    if (self->viewport.compression > 1) {
        iso_paper_use_true_size(
            self, g_settings_get_boolean(iso_tracing_settings(), "opens-at-true-size"));
        iso_viewport_scroll_to(&self->viewport,
                               cursor_us - iso_viewport_get_page_us(&self->viewport) / 2, 0);
    }
    iso_viewport_reveal(&self->viewport, cursor_us);
    iso_paper_moved(self);
}

/* The envelopes wait for the beats, which matter more and read the same file. */
static void rhythm_changed(IsoPaper *self)
{
    if (iso_document_get_rhythm(self->document) &&
        iso_document_get_record(self->document)->duration_us > ISO_LONGEST_RESTING_US)
        ask_for_envelopes(self);
    iso_paper_redraw(self);
}

IsoPaper *iso_paper_new(IsoDocument *document)
{
    IsoPaper *self = g_object_new(ISO_TYPE_PAPER, NULL);
    self->document = g_object_ref(document);
    IsoViewState *state = iso_document_get_view_state(document);
    const struct {
        gpointer source;
        const char *signal;
        void (*handle)(IsoPaper *self);
    } handlers[] = {
        {document, "edited", drop_sheet},
        {document, "rhythm-changed", rhythm_changed},
        {document, "strip-changed", iso_paper_redraw},
        {state, "selection-changed", iso_paper_redraw},
        {state, "reveal", reveal_cursor},
        {iso_tracing_settings(), "changed", configure},
        {self, "notify::scale-factor", iso_paper_redraw},
    };
    for (guint i = 0; i < G_N_ELEMENTS(handlers); i++)
        g_signal_connect_object(handlers[i].source, handlers[i].signal,
                                G_CALLBACK(handlers[i].handle), self, G_CONNECT_SWAPPED);
    configure(self);
    return self;
}

IsoDocument *iso_paper_get_document(IsoPaper *self)
{
    return self->document;
}

IsoViewport *iso_paper_get_viewport(IsoPaper *self)
{
    return &self->viewport;
}

const IsoPaperSetup *iso_paper_get_setup(IsoPaper *self)
{
    return &self->setup;
}

void iso_paper_set_channel(IsoPaper *self, guint channel, gboolean hidden, gboolean inverted)
{
    self->setup.hidden[channel] = hidden != FALSE;
    self->setup.inverted[channel] = inverted != FALSE;
    if (hidden && self->choice.channel == channel)
        self->has_choice = self->has_caliper = FALSE;
    configure(self);
}

const IsoAnnotationSet *iso_paper_get_annotations(IsoPaper *self)
{
    return self->annotations;
}

void iso_paper_set_annotations(IsoPaper *self, const IsoAnnotationSet *set)
{
    self->annotations = set;
    configure(self);
}

gboolean iso_paper_shows(IsoPaper *self, IsoSpan span)
{
    IsoSpan visible = iso_viewport_get_visible(&self->viewport);
    return MAX(span.start_us, visible.start_us) < MIN(span.end_us, visible.end_us);
}

IsoTime iso_paper_get_cursor_in_view(IsoPaper *self)
{
    IsoTime cursor_us = iso_view_state_get_cursor(iso_document_get_view_state(self->document));
    return iso_paper_shows(self, (IsoSpan){cursor_us, cursor_us + 1}) ? cursor_us : ISO_NO_CURSOR;
}

void iso_paper_move_cursor(IsoPaper *self, IsoTime time_us)
{
    time_us = MAX(0, MIN(time_us, self->viewport.duration_us - 1));
    iso_view_state_set_cursor(iso_document_get_view_state(self->document), time_us);
    iso_viewport_reveal(&self->viewport, time_us);
    iso_paper_moved(self);
}

static void place_readout(IsoPaper *self, int width, int height)
{
    if (!gtk_widget_should_layout(self->readout) || isnan(self->pointer_x))
        return;
    GtkRequisition size;
    gtk_widget_get_preferred_size(self->readout, NULL, &size);
    GtkAllocation area = {(int)self->pointer_x + READOUT_OFFSET_PX,
                          (int)self->pointer_y + READOUT_OFFSET_PX, size.width, size.height};
    if (area.x + area.width > width)
        area.x = MAX(0, area.x - area.width - 2 * READOUT_OFFSET_PX);
    if (area.y + area.height > height)
        area.y -= area.height + 2 * READOUT_OFFSET_PX;
    gtk_widget_size_allocate(self->readout, &area, -1);
}

static void iso_paper_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    IsoPaper *self = ISO_PAPER(widget);
    if (width != self->viewport.width_px || height != self->viewport.height_px)
        configure(self);
    if (!self->has_been_shown) {
        self->has_been_shown = TRUE;
        iso_paper_use_true_size(
            self, g_settings_get_boolean(iso_tracing_settings(), "opens-at-true-size"));
        reveal_cursor(self);
    }
    place_readout(self, width, height);
    if (gtk_widget_get_visible(self->menu))
        gtk_popover_present(GTK_POPOVER(self->menu));
}

static void iso_paper_dispose(GObject *object)
{
    IsoPaper *self = ISO_PAPER(object);
    iso_task_cancel(&self->envelopes_task);
    g_clear_pointer(&self->readout, gtk_widget_unparent);
    g_clear_pointer(&self->menu, gtk_widget_unparent);
    g_clear_handle_id(&self->changed_source, g_source_remove);
    G_OBJECT_CLASS(iso_paper_parent_class)->dispose(object);
}

static void iso_paper_finalize(GObject *object)
{
    IsoPaper *self = ISO_PAPER(object);
    g_clear_handle_id(&self->changed_source, g_source_remove);
    g_clear_pointer(&self->picture, gsk_render_node_unref);
    g_clear_pointer(&self->sheet, iso_sheet_free);
    g_clear_pointer(&self->envelopes, iso_envelopes_free);
    g_free(self->read_problem);
    g_free(self->envelopes_notice);
    g_clear_object(&self->document);
    G_OBJECT_CLASS(iso_paper_parent_class)->finalize(object);
}

static void iso_paper_class_init(IsoPaperClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->dispose = iso_paper_dispose;
    G_OBJECT_CLASS(klass)->finalize = iso_paper_finalize;
    widget_class->size_allocate = iso_paper_size_allocate;
    widget_class->snapshot = iso_paper_snapshot;
    gtk_widget_class_set_css_name(widget_class, "paper");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/isoline/Isoline/tracing/paper.ui");
    gtk_widget_class_bind_template_child(widget_class, IsoPaper, readout);
    gtk_widget_class_bind_template_child(widget_class, IsoPaper, menu);
    changed_signal = g_signal_new("changed", ISO_TYPE_PAPER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 0);
}

static void iso_paper_init(IsoPaper *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    gtk_widget_init_template(widget);
    self->pointer_x = self->pointer_y = NAN;
    gtk_widget_set_size_request(widget, MIN_WIDTH_PX, MIN_HEIGHT_PX);
    gtk_widget_set_cursor_from_name(widget, "crosshair");
    iso_tracing_follow_palette(widget);
    iso_paper_add_input(self);
}
