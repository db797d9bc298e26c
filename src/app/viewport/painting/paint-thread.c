#include "app/viewport/painting/paint-thread.h"

#include "app/viewport/painting/mask-tint.h"
#include "app/viewport/painting/scene-cache.h"
#include "base/error.h"
#include "interaction/pace.h"
#include "render/retoucher.h"

/* All in milliseconds. */
#define REST_TIME 140     /* a camera that has been still for this long is at rest */
#define INSTANT_TIME 120  /* a lone change whose final picture takes less than this needs no draft */
#define BAND_TIME 50      /* between two looks for a new request, while refining */
#define PATIENCE_TIME 400 /* a final picture that takes longer is preceded by a plain one at full size */
#define STALE_TIME                                                                                           \
    1000 /* a scene that has taken this long to build is given up when another solid is wanted */

struct SvPaintThread {
    GThread *thread;
    SvRenderingFunc deliver;
    gpointer listener;

    GMutex lock;
    GCond wake;
    SvPaintRequest *pending;
    bool pending_is_lone; /* the viewport was at rest before it */
    gint64 request_time;
    SvRendering *finished;
    guint delivery;
    bool quitting;
    const SvPaintRequest *building; /* whose scene is being built, since `building_start`; or NULL */
    gint64 building_start;
    GCancellable *stop_building;

    /* The rest is the thread's own. */
    SvSceneCache cache;
    SvPainter *painter;
    SvRetoucher drafts;
    SvEngineParams engine;
    GError *error; /* goes out with the next rendering */
    SvPace pace;
    double frame_time, frame_resolution, final_time;
};

static double milliseconds_since(gint64 start)
{
    return (double)(g_get_monotonic_time() - start) / 1000;
}

/* Returns whether there is something else to do, having waited for that up to a monotonic time. */
static bool interrupted_by(SvPaintThread *self, gint64 deadline)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    while (!self->pending && !self->quitting)
        if (!g_cond_wait_until(&self->wake, &self->lock, deadline))
            return false;
    return true;
}

static gboolean hand_over(gpointer data)
{
    SvPaintThread *self = data;
    g_mutex_lock(&self->lock);
    SvRendering *rendering = g_steal_pointer(&self->finished);
    self->delivery = 0;
    g_mutex_unlock(&self->lock);
    self->deliver(rendering, self->listener);
    return G_SOURCE_REMOVE;
}

static void publish(SvPaintThread *self, const SvPicture *picture, GBytes *pixels, bool final)
{
    if (pixels && self->cache.masks->len > 0) {
        g_autoptr(GBytes) plain = pixels;
        pixels = sv_mask_tint(self->cache.masks, self->painter, picture, plain);
    }
    g_autofree char *notice = sv_painter_take_notice(self->painter);
    if (notice && !self->error)
        self->error = g_error_new_literal(SV_ERROR, SV_ERROR_UNAVAILABLE, notice);
    const SvEngine *engine = sv_painter_engine(self->painter);
    SvRendering *rendering = sv_rendering_new();
    *rendering = (SvRendering){
        .request = sv_paint_request_ref(self->cache.request),
        .scene = sv_scene_ref(picture->scene),
        .grip = self->cache.grip ? sv_grip_ref(self->cache.grip) : NULL,
        .viewpoint = picture->viewpoint,
        .sections = picture->sections,
        .pixels = pixels,
        .width = picture->width,
        .height = picture->height,
        .final = final,
        .milliseconds = self->frame_time,
        .resolution = self->frame_resolution,
        .engine = engine->kind,
        .method = g_strdup(engine->method),
        .lost_fragments = sv_painter_take_lost_fragments(self->painter),
        .error = g_steal_pointer(&self->error),
    };

    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    g_autoptr(SvRendering) unseen = self->finished;
    if (unseen && !rendering->error)
        rendering->error = g_steal_pointer(&unseen->error);
    self->finished = rendering;
    if (!self->delivery)
        self->delivery = g_idle_add_full(G_PRIORITY_DEFAULT, hand_over, self, NULL);
}

/* The cpu engine stands in for one that cannot start, or that fails later. */
static void choose_engine(SvPaintThread *self, const SvEngineParams *wanted)
{
    if (self->painter && wanted->kind == self->engine.kind && wanted->method == self->engine.method)
        return;
    sv_retoucher_clear(&self->drafts);
    g_clear_pointer(&self->painter, sv_painter_free);
    self->engine = *wanted;
    self->final_time = INFINITY;
    self->engine.falls_back = true;
    self->painter = sv_painter_new(&self->engine, &self->error);
    if (!self->painter)
        self->painter = sv_painter_new(&(SvEngineParams){.kind = SV_ENGINE_CPU}, NULL);
}

/* Paints `band` rows at a time. Returns NULL on failure, and when a request comes between two bands. */
static GBytes *paint(SvPaintThread *self, const SvPicture *picture, int band)
{
    const size_t size = (size_t)picture->width * picture->height * sizeof(SvPixel);
    g_autofree SvPixel *pixels = g_malloc(size);
    for (int row = 0; row < picture->height; row += band) {
        if (row > 0 && interrupted_by(self, 0))
            return NULL;
        if (!sv_painter_paint(self->painter, picture, row, MIN(band, picture->height - row),
                              pixels + (size_t)row * picture->width, self->error ? NULL : &self->error)) {
            publish(self, picture, NULL, true);
            return NULL;
        }
    }
    return g_bytes_new_take(g_steal_pointer(&pixels), size);
}

static SvPicture plain_picture(const SvPaintThread *self, double scale)
{
    SvPicture picture = sv_scene_cache_picture(&self->cache, scale);
    picture.look.occlusion = picture.look.ground_shadow = false;
    return picture;
}

