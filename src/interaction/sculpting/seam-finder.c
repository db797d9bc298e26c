#include "interaction/sculpting/seam-finder.h"

#include "geometry/overlap/crossing-pairs.h"
#include "geometry/overlap/winding.h"

static SvBounds box_of(SvBall ball)
{
    return sv_bounds_grow((SvBounds){ball.centre, ball.centre},
                          sv_vec3(ball.radius, ball.radius, ball.radius));
}

static bool reaches(const SvVec3 corners[3], SvBall ball)
{
    return sv_vec3_distance(sv_triangle_blend(corners, sv_triangle_nearest(corners, ball.centre)),
                            ball.centre) < ball.radius;
}

static void add_loose_triangle(SvMesh *mesh, const SvVec3 corners[3])
{
    const uint32_t first = (uint32_t)mesh->vertex_count;
    for (int k = 0; k < 3; k++)
        sv_mesh_add_vertex(mesh, corners[k]);
    sv_mesh_add_triangle(mesh, first, first + 1, first + 2);
}

/* The triangles that reach into the ball, as a mesh of their own in which they still share their vertices. */
static SvMesh *cut_out(SvDeformedMesh *surface, SvBall ball)
{
    const SvMesh *whole = surface->mesh;
    g_autoptr(GArray) near = sv_mesh_triangles_in_box(whole, sv_deformed_mesh_blocks(surface), box_of(ball));
    g_autofree uint32_t *places = g_new0(uint32_t, whole->vertex_count); /* from 1 */
    SvMesh *part = sv_mesh_new(0, 0);
    for (guint i = 0; i < near->len; i++) {
        const SvTriangle triangle = whole->triangles[g_array_index(near, uint32_t, i)];
        SvVec3 corners[3];
        sv_triangle_gather(triangle, whole->vertices, corners);
        if (!reaches(corners, ball))
            continue;
        for (int k = 0; k < 3; k++)
            if (places[triangle.corner[k]] == 0)
                places[triangle.corner[k]] = 1 + sv_mesh_add_vertex(part, corners[k]);
        sv_mesh_add_triangle(part, places[triangle.corner[0]] - 1, places[triangle.corner[1]] - 1,
                             places[triangle.corner[2]] - 1);
    }
    return part;
}

/* Whether one of the first `own_count` triangles crosses one from `first_other` on. */
static bool has_crossing(const SvMesh *mesh, size_t own_count, size_t first_other)
{
    if (own_count == 0 || first_other == mesh->triangle_count)
        return false;
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    g_autofree bool *is_own = g_new(bool, mesh->triangle_count);
    for (uint32_t i = 0; i < mesh->triangle_count; i++) {
        g_array_append_val(all, i);
        is_own[i] = i < own_count;
    }
    g_autoptr(GArray) pairs = sv_mesh_find_crossing_pairs(mesh, all, is_own);
    for (guint i = 0; i < pairs->len; i++)
        if (g_array_index(pairs, SvTrianglePair, i).second >= first_other)
            return true;
    return false;
}

bool sv_surface_crosses_itself_in(SvDeformedMesh *surface, SvBall ball)
{
    g_autoptr(SvMesh) part = cut_out(surface, ball);
    return has_crossing(part, part->triangle_count, 0);
}

bool sv_surface_crosses_leaf_in(SvDeformedMesh *surface, const SvLeaf *leaf, const SvAffine *to_own,
                                SvBall ball)
{
    const SvAffine from_leaf = sv_affine_multiply(to_own, &leaf->to_world);
    SvAffine to_leaf;
    if (!sv_bounds_meet(sv_affine_bounds(&from_leaf, leaf->surface->bounds), box_of(ball)) ||
        !sv_affine_invert(&from_leaf, &to_leaf))
        return false;
    g_autoptr(GArray) near =
        sv_surface_triangles_in_box(leaf->surface, sv_affine_bounds(&to_leaf, box_of(ball)));
    if (near->len == 0)
        return false;
    g_autoptr(SvMesh) part = cut_out(surface, ball);
    const size_t own_count = part->triangle_count;
    for (guint i = 0; i < near->len; i++) {
        SvVec3 corners[3];
        sv_triangle_gather(leaf->surface->triangles[g_array_index(near, uint32_t, i)],
                           leaf->surface->vertices, corners);
        for (int k = 0; k < 3; k++)
            corners[k] = sv_affine_point(&from_leaf, corners[k]);
        if (reaches(corners, ball))
            add_loose_triangle(part, corners);
    }
    return has_crossing(part, own_count, own_count);
}

bool sv_surface_is_inside_out_at(SvDeformedMesh *surface, SvVec3 point)
{
    const SvMesh *mesh = surface->mesh;
    g_autoptr(GArray) above = sv_mesh_triangles_in_box(
        mesh, sv_deformed_mesh_blocks(surface), (SvBounds){point, sv_vec3(point.x, point.y, INFINITY)});
    int winding = 0;
    for (guint i = 0; i < above->len; i++)
        winding +=
            sv_triangle_winding(mesh->triangles[g_array_index(above, uint32_t, i)], mesh->vertices, point, 2);
    return winding < 0;
}
