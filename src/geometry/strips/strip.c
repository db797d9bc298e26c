#include "geometry/strips/strip.h"

#include "geometry/strips/loops.h"
#include "geometry/strips/matching.h"
#include "geometry/strips/weights.h"

typedef struct {
    const SvDual *dual;
    const uint32_t *matched;
    const SvJoint *joints;
    uint32_t *midpoints; /* for each split triangle, the vertex on its matched edge */
    bool *visited;
    SvStrip *strip;
} Walk;

/* Appends a triangle of the source, and returns where the copy's corners begin. */
static size_t emit(Walk *walk, uint32_t triangle)
{
    SvStrip *strip = walk->strip;
    const size_t place = strip->mesh->triangle_count++;
    strip->mesh->triangles[place] = walk->dual->mesh->triangles[triangle];
    strip->origins[place] = triangle;
    for (uint32_t k = 0; k < 3; k++)
        strip->corners[3 * place + k] = 3 * triangle + k;
    walk->visited[triangle] = true;
    return place;
}

/* Appends the triangle of `corner`, with `vertex` in that corner's place. */
static void emit_changed(Walk *walk, uint32_t corner, uint32_t vertex, uint32_t source)
{
    const size_t place = emit(walk, corner / 3);
    walk->strip->mesh->triangles[place].corner[corner % 3] = vertex;
    walk->strip->corners[3 * place + corner % 3] = source;
}

/* At a joint, the strip turns about one end of the matched edge into the mate, and leaves the other end to
 * its second pass. Returns the edge by which it leaves the pair. */
static uint32_t pass_joint(Walk *walk, uint32_t entry)
{
    const uint32_t edge = walk->matched[entry / 3], twin = walk->dual->twins[edge];
    const bool about_start = entry == sv_half_edge_previous(edge);
    const uint32_t far_end = about_start ? sv_half_edge_next(edge) : edge;
    if (walk->joints[entry / 3] == SV_JOINT_SWAP) {
        const uint32_t apex = sv_half_edge_previous(twin);
        emit_changed(walk, far_end, sv_half_edge_from(walk->dual->mesh, apex), apex);
        walk->visited[twin / 3] = true;
    } else {
        const uint32_t midpoint = walk->midpoints[entry / 3];
        emit_changed(walk, far_end, midpoint, edge | SV_STRIP_MIDPOINT);
        emit_changed(walk, about_start ? twin : sv_half_edge_next(twin), midpoint, twin | SV_STRIP_MIDPOINT);
    }
    return about_start ? sv_half_edge_next(twin) : sv_half_edge_previous(twin);
}

static void walk_loop(Walk *walk, uint32_t triangle)
{
    const uint32_t start = sv_half_edge_next(walk->matched[triangle]);
    uint32_t entry = start;
    do {
        if (walk->joints[entry / 3] == SV_JOINT_NONE) {
            emit(walk, entry / 3);
            entry = walk->dual->twins[sv_loop_exit(walk->matched, entry)];
        } else {
            entry = walk->dual->twins[pass_joint(walk, entry)];
        }
    } while (entry != start);
    walk->strip->loop_count++;
}

static SvStrip *walk_loops(const SvDual *dual, const uint32_t *matched, const SvJoint *joints)
{
    const SvMesh *source = dual->mesh;
    size_t added = 0;
    for (size_t i = 0; i < source->triangle_count; i++)
        added += joints[i] == SV_JOINT_SPLIT;
    const size_t count = source->triangle_count + added;
    SvStrip *strip = g_new(SvStrip, 1);
    *strip = (SvStrip){sv_mesh_new(source->vertex_count + added / 2, count), g_new(uint32_t, count),
                       g_new(uint32_t, 3 * count), 0};
    strip->mesh->error = source->error;
    for (size_t i = 0; i < source->vertex_count; i++)
        sv_mesh_add_vertex(strip->mesh, source->vertices[i]);

    g_autofree uint32_t *midpoints = g_new(uint32_t, source->triangle_count);
    for (size_t i = 0; i < source->triangle_count; i++) {
        const uint32_t edge = matched[i];
        if (joints[i] == SV_JOINT_SPLIT && edge < dual->twins[edge])
            midpoints[i] = midpoints[sv_dual_neighbour(dual, edge)] = sv_mesh_add_vertex(
                strip->mesh, sv_vec3_mix(source->vertices[sv_half_edge_from(source, edge)],
                                         source->vertices[sv_half_edge_to(source, edge)], 0.5));
    }

    g_autofree bool *visited = g_new0(bool, source->triangle_count);
    Walk walk = {dual, matched, joints, midpoints, visited, strip};
    for (uint32_t triangle = 0; triangle < source->triangle_count; triangle++)
        if (!visited[triangle])
            walk_loop(&walk, triangle);
    return strip;
}

SvStrip *sv_strip_new(const SvMesh *mesh, SvStripWeights weights, const SvProgress *progress)
{
    g_autofree uint32_t *twins = sv_mesh_link_half_edges(mesh);
    if (mesh->triangle_count == 0 || !sv_mesh_is_manifold(mesh, twins))
        return NULL;
    g_autofree float *edge_weights = g_new0(float, 3 * mesh->triangle_count);
    SvDual dual = {mesh, twins, edge_weights, progress};
    if (weights.normals > 0)
        sv_dual_weigh_normal_clusters(&dual, weights.normals);
    if (weights.cache > 0)
        sv_dual_weigh_vertex_tree(&dual, weights.cache);

    g_autofree uint32_t *matched = sv_dual_match(&dual);
    g_autofree SvJoint *joints = matched ? sv_dual_join_loops(&dual, matched) : NULL;
    return joints && !sv_progress_is_cancelled(progress) ? walk_loops(&dual, matched, joints) : NULL;
}

void sv_strip_free(SvStrip *strip)
{
    sv_mesh_unref(strip->mesh);
    g_free(strip->origins);
    g_free(strip->corners);
    g_free(strip);
}
