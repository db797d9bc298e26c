#include "app/viewport/canvas-control.h"

#include "app/viewport/painting/paint-thread.h"

#include <adwaita.h>

struct _SvCanvas {
    GtkWidget parent_instance;
    SvSession *session;
    SvCanvasSettings settings;
    SvPaintThread *thread;
    guint requesting;
    SvPaintRequest *request; /* the latest */
    unsigned revision;

    SvRendering *rendering;
    GdkTexture *texture;
    SvCamera camera;
    SvCaster *caster; /* made on first use */
    char *last_error;

    SvOverlayFunc draw_overlay;
    gpointer overlay_owner;
};

G_DEFINE_FINAL_TYPE(SvCanvas, sv_canvas, GTK_TYPE_WIDGET)

static gboolean send_request(gpointer data)
{
    SvCanvas *self = data;
    GtkWidget *widget = GTK_WIDGET(self);
    self->requesting = 0;
    if (!gtk_widget_get_mapped(widget) || gtk_widget_get_width(widget) < 1 ||
        gtk_widget_get_height(widget) < 1)
        return G_SOURCE_REMOVE;

    size_t selected, isolated;
    const SvNodeId *selection = sv_session_get_selection(self->session, &selected);
    const SvNodeId *isolation = sv_session_get_isolation(self->session, &isolated);
    g_clear_pointer(&self->request, sv_paint_request_unref);
    SvPaintRequest *request = self->request = sv_paint_request_new();
    *request = (SvPaintRequest){
        .document = sv_document_ref(sv_session_get_document(self->session)),
        .time = sv_session_get_time(self->session),
        .selection = sv_ids_copy(selection, selected),
        .isolation = sv_ids_copy(isolation, isolated),
        .width = gtk_widget_get_width(widget),
        .height = gtk_widget_get_height(widget),
        .density = gtk_widget_get_scale_factor(widget),
        .grid = self->settings.grid,
        .dark = adw_style_manager_get_dark(adw_style_manager_get_default()),
        .hides_selection = self->settings.hides_selection,
        .full_size = self->settings.full_size,
        .engine = self->settings.engine,
        .revision = self->revision,
    };
    request->has_viewpoint = sv_session_get_viewpoint(self->session, &request->viewpoint);
    sv_paint_thread_request(self->thread, request);
    return G_SOURCE_REMOVE;
}

/* One edit sends several signals; they make one request. */
static void queue_request(SvCanvas *self)
{
    if (self->thread && !self->requesting)
        self->requesting = g_idle_add_full(G_PRIORITY_HIGH, send_request, self, NULL);
}

static void fit_camera(SvCanvas *self)
{
    if (self->rendering)
        self->camera =
            sv_camera_new(&self->rendering->viewpoint, MAX(1, gtk_widget_get_width(GTK_WIDGET(self))),
                          MAX(1, gtk_widget_get_height(GTK_WIDGET(self))), self->rendering->scene->bounds);
}

/* A failure that repeats with every picture is told once. */
static void report_error(SvCanvas *self, const GError *error)
{
    g_autofree char *last = g_steal_pointer(&self->last_error);
    if (!error)
        return;
    self->last_error = g_strdup(error->message);
    if (g_strcmp0(last, error->message) != 0)
        sv_session_notify(self->session, error->message);
}

static void receive_rendering(SvRendering *rendering, gpointer listener)
{
    SvCanvas *self = listener;
    g_clear_pointer(&self->caster, sv_caster_free);
    g_clear_pointer(&self->rendering, sv_rendering_unref);
    g_clear_object(&self->texture);
    self->rendering = rendering;
    if (rendering->pixels)
        self->texture =
            gdk_memory_texture_new(rendering->width, rendering->height, GDK_MEMORY_R8G8B8A8_PREMULTIPLIED,
                                   rendering->pixels, rendering->width * sizeof(SvPixel));
    fit_camera(self);
    report_error(self, rendering->error);

    SvViewpoint viewpoint;
    if (!rendering->request->has_viewpoint && !sv_session_get_viewpoint(self->session, &viewpoint) &&
        rendering->request->document == sv_session_get_document(self->session))
        sv_session_set_viewpoint(self->session, &rendering->viewpoint);
    gtk_widget_queue_draw(GTK_WIDGET(self));
    g_signal_emit_by_name(self, "shown");
}

