#include "geometry/shapes/extrude.h"

static void add_unless_collapsed(SvMesh *mesh, uint32_t a, uint32_t b, uint32_t c)
{
    if (a != b && b != c && c != a)
        sv_mesh_add_triangle(mesh, a, b, c);
}

/* A ring gives the vertex of each of the region's points. */
static void add_cap(SvMesh *mesh, const GArray *triangles, const uint32_t *ring, bool reversed)
{
    for (guint i = 0; i < triangles->len; i++) {
        const uint32_t *corner = g_array_index(triangles, SvTriangle, i).corner;
        add_unless_collapsed(mesh, ring[corner[0]], ring[corner[reversed ? 2 : 1]],
                             ring[corner[reversed ? 1 : 2]]);
    }
}

/* The quad over the edge from a to b; its diagonal rises from a, or else from b. */
static void add_quad(SvMesh *mesh, const uint32_t *lower, const uint32_t *upper, size_t a, size_t b,
                     bool from_a)
{
    add_unless_collapsed(mesh, lower[a], lower[b], from_a ? upper[b] : upper[a]);
    add_unless_collapsed(mesh, from_a ? lower[a] : lower[b], upper[b], upper[a]);
}

static void add_slice_ring(SvMesh *mesh, const SvRegion *region, const SvExtrusion *extrusion, int slice,
                           uint32_t *ring)
{
    const double fraction = (double)slice / extrusion->slices;
    const double sine = sv_sin_degrees(-extrusion->twist * fraction),
                 cosine = sv_cos_degrees(extrusion->twist * fraction);
    const SvVec2 scale = {1 + (extrusion->scale.x - 1) * fraction, 1 + (extrusion->scale.y - 1) * fraction};
    const bool apex = scale.x == 0 && scale.y == 0;
    for (guint i = 0; i < region->points->len; i++) {
        const SvVec2 p = sv_region_point(region, i);
        const SvVec3 vertex = sv_vec3(scale.x * (cosine * p.x - sine * p.y),
                                      scale.y * (sine * p.x + cosine * p.y), extrusion->height * fraction);
        ring[i] = apex && i > 0 ? ring[0] : sv_mesh_add_vertex(mesh, vertex);
    }
}

static double distance_from_above(const SvMesh *mesh, uint32_t a, uint32_t b)
{
    return hypot(mesh->vertices[a].x - mesh->vertices[b].x, mesh->vertices[a].y - mesh->vertices[b].y);
}

static void add_slice_walls(SvMesh *mesh, const SvOutlines *loops, const uint32_t *lower,
                            const uint32_t *upper, double twist, bool pinched)
{
    for (size_t loop = 0, first = 0; loop < loops->count; first += loops->sizes[loop++]) {
        const size_t count = loops->sizes[loop];
        const bool hole = sv_loop_area(loops->points + first, count) < 0;
        for (size_t i = 0; i < count; i++) {
            const size_t a = first + i, b = first + (i + 1) % count;
            const double from_a = distance_from_above(mesh, lower[a], upper[b]);
            const double from_b = distance_from_above(mesh, lower[b], upper[a]);
            const bool tie = fabs(from_a - from_b) * 1e5 <= from_a + from_b;
            add_quad(mesh, lower, upper, a, b, (tie ? (twist > 0) != hole : from_a < from_b) != pinched);
        }
    }
}

SvMesh *sv_mesh_new_extrusion(const SvRegion *region, const SvExtrusion *extrusion)
{
    const size_t count = region->points->len, rings = (size_t)extrusion->slices + 1;
    SvMesh *mesh = sv_mesh_new(count * rings, 2 * count * rings);
    if (count == 0)
        return mesh;
    const SvOutlines loops = sv_region_outlines(region);
    g_autoptr(GArray) cap = sv_outlines_triangulate(&loops);
    g_autofree uint32_t *lower = g_new0(uint32_t, count);
    g_autofree uint32_t *upper = g_new0(uint32_t, count);
    add_slice_ring(mesh, region, extrusion, 0, upper);
    add_cap(mesh, cap, upper, true);
    for (int slice = 1; slice <= extrusion->slices; slice++) {
        const bool pinched = slice == extrusion->slices && extrusion->scale.x * extrusion->scale.y == 0;
        memcpy(lower, upper, count * sizeof *lower);
        add_slice_ring(mesh, region, extrusion, slice, upper);
        add_slice_walls(mesh, &loops, lower, upper, extrusion->twist, pinched);
    }
    add_cap(mesh, cap, upper, false);

    const double turned = hypot(region->error.x, region->error.y);
    const SvVec3 error = extrusion->twist != 0 ? sv_vec3(turned, turned, 0) : region->error;
    mesh->error = sv_vec3(error.x * fmax(1, extrusion->scale.x), error.y * fmax(1, extrusion->scale.y), 0);
    return mesh;
}

/* Points on the axis take their vertex from the `first` ring, if there is one yet. */
static void add_turned_ring(SvMesh *mesh, const SvRegion *region, double degrees, const uint32_t *first,
                            uint32_t *ring)
{
    const double sine = sv_sin_degrees(degrees), cosine = sv_cos_degrees(degrees);
    for (guint i = 0; i < region->points->len; i++) {
        const SvVec2 p = sv_region_point(region, i);
        ring[i] =
            first && p.x == 0 ? first[i] : sv_mesh_add_vertex(mesh, sv_vec3(p.x * cosine, p.x * sine, p.y));
    }
}

SvMesh *sv_mesh_new_revolution(const SvRegion *region, double start, double degrees, int steps)
{
    const size_t count = region->points->len, rings = (size_t)steps + 1, ring_size = count * sizeof(uint32_t);
    SvMesh *mesh = sv_mesh_new(count * rings, 2 * count * rings);
    if (count == 0)
        return mesh;
    const SvOutlines loops = sv_region_outlines(region);
    const bool closed = fabs(degrees) >= 360;
    g_autofree uint32_t *first = g_malloc0(ring_size);
    g_autofree uint32_t *before = g_malloc0(ring_size);
    add_turned_ring(mesh, region, start, NULL, first);
    g_autofree uint32_t *ring = g_memdup2(first, ring_size);
    for (int step = 1; step <= steps; step++) {
        memcpy(before, ring, ring_size);
        if (closed && step == steps)
            memcpy(ring, first, ring_size);
        else
            add_turned_ring(mesh, region, start + degrees * step / steps, first, ring);
        for (size_t loop = 0, base = 0; loop < loops.count; base += loops.sizes[loop++])
            for (size_t i = 0; i < loops.sizes[loop]; i++)
                add_quad(mesh, before, ring, base + i, base + (i + 1) % loops.sizes[loop], true);
    }
    if (!closed) {
        g_autoptr(GArray) cap = sv_outlines_triangulate(&loops);
        add_cap(mesh, cap, first, true);
        add_cap(mesh, cap, ring, false);
    }
    if (sv_mesh_volume(mesh) < 0)
        sv_mesh_reverse(mesh);
    mesh->error = sv_vec3(region->error.x, region->error.x, region->error.y);
    return mesh;
}
