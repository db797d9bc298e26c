#include "app/viewport/stage-control.h"

#include "app/viewport/painting/paint-thread.h"

#include <adwaita.h>

struct _SvStage {
    GtkWidget parent_instance;
    SvSession *session;
    SvStageSettings settings;
    SvPaintThread *thread;
    guint requesting;
    unsigned revision;

    SvStill *still;
    GdkTexture *texture;
    SvCamera camera;
    SvCaster *caster; /* made on first use */
    char *last_error;

    SvOverlayFunc draw_overlay;
    gpointer overlay_owner;
};

G_DEFINE_FINAL_TYPE(SvStage, sv_stage, GTK_TYPE_WIDGET)

static gboolean send_request(gpointer data)
{
    SvStage *self = data;
    GtkWidget *widget = GTK_WIDGET(self);
    self->requesting = 0;
    if (!gtk_widget_get_mapped(widget) || gtk_widget_get_width(widget) < 1 ||
        gtk_widget_get_height(widget) < 1)
        return G_SOURCE_REMOVE;

    size_t selected, isolated;
    const SvNodeId *selection = sv_session_get_selection(self->session, &selected);
    const SvNodeId *isolation = sv_session_get_isolation(self->session, &isolated);
    g_autoptr(SvRequest) request = sv_request_new();
    *request = (SvRequest){
        .document = sv_document_ref(sv_session_get_document(self->session)),
        .time = sv_session_get_time(self->session),
        .selection = sv_ids_copy(selection, selected),
        .isolation = sv_ids_copy(isolation, isolated),
        .width = gtk_widget_get_width(widget),
        .height = gtk_widget_get_height(widget),
        .density = gtk_widget_get_scale_factor(widget),
        .grid = self->settings.grid,
        .dark = adw_style_manager_get_dark(adw_style_manager_get_default()),
        .full_size = self->settings.full_size,
        .engine = self->settings.engine,
        .revision = self->revision,
    };
    request->has_viewpoint = sv_session_get_viewpoint(self->session, &request->viewpoint);
    sv_paint_thread_request(self->thread, request);
    return G_SOURCE_REMOVE;
}

/* One edit sends several signals; they make one request. */
static void queue_request(SvStage *self)
{
    if (self->thread && !self->requesting)
        self->requesting = g_idle_add_full(G_PRIORITY_HIGH, send_request, self, NULL);
}

static void fit_camera(SvStage *self)
{
    if (self->still)
        self->camera =
            sv_camera_new(&self->still->viewpoint, MAX(1, gtk_widget_get_width(GTK_WIDGET(self))),
                          MAX(1, gtk_widget_get_height(GTK_WIDGET(self))), self->still->scene->bounds);
}

/* A failure that repeats with every picture is told once. */
static void report_error(SvStage *self, const GError *error)
{
    g_autofree char *last = g_steal_pointer(&self->last_error);
    if (!error)
        return;
    self->last_error = g_strdup(error->message);
    if (g_strcmp0(last, error->message) != 0)
        sv_session_notify(self->session, error->message);
}

static void receive_still(SvStill *still, gpointer listener)
{
    SvStage *self = listener;
    g_clear_pointer(&self->caster, sv_caster_free);
    g_clear_pointer(&self->still, sv_still_unref);
    g_clear_object(&self->texture);
    self->still = still;
    if (still->pixels)
        self->texture = gdk_memory_texture_new(still->width, still->height, GDK_MEMORY_R8G8B8A8_PREMULTIPLIED,
                                               still->pixels, still->width * sizeof(SvPixel));
    fit_camera(self);
    report_error(self, still->error);

    SvViewpoint viewpoint;
    if (!still->request->has_viewpoint && !sv_session_get_viewpoint(self->session, &viewpoint) &&
        still->request->document == sv_session_get_document(self->session))
        sv_session_set_viewpoint(self->session, &still->viewpoint);
    gtk_widget_queue_draw(GTK_WIDGET(self));
    g_signal_emit_by_name(self, "shown");
}

