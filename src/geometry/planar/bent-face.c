/* Lawson's flips. With so few triangles, neighbours are found by trying all. */
#include "geometry/planar/bent-face.h"

#include "geometry/planar/triangulate.h"
#include "geometry/planar/vec2.h"

enum {
    MOST_CORNERS = 64
};

/* Along an axis, from the side on which the face runs counter-clockwise. */
typedef struct {
    int axis;
    double sense;
} View;

static int largest_axis(SvVec3 vector)
{
    const SvVec3 size = sv_vec3_abs(vector);
    return size.x > size.y && size.x > size.z ? 0 : size.y > size.z ? 1 : 2;
}

static SvVec2 seen(const SvMesh *mesh, View view, uint32_t vertex)
{
    const SvVec3 point = mesh->vertices[vertex];
    return (SvVec2){point.at[(view.axis + 1) % 3], view.sense * point.at[(view.axis + 2) % 3]};
}

/* Whether the angles at `b` and `d` sum to more than 180 degrees, in a convex quadrilateral. */
static bool prefers_other_diagonal(SvVec2 a, SvVec2 b, SvVec2 c, SvVec2 d)
{
    const double first = sv_vec2_turn(c, d, a) * sv_vec2_dot(sv_vec2_sub(a, b), sv_vec2_sub(c, b));
    const double second = sv_vec2_turn(a, b, c) * sv_vec2_dot(sv_vec2_sub(a, d), sv_vec2_sub(c, d));
    const double scale = sv_vec2_turn(a, b, c) * sv_vec2_turn(c, d, a);
    return first + second < -1e-9 * fabs(scale) && sv_vec2_turn(d, a, b) > 0 && sv_vec2_turn(b, c, d) > 0;
}

static bool flip_between(const SvMesh *mesh, View view, SvTriangle *one, SvTriangle *other)
{
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            const uint32_t a = one->corner[i], b = one->corner[(i + 1) % 3], c = one->corner[(i + 2) % 3];
            const uint32_t d = other->corner[(j + 2) % 3];
            if (other->corner[j] != a || other->corner[(j + 1) % 3] != c ||
                !prefers_other_diagonal(seen(mesh, view, a), seen(mesh, view, b), seen(mesh, view, c),
                                        seen(mesh, view, d)))
                continue;
            *one = (SvTriangle){{d, a, b}};
            *other = (SvTriangle){{b, c, d}};
            return true;
        }
    return false;
}

static bool is_flat(const SvMesh *mesh, const uint32_t *corners, size_t count, SvVec3 normal)
{
    const double tolerance = 1e-9 * pow(sv_vec3_length(normal), 1.5);
    for (size_t i = 1; i < count; i++)
        if (fabs(sv_vec3_dot(normal, sv_vec3_sub(mesh->vertices[corners[i]], mesh->vertices[corners[0]]))) >
            tolerance)
            return false;
    return true;
}

/* That of the largest triangle on the two corners that are furthest apart along an axis. */
static SvVec3 widest_normal(const SvMesh *mesh, const uint32_t *corners, size_t count)
{
    SvBounds bounds = sv_bounds_empty();
    for (size_t i = 0; i < count; i++)
        bounds = sv_bounds_add(bounds, mesh->vertices[corners[i]]);
    const int axis = largest_axis(sv_bounds_size(bounds));
    SvVec3 low = bounds.max, high = bounds.min, widest = {0};
    for (size_t i = 0; i < count; i++) {
        const SvVec3 point = mesh->vertices[corners[i]];
        low = point.at[axis] < low.at[axis] ? point : low;
        high = point.at[axis] > high.at[axis] ? point : high;
    }
    for (size_t i = 0; i < count; i++) {
        const SvVec3 normal =
            sv_vec3_cross(sv_vec3_sub(low, high), sv_vec3_sub(mesh->vertices[corners[i]], high));
        widest = sv_vec3_length(normal) > sv_vec3_length(widest) ? normal : widest;
    }
    return widest;
}

void sv_mesh_add_bent_face(SvMesh *mesh, const uint32_t *corners, size_t count)
{
    const size_t first = mesh->triangle_count;
    sv_mesh_add_face(mesh, corners, count);
    if (count < 4 || count > MOST_CORNERS)
        return;
    SvVec3 normal = {0};
    for (size_t i = first; i < mesh->triangle_count; i++)
        normal = sv_vec3_add(normal, sv_mesh_triangle_normal(mesh, i));
    const int axis = largest_axis(widest_normal(mesh, corners, count));
    const View view = {axis, copysign(1, normal.at[axis])};
    bool has_flipped = !is_flat(mesh, corners, count, normal);
    for (size_t round = 0; has_flipped && round < count; round++) {
        has_flipped = false;
        for (size_t i = first; i < mesh->triangle_count; i++)
            for (size_t j = i + 1; j < mesh->triangle_count; j++)
                has_flipped |= flip_between(mesh, view, &mesh->triangles[i], &mesh->triangles[j]);
    }
}
