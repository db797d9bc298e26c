/* Put the brush's centre at a point. If the mirrored brush meets the solid there, then either the centre is
 * inside the solid, or the brush meets its surface. So the sum is the solid, moved by that centre, and the
 * sum of the brush with each convex face, which is a hull.
 *
 * A face needs little of a convex brush. Grow the brush from its centre until it first touches the solid: it
 * does so with corners that lead in a direction in which the solid, at that place, has nothing further out.
 * So a face takes only the corners that can lead in such a direction, at its inside, its edges or its
 * vertices, and a small core that makes neighbouring pieces overlap.
 *
 * When neither is convex, either one lies inside the other or their surfaces meet, and the pieces are the
 * sums of all pairs of faces. */
#include "geometry/shapes/minkowski.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/parallel.h"
#include "geometry/disjoint-sets.h"
#include "geometry/half-edges.h"
#include "geometry/plane.h"
#include "geometry/shapes/convex-faces.h"
#include "geometry/shapes/hull.h"
#include "geometry/stars.h"

/* In radians: cones are widened by this, which is more than rounding can tilt a usable face. */
#define SLACK 1e-4

enum {
    FEWEST_PAIRS_WORTH_CULLING = 400,
    PIECES_PER_TASK = 8,
};

/* Sums of convex shapes */

/* Holds the directions in which a corner of a hull leads all the others. */
typedef struct {
    SvVec3 axis;
    double cosine, sine; /* of its half angle; -1 and 1 when that is a right angle or more */
} Cone;

static Cone *new_normal_cones(const SvMesh *hull)
{
    Cone *cones = g_new0(Cone, hull->vertex_count);
    g_autofree SvVec3 *normals = g_new(SvVec3, hull->triangle_count);
    for (size_t i = 0; i < hull->triangle_count; i++)
        normals[i] = sv_vec3_unit(sv_mesh_triangle_normal(hull, i));
    for (uint32_t edge = 0; edge < 3 * hull->triangle_count; edge++) {
        const SvVec3 corner = hull->vertices[sv_half_edge_from(hull, edge)];
        const SvVec3 after = sv_vec3_sub(hull->vertices[sv_half_edge_to(hull, edge)], corner);
        const SvVec3 before =
            sv_vec3_sub(hull->vertices[sv_half_edge_from(hull, sv_half_edge_previous(edge))], corner);
        const double weight = sv_vec3_distance(sv_vec3_unit(after), sv_vec3_unit(before));
        Cone *cone = &cones[sv_half_edge_from(hull, edge)];
        cone->axis = sv_vec3_add_scaled(cone->axis, normals[edge / 3], weight);
    }
    for (size_t i = 0; i < hull->vertex_count; i++)
        cones[i] = (Cone){sv_vec3_unit(cones[i].axis), 1, 0};
    for (uint32_t edge = 0; edge < 3 * hull->triangle_count; edge++) {
        Cone *cone = &cones[sv_half_edge_from(hull, edge)];
        cone->cosine = fmin(cone->cosine, sv_vec3_dot(cone->axis, normals[edge / 3]));
    }
    for (Cone *cone = cones; cone < cones + hull->vertex_count; cone++) {
        const double angle = acos(fmax(0, cone->cosine)) + SLACK;
        *cone = angle < G_PI_2 ? (Cone){cone->axis, cos(angle), sin(angle)} : (Cone){cone->axis, -1, 1};
    }
    return cones;
}

/* Whether some direction in the cone makes no headway along `way`. */
static bool may_oppose(const Cone *cone, SvVec3 way)
{
    const double headway = sv_vec3_dot(cone->axis, way);
    return headway <= 0 || headway * headway <= cone->sine * cone->sine * sv_vec3_dot(way, way) * (1 + 1e-12);
}

/* A sum of two points is a corner only if some direction finds both in the lead. */
static void add_leading_sums(SvMesh *sums, const SvMesh *points, const SvMesh *hull,
                             const SvProgress *progress)
{
    g_autofree Cone *cones = new_normal_cones(hull);
    for (size_t i = 0; i < hull->vertex_count && !sv_progress_is_cancelled(progress); i++) {
        SvVec3 leader = points->vertices[0];
        for (size_t j = 1; j < points->vertex_count; j++)
            if (sv_vec3_dot(cones[i].axis, sv_vec3_sub(points->vertices[j], leader)) > 0)
                leader = points->vertices[j];
        for (size_t j = 0; j < points->vertex_count; j++)
            if (may_oppose(&cones[i], sv_vec3_sub(leader, points->vertices[j])))
                sv_mesh_add_vertex(sums, sv_vec3_add(points->vertices[j], hull->vertices[i]));
    }
}

