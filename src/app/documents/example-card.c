#include "app/documents/example-card.h"

#include "base/error.h"
#include "base/resources.h"
#include "evaluation/evaluation.h"
#include "render/framing.h"
#include "render/picture.h"

/* Twice the size that is shown, for a dense screen. */
enum {
    PICTURE_WIDTH = 400,
    PICTURE_HEIGHT = 280,
};

struct _SvExampleCard {
    GtkButton parent_instance;
    GtkPicture *picture;
    GtkLabel *title, *summary;
};

G_DEFINE_FINAL_TYPE(SvExampleCard, sv_example_card, GTK_TYPE_BUTTON)

static GdkTexture *render(const SvDocument *document, GError **error)
{
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    SvPicture picture = {.scene = scene,
                         .sections = sv_document_sections(document, INFINITY),
                         .look = document->look,
                         .width = PICTURE_WIDTH,
                         .height = PICTURE_HEIGHT,
                         .samples = 4,
                         .scale = 1.5};
    picture.look.background.kind = SV_BACKGROUND_NONE;
    if (!sv_document_viewpoint(document, INFINITY, &picture.viewpoint))
        picture.viewpoint = sv_viewpoint_default(scene->bounds, (double)PICTURE_WIDTH / PICTURE_HEIGHT);

    g_autoptr(SvPainter) painter =
        sv_painter_new(&(SvEngineParams){.kind = SV_ENGINE_CPU, .threads = 1}, error);
    const size_t stride = PICTURE_WIDTH * sizeof(SvPixel);
    g_autofree SvPixel *pixels = g_malloc(stride * PICTURE_HEIGHT);
    if (!painter || !sv_painter_paint(painter, &picture, 0, PICTURE_HEIGHT, pixels, error))
        return NULL;
    g_autoptr(GBytes) bytes = g_bytes_new_take(g_steal_pointer(&pixels), stride * PICTURE_HEIGHT);
    return gdk_memory_texture_new(PICTURE_WIDTH, PICTURE_HEIGHT, GDK_MEMORY_R8G8B8A8_PREMULTIPLIED, bytes,
                                  stride);
}

/* An example that takes seconds to play comes with its picture. Returns NULL for the others. */
static GdkTexture *find_picture(const char *name)
{
    g_autofree char *path = g_strconcat(SV_RESOURCE_ROOT "/models/", name, ".png", NULL);
    g_autoptr(GBytes) bytes =
        g_resource_lookup_data(sv_models_get_resource(), path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
    return bytes ? gdk_texture_new_from_bytes(bytes, NULL) : NULL;
}

static void render_in_thread(GTask *task, gpointer source G_GNUC_UNUSED, gpointer name,
                             GCancellable *cancellable G_GNUC_UNUSED)
{
    GError *error = NULL;
    GdkTexture *texture = find_picture(name);
    g_autoptr(SvDocument) document = texture ? NULL : sv_example_load(name, &error);
    if (document)
        texture = render(document, &error);
    if (texture)
        g_task_return_pointer(task, texture, g_object_unref);
    else
        g_task_return_error(task, error);
}

static void on_rendered(GObject *source G_GNUC_UNUSED, GAsyncResult *result, gpointer data)
{
    g_autoptr(GtkPicture) picture = data;
    g_autoptr(GError) error = NULL;
    g_autoptr(GdkTexture) texture = g_task_propagate_pointer(G_TASK(result), &error);
    if (texture)
        gtk_picture_set_paintable(picture, GDK_PAINTABLE(texture));
    else
        g_warning("%s", error->message);
}

GtkWidget *sv_example_card_new(const SvExample *example)
{
    SvExampleCard *self =
        g_object_new(SV_TYPE_EXAMPLE_CARD, "action-target", g_variant_new_string(example->name),
                     "action-name", "win.open-example", NULL);
    gtk_label_set_text(self->title, _(example->title));
    gtk_label_set_text(self->summary, _(example->summary));

    g_autoptr(GTask) task = g_task_new(NULL, NULL, on_rendered, g_object_ref(self->picture));
    g_task_set_task_data(task, g_strdup(example->name), g_free);
    g_task_run_in_thread(task, render_in_thread);
    return GTK_WIDGET(self);
}

static void sv_example_card_class_init(SvExampleCardClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget_class, SV_RESOURCE_ROOT "/documents/example-card.ui");
    gtk_widget_class_bind_template_child(widget_class, SvExampleCard, picture);
    gtk_widget_class_bind_template_child(widget_class, SvExampleCard, title);
    gtk_widget_class_bind_template_child(widget_class, SvExampleCard, summary);
}

static void sv_example_card_init(SvExampleCard *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
