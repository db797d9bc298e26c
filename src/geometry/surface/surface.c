#include "geometry/surface/surface.h"

#include "base/large-array.h"
#include "base/parallel.h"
#include "base/serial.h"
#include "geometry/surface/bodies.h"
#include "geometry/surface/polytope.h"
#include "geometry/surface/segments.h"
#include "geometry/surface/shading-normals.h"

#include <string.h>

enum {
    TASK_TRIANGLES = 32768
};

typedef struct {
    SvSurface *surface;
    const SvMesh *mesh;
    const uint32_t *origins;
    const SvPackedNormal *normals;
    const SvCurvePlace *places; /* NULL keeps the order */
} Filling;

static void fill_triangles(size_t first, size_t end, gpointer data)
{
    const Filling *job = data;
    SvSurface *surface = job->surface;
    for (size_t i = first; i < end; i++) {
        const size_t source = job->places ? job->places[i].triangle : i;
        surface->triangles[i] = job->mesh->triangles[source];
        if (surface->colours)
            surface->colours[i] = job->mesh->colours[source];
        surface->origins[i] = job->origins ? job->origins[source] : (uint32_t)source;
        memcpy(&surface->normals[3 * i], &job->normals[3 * source], 3 * sizeof *job->normals);
    }
}

SvSurface *sv_surface_new(const SvMesh *mesh, const SvSurfaceParams *params)
{
    const SvSurfaceParams given = params ? *params : (SvSurfaceParams){0};
    const size_t count = mesh->triangle_count;
    g_autofree SvPackedNormal *derived = given.normals ? NULL : sv_mesh_shading_normals(mesh);
    /* The one colour of a whole mesh is its leaf's. That of a piece need not be. */
    const bool has_colours = params ? mesh->colours != NULL : sv_mesh_colours_vary(mesh);

    SvSurface *surface = g_atomic_rc_box_new(SvSurface);
    *surface = (SvSurface){
        .serial = sv_next_serial(),
        .vertices = SV_NEW_LARGE(SvVec3, mesh->vertex_count),
        .triangles = SV_NEW_LARGE(SvTriangle, count),
        .origins = SV_NEW_LARGE(uint32_t, count),
        .normals = SV_NEW_LARGE(SvPackedNormal, 3 * count),
        .colours = has_colours ? SV_NEW_LARGE(SvRgba, count) : NULL,
        .vertex_count = mesh->vertex_count,
        .triangle_count = count,
        .bounds = sv_mesh_bounds(mesh),
        .error = mesh->error,
        .grafted = sv_bounds_empty(),
    };
    surface->stock = surface->serial;
    for (size_t i = 0; i < mesh->vertex_count; i++)
        surface->vertices[i] = mesh->vertices[i];

    const bool reorder = !given.keep_order && count > SV_SEGMENT_TRIANGLES;
    g_autofree SvCurvePlace *places = reorder ? sv_mesh_curve_order(mesh, surface->bounds) : NULL;
    Filling filling = {surface, mesh, given.origins, given.normals ? given.normals : derived, places};
    sv_parallel_for(count, TASK_TRIANGLES, fill_triangles, &filling);
    sv_surface_build_segments(surface, places, &given);
    /* A polytope is drawn by its planes, which know no triangles. */
    surface->polytope = has_colours ? NULL : sv_polytope_new(surface);
    return surface;
}

SvSurface *sv_surface_ref(const SvSurface *surface)
{
    return g_atomic_rc_box_acquire((SvSurface *)surface);
}

static void clear_surface(gpointer data)
{
    SvSurface *surface = data;
    g_free(surface->vertices);
    g_free(surface->triangles);
    g_free(surface->origins);
    g_free(surface->normals);
    g_free(surface->colours);
    g_free(surface->segments);
    g_free(surface->polytope);
}

void sv_surface_unref(SvSurface *surface)
{
    g_atomic_rc_box_release_full(surface, clear_surface);
}

/* The surface is a cache, so it may change while the mesh is constant. */
static SvMesh *lock_cache(const SvMesh *mesh)
{
    SvMesh *cache = (SvMesh *)mesh;
    g_mutex_lock(&cache->surface_lock);
    return cache;
}

SvSurface *sv_mesh_get_surface(const SvMesh *mesh)
{
    SvMesh *cache = lock_cache(mesh);
    if (!cache->surface)
        cache->surface = sv_surface_new(mesh, NULL);
    SvSurface *surface = sv_surface_ref(cache->surface);
    g_mutex_unlock(&cache->surface_lock);
    return surface;
}

SvSurface *sv_mesh_find_surface(const SvMesh *mesh)
{
    SvMesh *cache = lock_cache(mesh);
    SvSurface *surface = cache->surface ? sv_surface_ref(cache->surface) : NULL;
    g_mutex_unlock(&cache->surface_lock);
    return surface;
}

void sv_mesh_set_surface(const SvMesh *mesh, const SvSurface *surface)
{
    SvMesh *cache = lock_cache(mesh);
    SvSurface *before = cache->surface;
    cache->surface = sv_surface_ref(surface);
    g_mutex_unlock(&cache->surface_lock);
    g_clear_pointer(&before, sv_surface_unref);
}