SvMesh *sv_mesh_new_convex_sum(const SvMesh *a, const SvMesh *b, const SvProgress *progress)
{
    const SvMesh *few = a->vertex_count < b->vertex_count ? a : b, *many = few == a ? b : a;
    g_autoptr(SvMesh) sums = sv_mesh_new(0, 0);
    if (a->vertex_count * b->vertex_count >= FEWEST_PAIRS_WORTH_CULLING) {
        g_autoptr(SvMesh) hull = sv_mesh_new_hull(many);
        g_autoptr(SvMesh) other_hull = hull->vertex_count == 0 ? sv_mesh_new_hull(few) : NULL;
        add_leading_sums(sums, other_hull ? many : few, other_hull ? other_hull : hull, progress);
    }
    if (sums->vertex_count == 0 && !sv_progress_is_cancelled(progress))
        for (size_t i = 0; i < few->vertex_count; i++)
            for (size_t j = 0; j < many->vertex_count; j++)
                sv_mesh_add_vertex(sums, sv_vec3_add(few->vertices[i], many->vertices[j]));
    sums->error = sv_vec3_add(a->error, b->error);
    return sv_mesh_new_hull(sums);
}

/* The hull of a mesh that fills it, and otherwise NULL. */
static SvMesh *new_filled_hull(const SvMesh *mesh)
{
    g_autoptr(SvMesh) hull = sv_mesh_new_hull(mesh);
    double area = 0;
    for (size_t i = 0; i < hull->triangle_count; i++)
        area += sv_vec3_length(sv_mesh_triangle_normal(hull, i)) / 2;
    const double depth = 1e-10 * sv_bounds_diagonal(sv_mesh_bounds(hull));
    const bool fills = area > 0 && fabs(sv_mesh_volume(hull) - sv_mesh_volume(mesh)) <= area * depth;
    return fills ? g_steal_pointer(&hull) : NULL;
}

bool sv_mesh_is_convex(const SvMesh *mesh)
{
    g_autoptr(SvMesh) hull = new_filled_hull(mesh);
    return hull != NULL;
}

/* Surfaces */

typedef struct {
    const SvMesh *mesh;
    uint32_t *links;
    SvStars stars;
    SvConvexFaces faces;
} Surface;

static Surface surface_new(const SvMesh *mesh)
{
    uint32_t *links = sv_mesh_link_half_edges(mesh);
    return (Surface){mesh, links, sv_stars_find(mesh), sv_convex_faces_find(mesh, links)};
}

static void surface_clear(Surface *surface)
{
    g_free(surface->links);
    sv_stars_clear(&surface->stars);
    sv_convex_faces_clear(&surface->faces);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Surface, surface_clear)

static SvMesh *new_face_corners(const Surface *surface, size_t face)
{
    size_t length;
    const uint32_t *border = sv_convex_faces_border(&surface->faces, face, &length);
    SvMesh *corners = sv_mesh_new(length, 0);
    for (size_t i = 0; i < length; i++)
        sv_mesh_add_vertex(corners, surface->mesh->vertices[sv_half_edge_from(surface->mesh, border[i])]);
    corners->error = surface->mesh->error;
    return corners;
}

/* The part of a convex brush that a face needs */

typedef struct {
    const SvMesh *hull;
    const Cone *cones;
    SvVec3 centre;
    double core_radius;
} Brush;

static Brush brush_of(const SvMesh *hull, const Cone *cones)
{
    Brush brush = {hull, cones, .core_radius = INFINITY};
    for (size_t i = 0; i < hull->vertex_count; i++)
        brush.centre = sv_vec3_add_scaled(brush.centre, hull->vertices[i], 1.0 / (double)hull->vertex_count);
    for (size_t i = 0; i < hull->triangle_count; i++) {
        const SvPlane plane = sv_plane_through(hull->vertices[hull->triangles[i].corner[0]],
                                               sv_vec3_unit(sv_mesh_triangle_normal(hull, i)));
        brush.core_radius = fmin(brush.core_radius, -sv_plane_height(plane, brush.centre) / 2);
    }
    return brush;
}

/* Marks the corners that may lead in a direction that makes no headway along any of the `ways`. */
static void mark_opposing(const Brush *brush, const SvVec3 *ways, size_t count, bool *marks)
{
    for (size_t i = 0; i < brush->hull->vertex_count; i++) {
        size_t opposed = 0;
        while (!marks[i] && opposed < count && may_oppose(&brush->cones[i], ways[opposed]))
            opposed++;
        marks[i] |= opposed == count;
    }
}

