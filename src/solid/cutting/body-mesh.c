#include "solid/cutting/body-mesh.h"

#include "base/sort.h"
#include "geometry/half-edges.h"
#include "geometry/repair/repair.h"
#include "geometry/repair/weld.h"

/* One leaf's triangle. */
typedef struct {
    SvTriangle triangle;
    SvTerm term;
    SvSolidSource source;
} Entry;

typedef SV_ARRAY(Entry) Entries;

static void link_faces(SvBodyMesh *body)
{
    g_free(body->links);
    body->links = sv_mesh_link_half_edges(body->mesh);
}

static bool has_twin_faces(const SvBodyMesh *body)
{
    for (uint32_t edge = 0; edge < 3 * body->mesh->triangle_count; edge += 3)
        for (uint32_t other = body->links[edge]; other != edge; other = body->links[other])
            if (sv_half_edge_apex(body->mesh, other) == sv_half_edge_apex(body->mesh, edge))
                return true;
    return false;
}

/* Its corners are put in rising order, which may turn it over. */
static void add_entry(Entries *entries, SvTriangle triangle, uint32_t leaf, SvSolidSource source)
{
    uint32_t *corner = triangle.corner;
    int32_t change = 1;
    for (int step = 0; step < 3; step++) {
        const int i = step % 2;
        const uint32_t low = MIN(corner[i], corner[i + 1]), high = MAX(corner[i], corner[i + 1]);
        change *= corner[i] == low ? 1 : -1;
        corner[i] = low;
        corner[i + 1] = high;
    }
    if (corner[0] != corner[1] && corner[1] != corner[2])
        SV_ARRAY_ADD(entries, (Entry){triangle, {leaf, change}, source});
}

static int compare_triangles(const SvTriangle *a, const SvTriangle *b)
{
    for (int i = 0; i < 3; i++)
        if (a->corner[i] != b->corner[i])
            return a->corner[i] < b->corner[i] ? -1 : 1;
    return 0;
}

static int compare_entries(gconstpointer first, gconstpointer second)
{
    const Entry *a = first, *b = second;
    const int order = compare_triangles(&a->triangle, &b->triangle);
    return order ? order : (a->term.leaf > b->term.leaf) - (a->term.leaf < b->term.leaf);
}

/* Adds the face that these equal triangles make, unless they cancel. It faces the way of its first term. */
static void add_merged_face(SvBodyMesh *body, const Entry *entries, size_t count)
{
    const size_t start = body->terms.count;
    int32_t way = 0;

    for (size_t i = 0; i < count;) {
        SvTerm sum = {entries[i].term.leaf, 0};
        for (; i < count && entries[i].term.leaf == sum.leaf; i++)
            sum.change += entries[i].term.change;
        if (sum.change == 0)
            continue;
        way = way ? way : sum.change > 0 ? 1 : -1;
        SV_ARRAY_ADD(&body->terms, (SvTerm){sum.leaf, way * sum.change});
    }
    if (way == 0)
        return;
    const uint32_t *corner = entries->triangle.corner;
    sv_mesh_add_triangle(body->mesh, corner[0], corner[way > 0 ? 1 : 2], corner[way > 0 ? 2 : 1]);
    SV_ARRAY_ADD(&body->starts, (uint32_t)start);
    SV_ARRAY_ADD(&body->sources, entries[count - 1].source);
}

/* Replaces the body's faces, and consumes the entries. */
static void merge_faces(SvBodyMesh *body, Entries entries)
{
    sv_sort(entries.items, entries.count, sizeof(Entry), compare_entries);
    body->mesh->triangle_count = 0;
    for (size_t first = 0, end = 0; first < entries.count; first = end) {
        while (end < entries.count &&
               compare_triangles(&entries.items[first].triangle, &entries.items[end].triangle) == 0)
            end++;
        add_merged_face(body, &entries.items[first], end - first);
    }
    SV_ARRAY_ADD(&body->starts, (uint32_t)body->terms.count);
    g_free(entries.items);
    link_faces(body);
}

/* Winding numbers need it closed, as a reader would have left it. */
static SvBodyMesh copy_surface(const SvLeaf *leaf, bool keeps_paint)
{
    const SvSurface *surface = leaf->surface;
    const SvMesh view = {.vertices = surface->vertices,
                         .triangles = surface->triangles,
                         .colours = keeps_paint && leaf->painted ? surface->colours : NULL,
                         .vertex_count = surface->vertex_count,
                         .triangle_count = surface->triangle_count};
    SvBodyMesh body = {.mesh = sv_mesh_copy(&view)};
    body.mesh->error = surface->error;
    sv_mesh_weld_equal(body.mesh, NULL);
    sv_mesh_drop_collapsed(body.mesh);
    link_faces(&body);
    if (!sv_mesh_is_closed(body.mesh, body.links)) {
        sv_mesh_repair(body.mesh);
        link_faces(&body);
    }
    return body;
}

