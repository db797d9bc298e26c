#include "geometry/overlap/winding.h"

#include "geometry/block-bounds.h"

/* Covers the rounding of a segment's sphere, as a share of the surface's size. */
#define SPHERE_MARGIN 1e-6

/* Twice the area that an edge makes with the origin. Swapping the ends negates it exactly. */
static double edge_area(SvVec3 a, SvVec3 b)
{
    return a.x * b.y - a.y * b.x;
}

/* An edge through the origin belongs to one of its two triangles only. */
static bool passes_left(SvVec3 a, SvVec3 b)
{
    const double area = edge_area(a, b);
    return area != 0 ? area > 0 : a.y != b.y ? a.y > b.y : b.x > a.x;
}

/* The way from the point to a vertex, turned so that `axis` is z. */
static SvVec3 seen_along(int axis, SvVec3 point, SvVec3 vertex)
{
    const SvVec3 way = sv_vec3_sub(vertex, point);
    return sv_vec3(way.at[(axis + 1) % 3], way.at[(axis + 2) % 3], way.at[axis]);
}

int sv_triangle_winding(SvTriangle triangle, const SvVec3 *vertices, SvVec3 point, int axis)
{
    const SvVec3 a = seen_along(axis, point, vertices[triangle.corner[0]]);
    const SvVec3 b = seen_along(axis, point, vertices[triangle.corner[1]]);
    const SvVec3 c = seen_along(axis, point, vertices[triangle.corner[2]]);
    const bool upward = passes_left(a, b);
    if (passes_left(b, c) != upward || passes_left(c, a) != upward)
        return 0;
    const double height = a.z * edge_area(b, c) + b.z * edge_area(c, a) + c.z * edge_area(a, b);
    return upward ? height > 0 : -(height < 0);
}

GArray *sv_surface_triangles_in_box(const SvSurface *surface, SvBounds box)
{
    GArray *found = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    const SvVec3 origin = sv_bounds_centre(surface->bounds);
    const double margin = SPHERE_MARGIN * sv_bounds_diagonal(surface->bounds);
    for (size_t i = 0; i < surface->segment_count;) {
        const SvSegment *segment = &surface->segments[i];
        const SvVec3 centre =
            sv_vec3_add(origin, sv_vec3(segment->centre[0], segment->centre[1], segment->centre[2]));
        const SvVec3 gap = sv_vec3_sub(centre, sv_vec3_min(sv_vec3_max(centre, box.min), box.max));
        const double radius = segment->radius + margin;
        if (sv_vec3_dot(gap, gap) > radius * radius) {
            i = segment->end;
            continue;
        }
        for (uint32_t k = segment->first;
             k < segment->first + segment->count && !sv_segment_has_children(segment); k++)
            if (sv_bounds_meet(sv_triangle_bounds(surface->triangles[k], surface->vertices), box))
                g_array_append_val(found, k);
        i++;
    }
    return found;
}

int sv_surface_winding(const SvSurface *surface, SvVec3 point)
{
    if (!sv_bounds_meet(surface->bounds, (SvBounds){point, point}))
        return 0;
    g_autoptr(GArray) above =
        sv_surface_triangles_in_box(surface, (SvBounds){point, sv_vec3(point.x, point.y, INFINITY)});
    int winding = 0;
    for (size_t i = 0; i < above->len; i++)
        winding += sv_triangle_winding(surface->triangles[g_array_index(above, uint32_t, i)],
                                       surface->vertices, point, 2);
    return winding;
}
