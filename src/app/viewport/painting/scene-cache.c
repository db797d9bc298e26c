#include "app/viewport/painting/scene-cache.h"

#include "app/viewport/painting/mask-tint.h"
#include "interaction/navigation.h"
#include "interaction/selection-scene.h"
#include "render/framing.h"

/* In powers of two, so that leaves which follow the view are not tessellated again for every step of a zoom.
 */
static double coarse_pixel_size(const SvPaintRequest *request)
{
    if (!request->has_viewpoint)
        return 0;
    return exp2(round(log2(sv_viewpoint_height(&request->viewpoint) / (request->height * request->density))));
}

static SvSceneParams params_for(const SvPaintRequest *request, double pixel_size, const GArray *only,
                                const SvProgress *progress)
{
    return (SvSceneParams){.time = request->time,
                           .pixel_size = pixel_size,
                           .only = (const SvNodeId *)only->data,
                           .only_count = only->len,
                           .progress = progress};
}

static void select_again(SvSceneCache *cache, const SvPaintRequest *request)
{
    const GArray *ids = request->selection;
    g_clear_pointer(&cache->selection, sv_scene_unref);
    g_clear_pointer(&cache->grip, sv_grip_unref);
    if (ids->len == 0)
        return;
    const SvSceneParams params = params_for(request, cache->pixel_size, ids, NULL);
    cache->selection = sv_selection_scene_new(request->document, &params, cache->scene);
    cache->grip = sv_grip_new(request->document, (const SvNodeId *)ids->data, ids->len, request->time);
}

static SvViewpoint frame(const SvScene *scene, const SvPaintRequest *request)
{
    const SvSections sections = sv_document_sections(request->document, request->time);
    const SvViewpoint start = sv_viewpoint_default(scene->bounds, (double)request->width / request->height);
    return sv_viewpoint_show(&start, scene, &sections, request->width, request->height);
}

bool sv_scene_cache_update(SvSceneCache *cache, const SvPaintRequest *request, const SvProgress *progress)
{
    const SvPaintRequest *old = cache->request;
    const double pixel_size = coarse_pixel_size(request);
    const bool stale = !old || !sv_paint_request_same_solid(old, request) ||
                       old->revision != request->revision || pixel_size != cache->pixel_size;
    if (stale) {
        const SvSceneParams params = params_for(request, pixel_size, request->isolation, progress);
        SvScene *scene = sv_scene_new(request->document, &params);
        if (!scene)
            return false;
        g_clear_pointer(&cache->scene, sv_scene_unref);
        cache->scene = scene;
        g_clear_pointer(&cache->masks, g_array_unref);
        cache->masks = sv_scene_masks(scene, request->document, request->time);
    }
    cache->pixel_size = pixel_size;
    if (stale || old->document != request->document ||
        !sv_ids_equal(old->selection, (const SvNodeId *)request->selection->data, request->selection->len))
        select_again(cache, request);
    cache->viewpoint = request->has_viewpoint ? request->viewpoint : frame(cache->scene, request);
    g_clear_pointer(&cache->request, sv_paint_request_unref);
    cache->request = sv_paint_request_ref(request);
    return true;
}

void sv_scene_cache_clear(SvSceneCache *cache)
{
    g_clear_pointer(&cache->request, sv_paint_request_unref);
    g_clear_pointer(&cache->scene, sv_scene_unref);
    g_clear_pointer(&cache->masks, g_array_unref);
    g_clear_pointer(&cache->selection, sv_scene_unref);
    g_clear_pointer(&cache->grip, sv_grip_unref);
}

SvPicture sv_scene_cache_picture(const SvSceneCache *cache, double scale)
{
    static const SvBackground light = {SV_BACKGROUND_GRADIENT, {0.98, 0.98, 0.99, 1}, {0.87, 0.89, 0.92, 1}};
    static const SvBackground dark = {SV_BACKGROUND_GRADIENT, {0.22, 0.23, 0.25, 1}, {0.13, 0.13, 0.15, 1}};

    const SvPaintRequest *request = cache->request;
    SvPicture picture = {
        .scene = cache->scene,
        .selection = request->hides_selection ? NULL : cache->selection,
        .selection_colour = request->dark ? (SvColour){0.21, 0.52, 0.95, 1} : (SvColour){0.11, 0.44, 0.85, 1},
        .viewpoint = cache->viewpoint,
        .sections = sv_document_sections(request->document, request->time),
        .look = request->document->look,
        .width = MAX(1, (int)lround(request->width * scale)),
        .height = MAX(1, (int)lround(request->height * scale)),
        .samples = 1,
        .scale = scale,
        .grid = request->grid,
    };
    /* A drawing keeps its white paper in either theme. */
    SvBackground *background = &picture.look.background;
    if (background->kind == SV_BACKGROUND_NONE)
        background->kind = SV_BACKGROUND_AUTO;
    if (background->kind == SV_BACKGROUND_AUTO && !sv_style_info(picture.look.style)->is_drawing)
        *background = request->dark ? dark : light;
    return picture;
}
