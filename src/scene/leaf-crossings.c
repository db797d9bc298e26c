#include "scene/leaf-crossings.h"

#include "geometry/plane.h"
#include "geometry/surface/polytope.h"

/* With more faces than this, the tree of segments is quicker than clipping by each. */
enum {
    MOST_CLIPPED_FACES = 160
};

/* Covers the rounding of a segment's sphere, as a share of the surface's size. */
#define SPHERE_MARGIN 1e-6

typedef struct {
    const SvTarget *target;
    const SvRay *line;
    SvCrossings *crossings;
    SvVec3 origin, direction; /* in the target's space; a step along it is a unit of the world */
} Cast;

/* Looks along the line, which is at the origin of the plane that `across` and `up` span. */
typedef struct {
    SvVec3 across, up;
    SvVec2 offset;
} Sight;

double sv_leaf_rounded_tolerance(const SvLeaf *leaf)
{
    const SvBounds bounds = leaf->surface->bounds;
    const SvVec3 reach =
        sv_affine_extent(&leaf->to_world, sv_vec3_max(sv_vec3_abs(bounds.min), sv_vec3_abs(bounds.max)));
    const double size = sv_vec3_length(reach) + sv_vec3_length(sv_affine_column(&leaf->to_world, 3));
    return leaf->tolerance + SV_DOUBLE_TOLERANCE * size;
}

SvTarget sv_target_new(const SvScene *scene, uint32_t leaf)
{
    SvTarget target = {.leaf = &scene->leaves[leaf], .index = leaf};
    target.tolerance = sv_leaf_rounded_tolerance(target.leaf);
    sv_affine_invert(&target.leaf->to_world, &target.to_leaf);
    for (int axis = 0; axis < 3; axis++)
        target.to_leaf.m[axis][3] -= sv_bounds_centre(target.leaf->surface->bounds).at[axis];
    return target;
}

static void add_crossing(const Cast *cast, double distance, SvVec3 own_normal, uint32_t triangle, int sign)
{
    const SvTarget *target = cast->target;
    const SvVec3 normal = sv_vec3_unit(sv_affine_normal(&target->to_leaf, own_normal));
    const double tolerance = sv_vec3_dot(sv_vec3_abs(normal), target->leaf->error) + target->tolerance +
                             SV_DOUBLE_TOLERANCE * fabs(distance);
    const double facing = fabs(sv_vec3_dot(normal, cast->line->direction));
    const double slack = tolerance / MAX(facing, 1e-9);
    sv_crossings_add(cast->crossings,
                     (SvCrossing){distance, slack, normal, target->index, triangle, sign, 0});
}

static void cross_polytope(const Cast *cast, const SvPolytope *polytope)
{
    const SvPolytopeFace *front = NULL, *back = NULL;
    double enter = -INFINITY, leave = INFINITY;
    for (size_t i = 0; i < polytope->face_count; i++) {
        const SvPolytopeFace *face = &polytope->faces[i];
        const double facing = sv_vec3_dot(face->normal, cast->direction);
        const double depth = face->offset - sv_vec3_dot(face->normal, cast->origin);
        if (facing < 0 && depth < enter * facing) {
            enter = depth / facing;
            front = face;
        } else if (facing > 0 && depth < leave * facing) {
            leave = depth / facing;
            back = face;
        } else if (facing == 0 && depth < 0) {
            return;
        }
        if (enter >= leave)
            return;
    }
    if (front && back) {
        add_crossing(cast, enter, front->normal, front->triangle, 1);
        add_crossing(cast, leave, back->normal, back->triangle, -1);
    }
}

/* Which way the edge from a to b passes the origin: the exact sign of their cross product. A tie is broken as
 * if the origin were at (e, e * e) for a tiny e, so only an edge of no length gives 0. */
static int side_of_edge(SvVec2 a, SvVec2 b)
{
    const double left = a.x * b.y, right = a.y * b.x;
    double turn = left - right;
    if (G_UNLIKELY(turn == 0)) {
        turn = fma(a.x, b.y, -left) - fma(a.y, b.x, -right);
        if (turn == 0)
            turn = a.y != b.y ? a.y - b.y : b.x - a.x;
    }
    return (turn > 0) - (turn < 0);
}

static inline SvVec2 see(const Sight *sight, SvVec3 point)
{
    return (SvVec2){sv_vec3_dot(point, sight->across) - sight->offset.x,
                    sv_vec3_dot(point, sight->up) - sight->offset.y};
}