static SvSolidSource source_of_face(const SvMesh *mesh, size_t face, uint32_t leaf)
{
    const SvRgba colour = sv_mesh_colour(mesh, face);
    return (SvSolidSource){leaf, colour == SV_NO_RGBA ? SV_NO_INDEX : SV_PAINT_MATERIAL | colour >> 8};
}

static SvBodyMesh mesh_leaves(const SvOperand *operand, uint32_t first_source, bool keeps_paint)
{
    SvBodyMesh body = copy_surface(operand->leaves, keeps_paint);
    if (operand->leaf_count == 1 && !has_twin_faces(&body)) {
        SV_ARRAY_ADD(&body.terms, (SvTerm){operand->first_leaf, 1});
        body.only_source = (SvSolidSource){first_source, SV_NO_INDEX};
        for (size_t face = 0; body.mesh->colours && face < body.mesh->triangle_count; face++)
            SV_ARRAY_ADD(&body.sources, source_of_face(body.mesh, face, first_source));
        return body;
    }

    g_autofree size_t *ends = g_new(size_t, operand->leaf_count);
    for (uint32_t i = 0; i < operand->leaf_count; i++) {
        if (i > 0 && !operand->leaves[i].repeat) {
            SvBodyMesh piece = copy_surface(&operand->leaves[i], keeps_paint);
            sv_mesh_append(body.mesh, piece.mesh);
            sv_body_mesh_clear(&piece);
        }
        ends[i] = body.mesh->triangle_count;
    }
    sv_mesh_weld_equal(body.mesh, NULL);
    sv_mesh_drop_unused(body.mesh);

    Entries entries = {0};
    for (size_t i = 0, first = 0; i < operand->leaf_count; i++) {
        first = i > 0 && !operand->leaves[i].repeat ? ends[i - 1] : first;
        for (size_t face = first; face < ends[i]; face++)
            add_entry(&entries, body.mesh->triangles[face], operand->first_leaf + (uint32_t)i,
                      source_of_face(body.mesh, face, first_source + (uint32_t)i));
    }
    merge_faces(&body, entries);
    return body;
}

static SvSolidSource source_in(const SvOperand *operand, size_t triangle)
{
    const SvSolidSource source = operand->solid->sources[triangle];
    return (SvSolidSource){source.leaf, operand->is_painted ? source.material : SV_NO_INDEX};
}

static SvBodyMesh mesh_solid(const SvOperand *operand)
{
    const SvSolidSource *sources = operand->solid->sources;
    SvBodyMesh body = {.placement = sv_affine_identity(), .mesh = sv_mesh_copy(operand->solid->mesh)};
    if (sv_mesh_weld_equal(body.mesh, NULL) == 0 && operand->leaf_count == 1) {
        link_faces(&body);
        if (!has_twin_faces(&body)) {
            SV_ARRAY_ADD(&body.terms, (SvTerm){operand->first_leaf, 1});
            for (size_t i = 0; i < body.mesh->triangle_count; i++)
                SV_ARRAY_ADD(&body.sources, source_in(operand, i));
            return body;
        }
    }
    Entries entries = {0};
    for (size_t i = 0; i < body.mesh->triangle_count; i++)
        add_entry(&entries, body.mesh->triangles[i],
                  operand->first_leaf + (operand->is_painted ? 0 : sources[i].material),
                  source_in(operand, i));
    merge_faces(&body, entries);
    return body;
}

SvBodyMesh sv_body_mesh_new(const SvProblem *problem, const SvOperand *operand)
{
    /* Without its faces, a leaf that cannot matter is out everywhere. */
    if (sv_bounds_is_empty(operand->bounds))
        return (SvBodyMesh){.mesh = sv_mesh_new(0, 0)};
    if (operand->solid)
        return mesh_solid(operand);
    SvBodyMesh body =
        mesh_leaves(operand, (uint32_t)(operand->leaves - problem->scene->leaves), problem->keeps_paint);
    body.placement = operand->leaves->to_world;
    for (int axis = 0; axis < 3; axis++)
        body.placement.m[axis][3] -= problem->origin.at[axis];
    return body;
}

void sv_body_mesh_clear(SvBodyMesh *body)
{
    g_clear_pointer(&body->mesh, sv_mesh_unref);
    g_free(body->links);
    g_free(body->terms.items);
    g_free(body->starts.items);
    g_free(body->sources.items);
    *body = (SvBodyMesh){.mesh = NULL};
}
