#include "app/source/source-pane.h"

#include "app/documents/paths.h"
#include "app/preferences.h"
#include "app/source/editor.h"
#include "app/source/source-view.h"
#include "base/error.h"
#include "base/resources.h"
#include "base/suffix.h"

enum {
    MOST_CALLS = 100 /* of a deep recursion, the innermost and the outermost half of these are listed */
};

struct _SvSourcePane {
    GtkBox parent_instance;
    GtkLabel *title, *place;
    SvSourceView *view;
    GtkListBox *calls;
    GtkWidget *calls_scroller;
    SvSession *session;

    SvOrigin *origin;  /* may be NULL */
    GPtrArray *listed; /* the origin and its callers, a row each */
    char *path;        /* what shows */
    unsigned line;
    bool follows_selection, closed_by_user;
};

G_DEFINE_FINAL_TYPE(SvSourcePane, sv_source_pane, GTK_TYPE_BOX)

static void show_line(SvSourcePane *self, const char *path, unsigned line)
{
    g_autofree char *old = self->path;
    self->path = g_strdup(path);
    self->line = line;
    g_autofree char *title = sv_path_title(path);
    g_autofree char *whole = path ? g_filename_display_name(path) : NULL;
    g_autofree char *place = line > 0 ? g_strdup_printf(_("line %u"), line) : NULL;
    gtk_label_set_text(self->title, title);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->title), whole);
    gtk_label_set_text(self->place, place ? place : "");
    sv_source_view_show(self->view, self->path, line);
}

static void on_call_chosen(SvSourcePane *self, GtkListBoxRow *row)
{
    if (!row)
        return;
    const SvOrigin *call = self->listed->pdata[gtk_list_box_row_get_index(row)];
    show_line(self, call->path, call->line);
}

/* The chosen call may be far down the list, whose rows have their places only after the next frame's layout.
 */
static gboolean reveal_chosen_call(GtkWidget *widget, GdkFrameClock *clock G_GNUC_UNUSED,
                                   gpointer data G_GNUC_UNUSED)
{
    SvSourcePane *self = SV_SOURCE_PANE(widget);
    GtkWidget *row = GTK_WIDGET(gtk_list_box_get_selected_row(self->calls));
    graphene_rect_t bounds;
    if (!row || !gtk_widget_get_mapped(row) ||
        !gtk_widget_compute_bounds(row, GTK_WIDGET(self->calls), &bounds))
        return G_SOURCE_REMOVE;
    if (gtk_widget_get_height(row) == 0)
        return G_SOURCE_CONTINUE;
    GtkAdjustment *scroll = gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(self->calls_scroller));
    gtk_adjustment_set_value(scroll, bounds.origin.y +
                                         (bounds.size.height - gtk_adjustment_get_page_size(scroll)) / 2);
    return G_SOURCE_REMOVE;
}

static GtkWidget *new_label(const char *text, PangoEllipsizeMode ellipsize, const char *const *classes)
{
    return g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0F, "ellipsize", ellipsize,
                        "max-width-chars", 1, "css-classes", classes, NULL);
}

static GtkWidget *new_call_row(const SvOrigin *call)
{
    g_autofree char *file = sv_path_title(call->path);
    g_autofree char *place = g_strdup_printf("%s:%u", file, call->line);
    g_autofree char *name = *call->name ? g_strconcat(call->name, "()", NULL) : NULL;
    GtkBox *row = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
    if (name)
        gtk_box_append(
            row, new_label(name, PANGO_ELLIPSIZE_END, (const char *[]){"monospace", "source-text", NULL}));
    gtk_box_append(row,
                   new_label(place, PANGO_ELLIPSIZE_START, (const char *[]){"caption", "dim-label", NULL}));
    return GTK_WIDGET(row);
}

/* The line that the user can change is the innermost one in the model's own folder, rather than in a library.
 */
static guint choose_call(SvSourcePane *self)
{
    const char *model = sv_session_get_path(self->session);
    g_autofree char *home = model ? g_path_get_dirname(model) : NULL;
    for (guint i = 0; i < self->listed->len; i++) {
        g_autofree char *folder = g_path_get_dirname(((const SvOrigin *)self->listed->pdata[i])->path);
        if (g_strcmp0(folder, home) == 0)
            return i;
    }
    return 0;
}

static void list_calls(SvSourcePane *self)
{
    gtk_list_box_select_row(self->calls, NULL);
    for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(self->calls, 0));)
        gtk_list_box_remove(self->calls, GTK_WIDGET(row));

    g_ptr_array_set_size(self->listed, 0);
    for (SvOrigin *call = self->origin; call; call = call->caller)
        if (call->path)
            g_ptr_array_add(self->listed, call);
    if (self->listed->len > MOST_CALLS)
        g_ptr_array_remove_range(self->listed, MOST_CALLS / 2, self->listed->len - MOST_CALLS);
    for (guint i = 0; i < self->listed->len; i++)
        gtk_list_box_append(self->calls, new_call_row(self->listed->pdata[i]));
    gtk_widget_set_visible(self->calls_scroller, self->listed->len > 1);
}

static bool same_calls(const SvOrigin *a, const SvOrigin *b)
{
    while (a && b && a->line == b->line && g_strcmp0(a->path, b->path) == 0 &&
           g_str_equal(a->name, b->name)) {
        a = a->caller;
        b = b->caller;
    }
    return a == b;
}

