/* The winding number in front of the surface changes only where the surface crosses itself. So the triangles
 * near a step are gathered into sheets that no crossing divides, and one ray tells the number for each sheet.
 */
#include "geometry/overlap/overlaps.h"

#include "geometry/disjoint-sets.h"
#include "geometry/half-edges.h"
#include "geometry/overlap/crossing-pairs.h"
#include "geometry/overlap/winding.h"

/* No ray is cast from a triangle whose height is less than this share of the size of its coordinates. */
#define LEAST_HEIGHT 1e-10

/* A sheet of fewer triangles beside a crossing is not worth a ray: it would make a box hardly smaller. A
 * triangle that crosses another is a sheet by itself. */
enum {
    SMALLEST_SHEET = 32
};

struct SvOverlaps {
    GArray *pinches;   /* uint32_t: the vertices at which separate fans of triangles meet */
    GArray *pairs;     /* SvTrianglePair: those that cross */
    GArray *enclosing; /* uint32_t: the triangles that may border an overlap */
    GArray *boxes;
};

static GArray *numbers_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(uint32_t));
}

static uint32_t number_at(const GArray *numbers, size_t index)
{
    return g_array_index(numbers, uint32_t, index);
}

/* Steps split triangles and flip edges, but neither make nor part such vertices. */
static GArray *find_pinches(const SvMesh *mesh)
{
    const size_t corner_count = 3 * mesh->triangle_count;
    g_autofree uint32_t *links = sv_mesh_link_half_edges(mesh), *fans = sv_sets_new(corner_count);
    for (uint32_t edge = 0; edge < corner_count; edge++)
        if (links[links[edge]] == edge && sv_half_edge_from(mesh, links[edge]) == sv_half_edge_to(mesh, edge))
            sv_sets_unite(fans, edge, sv_half_edge_next(links[edge]));

    GArray *pinches = numbers_new();
    g_autofree uint32_t *fan_counts = g_new0(uint32_t, mesh->vertex_count);
    for (uint32_t corner = 0; corner < corner_count; corner++) {
        const uint32_t vertex = sv_half_edge_from(mesh, corner);
        if (fans[corner] == corner && ++fan_counts[vertex] == 2)
            g_array_append_val(pinches, vertex);
    }
    return pinches;
}

/* Puts triangles that share a vertex in one set, unless the vertex is marked in `divides`, which may be NULL.
 * The sets are of places in `triangles`. */
static uint32_t *connect(const SvMesh *mesh, const GArray *triangles, const bool *divides)
{
    uint32_t *sets = sv_sets_new(triangles->len);
    g_autofree uint32_t *users = g_new0(uint32_t, mesh->vertex_count); /* counted from 1 */
    for (uint32_t i = 0; i < triangles->len; i++)
        for (int k = 0; k < 3; k++) {
            const uint32_t vertex = mesh->triangles[number_at(triangles, i)].corner[k];
            if (users[vertex] > 0 && !(divides && divides[vertex]))
                sv_sets_unite(sets, i, users[vertex] - 1);
            users[vertex] = i + 1;
        }
    return sets;
}

/* Casts a ray from the middle of the triangle, along the axis that is nearest to its normal. */
static bool faces_empty_space(const SvMesh *mesh, const SvBlockBounds *blocks, uint32_t triangle)
{
    const SvVec3 normal = sv_mesh_triangle_normal(mesh, triangle);
    const SvBounds own = sv_triangle_bounds(mesh->triangles[triangle], mesh->vertices);
    if (!(sv_vec3_length(normal) >
          LEAST_HEIGHT * sv_bounds_diagonal(own) * (sv_vec3_length(own.min) + sv_vec3_length(own.max))))
        return false;
    int axis = 0;
    for (int i = 1; i < 3; i++)
        axis = fabs(normal.at[i]) > fabs(normal.at[axis]) ? i : axis;

    SvVec3 corners[3];
    sv_triangle_gather(mesh->triangles[triangle], mesh->vertices, corners);
    const SvVec3 middle =
        sv_vec3_scale(sv_vec3_add(sv_vec3_add(corners[0], corners[1]), corners[2]), 1.0 / 3);
    SvBounds ray = {middle, middle};
    ray.max.at[axis] = INFINITY;
    g_autoptr(GArray) met = sv_mesh_triangles_in_box(mesh, blocks, ray);
    int winding = normal.at[axis] > 0 ? 0 : -1;
    for (size_t i = 0; i < met->len; i++)
        if (number_at(met, i) != triangle)
            winding += sv_triangle_winding(mesh->triangles[number_at(met, i)], mesh->vertices, middle, axis);
    return winding == 0;
}

typedef struct {
    uint32_t count, largest; /* the ray is cast from its largest triangle */
    double largest_size;
    bool meets_crossing, encloses;
} Sheet;