SvCanvas *sv_canvas_new(SvSession *session)
{
    static const char *const changes[] = {"document-changed",  "selection-changed", "time-changed",
                                          "viewpoint-changed", "isolation-changed", "loaded"};
    SvCanvas *self = g_object_new(SV_TYPE_CANVAS, "focusable", TRUE, "overflow", GTK_OVERFLOW_HIDDEN, NULL);
    self->session = g_object_ref(session);
    for (size_t i = 0; i < G_N_ELEMENTS(changes); i++)
        g_signal_connect_object(session, changes[i], G_CALLBACK(queue_request), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(adw_style_manager_get_default(), "notify::dark", G_CALLBACK(queue_request), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect(self, "notify::scale-factor", G_CALLBACK(queue_request), NULL);
    g_signal_connect_after(self, "map", G_CALLBACK(queue_request), NULL);
    return self;
}

SvSession *sv_canvas_get_session(SvCanvas *self)
{
    return self->session;
}

SvCanvasSettings sv_canvas_get_settings(SvCanvas *self)
{
    return self->settings;
}

void sv_canvas_set_settings(SvCanvas *self, SvCanvasSettings settings)
{
    self->settings = settings;
    queue_request(self);
}

void sv_canvas_rebuild(SvCanvas *self)
{
    self->revision++;
    queue_request(self);
}

void sv_canvas_set_overlay(SvCanvas *self, SvOverlayFunc draw, gpointer owner)
{
    self->draw_overlay = draw;
    self->overlay_owner = owner;
}

const SvRendering *sv_canvas_get_rendering(SvCanvas *self)
{
    return self->rendering;
}

bool sv_canvas_is_current(SvCanvas *self)
{
    size_t count;
    const SvNodeId *selection = sv_session_get_selection(self->session, &count);
    const SvPaintRequest *shown = self->rendering ? self->rendering->request : NULL;
    return shown && shown->document == sv_session_get_document(self->session) &&
           shown->time == sv_session_get_time(self->session) &&
           sv_ids_equal(shown->selection, selection, count);
}

bool sv_canvas_is_at_rest(SvCanvas *self)
{
    return !self->requesting && self->rendering && self->rendering->request == self->request &&
           self->rendering->final;
}

const SvCamera *sv_canvas_get_camera(SvCanvas *self)
{
    return &self->camera;
}

const SvScene *sv_canvas_get_scene(SvCanvas *self)
{
    return self->rendering->scene;
}

SvCaster *sv_canvas_get_caster(SvCanvas *self)
{
    if (!self->caster)
        self->caster = sv_caster_new(self->rendering->scene, &self->rendering->sections);
    return self->caster;
}

bool sv_canvas_pick(SvCanvas *self, SvVec2 at, SvBoundary *boundary)
{
    const SvRay ray = sv_camera_ray(&self->camera, at.x, at.y);
    return sv_caster_pick(sv_canvas_get_caster(self), &ray, boundary);
}

/* GTK uploads the whole of a cairo node, so the node is made no larger than what is drawn in it. */
static void snapshot_overlay(SvCanvas *self, GtkSnapshot *snapshot)
{
    const cairo_rectangle_t whole = {0, 0, self->camera.width, self->camera.height};
    cairo_surface_t *recording = cairo_recording_surface_create(CAIRO_CONTENT_COLOR_ALPHA, &whole);
    cairo_t *cr = cairo_create(recording);
    self->draw_overlay(cr, self->overlay_owner);
    cairo_destroy(cr);

    cairo_rectangle_t drawn;
    cairo_recording_surface_ink_extents(recording, &drawn.x, &drawn.y, &drawn.width, &drawn.height);
    if (drawn.width > 0 && drawn.height > 0) {
        cr = gtk_snapshot_append_cairo(snapshot,
                                       &GRAPHENE_RECT_INIT(drawn.x, drawn.y, drawn.width, drawn.height));
        cairo_set_source_surface(cr, recording, 0, 0);
        cairo_paint(cr);
        cairo_destroy(cr);
    }
    cairo_surface_destroy(recording);
}

static void sv_canvas_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    SvCanvas *self = SV_CANVAS(widget);
    if (!self->texture)
        return;
    /* While the widget is being resized, the old picture follows its height, as the new one will. */
    const float height = (float)self->camera.height;
    const float width =
        height * (float)self->rendering->request->width / (float)self->rendering->request->height;
    gtk_snapshot_append_texture(
        snapshot, self->texture,
        &GRAPHENE_RECT_INIT(((float)self->camera.width - width) / 2, 0, width, height));
    if (self->draw_overlay)
        snapshot_overlay(self, snapshot);
}

static void sv_canvas_size_allocate(GtkWidget *widget, int width, int height, int baseline G_GNUC_UNUSED)
{
    SvCanvas *self = SV_CANVAS(widget);
    if (self->rendering && self->camera.width == width && self->camera.height == height)
        return;
    fit_camera(self);
    queue_request(self);
}

static void sv_canvas_dispose(GObject *object)
{
    SvCanvas *self = SV_CANVAS(object);
    g_clear_handle_id(&self->requesting, g_source_remove);
    g_clear_pointer(&self->thread, sv_paint_thread_free);
    G_OBJECT_CLASS(sv_canvas_parent_class)->dispose(object);
}

static void sv_canvas_finalize(GObject *object)
{
    SvCanvas *self = SV_CANVAS(object);
    g_clear_pointer(&self->caster, sv_caster_free);
    g_clear_pointer(&self->rendering, sv_rendering_unref);
    g_clear_object(&self->texture);
    g_clear_pointer(&self->request, sv_paint_request_unref);
    g_clear_object(&self->session);
    g_free(self->last_error);
    G_OBJECT_CLASS(sv_canvas_parent_class)->finalize(object);
}

static void sv_canvas_class_init(SvCanvasClass *class)
{
    G_OBJECT_CLASS(class)->dispose = sv_canvas_dispose;
    G_OBJECT_CLASS(class)->finalize = sv_canvas_finalize;
    GTK_WIDGET_CLASS(class)->snapshot = sv_canvas_snapshot;
    GTK_WIDGET_CLASS(class)->size_allocate = sv_canvas_size_allocate;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
    g_signal_new("shown", SV_TYPE_CANVAS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void sv_canvas_init(SvCanvas *self)
{
    self->thread = sv_paint_thread_new(receive_rendering, self);
}
