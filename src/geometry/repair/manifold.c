#include "geometry/repair/manifold.h"

#include "geometry/disjoint-sets.h"
#include "geometry/half-edges.h"
#include "geometry/repair/weld.h"

#define NONE UINT32_MAX

static uint32_t apex_of(const SvMesh *mesh, uint32_t half_edge)
{
    return sv_half_edge_from(mesh, sv_half_edge_previous(half_edge));
}

static bool are_opposite(const SvMesh *mesh, uint32_t a, uint32_t b)
{
    return sv_half_edge_from(mesh, a) == sv_half_edge_to(mesh, b) &&
           sv_half_edge_to(mesh, a) == sv_half_edge_from(mesh, b);
}

/* Two triangles back to back enclose nothing. */
static void drop_flaps(SvMesh *mesh)
{
    g_autofree uint32_t *links = sv_mesh_link_half_edges(mesh);
    for (uint32_t edge = 0; edge < 3 * mesh->triangle_count; edge += 3)
        for (uint32_t other = links[edge]; other != edge; other = links[other])
            if (are_opposite(mesh, edge, other) && apex_of(mesh, edge) == apex_of(mesh, other))
                mesh->triangles[edge / 3] = mesh->triangles[other / 3] = (SvTriangle){{0, 0, 0}};
    sv_mesh_drop_collapsed(mesh);
}

/* From one triangle to another on the same edge, turning through the material. */
static double angle_inside(const SvMesh *mesh, uint32_t edge, uint32_t other)
{
    const SvVec3 start = mesh->vertices[sv_half_edge_from(mesh, edge)];
    const SvVec3 along = sv_vec3_unit(sv_vec3_sub(mesh->vertices[sv_half_edge_to(mesh, edge)], start));
    const SvVec3 normal = sv_vec3_unit(sv_mesh_triangle_normal(mesh, edge / 3));
    const SvVec3 arm = sv_vec3_sub(mesh->vertices[apex_of(mesh, other)], start);
    return G_PI + atan2(sv_vec3_dot(arm, normal), -sv_vec3_dot(arm, sv_vec3_cross(normal, along)));
}

static uint32_t *pair_half_edges(const SvMesh *mesh, const uint32_t *links)
{
    uint32_t *twins = g_new(uint32_t, 3 * mesh->triangle_count);
    memset(twins, 0xff, 3 * mesh->triangle_count * sizeof *twins);
    for (uint32_t edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        if (twins[edge] != NONE)
            continue;
        uint32_t best = edge;
        for (uint32_t other = links[edge]; other != edge; other = links[other])
            if (twins[other] == NONE && are_opposite(mesh, edge, other) &&
                (best == edge || angle_inside(mesh, edge, other) < angle_inside(mesh, edge, best)))
                best = other;
        twins[edge] = best;
        twins[best] = edge;
    }
    return twins;
}

static SvVec3 nudged(SvVec3 point, SvVec3 direction, double gap)
{
    return sv_vec3_add_scaled(point, sv_vec3_unit(direction), gap);
}

/* Gives each fan a vertex of its own in `apart`, and returns that vertex for each corner. Where a vertex had
 * several fans, each draws back into itself. */
