#include "geometry/surface/polytope.h"

#include <string.h>

/* Past this, finding the faces that matter to a tile costs more than drawing triangles does. */
enum {
    MAX_TRIANGLES = 12000
};

/* How far a vertex may lie beyond a face, as a share of the surface's size. */
#define CONVEXITY_TOLERANCE 1e-10

/* How far a lid's shading may be from the normals of its corners. */
#define LID_TOLERANCE 0.04

/* A face's first two triangles are enough to fit its shading. */
typedef struct {
    gint64 key;
    SvPolytopeFace face;
    uint32_t second_triangle;
    SvVec3 centre;
    double radius;
} Draft;

static SvVec3 corner_position(const SvSurface *surface, uint32_t triangle, int corner)
{
    return sv_vec3_sub(surface->vertices[surface->triangles[triangle].corner[corner]],
                       sv_bounds_centre(surface->bounds));
}

static bool supports(const SvSurface *surface, const SvPolytopeFace *face)
{
    const SvVec3 centre = sv_bounds_centre(surface->bounds);
    const double limit = face->offset + sv_vec3_dot(face->normal, centre) +
                         CONVEXITY_TOLERANCE * sv_bounds_diagonal(surface->bounds);
    for (size_t i = 0; i < surface->vertex_count; i++)
        if (!(sv_vec3_dot(face->normal, surface->vertices[i]) <= limit))
            return false;
    return true;
}

/* Whether the triangles go exactly once around the mean of the vertices, well away from it, by the sum of
 * their solid angles (Van Oosterom and Strackee, 1983). */
static bool wraps_once(const SvSurface *surface)
{
    SvVec3 mean = {{0}};
    for (size_t i = 0; i < surface->vertex_count; i++)
        mean = sv_vec3_add_scaled(mean, surface->vertices[i], 1.0 / (double)surface->vertex_count);

    double angle = 0;
    for (size_t i = 0; i < surface->triangle_count; i++) {
        SvVec3 p[3];
        for (int k = 0; k < 3; k++)
            p[k] = sv_vec3_unit(sv_vec3_sub(surface->vertices[surface->triangles[i].corner[k]], mean));
        angle += 2 * atan2(sv_vec3_dot(p[0], sv_vec3_cross(p[1], p[2])),
                           1 + sv_vec3_dot(p[0], p[1]) + sv_vec3_dot(p[1], p[2]) + sv_vec3_dot(p[2], p[0]));
    }
    return fabs(angle - 4 * G_PI) < 1e-6;
}

static gint64 normal_key(SvVec3 normal)
{
    uint64_t key = 0;
    for (int axis = 0; axis < 3; axis++)
        key = key * 0x9e3779b97f4a7c15 + (uint64_t)llround(normal.at[axis] * 1e10);
    return (gint64)key;
}

/* Groups the triangles by their normals. Returns the number of faces, or 0 when one has a vertex beyond it.
 */
static size_t find_faces(const SvSurface *surface, Draft *drafts, Draft **owners)
{
    g_autoptr(GHashTable) known = g_hash_table_new(g_int64_hash, g_int64_equal);
    size_t count = 0;
    for (uint32_t i = 0; i < surface->triangle_count; i++) {
        const SvVec3 a = corner_position(surface, i, 0);
        const SvVec3 normal = sv_vec3_unit(sv_vec3_cross(sv_vec3_sub(corner_position(surface, i, 1), a),
                                                         sv_vec3_sub(corner_position(surface, i, 2), a)));
        if (sv_vec3_equal(normal, sv_vec3(0, 0, 0)))
            continue;

        const gint64 key = normal_key(normal);
        Draft *draft = g_hash_table_lookup(known, &key);
        if (!draft) {
            draft = &drafts[count++];
            *draft = (Draft){.key = key,
                             .face = {.normal = normal, .offset = sv_vec3_dot(normal, a), .triangle = i},
                             .second_triangle = i};
            if (!supports(surface, &draft->face))
                return 0;
            g_hash_table_add(known, draft);
        } else if (draft->face.offset - sv_vec3_dot(draft->face.normal, a) >
                   CONVEXITY_TOLERANCE * sv_bounds_diagonal(surface->bounds)) {
            return 0;
        }
        owners[i] = draft;
        if (++draft->face.triangle_count == 2)
            draft->second_triangle = i;
    }
    return count;
}

