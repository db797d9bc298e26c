#include "app/source/source-view.h"

#include "base/resources.h"
#include "formats/openscad/scad-file.h"
#include "formats/watch.h"

#include <adwaita.h>

#define MARK_CATEGORY "shown"
#define LINE_PLACE 0.35 /* how far down the view the marked line comes to rest */

struct _SvSourceView {
    GtkSourceView parent_instance;
    char *path;
    unsigned line;
    SvWatch *watch;
    GCancellable *reading; /* NULL once the buffer holds the file */
    bool wants_scroll;
    guint scrolling;
};

G_DEFINE_FINAL_TYPE(SvSourceView, sv_source_view, GTK_SOURCE_TYPE_VIEW)

static GtkTextBuffer *buffer_of(SvSourceView *self)
{
    return gtk_text_view_get_buffer(GTK_TEXT_VIEW(self));
}

static void mark_line(SvSourceView *self)
{
    GtkTextBuffer *buffer = buffer_of(self);
    GtkTextIter start, end;
    gtk_text_buffer_get_bounds(buffer, &start, &end);
    gtk_source_buffer_remove_source_marks(GTK_SOURCE_BUFFER(buffer), &start, &end, MARK_CATEGORY);
    if (self->line > 0 && gtk_text_buffer_get_iter_at_line(buffer, &start, (int)self->line - 1))
        gtk_source_buffer_create_source_mark(GTK_SOURCE_BUFFER(buffer), NULL, MARK_CATEGORY, &start);
    gtk_text_buffer_place_cursor(buffer, &start);
    self->wants_scroll = true;
    gtk_widget_queue_allocate(GTK_WIDGET(self));
}

static void scroll_to_cursor(gpointer data)
{
    SvSourceView *self = data;
    self->scrolling = 0;
    GtkTextIter cursor;
    int y, height;
    gtk_text_buffer_get_iter_at_mark(buffer_of(self), &cursor, gtk_text_buffer_get_insert(buffer_of(self)));
    gtk_text_view_get_line_yrange(GTK_TEXT_VIEW(self), &cursor, &y, &height);
    GtkAdjustment *vertical = gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(self));
    gtk_adjustment_set_value(vertical, y - LINE_PLACE * gtk_adjustment_get_page_size(vertical));
    gtk_adjustment_set_value(gtk_scrollable_get_hadjustment(GTK_SCROLLABLE(self)), 0);
}

/* A line's place is known once the view has its size and GTK has measured the text, which it does in an idle
 * handler that comes before this one. gtk_text_view_scroll_to_mark() stops short in a view that is just
 * appearing. */
static void sv_source_view_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    SvSourceView *self = SV_SOURCE_VIEW(widget);
    GTK_WIDGET_CLASS(sv_source_view_parent_class)->size_allocate(widget, width, height, baseline);
    if (self->wants_scroll && !self->scrolling)
        self->scrolling = g_idle_add_once(scroll_to_cursor, self);
    self->wants_scroll = false;
}

static void read_in_thread(GTask *task, gpointer source G_GNUC_UNUSED, gpointer path,
                           GCancellable *cancellable G_GNUC_UNUSED)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = sv_scad_file_read_text(path, &error);
    g_task_return_pointer(task, g_utf8_make_valid(text ? text : error->message, -1), g_free);
}

/* A cancelled task returns nothing, so a view that has gone is not touched. */
static void on_read(GObject *source G_GNUC_UNUSED, GAsyncResult *result, gpointer data)
{
    g_autofree char *text = g_task_propagate_pointer(G_TASK(result), NULL);
    if (!text)
        return;
    SvSourceView *self = data;
    g_clear_object(&self->reading);
    gtk_text_buffer_set_text(buffer_of(self), text, -1);
    mark_line(self);
}

static void stop_reading(SvSourceView *self)
{
    g_cancellable_cancel(self->reading);
    g_clear_object(&self->reading);
}