static uint32_t *separate_fans(const SvMesh *mesh, const uint32_t *twins, double gap, SvMesh *apart)
{
    const uint32_t count = (uint32_t)(3 * mesh->triangle_count);
    g_autofree uint32_t *fans = sv_sets_new(count);
    for (uint32_t edge = 0; edge < count; edge++)
        if (twins[edge] != edge)
            sv_sets_unite(fans, edge, sv_half_edge_next(twins[edge]));

    g_autofree uint32_t *fan_counts = g_new0(uint32_t, mesh->vertex_count);
    g_autofree SvVec3 *pulls = g_new0(SvVec3, count);
    for (uint32_t edge = 0; edge < count; edge++) {
        const uint32_t fan = sv_sets_find(fans, edge), vertex = sv_half_edge_from(mesh, edge);
        const SvVec3 spoke = sv_vec3_sub(mesh->vertices[sv_half_edge_to(mesh, edge)], mesh->vertices[vertex]);
        fan_counts[vertex] += fan == edge;
        pulls[fan] = sv_vec3_add(pulls[fan], sv_vec3_unit(spoke));
    }
    uint32_t *corners = g_new0(uint32_t, count);
    for (uint32_t edge = 0; edge < count; edge++) {
        const uint32_t fan = sv_sets_find(fans, edge), vertex = sv_half_edge_from(mesh, edge);
        corners[edge] = fan != edge ? corners[fan]
                                    : sv_mesh_add_vertex(apart, nudged(mesh->vertices[vertex], pulls[fan],
                                                                       fan_counts[vertex] > 1 ? gap : 0));
    }
    return corners;
}

/* Sheets that share an edge may still share both its ends, so each gets a middle vertex of its own. */
static uint32_t *divide_shared_edges(const SvMesh *mesh, const uint32_t *links, const uint32_t *twins,
                                     double gap, SvMesh *apart)
{
    uint32_t *middles = g_new(uint32_t, 3 * mesh->triangle_count);
    memset(middles, 0xff, 3 * mesh->triangle_count * sizeof *middles);
    for (uint32_t edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        if (links[links[edge]] == edge || twins[edge] < edge)
            continue;
        const SvVec3 *at = mesh->vertices;
        const SvVec3 middle =
            sv_vec3_mix(at[sv_half_edge_from(mesh, edge)], at[sv_half_edge_to(mesh, edge)], 0.5);
        const SvVec3 between = sv_vec3_mix(at[apex_of(mesh, edge)], at[apex_of(mesh, twins[edge])], 0.5);
        middles[edge] = middles[twins[edge]] =
            sv_mesh_add_vertex(apart, nudged(middle, sv_vec3_sub(between, middle), gap));
    }
    return middles;
}

/* A fan from a middle vertex makes no edge that another triangle could have. */
static void add_divided(SvMesh *apart, const uint32_t corners[3], const uint32_t middles[3])
{
    uint32_t outline[6];
    int count = 0, hub = 0;
    for (int i = 0; i < 3; i++) {
        outline[count++] = corners[i];
        if (middles[i] != NONE) {
            hub = count;
            outline[count++] = middles[i];
        }
    }
    for (int i = 1; i + 1 < count; i++)
        sv_mesh_add_triangle(apart, outline[hub], outline[(hub + i) % count], outline[(hub + i + 1) % count]);
}

SvMesh *sv_mesh_new_manifold(const SvMesh *closed)
{
    g_autoptr(SvMesh) mesh = sv_mesh_copy(closed);
    double reach = 0;
    for (size_t i = 0; i < 3 * mesh->vertex_count; i++) {
        double *coordinate = &mesh->vertices[i / 3].at[i % 3];
        *coordinate = (float)*coordinate;
        reach = fmax(reach, fabs(*coordinate));
    }
    sv_mesh_weld_equal(mesh, NULL);
    sv_mesh_drop_collapsed(mesh);
    drop_flaps(mesh);

    SvMesh *apart = sv_mesh_new(mesh->vertex_count, mesh->triangle_count);
    if (mesh->triangle_count == 0)
        return apart;
    const double gap = 0x1p-18 * reach;
    g_autofree uint32_t *links = sv_mesh_link_half_edges(mesh);
    g_autofree uint32_t *twins = pair_half_edges(mesh, links);
    g_autofree uint32_t *corners = separate_fans(mesh, twins, gap, apart);
    g_autofree uint32_t *middles = divide_shared_edges(mesh, links, twins, gap, apart);
    for (size_t i = 0; i < 3 * mesh->triangle_count; i += 3)
        add_divided(apart, corners + i, middles + i);
    return apart;
}
