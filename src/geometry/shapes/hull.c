#include "geometry/shapes/hull.h"

#include "geometry/planar/vec2.h"
#include "geometry/shapes/quickhull.h"

/* In steps of the grid: how far rounding may have moved a point off the line or the plane that it was in. */
#define NOISE 4.0

enum {
    MOST_CLEANINGS = 8
};

/* The points about their centre, in whole steps of a grid. NULL when they have no finite extent. */
static SvVec3 *new_grid_points(const SvMesh *points)
{
    const SvBounds bounds = sv_mesh_bounds(points);
    const SvVec3 size = sv_bounds_size(bounds), centre = sv_bounds_centre(bounds);
    const double scale = SV_QUICKHULL_EXTENT / fmax(size.x, fmax(size.y, size.z));
    if (!isnormal(scale) || !sv_vec3_is_finite(centre))
        return NULL;
    g_autofree SvVec3 *grid = g_new(SvVec3, points->vertex_count);
    for (size_t i = 0; i < points->vertex_count; i++) {
        const SvVec3 place = sv_vec3_scale(sv_vec3_sub(points->vertices[i], centre), scale);
        if (!sv_vec3_is_finite(place))
            return NULL;
        grid[i] = sv_vec3(rint(place.x), rint(place.y), rint(place.z));
    }
    return g_steal_pointer(&grid);
}

/* These two take points relative to the one in question. */
static bool segment_passes_by(SvVec3 a, SvVec3 b)
{
    const SvVec3 span = sv_vec3_sub(b, a);
    const double along = -sv_vec3_dot(a, span) / sv_vec3_dot(span, span);
    const SvVec3 nearest = sv_vec3_add_scaled(a, span, CLAMP(along, 0, 1));
    return sv_vec3_dot(nearest, nearest) <= NOISE * NOISE;
}

static bool triangle_passes_by(SvVec3 a, SvVec3 b, SvVec3 c)
{
    const SvVec3 normal = sv_vec3_unit(sv_vec3_cross(sv_vec3_sub(b, a), sv_vec3_sub(c, a)));
    return fabs(sv_vec3_dot(normal, a)) <= NOISE && sv_vec3_dot(normal, sv_vec3_cross(a, b)) > 0 &&
           sv_vec3_dot(normal, sv_vec3_cross(b, c)) > 0 && sv_vec3_dot(normal, sv_vec3_cross(c, a)) > 0;
}

/* `ring` holds the vertex's neighbours in order, relative to it. */
static bool is_corner(const SvVec3 *ring, size_t count)
{
    SvVec3 outward = {0};
    for (size_t i = 0; i < count; i++)
        outward = sv_vec3_add(outward, sv_vec3_unit(sv_vec3_cross(ring[i], ring[(i + 1) % count])));
    outward = sv_vec3_unit(outward);
    size_t level = 0;
    for (size_t i = 0; i < count; i++)
        level += sv_vec3_dot(outward, ring[i]) >= -NOISE;
    if (level == 0)
        return true;
    for (size_t i = 2; i < count; i++)
        if (triangle_passes_by(ring[0], ring[i - 1], ring[i]))
            return false;
    for (size_t i = 0; i < count; i++)
        for (size_t j = i + 1; j < count; j++)
            if (segment_passes_by(ring[i], ring[j]))
                return false;
    return true;
}

/* Lists the hull's vertices, but for those in the middle of an edge or a face, whose triangles would be
 * needles with no normal to speak of. A vertex is judged only by neighbours that stay. Returns whether any
 * was left out. */