/* Appends those of the `near` triangles that cross another, or that face anything but empty space. */
static void find_enclosing(SvOverlaps *overlaps, const SvMesh *mesh, const SvBlockBounds *blocks,
                           const GArray *near)
{
    g_autofree bool *divides = g_new0(bool, mesh->vertex_count);
    for (size_t i = 0; i < overlaps->pinches->len; i++)
        divides[number_at(overlaps->pinches, i)] = true;
    for (size_t i = 0; i < overlaps->pairs->len; i++) {
        const SvTrianglePair pair = g_array_index(overlaps->pairs, SvTrianglePair, i);
        for (int k = 0; k < 3; k++)
            divides[mesh->triangles[pair.first].corner[k]] = divides[mesh->triangles[pair.second].corner[k]] =
                true;
    }

    g_autofree uint32_t *sets = connect(mesh, near, divides);
    g_autofree Sheet *sheets = g_new0(Sheet, near->len);
    for (uint32_t i = 0; i < near->len; i++) {
        Sheet *sheet = &sheets[sv_sets_find(sets, i)];
        const SvVec3 normal = sv_mesh_triangle_normal(mesh, number_at(near, i));
        if (sv_vec3_dot(normal, normal) >= sheet->largest_size) {
            sheet->largest_size = sv_vec3_dot(normal, normal);
            sheet->largest = number_at(near, i);
        }
        sheet->count++;
        sheet->meets_crossing |= sv_triangle_is_marked(mesh->triangles[number_at(near, i)], divides);
    }
    for (uint32_t i = 0; i < near->len; i++) {
        Sheet *sheet = &sheets[sv_sets_find(sets, i)];
        if (sets[i] == i)
            sheet->encloses = (sheet->meets_crossing && sheet->count < SMALLEST_SHEET) ||
                              !faces_empty_space(mesh, blocks, sheet->largest);
        if (sheet->encloses)
            g_array_append_vals(overlaps->enclosing, &g_array_index(near, uint32_t, i), 1);
    }
}

static GArray *bound_clusters(const SvOverlaps *overlaps, const SvMesh *mesh)
{
    const GArray *triangles = overlaps->enclosing;
    GArray *boxes = g_array_new(FALSE, FALSE, sizeof(SvBounds));
    if (triangles->len == 0)
        return boxes;
    g_autofree uint32_t *sets = connect(mesh, triangles, NULL);
    g_autofree uint32_t *places = g_new(uint32_t, mesh->triangle_count);
    for (uint32_t i = 0; i < triangles->len; i++)
        places[number_at(triangles, i)] = i;
    for (size_t i = 0; i < overlaps->pairs->len; i++) {
        const SvTrianglePair pair = g_array_index(overlaps->pairs, SvTrianglePair, i);
        sv_sets_unite(sets, places[pair.first], places[pair.second]);
    }

    g_autofree uint32_t *clusters = g_new(uint32_t, triangles->len);
    for (uint32_t i = 0; i < triangles->len; i++) {
        const SvBounds own = sv_triangle_bounds(mesh->triangles[number_at(triangles, i)], mesh->vertices);
        if (sv_sets_find(sets, i) == i) {
            clusters[i] = boxes->len;
            g_array_append_val(boxes, own);
        }
        SvBounds *box = &g_array_index(boxes, SvBounds, clusters[sv_sets_find(sets, i)]);
        *box = sv_bounds_unite(*box, own);
    }
    return boxes;
}

/* `near` lists all the triangles at which anything can have changed. */
static SvOverlaps *update(const SvOverlaps *before, const SvMesh *mesh, const SvBlockBounds *blocks,
                          const bool *is_changed, const GArray *near)
{
    SvOverlaps *overlaps = g_atomic_rc_box_new(SvOverlaps);
    *overlaps = (SvOverlaps){g_array_ref(before->pinches),
                             sv_mesh_find_crossing_pairs(mesh, near, is_changed), numbers_new(), NULL};
    for (size_t i = 0; i < before->pairs->len; i++) {
        const SvTrianglePair pair = g_array_index(before->pairs, SvTrianglePair, i);
        if (!is_changed[pair.first] && !is_changed[pair.second])
            g_array_append_val(overlaps->pairs, pair);
    }

    g_autofree bool *is_near = g_new0(bool, mesh->triangle_count);
    for (size_t i = 0; i < near->len; i++)
        is_near[number_at(near, i)] = true;
    for (size_t i = 0; i < before->enclosing->len; i++)
        if (!is_near[number_at(before->enclosing, i)])
            g_array_append_vals(overlaps->enclosing, &g_array_index(before->enclosing, uint32_t, i), 1);
    find_enclosing(overlaps, mesh, blocks, near);
    overlaps->boxes = bound_clusters(overlaps, mesh);
    return overlaps;
}

SvOverlaps *sv_overlaps_new(const SvMesh *mesh, const SvBlockBounds *blocks)
{
    g_autoptr(GArray) pinches = find_pinches(mesh), none = numbers_new();
    g_autoptr(GArray) all = sv_mesh_triangles_in_box(mesh, blocks, sv_mesh_bounds(mesh));
    g_autofree bool *is_changed = g_new(bool, mesh->triangle_count);
    for (size_t i = 0; i < mesh->triangle_count; i++)
        is_changed[i] = true;
    return update(&(SvOverlaps){pinches, none, none, none}, mesh, blocks, is_changed, all);
}

SvOverlaps *sv_overlaps_new_after(const SvOverlaps *before, const SvMesh *mesh, const SvBlockBounds *blocks,
                                  const uint32_t *changed, size_t count, SvBounds bounds)
{
    if (count == 0)
        return sv_overlaps_ref(before);
    g_autofree bool *is_changed = g_new0(bool, mesh->triangle_count);
    for (size_t i = 0; i < count; i++)
        is_changed[changed[i]] = true;
    g_autoptr(GArray) near = sv_mesh_triangles_in_box(mesh, blocks, bounds);
    return update(before, mesh, blocks, is_changed, near);
}

SvOverlaps *sv_overlaps_ref(const SvOverlaps *overlaps)
{
    return g_atomic_rc_box_acquire((SvOverlaps *)overlaps);
}

static void clear_overlaps(gpointer data)
{
    const SvOverlaps *overlaps = data;
    g_array_unref(overlaps->pinches);
    g_array_unref(overlaps->pairs);
    g_array_unref(overlaps->enclosing);
    g_array_unref(overlaps->boxes);
}

void sv_overlaps_unref(SvOverlaps *overlaps)
{
    g_atomic_rc_box_release_full(overlaps, clear_overlaps);
}

const GArray *sv_overlaps_boxes(const SvOverlaps *overlaps)
{
    return overlaps->boxes;
}
