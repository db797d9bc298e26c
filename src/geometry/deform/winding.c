/* Counts the crossings of the ray that rises from the point. */
#include "geometry/deform/winding.h"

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

static int cross_triangle(const SvSurface *surface, uint32_t triangle, SvVec3 point)
{
    const uint32_t *corner = surface->triangles[triangle].corner;
    const SvVec3 a = sv_vec3_sub(surface->vertices[corner[0]], point);
    const SvVec3 b = sv_vec3_sub(surface->vertices[corner[1]], point);
    const SvVec3 c = sv_vec3_sub(surface->vertices[corner[2]], point);
    const bool upward = passes_left(a, b);
    if (passes_left(b, c) != upward || passes_left(c, a) != upward)
        return 0;
    const double height = a.z * edge_area(b, c) + b.z * edge_area(c, a) + c.z * edge_area(a, b);
    return upward ? height > 0 : -(height < 0);
}

int sv_surface_winding(const SvSurface *surface, SvVec3 point)
{
    if (sv_bounds_is_empty(sv_bounds_intersect(surface->bounds, (SvBounds){point, point})))
        return 0;
    const SvVec3 local = sv_vec3_sub(point, sv_bounds_centre(surface->bounds));
    const double margin = SPHERE_MARGIN * sv_bounds_diagonal(surface->bounds);
    int winding = 0;
    for (size_t i = 0; i < surface->segment_count;) {
        const SvSegment *segment = &surface->segments[i];
        const double x = segment->centre[0] - local.x, y = segment->centre[1] - local.y;
        const double radius = segment->radius + margin;
        if (x * x + y * y > radius * radius || segment->centre[2] + radius < local.z) {
            i = segment->end;
            continue;
        }
        for (uint32_t k = 0; k < segment->count && !sv_segment_has_children(segment); k++)
            winding += cross_triangle(surface, segment->first + k, point);
        i++;
    }
    return winding;
}