/* Without an origin the file stays, with no line marked. */
static void set_origin(SvSourcePane *self, SvOrigin *origin)
{
    g_autoptr(SvOrigin) old = self->origin;
    self->origin = sv_origin_ref(origin);
    list_calls(self);
    if (self->listed->len > 0)
        gtk_list_box_select_row(self->calls,
                                gtk_list_box_get_row_at_index(self->calls, (int)choose_call(self)));
    else
        show_line(self, self->path, 0);
    gtk_widget_add_tick_callback(GTK_WIDGET(self), reveal_chosen_call, NULL, NULL);
}

static SvOrigin *selected_origin(SvSourcePane *self)
{
    const SvNode *node = sv_session_get_selected_node(self->session);
    return node && node->origin && node->origin->line > 0 ? node->origin : NULL;
}

/* Each run of the model makes new origins. Equal ones leave the pane as the user has scrolled it. */
static void on_document_changed(SvSourcePane *self)
{
    if (self->follows_selection && gtk_widget_get_visible(GTK_WIDGET(self)) &&
        !same_calls(self->origin, selected_origin(self)))
        set_origin(self, selected_origin(self));
}

static void on_selection_changed(SvSourcePane *self)
{
    self->follows_selection = true;
    if (selected_origin(self) && !self->closed_by_user)
        gtk_widget_show(GTK_WIDGET(self));
    on_document_changed(self);
}

static void on_source_wanted(SvSourcePane *self, SvOrigin *origin)
{
    self->follows_selection = false;
    gtk_widget_show(GTK_WIDGET(self));
    set_origin(self, origin);
}

/* The line of a message is out of date after an edit. That of the selection comes again with the next run. */
static void on_file_changed(SvSourcePane *self)
{
    if (!self->follows_selection)
        set_origin(self, NULL);
}

static void on_loaded(SvSourcePane *self)
{
    const char *path = sv_session_get_path(self->session);
    set_origin(self, NULL);
    show_line(self, NULL, 0);
    if (gtk_widget_get_visible(GTK_WIDGET(self)) && path && sv_path_has_suffix(path, ".scad"))
        show_line(self, path, 0);
    else
        gtk_widget_hide(GTK_WIDGET(self));
}

void sv_source_pane_toggle(SvSourcePane *self)
{
    const char *path = sv_session_get_path(self->session);
    self->closed_by_user = gtk_widget_get_visible(GTK_WIDGET(self));
    if (self->closed_by_user) {
        gtk_widget_activate_action(GTK_WIDGET(self), "workspace.focus-viewport", NULL);
        gtk_widget_hide(GTK_WIDGET(self));
    } else if (selected_origin(self) || (path && sv_path_has_suffix(path, ".scad"))) {
        self->follows_selection = true;
        gtk_widget_show(GTK_WIDGET(self));
        show_line(self, path, 0);
        set_origin(self, selected_origin(self));
    } else {
        sv_session_notify(self->session, _("Only a .scad has a source to show"));
    }
}

static void open_editor(SvSourcePane *self)
{
    GtkWindow *window = GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self)));
    g_autofree char *command =
        sv_preference_get(G_APPLICATION(gtk_window_get_application(window)), SV_PREFERENCE_EDITOR);
    g_autoptr(GdkAppLaunchContext) context =
        gdk_display_get_app_launch_context(gtk_widget_get_display(GTK_WIDGET(self)));
    g_autoptr(GError) error = NULL;
    if (self->path && !sv_editor_open(command, self->path, self->line, G_APP_LAUNCH_CONTEXT(context), &error))
        sv_session_report_failure(self->session, _("Could Not Open the Editor"), error);
}

SvSourcePane *sv_source_pane_new(SvSession *session)
{
    SvSourcePane *self = g_object_new(SV_TYPE_SOURCE_PANE, NULL);
    self->session = g_object_ref(session);
    g_signal_connect_object(session, "document-changed", G_CALLBACK(on_document_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "selection-changed", G_CALLBACK(on_selection_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "source-wanted", G_CALLBACK(on_source_wanted), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "loaded", G_CALLBACK(on_loaded), self, G_CONNECT_SWAPPED);
    return self;
}

static void sv_source_pane_finalize(GObject *object)
{
    SvSourcePane *self = SV_SOURCE_PANE(object);
    g_ptr_array_unref(self->listed);
    sv_origin_unref(self->origin);
    g_free(self->path);
    g_object_unref(self->session);
    G_OBJECT_CLASS(sv_source_pane_parent_class)->finalize(object);
}

static void sv_source_pane_class_init(SvSourcePaneClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = sv_source_pane_finalize;
    g_type_ensure(SV_TYPE_SOURCE_VIEW);
    gtk_widget_class_set_template_from_resource(widget_class, SV_RESOURCE_ROOT "/source/source-pane.ui");
    gtk_widget_class_bind_template_child(widget_class, SvSourcePane, title);
    gtk_widget_class_bind_template_child(widget_class, SvSourcePane, place);
    gtk_widget_class_bind_template_child(widget_class, SvSourcePane, view);
    gtk_widget_class_bind_template_child(widget_class, SvSourcePane, calls);
    gtk_widget_class_bind_template_child(widget_class, SvSourcePane, calls_scroller);
    gtk_widget_class_bind_template_callback(widget_class, on_call_chosen);
    gtk_widget_class_bind_template_callback(widget_class, open_editor);
    gtk_widget_class_bind_template_callback(widget_class, sv_source_pane_toggle);
}

static void sv_source_pane_init(SvSourcePane *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->listed = g_ptr_array_new();
    g_signal_connect_swapped(self->view, "file-changed", G_CALLBACK(on_file_changed), self);
}