/* `owners` has each triangle's face, or NULL. */
static void bound_faces(const SvSurface *surface, Draft *const *owners)
{
    for (uint32_t i = 0; i < surface->triangle_count; i++)
        for (int k = 0; owners[i] && k < 3; k++)
            owners[i]->centre = sv_vec3_add_scaled(owners[i]->centre, corner_position(surface, i, k),
                                                   1.0 / (3 * owners[i]->face.triangle_count));
    for (uint32_t i = 0; i < surface->triangle_count; i++)
        for (int k = 0; owners[i] && k < 3; k++)
            owners[i]->radius =
                fmax(owners[i]->radius, sv_vec3_distance(owners[i]->centre, corner_position(surface, i, k)));
}

/* Sets the map that gives the first triangle's corners their normals, each scaled by its weight. */
static void fit_shading(const SvSurface *surface, SvPolytopeFace *face, const double weights[3])
{
    SvVec3 p[3];
    for (int k = 0; k < 3; k++)
        p[k] = corner_position(surface, face->triangle, k);
    const double area =
        sv_vec3_dot(face->normal, sv_vec3_cross(sv_vec3_sub(p[1], p[0]), sv_vec3_sub(p[2], p[0])));

    memset(face->shading, 0, sizeof face->shading);
    for (int k = 0; k < 3; k++) {
        const SvVec3 normal = sv_normal_unpack(surface->normals[3 * face->triangle + k]);
        const SvVec3 slope = sv_vec3_scale(
            sv_vec3_cross(face->normal, sv_vec3_sub(p[(k + 2) % 3], p[(k + 1) % 3])), weights[k] / area);
        const double row[4] = {slope.x, slope.y, slope.z, -sv_vec3_dot(slope, p[(k + 1) % 3])};
        for (int axis = 0; axis < 3; axis++)
            for (int column = 0; column < 4; column++)
                face->shading[axis][column] += (float)(normal.at[axis] * row[column]);
    }
}

/* How far the map is from the normals of a triangle's corners. */
static double shading_error(const SvSurface *surface, const SvPolytopeFace *face, uint32_t triangle)
{
    double error = 0;
    for (int k = 0; k < 3; k++) {
        const SvVec3 p = corner_position(surface, triangle, k);
        SvVec3 mapped;
        for (int axis = 0; axis < 3; axis++) {
            const float *row = face->shading[axis];
            mapped.at[axis] = row[0] * p.x + row[1] * p.y + row[2] * p.z + row[3];
        }
        error = fmax(error, sv_vec3_distance(sv_vec3_unit(mapped),
                                             sv_normal_unpack(surface->normals[3 * triangle + k])));
    }
    return error;
}

/* The side of a cone is a trapezoid whose normals turn at the same rate along both its parallel edges, which
 * an affine map can only do by giving them lengths in proportion to those edges. Finds such weights from the
 * way the quad's fourth corner depends on the other three. */
static bool trapezoid_weights(const SvSurface *surface, const Draft *draft, double weights[3])
{
    const uint32_t *first = surface->triangles[draft->face.triangle].corner;
    const uint32_t *second = surface->triangles[draft->second_triangle].corner;
    int apart = 0;
    while (apart < 2 && (second[apart] == first[0] || second[apart] == first[1] || second[apart] == first[2]))
        apart++;

    const SvVec3 fourth = corner_position(surface, draft->second_triangle, apart);
    double largest = 0, least = INFINITY;
    for (int k = 0; k < 3; k++) {
        const SvVec3 a = sv_vec3_sub(corner_position(surface, draft->face.triangle, (k + 1) % 3), fourth);
        const SvVec3 b = sv_vec3_sub(corner_position(surface, draft->face.triangle, (k + 2) % 3), fourth);
        weights[k] = sv_vec3_length(sv_vec3_cross(a, b));
        largest = fmax(largest, weights[k]);
        least = fmin(least, weights[k]);
    }
    if (!(least > 1e-3 * largest))
        return false;
    for (int k = 0; k < 3; k++)
        weights[k] = least / weights[k];
    return true;
}

