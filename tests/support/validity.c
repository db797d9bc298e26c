/* The product of two floats is a double, and that of three is the sum of two doubles. So a determinant of
 * floats is a sum of doubles, whose sign an expansion gives exactly (Shewchuk, 1997). */
#include "tests/support/validity.h"

#include <stdlib.h>

enum {
    MOST_TERMS = 48
};

static int sign_of_sum(double *terms, int count)
{
    /* Knuth's two-sum turns the terms into parts that do not overlap, the largest last. */
    for (int last = 1; last < count; last++)
        for (int i = 0; i < last; i++) {
            const double sum = terms[i] + terms[last], share = sum - terms[last];
            terms[i] = (terms[last] - (sum - share)) + (terms[i] - share);
            terms[last] = sum;
        }
    while (count > 1 && terms[count - 1] == 0)
        count--;
    return (terms[count - 1] > 0) - (terms[count - 1] < 0);
}

/* The turn of three points, seen along an axis. */
static int turn(SvVec3 a, SvVec3 b, SvVec3 c, int axis)
{
    const int u = (axis + 1) % 3, v = (axis + 2) % 3;
    return sign_of_sum((double[]){a.at[u] * b.at[v], -a.at[v] * b.at[u], b.at[u] * c.at[v],
                                  -b.at[v] * c.at[u], c.at[u] * a.at[v], -c.at[v] * a.at[u]},
                       6);
}

/* Which side of the plane abc has d. */
static int side(SvVec3 a, SvVec3 b, SvVec3 c, SvVec3 d)
{
    const SvVec3 u = sv_vec3_sub(b, a), v = sv_vec3_sub(c, a), w = sv_vec3_sub(d, a);
    const double estimate = sv_vec3_dot(u, sv_vec3_cross(v, w));
    if (estimate * estimate > 1e-26 * sv_vec3_dot(u, u) * sv_vec3_dot(v, v) * sv_vec3_dot(w, w))
        return estimate > 0 ? 1 : -1;

    const SvVec3 minors[4][3] = {{b, c, d}, {a, d, c}, {a, b, d}, {a, c, b}};
    double terms[MOST_TERMS];
    int count = 0;
    for (int i = 0; i < 4; i++)
        for (int x = 0; x < 3; x++)
            for (int step = 1; step <= 2; step++) {
                const SvVec3 *rows = minors[i];
                const double pair = (step == 1 ? 1 : -1) * rows[0].at[x] * rows[1].at[(x + step) % 3];
                const double third = rows[2].at[(x + 2 * step) % 3], product = pair * third;
                terms[count++] = product;
                terms[count++] = fma(pair, third, -product);
            }
    return sign_of_sum(terms, count);
}

/* An axis along which the triangle has an area, or -1 for a flat one. */
static int facing_axis(const SvVec3 *corners)
{
    int axis = 2;
    while (axis >= 0 && turn(corners[0], corners[1], corners[2], axis) == 0)
        axis--;
    return axis;
}

static bool meets_in_plane(SvVec3 p, SvVec3 q, const SvVec3 *corners)
{
    const int axis = facing_axis(corners), inward = turn(corners[0], corners[1], corners[2], axis);
    int sides = 0;
    for (int i = 0; i < 3; i++) {
        const SvVec3 from = corners[i], to = corners[(i + 1) % 3];
        if (turn(from, to, p, axis) == -inward && turn(from, to, q, axis) == -inward)
            return false;
        sides += turn(p, q, from, axis);
    }
    return abs(sides) < 3;
}

/* Touching counts. */
static bool segment_meets(SvVec3 p, SvVec3 q, const SvVec3 *corners)
{
    const int first = side(corners[0], corners[1], corners[2], p);
    if (first == side(corners[0], corners[1], corners[2], q))
        return first == 0 && meets_in_plane(p, q, corners);
    bool left = false, right = false;
    for (int i = 0; i < 3; i++) {
        const int passing = side(p, q, corners[i], corners[(i + 1) % 3]);
        left |= passing > 0;
        right |= passing < 0;
    }
    return !(left && right);
}

static bool has_corner(const SvVec3 *corners, SvVec3 point)
{
    return sv_vec3_equal(corners[0], point) || sv_vec3_equal(corners[1], point) ||
           sv_vec3_equal(corners[2], point);
}