static Sight sight_along(SvVec3 origin, SvVec3 direction)
{
    Sight sight = {.across = sv_vec3_perpendicular(direction)};
    sight.up = sv_vec3_cross(sv_vec3_unit(direction), sight.across);
    sight.offset = see(&sight, origin);
    return sight;
}

static inline double turn_of(SvVec2 a, SvVec2 b)
{
    return a.x * b.y - a.y * b.x;
}

/* The point is blended from the corners, so it lies in the triangle even when that is seen edge on. */
static void settle_triangle(const Cast *cast, const SvVec2 seen[3], uint32_t triangle)
{
    const int side = side_of_edge(seen[0], seen[1]);
    if (side == 0 || side != side_of_edge(seen[1], seen[2]) || side != side_of_edge(seen[2], seen[0]))
        return;

    const SvSurface *surface = cast->target->leaf->surface;
    SvVec3 corners[3], point = {0};
    double total = 0;
    for (int i = 0; i < 3; i++) {
        const double weight = fabs(turn_of(seen[(i + 1) % 3], seen[(i + 2) % 3])) + 1e-200;
        corners[i] = sv_vec3_sub(surface->vertices[surface->triangles[triangle].corner[i]],
                                 sv_bounds_centre(surface->bounds));
        point = sv_vec3_add_scaled(point, corners[i], weight);
        total += weight;
    }
    const SvVec3 way = sv_vec3_sub(sv_vec3_scale(point, 1 / total), cast->origin);
    const double distance = sv_vec3_dot(way, cast->direction) / sv_vec3_dot(cast->direction, cast->direction);
    const SvVec3 normal =
        sv_vec3_cross(sv_vec3_sub(corners[1], corners[0]), sv_vec3_sub(corners[2], corners[0]));
    add_crossing(cast, distance, normal, triangle, -side);
}

/* Rounding may turn a cross product to zero but never reverses it, so two of opposite signs are a sure miss.
 * That is nearly every triangle, and costs one branch. */
static void cross_triangles(const Cast *cast, const Sight *sight, const SvSegment *segment)
{
    const SvSurface *surface = cast->target->leaf->surface;
    for (uint32_t triangle = segment->first; triangle < segment->first + segment->count; triangle++) {
        const uint32_t *corner = surface->triangles[triangle].corner;
        const SvVec2 a = see(sight, surface->vertices[corner[0]]),
                     b = see(sight, surface->vertices[corner[1]]),
                     c = see(sight, surface->vertices[corner[2]]);
        const double ab = turn_of(a, b), bc = turn_of(b, c), ca = turn_of(c, a);
        if (MIN(ab, MIN(bc, ca)) * MAX(ab, MAX(bc, ca)) >= 0)
            settle_triangle(cast, (SvVec2[]){a, b, c}, triangle);
    }
}

static void cross_segments(const Cast *cast, const SvSurface *surface)
{
    const Sight sight = sight_along(cast->origin, cast->direction);
    /* Spheres are measured from the centre of the surface, and vertices from its origin. */
    const Sight vertex_sight =
        sight_along(sv_vec3_add(cast->origin, sv_bounds_centre(surface->bounds)), cast->direction);
    const double margin = SPHERE_MARGIN * sv_bounds_diagonal(surface->bounds);
    for (size_t i = 0; i < surface->segment_count;) {
        const SvSegment *segment = &surface->segments[i];
        const SvVec2 seen = see(&sight, sv_vec3(segment->centre[0], segment->centre[1], segment->centre[2]));
        const double radius = segment->radius + margin;
        if (seen.x * seen.x + seen.y * seen.y > radius * radius) {
            i = segment->end;
            continue;
        }
        if (!sv_segment_has_children(segment))
            cross_triangles(cast, &vertex_sight, segment);
        i++;
    }
}

void sv_target_cross(const SvTarget *target, const SvRay *line, bool exact_triangles, SvCrossings *crossings)
{
    const Cast cast = {target, line, crossings, sv_affine_point(&target->to_leaf, line->origin),
                       sv_affine_direction(&target->to_leaf, line->direction)};
    const SvSurface *surface = target->leaf->surface;
    if (!exact_triangles && surface->polytope && surface->polytope->face_count <= MOST_CLIPPED_FACES)
        cross_polytope(&cast, surface->polytope);
    else
        cross_segments(&cast, surface);
}