static void mark_for_edge(const Brush *brush, const Surface *surface, uint32_t edge, bool *marks)
{
    const SvMesh *mesh = surface->mesh;
    const uint32_t twin = surface->links[edge];
    const SvVec3 along = sv_vec3_sub(mesh->vertices[sv_half_edge_to(mesh, edge)],
                                     mesh->vertices[sv_half_edge_from(mesh, edge)]);
    const SvVec3 normal = sv_vec3_unit(sv_mesh_triangle_normal(mesh, edge / 3));
    const SvVec3 other_normal = sv_vec3_unit(sv_mesh_triangle_normal(mesh, twin / 3));
    const SvVec3 ways[] = {along, sv_vec3_scale(along, -1), sv_vec3_cross(normal, along),
                           sv_vec3_cross(along, other_normal),
                           sv_vec3_scale(sv_vec3_add(normal, other_normal), -1)};
    /* Without a second normal to trust, the edge is taken for that of a knife. */
    const bool is_wedge =
        twin != edge && surface->links[twin] == edge && sv_vec3_length(ways[4]) > SLACK &&
        sv_vec3_length(sv_mesh_triangle_normal(mesh, twin / 3)) > 1e-6 * sv_vec3_dot(along, along);
    const bool is_reflex = sv_vec3_dot(normal, sv_vec3_unit(ways[3])) > SLACK;
    if (!is_wedge || !is_reflex)
        mark_opposing(brush, ways, is_wedge ? G_N_ELEMENTS(ways) : 3, marks);
}

static void mark_for_vertex(const Brush *brush, const Surface *surface, uint32_t vertex, bool *marks)
{
    const SvMesh *mesh = surface->mesh;
    const uint32_t first = surface->stars.first[vertex], count = surface->stars.first[vertex + 1] - first;
    g_autofree SvVec3 *ways = g_new(SvVec3, count);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t neighbour = sv_corner_vertex(mesh, surface->stars.corners[first + i], 1);
        ways[i] = sv_vec3_sub(mesh->vertices[neighbour], mesh->vertices[vertex]);
    }
    mark_opposing(brush, ways, count, marks);
}

static SvMesh *new_needed_part(const Brush *brush, const Surface *surface, size_t face)
{
    const SvMesh *mesh = surface->mesh;
    g_autofree bool *marks = g_new0(bool, brush->hull->vertex_count);
    size_t length;
    const uint32_t *border = sv_convex_faces_border(&surface->faces, face, &length);
    SvVec3 normal = {0};
    for (size_t i = 0; i < length; i++) {
        normal = sv_vec3_add(normal, sv_mesh_triangle_normal(mesh, border[i] / 3));
        mark_for_edge(brush, surface, border[i], marks);
        mark_for_vertex(brush, surface, sv_half_edge_from(mesh, border[i]), marks);
    }
    normal = sv_vec3_unit(normal);
    SvMesh *part = sv_mesh_new(0, 0);
    for (size_t i = 0; i < brush->hull->vertex_count; i++)
        if (marks[i] || sv_vec3_dot(brush->cones[i].axis, normal) >= brush->cones[i].cosine)
            sv_mesh_add_vertex(part, brush->hull->vertices[i]);
    static const SvVec3 tetrahedron[] = {{{1, 1, 1}}, {{1, -1, -1}}, {{-1, 1, -1}}, {{-1, -1, 1}}};
    for (size_t i = 0; i < G_N_ELEMENTS(tetrahedron); i++)
        sv_mesh_add_vertex(part,
                           sv_vec3_add_scaled(brush->centre, tetrahedron[i], brush->core_radius / sqrt(3)));
    part->error = brush->hull->error;
    return part;
}

/* Pieces */

typedef struct {
    const Surface *surface;
    const Brush *brush;   /* either this, */
    const Surface *other; /* or this */
    SvMesh **pieces;
    gint triangle_count;
    const SvProgress *progress;
} Job;

static void make_pieces(size_t first, size_t end, gpointer data)
{
    Job *job = data;
    const size_t face_count = sv_convex_faces_count(&job->surface->faces);
    for (size_t i = first; i < end; i++) {
        if (sv_progress_is_cancelled(job->progress) ||
            g_atomic_int_get(&job->triangle_count) > SV_MAX_TRIANGLES)
            return;
        g_autoptr(SvMesh) face = new_face_corners(job->surface, i % face_count);
        g_autoptr(SvMesh) part = job->brush ? new_needed_part(job->brush, job->surface, i)
                                            : new_face_corners(job->other, i / face_count);
        job->pieces[i] = sv_mesh_new_convex_sum(face, part, job->progress);
        g_atomic_int_add(&job->triangle_count, (gint)job->pieces[i]->triangle_count);
    }
}

