/* The winding number of a point counts the triangles above it. So the excerpt keeps those that meet the
 * column rising from the box, and is closed by walls that hang from its rim to a floor below. The rim's edges
 * belong to triangles that were left out too, so they and their walls stay clear of the column.
 *
 *          :     :
 *     .----:-----:----.   kept
 *     |    +-----+    |
 *     |    | box |    |   walls
 *     |    +-----+    |
 *     '---------------'   floor
 *
 * "Up" is whichever way along an axis leads out of the surface soonest. Long thin triangles are slow to draw,
 * so the ragged rim is first straightened to a few edges. */
#include "geometry/overlap/excerpt.h"

#include "geometry/half-edges.h"
#include "geometry/overlap/winding.h"
#include "geometry/submesh.h"

/* How far the floor is below all else, as a share of the box's size. */
#define FLOOR_GAP 0.05

#define NO_EDGE UINT32_MAX

typedef struct {
    uint32_t from, to; /* the same when it has shrunk to nothing */
    uint32_t next;     /* along the rim; NO_EDGE once it is merged into the one before */
} RimEdge;

typedef struct {
    SvBounds box, bounds;
    int axis;
    bool rises; /* along that axis; otherwise all is upside down */
} Column;

bool sv_surface_meets_box(const SvSurface *surface, SvBounds box)
{
    g_autoptr(GArray) triangles = sv_surface_triangles_in_box(surface, box);
    return triangles->len > 0;
}

static Column column_from(SvBounds box, SvBounds whole)
{
    const SvVec3 way = sv_vec3_sub(sv_bounds_centre(box), sv_bounds_centre(whole));
    int axis = 0;
    for (int i = 1; i < 3; i++)
        axis = fabs(way.at[i]) > fabs(way.at[axis]) ? i : axis;
    Column column = {box, box, axis, way.at[axis] > 0};
    *(column.rises ? &column.bounds.max.at[axis] : &column.bounds.min.at[axis]) =
        column.rises ? INFINITY : -INFINITY;
    return column;
}

/* As many of its edges leave each vertex as arrive there, and any of those may follow. */
static GArray *find_rim(const SvMesh *mesh)
{
    GArray *rim = g_array_new(FALSE, FALSE, sizeof(RimEdge));
    g_autofree uint32_t *links = sv_mesh_link_half_edges(mesh);
    for (uint32_t edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        const int excess = sv_half_edge_excess(mesh, links, edge);
        const uint32_t from = sv_half_edge_from(mesh, edge), to = sv_half_edge_to(mesh, edge);
        for (int i = 0; i < ABS(excess); i++)
            g_array_append_vals(rim, &(RimEdge){excess > 0 ? from : to, excess > 0 ? to : from, NO_EDGE}, 1);
    }

    /* Lists of the edges that leave each vertex, counted from 1. */
    g_autofree uint32_t *leaving = g_new0(uint32_t, mesh->vertex_count), *others = g_new(uint32_t, rim->len);
    RimEdge *edges = (RimEdge *)rim->data;
    for (uint32_t i = 0; i < rim->len; i++) {
        others[i] = leaving[edges[i].from];
        leaving[edges[i].from] = i + 1;
    }
    for (uint32_t i = 0; i < rim->len; i++) {
        const uint32_t next = leaving[edges[i].to];
        edges[i].next = next > 0 ? next - 1 : i;
        leaving[edges[i].to] = next > 0 ? others[next - 1] : 0;
    }
    return rim;
}

/* Merges edges in pairs, wherever the triangle between them misses the column. Returns whether any were. */
static bool straighten_rim(SvMesh *mesh, GArray *rim, SvBounds column)
{
    RimEdge *edges = (RimEdge *)rim->data;
    g_autofree bool *is_longer = g_new0(bool, rim->len);
    bool merged = false;
    for (uint32_t i = 0; i < rim->len; i++) {
        RimEdge *edge = &edges[i];
        if (edge->next == NO_EDGE || edge->next == i || is_longer[edge->next])
            continue;
        RimEdge *next = &edges[edge->next];
        const SvTriangle ear = {{next->to, edge->to, edge->from}};
        if (sv_bounds_meet(sv_triangle_bounds(ear, mesh->vertices), column))
            continue;
        if (edge->from != edge->to && edge->to != next->to && next->to != edge->from)
            sv_mesh_add_triangle(mesh, ear.corner[0], ear.corner[1], ear.corner[2]);
        *edge = (RimEdge){edge->from, next->to, next->next};
        next->next = NO_EDGE;
        merged = is_longer[i] = true;
    }
    return merged;
}