static SvPolytopeFace finish_face(const SvSurface *surface, const Draft *draft)
{
    SvPolytopeFace face = draft->face;
    face.flat = true;
    for (int k = 0; k < 3; k++)
        face.flat &=
            sv_vec3_distance(sv_normal_unpack(surface->normals[3 * face.triangle + k]), face.normal) < 0.003;
    if (face.flat)
        return face;

    double weights[3] = {1, 1, 1};
    fit_shading(surface, &face, weights);
    if (draft->face.triangle_count != 2 || !trapezoid_weights(surface, draft, weights))
        return face;
    SvPolytopeFace weighted = face;
    fit_shading(surface, &weighted, weights);
    const uint32_t other = draft->second_triangle;
    return shading_error(surface, &weighted, other) < shading_error(surface, &face, other) ? weighted : face;
}

/* A face with more corners than a quad is a lid. It is flat unless one map fits it all, as on a sphere. */
static void flatten_lids(const SvSurface *surface, const Draft *drafts, Draft *const *owners,
                         SvPolytopeFace *faces)
{
    for (uint32_t i = 0; i < surface->triangle_count; i++) {
        SvPolytopeFace *face =
            owners[i] && owners[i]->face.triangle_count > 2 ? &faces[owners[i] - drafts] : NULL;
        if (face && !face->flat)
            face->flat = !(shading_error(surface, face, i) < LID_TOLERANCE);
    }
}

/* A counting sort by face, which fills each face's range from its end. */
static void list_triangles(const SvSurface *surface, const Draft *drafts, Draft *const *owners,
                           SvPolytope *polytope, uint32_t *triangles)
{
    uint32_t end = 0;
    for (size_t i = 0; i < polytope->face_count; i++)
        polytope->faces[i].first_listed = end += polytope->faces[i].triangle_count;
    for (uint32_t i = 0; i < surface->triangle_count; i++)
        if (owners[i])
            triangles[--polytope->faces[owners[i] - drafts].first_listed] = i;
    polytope->triangles = triangles;
}

SvPolytope *sv_polytope_new(const SvSurface *surface)
{
    if (surface->triangle_count < 4 || surface->triangle_count > MAX_TRIANGLES)
        return NULL;
    g_autofree Draft *drafts = g_new(Draft, surface->triangle_count);
    g_autofree Draft **owners = g_new0(Draft *, surface->triangle_count);
    const size_t count = find_faces(surface, drafts, owners);
    if (count < 4 || !wraps_once(surface))
        return NULL;
    bound_faces(surface, owners);

    SvPolytope *polytope = g_malloc0(
        sizeof *polytope + count * (sizeof(SvPolytopeFace) + 4 * sizeof(double)) +
        (4 * count + SV_POLYTOPE_PADDING) * sizeof(float) + surface->triangle_count * sizeof(uint32_t));
    double *columns = (double *)&polytope->faces[count];
    float *spheres = (float *)(columns + 4 * count);
    polytope->face_count = count;
    for (size_t i = 0; i < count; i++)
        polytope->faces[i] = finish_face(surface, &drafts[i]);
    flatten_lids(surface, drafts, owners, polytope->faces);
    uint32_t *triangles = (uint32_t *)(spheres + 4 * count + SV_POLYTOPE_PADDING);
    list_triangles(surface, drafts, owners, polytope, triangles);
    for (size_t k = 0; k < 4; k++) {
        polytope->columns[k] = columns + k * count;
        polytope->spheres[k] = spheres + k * count;
        for (size_t i = 0; i < count; i++) {
            columns[k * count + i] = k < 3 ? drafts[i].face.normal.at[k] : drafts[i].face.offset;
            spheres[k * count + i] = (float)(k < 3 ? drafts[i].centre.at[k] : drafts[i].radius);
        }
    }
    return polytope;
}