/* Whether `a` meets `b` with an edge that has no corner of `b`, or is folded onto it about a common edge. */
static bool intrudes(const SvVec3 *a, const SvVec3 *b)
{
    for (int i = 0; i < 3; i++) {
        const SvVec3 p = a[i], q = a[(i + 1) % 3], apex = a[(i + 2) % 3];
        const int shared = has_corner(b, p) + has_corner(b, q);
        if (shared == 0 && segment_meets(p, q, b))
            return true;
        if (shared == 2 && side(b[0], b[1], b[2], apex) == 0) {
            const int axis = facing_axis(b);
            if (turn(p, q, apex, axis) ==
                turn(p, q, b[0], axis) + turn(p, q, b[1], axis) + turn(p, q, b[2], axis))
                return true;
        }
    }
    return false;
}

static char *describe(const char *fault, SvVec3 place)
{
    return g_strdup_printf("%s at (%.9g, %.9g, %.9g)", fault, place.x, place.y, place.z);
}

static int compare_points(SvVec3 a, SvVec3 b)
{
    for (int axis = 0; axis < 3; axis++)
        if (a.at[axis] != b.at[axis])
            return a.at[axis] < b.at[axis] ? -1 : 1;
    return 0;
}

/* A triangle, from one of its corners. */
typedef struct {
    SvVec3 from, to, apex;
} Wedge;

static int by_edge(const void *a, const void *b)
{
    const Wedge *first = a, *second = b;
    const int order = compare_points(first->from, second->from);
    return order ? order : compare_points(first->to, second->to);
}

/* Going from wedge to wedge about a vertex must pass all that are there, and then return. */
static char *find_fan_fault(const Wedge *fan, size_t count)
{
    const Wedge *wedge = fan;
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && by_edge(&fan[i - 1], &fan[i]) == 0)
            return describe("an edge has more than two triangles", fan->from);
        wedge = bsearch(&(Wedge){.from = wedge->from, .to = wedge->apex}, fan, count, sizeof *fan, by_edge);
        if (!wedge)
            return describe("an edge is open", fan->from);
        if ((wedge == fan) != (i + 1 == count))
            return describe("a vertex has more than one fan", fan->from);
    }
    return NULL;
}

typedef struct {
    SvVec3 corners[3];
    SvBounds bounds;
} Face;

static char *find_topology_fault(const Face *faces, size_t face_count)
{
    const size_t count = 3 * face_count;
    g_autofree Wedge *wedges = g_new(Wedge, count);
    for (size_t i = 0; i < count; i++) {
        const SvVec3 *corners = faces[i / 3].corners;
        wedges[i] = (Wedge){corners[i % 3], corners[(i + 1) % 3], corners[(i + 2) % 3]};
    }
    qsort(wedges, count, sizeof *wedges, by_edge);
    char *fault = NULL;
    for (size_t first = 0, end = 0; first < count && !fault; first = end) {
        while (end < count && sv_vec3_equal(wedges[end].from, wedges[first].from))
            end++;
        fault = find_fan_fault(wedges + first, end - first);
    }
    return fault;
}

static int by_least_corner(const void *a, const void *b)
{
    return compare_points(((const Face *)a)->bounds.min, ((const Face *)b)->bounds.min);
}

static char *find_crossing(Face *faces, size_t count)
{
    qsort(faces, count, sizeof *faces, by_least_corner);
    for (const Face *a = faces; a < faces + count; a++)
        for (const Face *b = a + 1; b < faces + count && b->bounds.min.x <= a->bounds.max.x; b++)
            if (a->bounds.min.y <= b->bounds.max.y && b->bounds.min.y <= a->bounds.max.y &&
                a->bounds.min.z <= b->bounds.max.z && b->bounds.min.z <= a->bounds.max.z &&
                (intrudes(a->corners, b->corners) || intrudes(b->corners, a->corners)))
                return describe("triangles cross", a->corners[0]);
    return NULL;
}

char *sv_test_find_mesh_fault(const SvMesh *mesh)
{
    if (mesh->triangle_count == 0)
        return NULL;
    g_autofree Face *faces = g_new(Face, mesh->triangle_count);
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        SvVec3 *corners = faces[i].corners;
        sv_triangle_gather(mesh->triangles[i], mesh->vertices, corners);
        faces[i].bounds =
            sv_bounds_add(sv_bounds_add((SvBounds){corners[0], corners[0]}, corners[1]), corners[2]);
        for (int k = 0; k < 9; k++)
            if ((float)corners[k / 3].at[k % 3] != corners[k / 3].at[k % 3])
                return describe("a coordinate is no float", corners[k / 3]);
        if (facing_axis(corners) < 0)
            return describe("a triangle is flat", corners[0]);
    }
    char *fault = find_topology_fault(faces, mesh->triangle_count);
    return fault ? fault : find_crossing(faces, mesh->triangle_count);
}