static void read_file(SvSourceView *self)
{
    stop_reading(self);
    if (!self->path) {
        gtk_text_buffer_set_text(buffer_of(self), "", 0);
        return;
    }
    self->reading = g_cancellable_new();
    g_autoptr(GTask) task = g_task_new(NULL, self->reading, on_read, self);
    g_task_set_task_data(task, g_strdup(self->path), g_free);
    g_task_run_in_thread(task, read_in_thread);
}

static void on_file_changed(gpointer self)
{
    read_file(self);
    g_signal_emit_by_name(self, "file-changed");
}

void sv_source_view_show(SvSourceView *self, const char *path, unsigned line)
{
    self->line = line;
    if (g_strcmp0(path, self->path) == 0) {
        if (!self->reading)
            mark_line(self);
        return;
    }
    g_free(self->path);
    self->path = g_strdup(path);
    g_autoptr(GPtrArray) paths = g_ptr_array_new();
    if (path)
        g_ptr_array_add(paths, self->path);
    sv_watch_set_files(self->watch, paths, g_get_real_time());
    read_file(self);
}

static void follow_theme(SvSourceView *self)
{
    const bool dark = adw_style_manager_get_dark(adw_style_manager_get_default());
    gtk_source_buffer_set_style_scheme(
        GTK_SOURCE_BUFFER(buffer_of(self)),
        gtk_source_style_scheme_manager_get_scheme(gtk_source_style_scheme_manager_get_default(),
                                                   dark ? "Adwaita-dark" : "Adwaita"));
}

static GtkSourceLanguage *find_language(void)
{
    static const char folder[] = "resource://" SV_RESOURCE_ROOT "/source";
    GtkSourceLanguageManager *languages = gtk_source_language_manager_get_default();
    if (!g_strv_contains(gtk_source_language_manager_get_search_path(languages), folder))
        gtk_source_language_manager_prepend_search_path(languages, folder);
    return gtk_source_language_manager_get_language(languages, "selvage-openscad");
}

/* The grammar is loaded only when a source is first shown, which spares every other start of the program. */
static void sv_source_view_realize(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(sv_source_view_parent_class)->realize(widget);
    SvSourceView *self = SV_SOURCE_VIEW(widget);
    gtk_source_buffer_set_language(GTK_SOURCE_BUFFER(buffer_of(self)), find_language());
    g_signal_connect_object(adw_style_manager_get_default(), "notify::dark", G_CALLBACK(follow_theme), self,
                            G_CONNECT_SWAPPED);
    follow_theme(self);
}

static void sv_source_view_dispose(GObject *object)
{
    SvSourceView *self = SV_SOURCE_VIEW(object);
    stop_reading(self);
    g_clear_handle_id(&self->scrolling, g_source_remove);
    g_clear_pointer(&self->watch, sv_watch_free);
    g_clear_pointer(&self->path, g_free);
    G_OBJECT_CLASS(sv_source_view_parent_class)->dispose(object);
}

static void sv_source_view_class_init(SvSourceViewClass *class)
{
    G_OBJECT_CLASS(class)->dispose = sv_source_view_dispose;
    GTK_WIDGET_CLASS(class)->size_allocate = sv_source_view_size_allocate;
    GTK_WIDGET_CLASS(class)->realize = sv_source_view_realize;
    g_signal_new("file-changed", SV_TYPE_SOURCE_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void sv_source_view_init(SvSourceView *self)
{
    self->watch = sv_watch_new(on_file_changed, self);
    g_object_set(self, "editable", FALSE, "cursor-visible", FALSE, "monospace", TRUE, "show-line-numbers",
                 TRUE, "tab-width", 4U, "top-margin", 4, "bottom-margin", 4, "left-margin", 6, NULL);
    g_autoptr(GtkSourceMarkAttributes) mark = gtk_source_mark_attributes_new();
    gtk_source_mark_attributes_set_background(mark, &(GdkRGBA){0.21F, 0.52F, 0.89F, 0.22F});
    gtk_source_view_set_mark_attributes(GTK_SOURCE_VIEW(self), MARK_CATEGORY, mark, 0);
}
