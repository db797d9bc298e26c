#include "geometry/remesh/linked-mesh.h"

static void claim_corners(const SvLinkedMesh *linked, uint32_t triangle)
{
    for (uint32_t half_edge = 3 * triangle; half_edge < 3 * triangle + 3; half_edge++)
        g_array_index(linked->spokes, uint32_t, sv_half_edge_from(linked->mesh, half_edge)) = half_edge;
}

static void fit_arrays(const SvLinkedMesh *linked)
{
    g_array_set_size(linked->twins, 3 * linked->mesh->triangle_count);
    g_array_set_size(linked->kinds, 3 * linked->mesh->triangle_count);
    g_array_set_size(linked->spokes, linked->mesh->vertex_count);
}

SvLinkedMesh sv_linked_mesh_new(const SvMesh *mesh, const uint32_t *twins)
{
    const SvLinkedMesh linked = {sv_mesh_copy(mesh), g_array_new(FALSE, FALSE, sizeof(uint32_t)),
                                 g_array_new(FALSE, TRUE, sizeof(uint8_t)),
                                 g_array_new(FALSE, FALSE, sizeof(uint32_t))};
    g_array_append_vals(linked.twins, twins, 3 * mesh->triangle_count);
    fit_arrays(&linked);
    for (size_t i = 0; i < mesh->vertex_count; i++)
        g_array_index(linked.spokes, uint32_t, i) = SV_NO_SPOKE;
    for (uint32_t i = 0; i < mesh->triangle_count; i++)
        claim_corners(&linked, i);
    return linked;
}

void sv_linked_mesh_clear(SvLinkedMesh *linked)
{
    sv_mesh_unref(linked->mesh);
    g_array_unref(linked->twins);
    g_array_unref(linked->kinds);
    g_array_unref(linked->spokes);
}

void sv_linked_mesh_set_kind(const SvLinkedMesh *linked, uint32_t half_edge, SvEdgeKind kind)
{
    g_array_index(linked->kinds, uint8_t, half_edge) = kind;
    g_array_index(linked->kinds, uint8_t, sv_linked_twin(linked, half_edge)) = kind;
}

static void join(const SvLinkedMesh *linked, uint32_t one, uint32_t other, SvEdgeKind kind)
{
    sv_half_edges_pair(&g_array_index(linked->twins, uint32_t, 0), one, other);
    sv_linked_mesh_set_kind(linked, one, kind);
}

/* The triangle a b c becomes a m c, and m b c is added. Returns the half-edge m b, which has no twin yet. */
static uint32_t split_side(const SvLinkedMesh *linked, uint32_t half_edge, uint32_t middle)
{
    SvMesh *mesh = linked->mesh;
    const uint32_t next = sv_half_edge_next(half_edge), added = 3 * (uint32_t)mesh->triangle_count;
    sv_mesh_add_triangle(mesh, middle, sv_half_edge_to(mesh, half_edge), sv_half_edge_apex(mesh, half_edge));
    mesh->triangles[next / 3].corner[next % 3] = middle;
    fit_arrays(linked);
    join(linked, added + 1, sv_linked_twin(linked, next), sv_linked_kind(linked, next));
    join(linked, added + 2, next, SV_EDGE_PLAIN);
    claim_corners(linked, added / 3);
    return added;
}

uint32_t sv_linked_mesh_split(const SvLinkedMesh *linked, uint32_t half_edge, SvVec3 position)
{
    const uint32_t middle = sv_mesh_add_vertex(linked->mesh, position),
                   twin = sv_linked_twin(linked, half_edge);
    const SvEdgeKind kind = sv_linked_kind(linked, half_edge);
    const uint32_t onward = split_side(linked, half_edge, middle), back = split_side(linked, twin, middle);
    join(linked, half_edge, back, kind);
    join(linked, twin, onward, kind);
    return middle;
}

uint32_t sv_linked_mesh_find_edge(const SvLinkedMesh *linked, uint32_t from, uint32_t to)
{
    SV_EACH_SPOKE (spoke, linked, from)
        if (sv_half_edge_to(linked->mesh, spoke) == to)
            return spoke;
    return SV_NO_SPOKE;
}

static bool are_neighbours(const SvLinkedMesh *linked, uint32_t one, uint32_t other)
{
    return sv_linked_mesh_find_edge(linked, one, other) != SV_NO_SPOKE;
}

/* The link condition: the ends have no neighbours in common but the two corners that face the edge, and do
 * not make a tetrahedron with those. */
static bool can_collapse(const SvLinkedMesh *linked, uint32_t from, uint32_t to)
{
    int common = 0, spokes = 0;
    SV_EACH_SPOKE (spoke, linked, from) {
        common += are_neighbours(linked, to, sv_half_edge_to(linked->mesh, spoke));
        spokes++;
    }
    SV_EACH_SPOKE (spoke, linked, to)
        spokes++;
    return common == 2 && spokes > 6;
}

/* Joins the triangle's other two edges to each other. */
static void close_side(const SvLinkedMesh *linked, uint32_t half_edge)
{
    const uint32_t one = sv_linked_twin(linked, sv_half_edge_next(half_edge)),
                   other = sv_linked_twin(linked, sv_half_edge_previous(half_edge));
    const SvEdgeKind kind = sv_linked_kind(linked, one);
    join(linked, one, other, kind == SV_EDGE_PLAIN ? sv_linked_kind(linked, other) : kind);
    linked->mesh->triangles[half_edge / 3] = (SvTriangle){0};
    claim_corners(linked, one / 3);
}

bool sv_linked_mesh_collapse(const SvLinkedMesh *linked, uint32_t half_edge)
{
    const uint32_t from = sv_half_edge_from(linked->mesh, half_edge),
                   to = sv_half_edge_to(linked->mesh, half_edge);
    if (!can_collapse(linked, from, to))
        return false;
    SV_EACH_SPOKE (spoke, linked, from)
        linked->mesh->triangles[spoke / 3].corner[spoke % 3] = to;
    close_side(linked, half_edge);
    close_side(linked, sv_linked_twin(linked, half_edge));
    g_array_index(linked->spokes, uint32_t, from) = SV_NO_SPOKE;
    return true;
}

bool sv_linked_mesh_flip(const SvLinkedMesh *linked, uint32_t half_edge)
{
    const uint32_t twin = sv_linked_twin(linked, half_edge);
    const uint32_t apex = sv_half_edge_apex(linked->mesh, half_edge),
                   other = sv_half_edge_apex(linked->mesh, twin);
    if (apex == other || are_neighbours(linked, apex, other))
        return false;
    sv_half_edge_flip(linked->mesh, &g_array_index(linked->twins, uint32_t, 0), half_edge);
    const uint32_t sides[2] = {half_edge, twin};
    for (int i = 0; i < 2; i++) {
        sv_linked_mesh_set_kind(linked, sides[i], sv_linked_kind(linked, sv_linked_twin(linked, sides[i])));
        claim_corners(linked, sides[i] / 3);
    }
    sv_linked_mesh_set_kind(linked, sv_half_edge_previous(half_edge), SV_EDGE_PLAIN);
    return true;
}