static bool draft(SvPaintThread *self, gint64 start)
{
    const SvPaintRequest *request = self->cache.request;
    const double scale = request->full_size ? request->density : sv_pace_scale(&self->pace, request->density);
    const SvPicture picture = plain_picture(self, scale);
    const gint64 painting = g_get_monotonic_time();
    GBytes *pixels =
        sv_retoucher_paint(&self->drafts, self->painter, &picture, self->error ? NULL : &self->error);
    if (!pixels) {
        publish(self, &picture, NULL, true);
        return false;
    }
    /* Only whole frames set the resolution: a partial repaint says little about their cost, and a new
     * resolution would force one. */
    if (self->drafts.share == 1)
        sv_pace_record(&self->pace, scale, milliseconds_since(painting));
    /* The time spent fitting the camera to a new document is not counted. */
    self->frame_time = milliseconds_since(request->has_viewpoint ? start : painting);
    self->frame_resolution = scale / request->density;
    publish(self, &picture, pixels, false);
    return true;
}

static bool paint_in_bands(SvPaintThread *self, const SvPicture *picture, bool final)
{
    const double bands = sv_pace_estimate(&self->pace, picture->scale) * picture->samples / BAND_TIME;
    GBytes *pixels = paint(self, picture, MAX(64, (int)ceil(picture->height / MAX(1, bands))));
    if (pixels)
        publish(self, picture, pixels, final);
    return pixels != NULL;
}

static void refine(SvPaintThread *self)
{
    const int density = self->cache.request->density;
    const double plain_time = sv_pace_estimate(&self->pace, density);
    SvPicture picture = sv_scene_cache_picture(&self->cache, density);
    picture.samples = 4;
    if (self->frame_resolution < 1 && plain_time * picture.samples > PATIENCE_TIME) {
        const SvPicture plain = plain_picture(self, density);
        if (!paint_in_bands(self, &plain, false))
            return;
    }
    const gint64 start = g_get_monotonic_time();
    if (paint_in_bands(self, &picture, true))
        self->final_time = milliseconds_since(start);
}

/* Returns false when there is something else to do instead. */
static bool build(SvPaintThread *self, const SvPaintRequest *request)
{
    g_mutex_lock(&self->lock);
    self->building = request;
    self->building_start = g_get_monotonic_time();
    if (!self->quitting)
        g_cancellable_reset(self->stop_building);
    g_mutex_unlock(&self->lock);

    const bool built =
        sv_scene_cache_update(&self->cache, request, &(SvProgress){.cancellable = self->stop_building});
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    self->building = NULL;
    return built;
}

static void answer(SvPaintThread *self, const SvPaintRequest *request, bool lone)
{
    const SvPaintRequest *old = self->cache.request;
    const bool same_document = old && old->document == request->document;
    choose_engine(self, &request->engine);
    const gint64 start = g_get_monotonic_time();
    if (!build(self, request))
        return;

    /* Going straight to the final picture spares a flash of jagged edges when only the selection changes. */
    if (!(lone && same_document && self->final_time < INSTANT_TIME)) {
        if (!draft(self, start) ||
            interrupted_by(self, g_get_monotonic_time() + REST_TIME * G_TIME_SPAN_MILLISECOND))
            return;
    }
    refine(self);
}

static gpointer run(gpointer data)
{
    SvPaintThread *self = data;
    for (;;) {
        g_mutex_lock(&self->lock);
        while (!self->pending && !self->quitting)
            g_cond_wait(&self->wake, &self->lock);
        g_autoptr(SvPaintRequest) request = g_steal_pointer(&self->pending);
        const bool lone = self->pending_is_lone, quitting = self->quitting;
        g_mutex_unlock(&self->lock);
        if (quitting)
            break;
        answer(self, request, lone);
    }
    sv_retoucher_clear(&self->drafts);
    g_clear_pointer(&self->painter, sv_painter_free);
    sv_scene_cache_clear(&self->cache);
    return NULL;
}

SvPaintThread *sv_paint_thread_new(SvRenderingFunc deliver, gpointer listener)
{
    SvPaintThread *self = g_new0(SvPaintThread, 1);
    self->deliver = deliver;
    self->listener = listener;
    self->stop_building = g_cancellable_new();
    g_mutex_init(&self->lock);
    g_cond_init(&self->wake);
    self->thread = g_thread_new("paint", run, self);
    return self;
}

void sv_paint_thread_free(SvPaintThread *thread)
{
    g_mutex_lock(&thread->lock);
    thread->quitting = true;
    g_cancellable_cancel(thread->stop_building);
    g_cond_signal(&thread->wake);
    g_mutex_unlock(&thread->lock);
    g_thread_join(thread->thread);

    g_clear_handle_id(&thread->delivery, g_source_remove);
    g_clear_pointer(&thread->finished, sv_rendering_unref);
    g_clear_error(&thread->error);
    g_object_unref(thread->stop_building);
    g_cond_clear(&thread->wake);
    g_mutex_clear(&thread->lock);
    g_free(thread);
}

void sv_paint_thread_request(SvPaintThread *thread, const SvPaintRequest *request)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&thread->lock);
    g_clear_pointer(&thread->pending, sv_paint_request_unref);
    thread->pending = sv_paint_request_ref(request);
    thread->pending_is_lone = milliseconds_since(thread->request_time) > 2 * REST_TIME;
    thread->request_time = g_get_monotonic_time();
    if (thread->building && milliseconds_since(thread->building_start) > STALE_TIME &&
        !sv_paint_request_same_solid(thread->building, request))
        g_cancellable_cancel(thread->stop_building);
    g_cond_signal(&thread->wake);
}