static bool add_face_sums(GPtrArray *pieces, Job job, GError **error)
{
    const size_t count = sv_convex_faces_count(&job.surface->faces) *
                         (job.brush ? 1 : sv_convex_faces_count(&job.other->faces));
    if (count > SV_MAX_SUM_PIECES) {
        g_set_error(error, SV_ERROR, SV_ERROR_LIMIT, _("a Minkowski sum has more than %d pieces"),
                    SV_MAX_SUM_PIECES);
        return false;
    }
    g_autofree SvMesh **made = job.pieces = g_new0(SvMesh *, count);
    sv_parallel_for(count, PIECES_PER_TASK, make_pieces, &job);
    for (size_t i = 0; i < count; i++)
        if (made[i] && made[i]->triangle_count > 0)
            g_ptr_array_add(pieces, made[i]);
        else if (made[i])
            sv_mesh_unref(made[i]);
    if (job.triangle_count > SV_MAX_TRIANGLES)
        g_set_error(error, SV_ERROR, SV_ERROR_LIMIT, _("a Minkowski sum has more than %d triangles"),
                    SV_MAX_TRIANGLES);
    return job.triangle_count <= SV_MAX_TRIANGLES;
}

static void add_moved(GPtrArray *pieces, const SvMesh *mesh, SvVec3 shift, SvVec3 shift_error)
{
    const SvAffine move = sv_affine_translation(shift);
    SvMesh *copy = sv_mesh_copy(mesh);
    sv_mesh_transform(copy, &move);
    copy->error = sv_vec3_add(mesh->error, shift_error);
    g_ptr_array_add(pieces, copy);
}

static bool add_brushed(GPtrArray *pieces, const SvMesh *solid, const SvMesh *hull,
                        const SvProgress *progress, GError **error)
{
    g_autofree Cone *cones = new_normal_cones(hull);
    const Brush brush = brush_of(hull, cones);
    g_auto(Surface) surface = surface_new(solid);
    add_moved(pieces, solid, brush.centre, hull->error);
    return add_face_sums(pieces, (Job){&surface, .brush = &brush, .progress = progress}, error);
}

/* A copy of `mesh` at one vertex of each of the other's shells. */
static void add_copies(GPtrArray *pieces, const SvMesh *mesh, const SvMesh *other)
{
    g_autofree uint32_t *shells = sv_sets_new(other->vertex_count);
    g_autofree bool *is_done = g_new0(bool, other->vertex_count);
    for (uint32_t edge = 0; edge < 3 * other->triangle_count; edge++)
        sv_sets_unite(shells, sv_half_edge_from(other, edge), sv_half_edge_to(other, edge));
    for (size_t i = 0; i < other->triangle_count; i++) {
        const uint32_t shell = sv_sets_find(shells, other->triangles[i].corner[0]);
        if (!is_done[shell])
            add_moved(pieces, mesh, other->vertices[shell], other->error);
        is_done[shell] = true;
    }
}

static bool add_pairs(GPtrArray *pieces, const SvMesh *a, const SvMesh *b, const SvProgress *progress,
                      GError **error)
{
    g_auto(Surface) first = surface_new(a);
    g_auto(Surface) second = surface_new(b);
    if (!add_face_sums(pieces, (Job){&first, .other = &second, .progress = progress}, error))
        return false;
    add_copies(pieces, a, b);
    add_copies(pieces, b, a);
    return true;
}

GPtrArray *sv_mesh_sum_pieces(const SvMesh *a, const SvMesh *b, const SvProgress *progress, GError **error)
{
    g_autoptr(GPtrArray) pieces = g_ptr_array_new_with_free_func((GDestroyNotify)sv_mesh_unref);
    if (a->triangle_count == 0 || b->triangle_count == 0)
        return g_steal_pointer(&pieces);
    g_autoptr(SvMesh) convex_a = new_filled_hull(a);
    g_autoptr(SvMesh) convex_b = new_filled_hull(b);
    bool is_made = true;
    if (convex_a && convex_b)
        g_ptr_array_add(pieces, sv_mesh_new_convex_sum(convex_a, convex_b, progress));
    else if (convex_a || convex_b)
        is_made = add_brushed(pieces, convex_a ? b : a, convex_a ? convex_a : convex_b, progress, error);
    else
        is_made = add_pairs(pieces, a, b, progress, error);
    if (!is_made || (progress && g_cancellable_set_error_if_cancelled(progress->cancellable, error)))
        return NULL;
    return g_steal_pointer(&pieces);
}
