/* How a part of the product joins the window: its views, side panels and commands. The window
 * builds its switchers, menus and shortcuts window from these tables. */
#pragma once

#include "app/window.h"

/* A view or a side panel. Its widget is made when first shown and dies with its document. */
typedef struct {
    const char *name;  /* "tracing", "median", "holter", "variability"; "patient" and so on */
    const char *title; /* pass it to gettext */
    const char *accel;
    int order;
    gboolean (*applies)(IsoDocument *document); /* NULL: always */
    GtkWidget *(*create)(IsoDocument *document);
} IsoPage;

typedef enum {
    ISO_MENU_FILE,
    ISO_MENU_EDIT,
    ISO_MENU_VIEW,
    ISO_MENU_PAPER,
    ISO_MENU_GO,
    ISO_MENU_ANNOTATE,
    ISO_MENU_ANALYSIS,
    ISO_MENU_LIVE,
    ISO_MENU_HELP,
    ISO_MENU_COUNT,
} IsoMenu;

/* The action "win.NAME", with its menu entry and shortcut. */
typedef struct {
    const char *name;
    const char *label; /* pass it to gettext */
    /* "<Control>e"; several are parted by spaces. Keys that a focused text field or list uses go
     * to it first. */
    const char *accel;
    IsoMenu menu;
    int section;         /* entries are sorted by it, with a rule between sections */
    const char *submenu; /* pass it to gettext; may be NULL */

    /* Either a function, */
    void (*activate)(IsoWindow *window);
    gboolean without_document;              /* enabled with nothing open, too */
    gboolean (*enabled)(IsoWindow *window); /* NULL: always */
    /* or the key NAME of the feature's settings: a switch, or with a target one of its strings. */
    const char *target;

    /* It exports, prints or confirms, so it first asks about a patient field that is not valid. */
    gboolean issues_patient_data;
} IsoCommand;

/* Each table ends with a zeroed entry; any member may be NULL. */
typedef struct {
    const char *settings; /* the schema, as iso_settings() takes it */
    const IsoPage *views;
    const IsoPage *panels;
    const IsoCommand *commands;
    void (*attach)(IsoWindow *window); /* once for each new window */
} IsoFeature;

/* NULL-ended. */
const IsoFeature *const *iso_features_list(void);

/* The shared settings of schema "org.isoline.Isoline.NAME"; NULL gives the application's own. */
GSettings *iso_settings(const char *name);
