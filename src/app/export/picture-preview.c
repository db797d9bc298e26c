#include "app/export/picture-preview.h"

#include "output/view-sheet.h"

/* In the widget's pixels. */
enum {
    WIDTH = 560,
    HEIGHT = 480,
    LEAST_SIDE = 160,
    SQUARE = 8,
};

#define STALE_OPACITY 0.6

struct _SvPicturePreview {
    GtkWidget parent_instance;
    GdkTexture *texture;
    char *failure;
    SvPictureExport *waiting;
    GCancellable *painting; /* NULL while no thread is at work */
};

G_DEFINE_FINAL_TYPE(SvPicturePreview, sv_picture_preview, GTK_TYPE_WIDGET)

static void start_painting(SvPicturePreview *self);

static void on_painted(GObject *source G_GNUC_UNUSED, GAsyncResult *result, gpointer data)
{
    g_autoptr(SvPicturePreview) self = data;
    g_autoptr(GError) error = NULL;
    g_autoptr(SvPictureExport) picture = sv_picture_export_paint_finish(result, &error);
    if (!g_cancellable_is_cancelled(self->painting)) {
        g_set_object(&self->texture, picture->texture);
        g_free(self->failure);
        self->failure = error ? g_utf8_make_valid(error->message, -1) : NULL;
    }
    g_clear_object(&self->painting);
    if (self->waiting)
        start_painting(self);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void start_painting(SvPicturePreview *self)
{
    self->painting = g_cancellable_new();
    sv_picture_export_paint_async(g_steal_pointer(&self->waiting), self->painting, on_painted,
                                  g_object_ref(self));
}

void sv_picture_preview_show(SvPicturePreview *self, SvPictureExport *picture)
{
    SvPictureSpec *spec = &picture->snapshot.spec;
    const int density = gtk_widget_get_scale_factor(GTK_WIDGET(self));
    const double shrink = MIN(density * MIN((double)WIDTH / spec->width, (double)HEIGHT / spec->height), 1);
    spec->width = MAX((int)lround(spec->width * shrink), SV_VIEW_SHEET_LEAST_SIDE);
    spec->height = MAX((int)lround(spec->height * shrink), SV_VIEW_SHEET_LEAST_SIDE);
    spec->scale *= shrink;
    if (shrink < 1)
        spec->samples = MAX(spec->samples, SV_DEFAULT_SAMPLES);

    g_clear_pointer(&self->waiting, sv_picture_export_free);
    self->waiting = picture;
    if (self->painting)
        g_cancellable_cancel(self->painting);
    else
        start_painting(self);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void draw_chequerboard(GtkSnapshot *snapshot, const graphene_rect_t *area)
{
    static const GdkRGBA light = {0.93F, 0.93F, 0.93F, 1}, dark = {0.78F, 0.78F, 0.78F, 1};

    const float x = area->origin.x, y = area->origin.y;
    gtk_snapshot_push_repeat(snapshot, area, &GRAPHENE_RECT_INIT(x, y, 2 * SQUARE, 2 * SQUARE));
    gtk_snapshot_append_color(snapshot, &light, &GRAPHENE_RECT_INIT(x, y, 2 * SQUARE, 2 * SQUARE));
    gtk_snapshot_append_color(snapshot, &dark, &GRAPHENE_RECT_INIT(x, y, SQUARE, SQUARE));
    gtk_snapshot_append_color(snapshot, &dark, &GRAPHENE_RECT_INIT(x + SQUARE, y + SQUARE, SQUARE, SQUARE));
    gtk_snapshot_pop(snapshot);
}

static void draw_picture(SvPicturePreview *self, GtkSnapshot *snapshot, float room_x, float room_y)
{
    static const GdkRGBA edge = {0, 0, 0, 0.25F};

    const float width = (float)gdk_texture_get_width(self->texture),
                height = (float)gdk_texture_get_height(self->texture);
    const float scale = MIN(MIN(room_x / width, room_y / height),
                            1.0F / (float)gtk_widget_get_scale_factor(GTK_WIDGET(self)));
    const graphene_rect_t area =
        GRAPHENE_RECT_INIT(roundf((room_x - width * scale) / 2), roundf((room_y - height * scale) / 2),
                           roundf(width * scale), roundf(height * scale));
    GskRoundedRect outline;
    gtk_snapshot_push_opacity(snapshot, self->painting ? STALE_OPACITY : 1);
    gtk_snapshot_append_outset_shadow(snapshot, gsk_rounded_rect_init_from_rect(&outline, &area, 0), &edge, 0,
                                      0, 1, 0);
    draw_chequerboard(snapshot, &area);
    gtk_snapshot_append_texture(snapshot, self->texture, &area);
    gtk_snapshot_pop(snapshot);
}

static void sv_picture_preview_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    SvPicturePreview *self = SV_PICTURE_PREVIEW(widget);
    const int width = gtk_widget_get_width(widget), height = gtk_widget_get_height(widget);
    if (self->texture) {
        draw_picture(self, snapshot, (float)width, (float)height);
    } else if (self->failure) {
        g_autoptr(PangoLayout) text = gtk_widget_create_pango_layout(widget, self->failure);
        pango_layout_set_width(text, width * PANGO_SCALE);
        pango_layout_set_alignment(text, PANGO_ALIGN_CENTER);
        gtk_snapshot_render_layout(snapshot, gtk_widget_get_style_context(widget), 0, height / 2.0, text);
    }
}

static void sv_picture_preview_measure(GtkWidget *widget G_GNUC_UNUSED, GtkOrientation orientation,
                                       int for_size G_GNUC_UNUSED, int *least, int *natural,
                                       int *least_baseline, int *natural_baseline)
{
    *least = LEAST_SIDE;
    *natural = orientation == GTK_ORIENTATION_HORIZONTAL ? WIDTH : HEIGHT;
    *least_baseline = *natural_baseline = -1;
}

static void sv_picture_preview_unmap(GtkWidget *widget)
{
    SvPicturePreview *self = SV_PICTURE_PREVIEW(widget);
    g_clear_pointer(&self->waiting, sv_picture_export_free);
    g_cancellable_cancel(self->painting);
    GTK_WIDGET_CLASS(sv_picture_preview_parent_class)->unmap(widget);
}

static void sv_picture_preview_finalize(GObject *object)
{
    SvPicturePreview *self = SV_PICTURE_PREVIEW(object);
    g_clear_object(&self->texture);
    g_free(self->failure);
    G_OBJECT_CLASS(sv_picture_preview_parent_class)->finalize(object);
}

static void sv_picture_preview_class_init(SvPicturePreviewClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = sv_picture_preview_finalize;
    widget_class->snapshot = sv_picture_preview_snapshot;
    widget_class->measure = sv_picture_preview_measure;
    widget_class->unmap = sv_picture_preview_unmap;
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);
}

static void sv_picture_preview_init(SvPicturePreview *self G_GNUC_UNUSED)
{
}
