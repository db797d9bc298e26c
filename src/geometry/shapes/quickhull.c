/* Barber, Dobkin and Huhdanpaa, "The Quickhull algorithm for convex hulls", 1996. Each face lists the points
 * above it. The farthest of them replaces the faces that it sees by a cone to their horizon, and their points
 * move to the new faces or drop out.
 *
 * Qhull itself merges coplanar faces to stay robust, which takes quadratic time on a cylinder's caps. Here
 * the heights are exact instead: one that is too small for doubles to call is small enough for 64-bit
 * integers, however often they overflow on the way. */
#include "geometry/shapes/quickhull.h"

#define NONE UINT32_MAX

/* Heights in doubles are within 2^58 of the truth. */
#define CERTAIN_HEIGHT 0x1p62

typedef struct {
    SvHullFace links;
    SvVec3 normal;
    uint32_t above; /* the first of a list of points, which is the farthest */
    bool is_gone;
    double greatest_height;
} Face;

typedef struct {
    const SvVec3 *points;
    uint32_t *next_above; /* for each point */
    uint32_t *cone_faces; /* for each vertex of the horizon, the new face that starts at it */
    Face *faces;
    uint32_t face_count, face_capacity;
    GArray *visible; /* uint32_t */
} Hull;

static double exact_height(const Hull *hull, const Face *face, SvVec3 reach)
{
    const uint32_t *corner = face->links.corner;
    const SvVec3 rows[] = {reach, sv_vec3_sub(hull->points[corner[1]], hull->points[corner[0]]),
                           sv_vec3_sub(hull->points[corner[2]], hull->points[corner[0]])};
    uint64_t m[3][3];
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            m[i][j] = (uint64_t)(int64_t)rows[i].at[j];
    return (double)(int64_t)(m[0][0] * (m[1][1] * m[2][2] - m[1][2] * m[2][1]) +
                             m[0][1] * (m[1][2] * m[2][0] - m[1][0] * m[2][2]) +
                             m[0][2] * (m[1][0] * m[2][1] - m[1][1] * m[2][0]));
}

/* Times twice the face's area. Its sign is exact. */
static inline double height(const Hull *hull, const Face *face, uint32_t point)
{
    const SvVec3 reach = sv_vec3_sub(hull->points[point], hull->points[face->links.corner[0]]);
    const double rough = sv_vec3_dot(face->normal, reach);
    return fabs(rough) > CERTAIN_HEIGHT ? rough : exact_height(hull, face, reach);
}

static uint32_t add_face(Hull *hull, SvHullFace links)
{
    if (hull->face_count == hull->face_capacity) {
        hull->face_capacity = 2 * hull->face_capacity + 64;
        hull->faces = g_renew(Face, hull->faces, hull->face_capacity);
    }
    const SvVec3 origin = hull->points[links.corner[0]];
    const SvVec3 normal = sv_vec3_cross(sv_vec3_sub(hull->points[links.corner[1]], origin),
                                        sv_vec3_sub(hull->points[links.corner[2]], origin));
    hull->faces[hull->face_count] = (Face){links, normal, .above = NONE};
    return hull->face_count++;
}

/* Lists the point with a face that it is above, from `first` on, if there is one. */
static void place_point(Hull *hull, uint32_t point, uint32_t first)
{
    for (Face *face = &hull->faces[first]; face < hull->faces + hull->face_count; face++) {
        const double rise = height(hull, face, point);
        if (rise <= 0)
            continue;
        uint32_t *place = rise > face->greatest_height ? &face->above : &hull->next_above[face->above];
        hull->next_above[point] = *place;
        *place = point;
        face->greatest_height = MAX(rise, face->greatest_height);
        return;
    }
}

/* The chosen point that is farthest from `origin` once the unit `directions` are taken out of the way there.
 */
static uint32_t find_farthest(const Hull *hull, const GArray *chosen, SvVec3 origin, const SvVec3 *directions,
                              int direction_count, SvVec3 *rest)
{
    uint32_t farthest = NONE;
    double greatest = -1;
    for (guint i = 0; i < chosen->len; i++) {
        SvVec3 way = sv_vec3_sub(hull->points[g_array_index(chosen, uint32_t, i)], origin);
        for (int j = 0; j < direction_count; j++)
            way = sv_vec3_add_scaled(way, directions[j], -sv_vec3_dot(way, directions[j]));
        if (sv_vec3_dot(way, way) > greatest) {
            greatest = sv_vec3_dot(way, way);
            farthest = g_array_index(chosen, uint32_t, i);
            *rest = way;
        }
    }
    return farthest;
}

