#include "solid/rounding/parting.h"

#include "base/sort.h"
#include "geometry/float-rounding.h"

/* How far the vertices of parts that touched are moved, in roundings. */
#define GAP 1.5

typedef struct {
    uint64_t key;
    uint32_t half_edge;
} Edge;

/* Each triangle counts by its angle, so that it does not matter how a face is divided. */
SvVec3 sv_shells_fan_direction(const SvShells *shells, uint32_t spoke)
{
    const SvMesh *mesh = shells->mesh;
    const SvVec3 hub = mesh->vertices[sv_half_edge_from(mesh, spoke)];
    SvVec3 sum = sv_vec3(0, 0, 0);
    uint32_t edge = spoke;
    do {
        const SvVec3 a = sv_vec3_unit(sv_vec3_sub(mesh->vertices[sv_half_edge_to(mesh, edge)], hub));
        const SvVec3 b = sv_vec3_unit(sv_vec3_sub(mesh->vertices[sv_half_edge_apex(mesh, edge)], hub));
        sum = sv_vec3_add_scaled(sum, sv_vec3_unit(sv_vec3_add(a, b)), sv_vec3_distance(a, b));
    } while ((edge = sv_shells_next_spoke(shells, edge)) != spoke);
    return sv_vec3_unit(sum);
}

static void draw_in(const SvShells *shells, uint32_t spoke, const SvSolidJob *job)
{
    SvVec3 *vertex = &shells->mesh->vertices[sv_half_edge_from(shells->mesh, spoke)];
    *vertex = sv_vec3_round_to_floats(
        sv_vec3_add_scaled(*vertex, sv_shells_fan_direction(shells, spoke), GAP * job->rounding));
}

/* Lists a spoke of each fan that shared its vertex. */
static void separate_fans(const SvShells *shells, SvIndices *fans)
{
    SvMesh *mesh = shells->mesh;
    g_autofree bool *is_done = g_new0(bool, 3 * mesh->triangle_count);
    g_autofree uint32_t *firsts =
        g_new0(uint32_t, mesh->vertex_count); /* 1 more than a spoke of the first fan */
    for (uint32_t spoke = 0; spoke < 3 * mesh->triangle_count; spoke++) {
        if (is_done[spoke])
            continue;
        uint32_t vertex = sv_half_edge_from(mesh, spoke);
        if (firsts[vertex] == 0) {
            firsts[vertex] = spoke + 1;
        } else {
            if (firsts[vertex] != UINT32_MAX)
                SV_ARRAY_ADD(fans, firsts[vertex] - 1);
            firsts[vertex] = UINT32_MAX;
            SV_ARRAY_ADD(fans, spoke);
            vertex = sv_mesh_add_vertex(mesh, mesh->vertices[vertex]);
        }
        for (uint32_t edge = spoke; !is_done[edge]; edge = sv_shells_next_spoke(shells, edge)) {
            is_done[edge] = true;
            mesh->triangles[edge / 3].corner[edge % 3] = vertex;
        }
    }
}

static int compare_edges(gconstpointer first, gconstpointer second)
{
    const Edge *a = first, *b = second;
    return a->key != b->key ? (a->key > b->key) - (a->key < b->key)
                            : (a->half_edge > b->half_edge) - (a->half_edge < b->half_edge);
}

/* The triangle a b c becomes a m c, in its place, and a new m b c. Returns the half-edge m b. The side b c
 * moves to the new triangle, which `moves` records. */
static uint32_t divide_triangle(SvShells *shells, uint32_t half_edge, uint32_t middle, GHashTable *moves)
{
    SvMesh *mesh = shells->mesh;
    const uint32_t next = sv_half_edge_next(half_edge), added = 3 * (uint32_t)mesh->triangle_count;
    const SvSolidSource source = shells->sources.items[half_edge / 3];
    sv_mesh_add_triangle(mesh, middle, sv_half_edge_from(mesh, next), sv_half_edge_apex(mesh, half_edge));
    SV_ARRAY_ADD(&shells->sources, source);
    mesh->triangles[next / 3].corner[next % 3] = middle;
    sv_half_edges_pair(shells->twins, added + 1, shells->twins[next]);
    sv_half_edges_pair(shells->twins, added + 2, next);
    g_hash_table_insert(moves, GUINT_TO_POINTER(next), GUINT_TO_POINTER(added + 1));
    return added;
}

/* Sheets that shared an edge may still share both its ends, and then each gets a vertex in its middle. */
static void divide_double_edges(SvShells *shells, const SvSolidJob *job)
{
    SvMesh *mesh = shells->mesh;
    SV_ARRAY(Edge) edges = {0};
    SV_ARRAY_EACH (edge, &shells->shared)
        if (*edge < shells->twins[*edge])
            SV_ARRAY_ADD(
                &edges,
                (Edge){sv_edge_key(sv_half_edge_from(mesh, *edge), sv_half_edge_to(mesh, *edge)), *edge});
    sv_sort(edges.items, edges.count, sizeof(Edge), compare_edges);
    shells->twins = g_renew(uint32_t, shells->twins, 3 * mesh->triangle_count + 6 * edges.count);

    g_autoptr(GHashTable) moves = g_hash_table_new(NULL, NULL);
    for (size_t i = 0; i < edges.count; i++) {
        const uint64_t key = edges.items[i].key;
        if ((i == 0 || edges.items[i - 1].key != key) &&
            (i + 1 == edges.count || edges.items[i + 1].key != key))
            continue;
        uint32_t edge = edges.items[i].half_edge;
        while (sv_edge_key(sv_half_edge_from(mesh, edge), sv_half_edge_to(mesh, edge)) != key)
            edge = GPOINTER_TO_UINT(g_hash_table_lookup(moves, GUINT_TO_POINTER(edge)));
        const uint32_t twin = shells->twins[edge];
        const uint32_t middle = sv_mesh_add_vertex(
            mesh, sv_vec3_mix(mesh->vertices[key >> 32], mesh->vertices[(uint32_t)key], 0.5));
        const uint32_t onward = divide_triangle(shells, edge, middle, moves);
        sv_half_edges_pair(shells->twins, edge, divide_triangle(shells, twin, middle, moves));
        sv_half_edges_pair(shells->twins, twin, onward);
        draw_in(shells, onward, job);
    }
    g_free(edges.items);
}

void sv_shells_part(SvShells *shells, const SvSolidJob *job)
{
    SvIndices fans = {0};
    separate_fans(shells, &fans);
    SV_ARRAY_EACH (spoke, &fans)
        draw_in(shells, *spoke, job);
    g_free(fans.items);
    if (shells->shared.count > 0)
        divide_double_edges(shells, job);
    shells->shared.count = 0;
}
