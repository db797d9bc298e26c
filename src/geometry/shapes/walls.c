/* The cavity of a convex solid is what lies behind all its faces once they have moved in.
 *
 * In any other solid, the nearest point of the surface to a point of the wall is within a face, on a reflex
 * edge or at a pit. So the wall is covered by a prism under each convex face, a wedge of a cylinder under
 * each reflex edge, and a piece of a ball under each pit. A face's piece is the hull of its prism, of some of
 * the wedges and balls that it touches, and of a small core at each corner, which makes neighbours overlap.
 * All of that is within the thickness of the face, and so no piece is too thick. */
#include "geometry/shapes/walls.h"

#include "base/error.h"
#include "base/parallel.h"
#include "geometry/half-edges.h"
#include "geometry/shapes/convex-faces.h"
#include "geometry/shapes/hull.h"
#include "geometry/shapes/minkowski.h"
#include "geometry/shapes/polytope.h"
#include "geometry/shapes/primitives.h"
#include "geometry/stars.h"

#define PARALLEL 1e-9 /* how far from 1 the cosine of parallel normals may be */

enum {
    ARC_SIDES = 32, /* of a whole circle */
    PIECES_PER_TASK = 16,
};

typedef struct {
    const SvMesh *mesh;
    double thickness, tolerance;
    uint32_t *links;
    SvConvexFaces faces;
    size_t face_count;
    SvPlane *planes; /* these two for each face */
    bool *is_open;
} Surface;

static void surface_clear(Surface *surface)
{
    g_free(surface->links);
    sv_convex_faces_clear(&surface->faces);
    g_free(surface->planes);
    g_free(surface->is_open);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Surface, surface_clear)

static SvVec3 start_of(const SvMesh *mesh, uint32_t edge)
{
    return mesh->vertices[sv_half_edge_from(mesh, edge)];
}

static SvVec3 span_of(const SvMesh *mesh, uint32_t edge)
{
    return sv_vec3_sub(mesh->vertices[sv_half_edge_to(mesh, edge)], start_of(mesh, edge));
}

static Surface surface_new(const SvMesh *mesh, double thickness)
{
    const double tolerance =
        1e-9 * sv_bounds_diagonal(sv_mesh_bounds(mesh)) + 2 * sv_vec3_length(mesh->error);
    Surface surface = {mesh, thickness, tolerance, .links = sv_mesh_link_half_edges(mesh)};
    surface.faces = sv_convex_faces_find(mesh, surface.links);
    surface.face_count = sv_convex_faces_count(&surface.faces);
    surface.planes = g_new(SvPlane, surface.face_count);
    surface.is_open = g_new0(bool, surface.face_count);
    for (size_t face = 0; face < surface.face_count; face++) {
        size_t length;
        const uint32_t *border = sv_convex_faces_border(&surface.faces, face, &length);
        const SvVec3 origin = start_of(mesh, border[0]);
        SvVec3 area = {0};
        for (size_t i = 1; i < length; i++)
            area = sv_vec3_add(area, sv_vec3_cross(sv_vec3_sub(start_of(mesh, border[i]), origin),
                                                   span_of(mesh, border[i])));
        /* Dividing leaves a normal along an axis exact. */
        const double size = fmax(sv_vec3_length(area), DBL_MIN);
        surface.planes[face] = sv_plane_through(origin, sv_vec3(area.x / size, area.y / size, area.z / size));
    }
    return surface;
}

/* Marks the faces that an opening asks for. Returns false when there is none. */
static bool open_faces(const Surface *surface, SvVec3 direction, SvPlane *opened)
{
    *opened = (SvPlane){0};
    for (const SvPlane *plane = surface->planes; plane < surface->planes + surface->face_count; plane++) {
        const double gain = sv_vec3_dot(sv_vec3_sub(plane->normal, opened->normal), direction);
        if (gain > PARALLEL || (gain > -PARALLEL && plane->offset > opened->offset))
            *opened = *plane;
    }
    if (sv_vec3_dot(opened->normal, direction) < sqrt(0.5) - PARALLEL)
        return false;
    for (size_t face = 0; face < surface->face_count; face++) {
        size_t length;
        const SvVec3 corner =
            start_of(surface->mesh, sv_convex_faces_border(&surface->faces, face, &length)[0]);
        surface->is_open[face] |= sv_vec3_dot(surface->planes[face].normal, opened->normal) > 1 - 1e-6 &&
                                  fabs(sv_plane_height(*opened, corner)) <= surface->tolerance;
    }
    return true;
}