SvStage *sv_stage_new(SvSession *session)
{
    static const char *const changes[] = {"document-changed",  "selection-changed", "time-changed",
                                          "viewpoint-changed", "isolation-changed", "loaded"};
    SvStage *self = g_object_new(SV_TYPE_STAGE, "focusable", TRUE, "overflow", GTK_OVERFLOW_HIDDEN, NULL);
    self->session = g_object_ref(session);
    for (size_t i = 0; i < G_N_ELEMENTS(changes); i++)
        g_signal_connect_object(session, changes[i], G_CALLBACK(queue_request), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(adw_style_manager_get_default(), "notify::dark", G_CALLBACK(queue_request), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect(self, "notify::scale-factor", G_CALLBACK(queue_request), NULL);
    g_signal_connect_after(self, "map", G_CALLBACK(queue_request), NULL);
    return self;
}

SvSession *sv_stage_get_session(SvStage *self)
{
    return self->session;
}

SvStageSettings sv_stage_get_settings(SvStage *self)
{
    return self->settings;
}

void sv_stage_set_settings(SvStage *self, SvStageSettings settings)
{
    self->settings = settings;
    queue_request(self);
}

void sv_stage_rebuild(SvStage *self)
{
    self->revision++;
    queue_request(self);
}

void sv_stage_set_overlay(SvStage *self, SvOverlayFunc draw, gpointer owner)
{
    self->draw_overlay = draw;
    self->overlay_owner = owner;
}

const SvStill *sv_stage_get_still(SvStage *self)
{
    return self->still;
}

bool sv_stage_is_current(SvStage *self)
{
    size_t count;
    const SvNodeId *selection = sv_session_get_selection(self->session, &count);
    const SvRequest *shown = self->still ? self->still->request : NULL;
    return shown && shown->document == sv_session_get_document(self->session) &&
           shown->time == sv_session_get_time(self->session) &&
           sv_ids_equal(shown->selection, selection, count);
}

const SvCamera *sv_stage_get_camera(SvStage *self)
{
    return &self->camera;
}

const SvScene *sv_stage_get_scene(SvStage *self)
{
    return self->still->scene;
}

SvCaster *sv_stage_get_caster(SvStage *self)
{
    if (!self->caster)
        self->caster = sv_caster_new(self->still->scene, &self->still->sections);
    return self->caster;
}

bool sv_stage_pick(SvStage *self, SvVec2 at, SvBoundary *boundary)
{
    const SvRay ray = sv_camera_ray(&self->camera, at.x, at.y);
    return sv_caster_pick(sv_stage_get_caster(self), &ray, boundary);
}

/* GTK uploads the whole of a cairo node, so the node is made no larger than what is drawn in it. */
static void snapshot_overlay(SvStage *self, GtkSnapshot *snapshot)
{
    const cairo_rectangle_t whole = {0, 0, self->camera.width, self->camera.height};
    cairo_surface_t *recording = cairo_recording_surface_create(CAIRO_CONTENT_COLOR_ALPHA, &whole);
    cairo_t *cr = cairo_create(recording);
    self->draw_overlay(cr, self->overlay_owner);
    cairo_destroy(cr);

    cairo_rectangle_t ink;
    cairo_recording_surface_ink_extents(recording, &ink.x, &ink.y, &ink.width, &ink.height);
    if (ink.width > 0 && ink.height > 0) {
        cr = gtk_snapshot_append_cairo(snapshot, &GRAPHENE_RECT_INIT(ink.x, ink.y, ink.width, ink.height));
        cairo_set_source_surface(cr, recording, 0, 0);
        cairo_paint(cr);
        cairo_destroy(cr);
    }
    cairo_surface_destroy(recording);
}

static void sv_stage_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    SvStage *self = SV_STAGE(widget);
    if (!self->texture)
        return;
    /* While the widget is being resized, the old picture follows its height, as the new one will. */
    const float height = (float)self->camera.height;
    const float width = height * (float)self->still->request->width / (float)self->still->request->height;
    gtk_snapshot_append_texture(
        snapshot, self->texture,
        &GRAPHENE_RECT_INIT(((float)self->camera.width - width) / 2, 0, width, height));
    if (self->draw_overlay)
        snapshot_overlay(self, snapshot);
}

static void sv_stage_size_allocate(GtkWidget *widget, int width, int height, int baseline G_GNUC_UNUSED)
{
    SvStage *self = SV_STAGE(widget);
    if (self->still && self->camera.width == width && self->camera.height == height)
        return;
    fit_camera(self);
    queue_request(self);
}

static void sv_stage_dispose(GObject *object)
{
    SvStage *self = SV_STAGE(object);
    g_clear_handle_id(&self->requesting, g_source_remove);
    g_clear_pointer(&self->thread, sv_paint_thread_free);
    G_OBJECT_CLASS(sv_stage_parent_class)->dispose(object);
}

static void sv_stage_finalize(GObject *object)
{
    SvStage *self = SV_STAGE(object);
    g_clear_pointer(&self->caster, sv_caster_free);
    g_clear_pointer(&self->still, sv_still_unref);
    g_clear_object(&self->texture);
    g_clear_object(&self->session);
    g_free(self->last_error);
    G_OBJECT_CLASS(sv_stage_parent_class)->finalize(object);
}

static void sv_stage_class_init(SvStageClass *class)
{
    G_OBJECT_CLASS(class)->dispose = sv_stage_dispose;
    G_OBJECT_CLASS(class)->finalize = sv_stage_finalize;
    GTK_WIDGET_CLASS(class)->snapshot = sv_stage_snapshot;
    GTK_WIDGET_CLASS(class)->size_allocate = sv_stage_size_allocate;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
    g_signal_new("shown", SV_TYPE_STAGE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void sv_stage_init(SvStage *self)
{
    self->thread = sv_paint_thread_new(receive_still, self);
}
