#include "geometry/planar/projection.h"

#include "geometry/half-edges.h"
#include "geometry/planar/boolean.h"
#include "geometry/planar/segments.h"
#include "geometry/planar/vec2.h"

static SvVec2 flatten(SvVec3 point)
{
    return (SvVec2){point.x, point.y};
}

static SvRegion *resolve(GArray *segments, const SvMesh *mesh, const SvProgress *progress, GError **error)
{
    if (!sv_region_check_size(segments->len,
                              sv_points_magnitude((const SvVec2 *)segments->data, 2 * (size_t)segments->len),
                              error))
        return NULL;
    g_autoptr(SvRegion) loops = sv_region_new_from_segments(segments);
    loops->error = sv_vec3(mesh->error.x, mesh->error.y, 0);
    return sv_region_new_resolved(loops, SV_FILL_POSITIVE, progress, error);
}

/* The triangles that face up cover the outline, and the edges between two of them cancel. */
SvRegion *sv_region_new_silhouette(const SvMesh *mesh, const SvProgress *progress, GError **error)
{
    g_autoptr(SvMesh) top = sv_mesh_copy(mesh);
    top->triangle_count = 0;
    for (size_t i = 0; i < mesh->triangle_count; i++)
        if (sv_mesh_triangle_normal(mesh, i).z > 0)
            top->triangles[top->triangle_count++] = mesh->triangles[i];

    g_autofree uint32_t *links = sv_mesh_link_half_edges(top);
    g_autoptr(GArray) segments = g_array_new(false, false, sizeof(SvSegment2));
    for (uint32_t edge = 0; edge < 3 * top->triangle_count; edge++) {
        const SvVec2 from = flatten(top->vertices[sv_half_edge_from(top, edge)]);
        const SvVec2 to = flatten(top->vertices[sv_half_edge_to(top, edge)]);
        const int excess = sv_half_edge_excess(top, links, edge);
        const SvSegment2 segment = excess > 0 ? (SvSegment2){from, to} : (SvSegment2){to, from};
        for (int i = 0; i < ABS(excess); i++)
            g_array_append_val(segments, segment);
    }
    return resolve(segments, mesh, progress, error);
}

/* Both triangles at an edge get the same point, since the ends come in the same order. */
static SvVec2 crossing(SvVec3 low, SvVec3 high, double flush)
{
    if (fabs(low.z) <= flush || fabs(high.z) <= flush)
        return flatten(fabs(low.z) <= flush ? low : high);
    return sv_vec2_mix(flatten(low), flatten(high), low.z / (low.z - high.z));
}

/* The cut at `level`, which is just above or just below the vertices that count as in the plane. */
static void add_cut(GArray *segments, const SvMesh *mesh, double level)
{
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        SvVec3 corners[3];
        sv_triangle_gather(mesh->triangles[i], mesh->vertices, corners);
        SvSegment2 segment = {0};
        bool is_cut = false;
        for (int j = 0; j < 3; j++) {
            const SvVec3 from = corners[j], to = corners[(j + 1) % 3];
            if ((from.z > level) == (to.z > level))
                continue;
            if (from.z > level)
                segment.from = crossing(to, from, fabs(level));
            else
                segment.to = crossing(from, to, fabs(level));
            is_cut = true;
        }
        if (is_cut)
            g_array_append_val(segments, segment);
    }
}

SvRegion *sv_region_new_cross_section(const SvMesh *mesh, const SvProgress *progress, GError **error)
{
    const double flush = mesh->error.z + 0x1p-35 * sv_bounds_diagonal(sv_mesh_bounds(mesh));
    bool touches = false;
    for (size_t i = 0; i < mesh->vertex_count; i++)
        touches |= fabs(mesh->vertices[i].z) <= flush;
    g_autoptr(GArray) segments = g_array_new(false, false, sizeof(SvSegment2));
    add_cut(segments, mesh, flush);
    if (touches)
        add_cut(segments, mesh, -flush);
    return resolve(segments, mesh, progress, error);
}
