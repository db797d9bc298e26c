/* By polar duality (Preparata and Muller, 1979). Seen from a point inside, a plane at distance d stands for
 * the point at 1 / d along its normal, and each face of the hull of those points stands for a corner. */
#include "geometry/shapes/polytope.h"

#include "geometry/shapes/hull.h"

enum {
    MOST_CUTS = 400 /* which shrink the ellipsoid's radii to 10^-9 */
};

static const SvPlane *find_nearest(const SvPlane *planes, size_t count, SvVec3 point)
{
    const SvPlane *nearest = planes;
    for (const SvPlane *plane = planes; plane < planes + count; plane++)
        if (sv_plane_height(*plane, point) > sv_plane_height(*nearest, point))
            nearest = plane;
    return nearest;
}

/* The ellipsoid method: the deepest point stays within an ellipsoid, which the plane nearest to its centre
 * halves. It stops at a point that is at least half as deep as the deepest. */
static bool find_inner_point(const SvPlane *planes, size_t count, SvBounds bounds, SvVec3 *centre)
{
    const double radius = sv_bounds_diagonal(bounds) / 2;
    SvVec3 axes[3] = {{{radius, 0, 0}}, {{0, radius, 0}}, {{0, 0, radius}}}; /* conjugate radii */
    *centre = sv_bounds_centre(bounds);
    for (int cut = 0; cut < MOST_CUTS; cut++) {
        const SvPlane *plane = find_nearest(planes, count, *centre);
        const double depth = -sv_plane_height(*plane, *centre);
        const SvVec3 reach = sv_vec3(sv_vec3_dot(axes[0], plane->normal), sv_vec3_dot(axes[1], plane->normal),
                                     sv_vec3_dot(axes[2], plane->normal));
        if (depth + sv_vec3_length(reach) < 1e-7 * radius)
            return false;
        if (depth >= sv_vec3_length(reach))
            return true;
        const SvVec3 way = sv_vec3_unit(reach);
        SvVec3 furthest = {0};
        for (int i = 0; i < 3; i++)
            furthest = sv_vec3_add_scaled(furthest, axes[i], way.at[i]);
        *centre = sv_vec3_add_scaled(*centre, furthest, -0.25);
        const double across = 3 / sqrt(8), along = 0.75;
        for (int i = 0; i < 3; i++)
            axes[i] =
                sv_vec3_add_scaled(sv_vec3_scale(axes[i], across), furthest, (along - across) * way.at[i]);
    }
    return sv_plane_height(*find_nearest(planes, count, *centre), *centre) < 0;
}

/* The way through the dual leaves corners a rounding off their planes. One that is square to an axis can be
 * met exactly, which keeps the numbers of what is put on it round. */
static void settle_on_square_planes(SvMesh *corners, const SvPlane *planes, size_t count, double noise)
{
    for (const SvPlane *plane = planes; plane < planes + count; plane++)
        for (int axis = 0; axis < 3; axis++)
            for (size_t i = 0; fabs(plane->normal.at[axis]) == 1 && i < corners->vertex_count; i++)
                if (fabs(sv_plane_height(*plane, corners->vertices[i])) < noise)
                    corners->vertices[i].at[axis] = plane->offset * plane->normal.at[axis];
}

SvMesh *sv_mesh_new_behind_planes(const SvPlane *planes, size_t count, SvBounds bounds)
{
    SvVec3 centre;
    if (count == 0 || !find_inner_point(planes, count, bounds, &centre))
        return sv_mesh_new(0, 0);
    g_autoptr(SvMesh) poles = sv_mesh_new(count, 0);
    for (size_t i = 0; i < count; i++)
        sv_mesh_add_vertex(poles, sv_vec3_scale(planes[i].normal, -1 / sv_plane_height(planes[i], centre)));
    g_autoptr(SvMesh) dual = sv_mesh_new_hull(poles);
    g_autoptr(SvMesh) corners = sv_mesh_new(dual->triangle_count, 0);
    for (size_t i = 0; i < dual->triangle_count; i++) {
        const SvVec3 normal = sv_mesh_triangle_normal(dual, i);
        const double distance = sv_vec3_dot(normal, dual->vertices[dual->triangles[i].corner[0]]);
        sv_mesh_add_vertex(corners, sv_vec3_add_scaled(centre, normal, 1 / distance));
    }
    settle_on_square_planes(corners, planes, count, 1e-12 * sv_bounds_diagonal(bounds));
    return sv_mesh_new_hull(corners);
}