static void keep_piece(GPtrArray *pieces, SvMesh *piece)
{
    if (piece && piece->triangle_count > 0)
        g_ptr_array_add(pieces, piece);
    else if (piece)
        sv_mesh_unref(piece);
}

/* Convex solids */

/* Whether a wall leans over the opening. Run on to it, such a wall would close it in. */
static bool is_overhung(const Surface *surface, SvPlane opening)
{
    for (size_t face = 0; face < surface->face_count; face++)
        if (!surface->is_open[face] && sv_vec3_dot(surface->planes[face].normal, opening.normal) > 1e-4)
            return true;
    return false;
}

/* The cavity's face under an opening, raised straight through the wall. */
static SvMesh *new_mouth(const Surface *surface, const SvMesh *cavity, SvPlane opening)
{
    g_autoptr(SvMesh) points = sv_mesh_new(0, 0);
    points->error = cavity->error;
    for (const SvVec3 *corner = cavity->vertices; corner < cavity->vertices + cavity->vertex_count; corner++)
        if (sv_plane_height(opening, *corner) >= -surface->thickness - surface->tolerance) {
            sv_mesh_add_vertex(points, *corner);
            sv_mesh_add_vertex(points, sv_vec3_add_scaled(*corner, opening.normal, 2 * surface->thickness));
        }
    return sv_mesh_new_hull(points);
}

static bool reaches(const SvMesh *cavity, SvPlane opening)
{
    for (size_t i = 0; i < cavity->vertex_count; i++)
        if (sv_plane_height(opening, cavity->vertices[i]) > 0)
            return true;
    return false;
}

static void find_cavity(const Surface *surface, const SvPlane *openings, size_t opening_count, SvWall *wall)
{
    const double thickness = surface->thickness;
    g_autofree SvPlane *planes = g_memdup2(surface->planes, surface->face_count * sizeof *planes);
    for (size_t face = 0; face < surface->face_count; face++) {
        const bool runs_out = surface->is_open[face] && !is_overhung(surface, planes[face]);
        planes[face].offset += runs_out ? thickness : -thickness;
    }
    const SvBounds bounds =
        sv_bounds_grow(sv_mesh_bounds(surface->mesh), sv_vec3(thickness, thickness, thickness));
    g_autoptr(SvMesh) cavity = sv_mesh_new_behind_planes(planes, surface->face_count, bounds);
    cavity->error = surface->mesh->error;
    if (cavity->triangle_count == 0) {
        wall->flaw = SV_WALL_FILLS_SOLID;
        return;
    }
    g_ptr_array_add(wall->pieces, sv_mesh_ref(cavity));
    for (size_t i = 0; i < opening_count; i++) {
        if (is_overhung(surface, openings[i]))
            keep_piece(wall->pieces, new_mouth(surface, cavity, openings[i]));
        if (!reaches(cavity, openings[i]) &&
            !reaches(wall->pieces->pdata[wall->pieces->len - 1], openings[i]))
            wall->flaw = SV_WALL_STAYS_SHUT;
    }
}

/* Any solid */

typedef struct {
    const Surface *surface;
    const uint32_t *face_of; /* each half-edge; UINT32_MAX for one within a face */
    const bool *is_on_rim;   /* for each vertex: whether an open face has it */
    const SvStars *stars;
    const SvMesh *ball; /* of radius 1 */
    SvMesh **pieces;
    const SvProgress *progress;
} Covering;

static void add_point(const Covering *covering, SvMesh *points, SvVec3 origin, SvVec3 direction)
{
    sv_mesh_add_vertex(points, sv_vec3_add_scaled(origin, direction, covering->surface->thickness));
}

static SvVec3 inward_at(const Covering *covering, uint32_t edge)
{
    return sv_vec3_scale(covering->surface->planes[covering->face_of[edge]].normal, -1);
}

/* Whether just two faces meet there, and both have a normal. */
static bool is_wedge(const Covering *covering, uint32_t edge)
{
    const uint32_t *links = covering->surface->links, twin = links[edge];
    return twin != edge && links[twin] == edge &&
           sv_vec3_length(inward_at(covering, edge)) * sv_vec3_length(inward_at(covering, twin)) > 0.5;
}

