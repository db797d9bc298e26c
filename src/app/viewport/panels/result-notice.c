#include "app/viewport/panels/result-notice.h"

#include "app/viewport/canvas-control.h"
#include "base/error.h"
#include "formats/format.h"
#include "render/extent.h"
#include "solid/solid.h"

enum {
    LINE_CHARACTERS = 40,
    PATIENT_MILLISECONDS = 700,
};

struct _SvResultNotice {
    AdwBin parent_instance;
    SvCanvas *canvas;
    GtkLabel *label;
    SvPaintRequest *examined; /* whose solid the notice is about, or is being looked into */
    GCancellable *examining;
    guint waiting; /* for the first picture of a file */
};

G_DEFINE_FINAL_TYPE(SvResultNotice, sv_result_notice, ADW_TYPE_BIN)

/* NULL hides it. */
static void say(SvResultNotice *self, const char *text)
{
    gtk_label_set_text(self->label, text ? text : "");
    gtk_widget_set_visible(GTK_WIDGET(self), text != NULL);
}

/* A few small pictures nearly always find the solid. They could miss a thin one, so the kernel has the last
 * word. */
static void find_if_empty(GTask *task, gpointer source G_GNUC_UNUSED, gpointer scene,
                          GCancellable *cancellable)
{
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(SvVec3));
    g_autoptr(SvEngine) engine = sv_engine_new(&(SvEngineParams){.kind = SV_ENGINE_CPU}, NULL);
    sv_extent_sample_solid(engine, scene, NULL, points);
    const SvSolidParams params = {.precision = SV_SOLID_DOUBLE,
                                  .progress = &(SvProgress){.cancellable = cancellable}};
    g_autoptr(SvSolid) solid = points->len == 0 ? sv_solid_new(scene, &params, NULL) : NULL;
    g_task_return_boolean(task, solid && solid->mesh->triangle_count == 0);
}

/* A cancelled task fails, so a notice that has gone is not touched. */
static void on_examined(GObject *source G_GNUC_UNUSED, GAsyncResult *result, gpointer self)
{
    g_autoptr(GError) error = NULL;
    const bool empty = g_task_propagate_boolean(G_TASK(result), &error);
    if (!error)
        say(self, empty ? _("The result is empty: the operations leave nothing") : NULL);
}

static bool has_hidden_node(const SvNode *node)
{
    bool found = node->hidden;
    for (size_t i = 0; !found && i < node->child_count; i++)
        found = has_hidden_node(node->children[i]);
    return found;
}

/* An OpenSCAD model's faults are in the banner, with their lines. A new document is empty with good reason.
 */
static bool say_if_plain(SvResultNotice *self, const SvRendering *rendering)
{
    const char *path = sv_session_get_path(sv_canvas_get_session(self->canvas));
    const bool is_openscad = path && sv_format_find(SV_FORMATS_OPENSCAD, path);
    const SvNode *root = rendering->request->document->root;
    g_autoptr(GError) fault = NULL;
    if (!is_openscad && !sv_scene_check(rendering->scene, &fault))
        say(self, fault->message);
    else if (rendering->scene->leaf_count > 0)
        return false;
    else if (has_hidden_node(root))
        say(self, _("Nothing shows, since parts are hidden"));
    else
        say(self, is_openscad || root->child_count > 0 ? _("The result is empty") : NULL);
    return true;
}

static void stop_examining(SvResultNotice *self)
{
    g_cancellable_cancel(self->examining);
    g_clear_object(&self->examining);
    g_clear_pointer(&self->examined, sv_paint_request_unref);
}

static gboolean say_building(gpointer self)
{
    SV_RESULT_NOTICE(self)->waiting = 0;
    stop_examining(self);
    say(self, _("Building the model…"));
    return G_SOURCE_REMOVE;
}

static void wait_for_picture(SvResultNotice *self)
{
    if (!self->waiting)
        self->waiting = g_timeout_add(PATIENT_MILLISECONDS, say_building, self);
}

/* Only a picture at rest is looked into, so a drag costs nothing. */
static void on_shown(SvResultNotice *self)
{
    const SvRendering *rendering = sv_canvas_get_rendering(self->canvas);
    g_clear_handle_id(&self->waiting, g_source_remove);
    if (self->examined && sv_paint_request_same_solid(self->examined, rendering->request))
        return;
    stop_examining(self);
    if (say_if_plain(self, rendering))
        return;
    say(self, NULL);
    if (!rendering->final)
        return;
    self->examined = sv_paint_request_ref(rendering->request);
    self->examining = g_cancellable_new();
    g_autoptr(GTask) task = g_task_new(NULL, self->examining, on_examined, self);
    g_task_set_task_data(task, sv_scene_ref(rendering->scene), (GDestroyNotify)sv_scene_unref);
    g_task_run_in_thread(task, find_if_empty);
}

GtkWidget *sv_result_notice_new(SvCanvas *canvas)
{
    SvResultNotice *self = g_object_new(SV_TYPE_RESULT_NOTICE, "halign", GTK_ALIGN_CENTER, "valign",
                                        GTK_ALIGN_END, "can-target", FALSE, "visible", FALSE, NULL);
    self->canvas = canvas;
    self->label = g_object_new(GTK_TYPE_LABEL, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                               "max-width-chars", LINE_CHARACTERS, "justify", GTK_JUSTIFY_CENTER,
                               "css-classes", (const char *[]){"osd", "result-notice", NULL}, NULL);
    adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->label));
    g_signal_connect_object(canvas, "shown", G_CALLBACK(on_shown), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(sv_canvas_get_session(canvas), "loaded", G_CALLBACK(wait_for_picture), self,
                            G_CONNECT_SWAPPED);
    wait_for_picture(self);
    return GTK_WIDGET(self);
}

static void sv_result_notice_dispose(GObject *object)
{
    g_clear_handle_id(&SV_RESULT_NOTICE(object)->waiting, g_source_remove);
    stop_examining(SV_RESULT_NOTICE(object));
    G_OBJECT_CLASS(sv_result_notice_parent_class)->dispose(object);
}

static void sv_result_notice_class_init(SvResultNoticeClass *class)
{
    G_OBJECT_CLASS(class)->dispose = sv_result_notice_dispose;
}

static void sv_result_notice_init(SvResultNotice *self G_GNUC_UNUSED)
{
}