static bool list_corners(const SvHullFace *faces, size_t face_count, const SvVec3 *grid, size_t point_count,
                         GArray *corners)
{
    enum {
        UNSEEN,
        KEPT,
        DROPPED
    };
    g_autofree uint8_t *states = g_new0(uint8_t, point_count);
    g_autofree SvVec3 *ring = g_new(SvVec3, face_count);
    bool has_dropped = false;
    g_array_set_size(corners, 0);
    for (size_t i = 0; i < 3 * face_count; i++) {
        const uint32_t vertex = faces[i / 3].corner[i % 3];
        if (states[vertex] != UNSEEN)
            continue;
        size_t count = 0, face = i / 3;
        do {
            const uint32_t *corner = faces[face].corner;
            const int at = corner[0] == vertex ? 0 : corner[1] == vertex ? 1 : 2;
            if (states[corner[(at + 1) % 3]] != DROPPED)
                ring[count++] = sv_vec3_sub(grid[corner[(at + 1) % 3]], grid[vertex]);
            face = faces[face].neighbour[(at + 2) % 3];
        } while (face != i / 3);
        states[vertex] = is_corner(ring, count) ? KEPT : DROPPED;
        if (states[vertex] == KEPT)
            g_array_append_val(corners, vertex);
        has_dropped |= states[vertex] == DROPPED;
    }
    return has_dropped;
}

static void add_faces(SvMesh *hull, const GArray *faces, const SvMesh *points)
{
    g_autofree uint32_t *places = g_new0(uint32_t, points->vertex_count); /* counted from 1 */
    for (guint i = 0; i < faces->len; i++) {
        const uint32_t *corner = g_array_index(faces, SvHullFace, i).corner;
        for (int j = 0; j < 3; j++)
            if (places[corner[j]] == 0)
                places[corner[j]] = 1 + sv_mesh_add_vertex(hull, points->vertices[corner[j]]);
        sv_mesh_add_triangle(hull, places[corner[0]] - 1, places[corner[1]] - 1, places[corner[2]] - 1);
    }
}

SvMesh *sv_mesh_new_hull(const SvMesh *points)
{
    g_autofree SvVec3 *grid = points->vertex_count >= 4 ? new_grid_points(points) : NULL;
    if (!grid)
        return sv_mesh_new(0, 0);
    g_autoptr(GArray) chosen = g_array_sized_new(false, false, sizeof(uint32_t), (guint)points->vertex_count);
    for (uint32_t i = 0; i < points->vertex_count; i++)
        g_array_append_val(chosen, i);
    for (int cleanings = 0;; cleanings++) {
        g_autoptr(GArray) faces = sv_quickhull(grid, points->vertex_count, chosen, NOISE);
        if (cleanings < MOST_CLEANINGS &&
            list_corners((const SvHullFace *)faces->data, faces->len, grid, points->vertex_count, chosen))
            continue;
        SvMesh *hull = sv_mesh_new(faces->len / 2 + 2, faces->len);
        add_faces(hull, faces, points);
        hull->error = points->error;
        return hull;
    }
}

static int compare_points(gconstpointer first, gconstpointer second)
{
    return sv_vec2_compare(*(const SvVec2 *)first, *(const SvVec2 *)second);
}

static bool turns_left(SvVec2 a, SvVec2 b, SvVec2 c)
{
    return sv_vec2_turn(a, b, c) > 0;
}

/* Andrew's monotone chain: the lower side from the left, then the upper side back. */
SvRegion *sv_region_new_hull(const SvRegion *points)
{
    SvRegion *hull = sv_region_new();
    const size_t count = points->points->len;
    if (count < 3)
        return hull;
    g_autofree SvVec2 *sorted = g_memdup2(points->points->data, count * sizeof(SvVec2));
    g_autofree SvVec2 *chain = g_new(SvVec2, 2 * count);
    qsort(sorted, count, sizeof *sorted, compare_points);
    size_t length = 0;
    for (int back = 0; back < 2; back++) {
        const size_t start = length;
        for (size_t i = 0; i < count; i++) {
            const SvVec2 point = sorted[back ? count - 1 - i : i];
            while (length >= start + 2 && !turns_left(chain[length - 2], chain[length - 1], point))
                length--;
            chain[length++] = point;
        }
        length--;
    }
    sv_region_add_loop(hull, chain, length);
    sv_region_straighten(hull, sv_region_noise(hull));
    hull->error = points->error;
    return hull;
}