/* By how much the inward normal turns on the way over the edge; positive where it is reflex. */
static double reflex_angle(const Covering *covering, uint32_t edge)
{
    const SvVec3 here = inward_at(covering, edge),
                 there = inward_at(covering, covering->surface->links[edge]);
    const SvVec3 along = sv_vec3_unit(span_of(covering->surface->mesh, edge));
    return atan2(sv_vec3_dot(sv_vec3_cross(there, here), along), sv_vec3_dot(here, there));
}

static bool is_reflex(const Covering *covering, uint32_t edge)
{
    return covering->face_of[edge] != UINT32_MAX && is_wedge(covering, edge) &&
           reflex_angle(covering, edge) > 1e-9;
}

static void add_arc(const Covering *covering, SvMesh *points, uint32_t edge, SvVec3 origin)
{
    const double angle = reflex_angle(covering, edge);
    const int steps = (int)ceil(angle * ARC_SIDES / (2 * G_PI) - 1e-6);
    const SvVec3 start = inward_at(covering, edge);
    const SvVec3 onward = sv_vec3_cross(start, sv_vec3_unit(span_of(covering->surface->mesh, edge)));
    add_point(covering, points, origin, start);
    for (int i = 1; i < steps; i++)
        add_point(
            covering, points, origin,
            sv_vec3_add_scaled(sv_vec3_scale(start, cos(angle * i / steps)), onward, sin(angle * i / steps)));
    add_point(covering, points, origin, inward_at(covering, covering->surface->links[edge]));
}

/* Whether the vertex is the nearest point of its own edges, seen from that direction. */
static bool leads(const Covering *covering, uint32_t vertex, SvVec3 direction)
{
    for (uint32_t i = covering->stars->first[vertex]; i < covering->stars->first[vertex + 1]; i++)
        if (sv_vec3_dot(span_of(covering->surface->mesh, covering->stars->corners[i]), direction) > 0)
            return false;
    return true;
}

/* It takes three reflex edges to make a pit. The face at the first of them covers it. */
static void add_pit(const Covering *covering, SvMesh *points, uint32_t edge)
{
    const SvMesh *mesh = covering->surface->mesh;
    const uint32_t vertex = sv_half_edge_from(mesh, edge);
    const uint32_t *star = &covering->stars->corners[covering->stars->first[vertex]];
    const uint32_t valence = covering->stars->first[vertex + 1] - covering->stars->first[vertex];
    int count = 0;
    double turning = 0;
    for (uint32_t i = 0; i < valence; i++) {
        if (!is_reflex(covering, star[i]))
            continue;
        if (count++ == 0 && star[i] != edge)
            return;
        turning += reflex_angle(covering, star[i]);
    }
    for (uint32_t i = 0; i < valence && count >= 3; i++)
        if (is_reflex(covering, star[i]))
            add_arc(covering, points, star[i], mesh->vertices[vertex]);
    if (count < 3 || turning < 3 * 2 * G_PI / ARC_SIDES)
        return;
    for (size_t i = 0; i < covering->ball->vertex_count; i++)
        if (leads(covering, vertex, covering->ball->vertices[i]))
            add_point(covering, points, mesh->vertices[vertex], covering->ball->vertices[i]);
}

static void add_edge(const Covering *covering, SvMesh *points, uint32_t edge)
{
    const SvMesh *mesh = covering->surface->mesh;
    const SvVec3 ends[] = {start_of(mesh, edge), mesh->vertices[sv_half_edge_to(mesh, edge)]};
    const uint32_t twin = covering->surface->links[edge];
    for (size_t end = 0; end < G_N_ELEMENTS(ends); end++) {
        for (size_t i = 0; !is_wedge(covering, edge) && i < covering->ball->vertex_count; i++)
            add_point(covering, points, ends[end], covering->ball->vertices[i]);
        if (edge < twin && is_reflex(covering, edge) && !covering->surface->is_open[covering->face_of[twin]])
            add_arc(covering, points, edge, ends[end]);
    }
}