static void hang_walls(SvMesh *mesh, const GArray *rim, const Column *column)
{
    const int axis = column->axis;
    const SvBounds all = sv_bounds_unite(sv_mesh_bounds(mesh), column->box);
    const double gap = FLOOR_GAP * sv_bounds_diagonal(column->box);
    SvVec3 centre = sv_bounds_centre(column->box);
    centre.at[axis] = column->rises ? all.min.at[axis] - gap : all.max.at[axis] + gap;
    g_autofree uint32_t *feet = g_new0(uint32_t, mesh->vertex_count);
    const uint32_t middle = sv_mesh_add_vertex(mesh, centre);
    for (size_t i = 0; i < rim->len; i++) {
        const RimEdge edge = g_array_index(rim, RimEdge, i);
        if (edge.next == NO_EDGE || edge.from == edge.to)
            continue;
        const uint32_t ends[2] = {edge.from, edge.to};
        for (int k = 0; k < 2; k++) {
            SvVec3 foot = mesh->vertices[ends[k]];
            foot.at[axis] = centre.at[axis];
            if (feet[ends[k]] == 0)
                feet[ends[k]] = sv_mesh_add_vertex(mesh, foot);
        }
        sv_mesh_add_triangle(mesh, edge.to, edge.from, feet[edge.from]);
        sv_mesh_add_triangle(mesh, edge.to, feet[edge.from], feet[edge.to]);
        sv_mesh_add_triangle(mesh, feet[edge.to], feet[edge.from], middle);
    }
}

static SvSurface *close_excerpt(const SvMesh *whole, const SvPackedNormal *whole_normals,
                                const GArray *triangles, const Column *column)
{
    g_autoptr(SvMesh) mesh = sv_mesh_new_subset(whole, (const uint32_t *)triangles->data, triangles->len);
    g_autoptr(GArray) rim = find_rim(mesh);
    while (straighten_rim(mesh, rim, column->bounds))
        continue;
    hang_walls(mesh, rim, column);

    g_autofree SvPackedNormal *normals = g_new0(SvPackedNormal, 3 * mesh->triangle_count + 1);
    for (size_t i = 0; i < 3 * (size_t)triangles->len; i++)
        normals[i] = whole_normals[3 * (size_t)g_array_index(triangles, uint32_t, i / 3) + i % 3];
    return sv_surface_new(mesh, &(SvSurfaceParams){.normals = normals, .without_cones = true});
}

SvSurface *sv_surface_excerpt(const SvSurface *surface, SvBounds box)
{
    const Column column = column_from(box, surface->bounds);
    g_autoptr(GArray) triangles = sv_surface_triangles_in_box(surface, column.bounds);
    const SvMesh whole = {.vertices = surface->vertices,
                          .triangles = surface->triangles,
                          .colours = surface->colours,
                          .vertex_count = surface->vertex_count,
                          .triangle_count = surface->triangle_count,
                          .error = surface->error};
    return close_excerpt(&whole, surface->normals, triangles, &column);
}

SvSurface *sv_mesh_excerpt(const SvMesh *mesh, const SvPackedNormal *normals, const SvBlockBounds *blocks,
                           SvBounds box)
{
    SvBounds whole = sv_bounds_empty();
    for (size_t i = 0; i < blocks->count; i++)
        whole = sv_bounds_unite(whole, blocks->boxes[i]);
    const Column column = column_from(box, whole);
    g_autoptr(GArray) triangles = sv_mesh_triangles_in_box(mesh, blocks, column.bounds);
    return close_excerpt(mesh, normals, triangles, &column);
}