static bool add_tetrahedron(Hull *hull, const GArray *chosen, double flatness)
{
    SvVec3 directions[3] = {0};
    uint32_t p[4] = {find_farthest(hull, chosen, sv_vec3(0, 0, 0), NULL, 0, &directions[0])};
    for (int i = 0; i < 3; i++) {
        p[i + 1] = find_farthest(hull, chosen, hull->points[p[0]], directions, i, &directions[i]);
        if (sv_vec3_length(directions[i]) <= flatness)
            return false;
        directions[i] = sv_vec3_unit(directions[i]);
    }
    const bool is_mirrored = sv_vec3_dot(sv_vec3_cross(directions[0], directions[1]), directions[2]) > 0;
    const uint32_t a = p[0], b = p[is_mirrored ? 2 : 1], c = p[is_mirrored ? 1 : 2], apex = p[3];
    add_face(hull, (SvHullFace){{a, b, c}, {1, 2, 3}});
    add_face(hull, (SvHullFace){{b, a, apex}, {0, 3, 2}});
    add_face(hull, (SvHullFace){{c, b, apex}, {0, 1, 3}});
    add_face(hull, (SvHullFace){{a, c, apex}, {0, 2, 1}});
    return height(hull, &hull->faces[0], apex) < 0;
}

static void remove_face(Hull *hull, uint32_t face)
{
    hull->faces[face].is_gone = true;
    g_array_append_val(hull->visible, face);
}

/* Removes the faces that `eye` sees, and adds one for each edge of their horizon. */
static void add_cone(Hull *hull, uint32_t seen, uint32_t eye)
{
    const uint32_t first = hull->face_count;
    g_array_set_size(hull->visible, 0);
    remove_face(hull, seen);
    for (guint i = 0; i < hull->visible->len; i++) {
        const SvHullFace links = hull->faces[g_array_index(hull->visible, uint32_t, i)].links;
        for (int edge = 0; edge < 3; edge++) {
            const uint32_t beyond = links.neighbour[edge];
            if (hull->faces[beyond].is_gone)
                continue;
            if (height(hull, &hull->faces[beyond], eye) > 0) {
                remove_face(hull, beyond);
                continue;
            }
            const uint32_t from = links.corner[edge], to = links.corner[(edge + 1) % 3];
            hull->cone_faces[from] = add_face(hull, (SvHullFace){{from, to, eye}, {beyond}});
            SvHullFace *kept = &hull->faces[beyond].links;
            kept->neighbour[kept->corner[0] == to   ? 0
                            : kept->corner[1] == to ? 1
                                                    : 2] = hull->cone_faces[from];
        }
    }
    for (uint32_t face = first; face < hull->face_count; face++) {
        const uint32_t next = hull->cone_faces[hull->faces[face].links.corner[1]];
        hull->faces[face].links.neighbour[1] = next;
        hull->faces[next].links.neighbour[2] = face;
    }
}

static void add_farthest(Hull *hull, uint32_t face)
{
    const uint32_t eye = hull->faces[face].above, first = hull->face_count;
    add_cone(hull, face, eye);
    for (guint i = 0; i < hull->visible->len; i++)
        for (uint32_t point = hull->faces[g_array_index(hull->visible, uint32_t, i)].above, next;
             point != NONE; point = next) {
            next = hull->next_above[point];
            if (point != eye)
                place_point(hull, point, first);
        }
}

static void list_faces(const Hull *hull, GArray *faces)
{
    g_autofree uint32_t *places = g_new(uint32_t, hull->face_count);
    for (uint32_t i = 0; i < hull->face_count; i++) {
        places[i] = faces->len;
        if (!hull->faces[i].is_gone)
            g_array_append_val(faces, hull->faces[i].links);
    }
    for (guint i = 0; i < 3 * faces->len; i++) {
        uint32_t *neighbour = &g_array_index(faces, SvHullFace, i / 3).neighbour[i % 3];
        *neighbour = places[*neighbour];
    }
}

GArray *sv_quickhull(const SvVec3 *points, size_t count, const GArray *chosen, double flatness)
{
    GArray *faces = g_array_new(false, false, sizeof(SvHullFace));
    g_autofree uint32_t *next_above = g_new(uint32_t, count);
    g_autofree uint32_t *cone_faces = g_new(uint32_t, count);
    g_autoptr(GArray) visible = g_array_new(false, false, sizeof(uint32_t));
    Hull hull = {points, next_above, cone_faces, .visible = visible};
    if (chosen->len >= 4 && add_tetrahedron(&hull, chosen, flatness)) {
        for (guint i = 0; i < chosen->len; i++)
            place_point(&hull, g_array_index(chosen, uint32_t, i), 0);
        /* Oldest first, so that the hull grows evenly and no vertex gathers a fan of faces. */
        for (uint32_t face = 0; face < hull.face_count; face++)
            if (!hull.faces[face].is_gone && hull.faces[face].above != NONE)
                add_farthest(&hull, face);
        list_faces(&hull, faces);
    }
    g_free(hull.faces);
    return faces;
}