static SvMesh *new_piece(const Covering *covering, size_t face)
{
    static const SvVec3 core[] = {{{1, 1, 1}}, {{1, -1, -1}}, {{-1, 1, -1}}, {{-1, -1, 1}}};
    const SvMesh *mesh = covering->surface->mesh;
    g_autoptr(SvMesh) points = sv_mesh_new(0, 0);
    size_t length;
    const uint32_t *border = sv_convex_faces_border(&covering->surface->faces, face, &length);
    /* The error lets things lie flush on a flat wall. Among a scan's triangles it would only join facets that
     * are nearly in one plane, and tangle them. */
    if (length > 3)
        points->error = mesh->error;
    for (const uint32_t *edge = border; edge < border + length; edge++) {
        const SvVec3 corner = start_of(mesh, *edge), inward = inward_at(covering, *edge);
        add_point(covering, points, corner, inward);
        add_edge(covering, points, *edge);
        if (covering->is_on_rim[sv_half_edge_from(mesh, *edge)]) {
            add_point(covering, points, corner, sv_vec3_scale(inward, -0.25));
            continue;
        }
        for (size_t i = 0; i < G_N_ELEMENTS(core); i++)
            add_point(covering, points, corner, sv_vec3_scale(core[i], 0.125));
        if (is_reflex(covering, *edge))
            add_pit(covering, points, *edge);
    }
    return sv_mesh_new_hull(points);
}

static void make_pieces(size_t first, size_t end, gpointer data)
{
    const Covering *covering = data;
    for (size_t face = first; face < end && !sv_progress_is_cancelled(covering->progress); face++)
        if (!covering->surface->is_open[face])
            covering->pieces[face] = new_piece(covering, face);
}

static void cover_wall(const Surface *surface, const SvProgress *progress, SvWall *wall)
{
    const SvMesh *mesh = surface->mesh;
    g_autofree uint32_t *face_of = g_new(uint32_t, 3 * mesh->triangle_count);
    g_autofree bool *is_on_rim = g_new0(bool, mesh->vertex_count);
    for (size_t edge = 0; edge < 3 * mesh->triangle_count; edge++)
        face_of[edge] = UINT32_MAX;
    for (uint32_t face = 0; face < surface->face_count; face++) {
        size_t length;
        const uint32_t *border = sv_convex_faces_border(&surface->faces, face, &length);
        for (size_t i = 0; i < length; i++) {
            face_of[border[i]] = face;
            is_on_rim[sv_half_edge_from(mesh, border[i])] |= surface->is_open[face];
        }
    }
    SvStars stars = sv_stars_find(mesh);
    g_autoptr(SvMesh) ball = sv_mesh_new_sphere(1, ARC_SIDES);
    g_autofree SvMesh **pieces = g_new0(SvMesh *, surface->face_count);
    sv_parallel_for(surface->face_count, PIECES_PER_TASK, make_pieces,
                    &(Covering){surface, face_of, is_on_rim, &stars, ball, pieces, progress});
    for (size_t face = 0; face < surface->face_count; face++)
        keep_piece(wall->pieces, pieces[face]);
    sv_stars_clear(&stars);
}

SvWall sv_wall_find(const SvMesh *solid, bool is_convex, const SvWallParams *params,
                    const SvProgress *progress, GError **error)
{
    g_auto(Surface) surface = surface_new(solid, params->thickness);
    SvWall wall = {.is_cavity = is_convex};
    if (!is_convex && surface.face_count > SV_MAX_SUM_PIECES) {
        g_set_error(error, SV_ERROR, SV_ERROR_LIMIT, _("a shell has more than %d faces"), SV_MAX_SUM_PIECES);
        return wall;
    }
    SvPlane openings[G_N_ELEMENTS(params->openings)];
    size_t opening_count = 0;
    for (size_t i = 0; i < params->opening_count; i++)
        opening_count += open_faces(&surface, params->openings[i], &openings[opening_count]);
    if (opening_count < params->opening_count)
        wall.flaw = SV_WALL_STAYS_SHUT;

    wall.pieces = g_ptr_array_new_with_free_func((GDestroyNotify)sv_mesh_unref);
    if (is_convex)
        find_cavity(&surface, openings, opening_count, &wall);
    else
        cover_wall(&surface, progress, &wall);
    if (progress && g_cancellable_set_error_if_cancelled(progress->cancellable, error))
        g_clear_pointer(&wall.pieces, g_ptr_array_unref);
    return wall;
}
