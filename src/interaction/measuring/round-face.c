#include "interaction/measuring/round-face.h"

enum {
    MOST_CORNERS = 400,
    LEAST_CORNERS = 5, /* any three lie on a circle, and so do those of a rectangle */
    LEAST_ROUND_SIDES =
        7, /* with fewer it is a nut or the like, whose faces matter, but for the rim of a hole */
    MOST_STEPS = 3 * MOST_CORNERS,
    RIM_RAYS = 6,
};

/* In units of the detail. */
#define STRIDE 0.02
#define RIM_DEPTH 0.05

/* In degrees. A pentagon is the coarsest circle, and a part of a circle must be finer to be told from a
 * bevel. */
#define LEAST_TURN 0.05
#define MOST_TURN 73.0
#define MOST_ARC_TURN 31.0
#define LEAST_ARC 40.0

/* How far a corner may be from the circle, as a share of the radius. */
#define ROUNDNESS 1e-3
#define ARC_ROUNDNESS 2e-5

#define COARSEST_GRID 1e-3 /* in millimetres: some programs round their vertices to this */

#define LONGEST_FACET 3 /* times the one before */
#define MOST_SLANT 1e-3 /* of a cylinder's facets */

typedef struct {
    SvCaster *caster;
    const SvScene *scene;
    SvPlane cut;
    SvPlane level; /* parallel to the cut. Corners slide to it along their creases, which matters on a cone */
    double stride;

    SvVec3 corners[MOST_CORNERS]; /* in order along the wall */
    int count;
    bool closed;
    double sharpest; /* the least cosine of a turn */
    double slant;    /* the greatest sine by which a facet leans out of the cut's normal */
} Walk;

static void get_corners(const SvScene *scene, const SvBoundary *boundary, SvVec3 corners[3])
{
    const SvLeaf *leaf = &scene->leaves[boundary->leaf];
    sv_triangle_gather(leaf->surface->triangles[boundary->triangle], leaf->surface->vertices, corners);
    for (int i = 0; i < 3; i++)
        corners[i] = sv_affine_point(&leaf->to_world, corners[i]);
}

static SvVec3 flattened(const Walk *walk, SvVec3 direction)
{
    return sv_vec3_unit(sv_plane_nearest((SvPlane){walk->cut.normal, 0}, direction));
}

/* The wall close to a point of the cut. `outward` is about its normal. */
static bool touch(const Walk *walk, SvVec3 point, SvVec3 outward, SvBoundary *wall)
{
    const double height = 4 * walk->stride;
    const SvRay ray = {sv_vec3_add_scaled(point, outward, height), sv_vec3_scale(outward, -1)};
    return sv_caster_pick(walk->caster, &ray, wall) && wall->distance < 2 * height &&
           wall->leaf != SV_NO_INDEX;
}

/* Where the cut leaves the wall's triangle. */
static SvVec3 triangle_end(const Walk *walk, const SvBoundary *wall, SvVec3 onward)
{
    SvVec3 corners[3], end = wall->point;
    get_corners(walk->scene, wall, corners);
    for (int i = 0; i < 3; i++) {
        const double from = sv_plane_height(walk->cut, corners[i]),
                     to = sv_plane_height(walk->cut, corners[(i + 1) % 3]);
        if ((from < 0) == (to < 0))
            continue;
        const SvVec3 crossing = sv_vec3_mix(corners[i], corners[(i + 1) % 3], from / (from - to));
        if (sv_vec3_dot(sv_vec3_sub(crossing, end), onward) > 0)
            end = crossing;
    }
    return end;
}

/* The corner between two facets, which is at most a stride onward from `end`. */
static SvVec3 corner_between(const Walk *walk, const SvBoundary *wall, const SvBoundary *next, SvVec3 end,
                             SvVec3 onward)
{
    const double gap =
        sv_vec3_dot(next->normal, sv_vec3_sub(next->point, end)) / sv_vec3_dot(next->normal, onward);
    const SvVec3 corner = sv_vec3_add_scaled(end, onward, fmin(fmax(gap, 0), walk->stride));
    const SvVec3 crease = sv_vec3_cross(wall->normal, next->normal);
    return sv_vec3_add_scaled(
        corner, crease, -sv_plane_height(walk->level, corner) / sv_vec3_dot(crease, walk->level.normal));
}

static bool lies_on(const Walk *walk, const SvCircle *circle, double tolerance)
{
    for (int i = 0; i < walk->count; i++)
        if (!(fabs(sv_vec3_distance(walk->corners[i], circle->centre) - circle->radius) < tolerance))
            return false;
    return true;
}

/* By least squares on x² + y² = 2 a x + 2 b y + c (Kåsa, 1976). Fails unless every corner is close to it. */
static bool fit_circle(const Walk *walk, SvCircle *circle)
{
    const SvVec3 across = sv_vec3_perpendicular(walk->cut.normal),
                 up = sv_vec3_cross(walk->cut.normal, across);
    SvAffine equations = {0}, inverse;
    for (int i = 0; i < walk->count; i++) {
        const SvVec3 offset = sv_vec3_sub(walk->corners[i], walk->corners[0]);
        const double x = sv_vec3_dot(offset, across), y = sv_vec3_dot(offset, up);
        const double terms[4] = {2 * x, 2 * y, 1, -(x * x + y * y)};
        for (int row = 0; row < 3; row++)
            for (int column = 0; column < 4; column++)
                equations.m[row][column] += terms[row] * terms[column];
    }
    if (!sv_affine_invert(&equations, &inverse))
        return false;
    const SvVec3 root = sv_affine_column(&inverse, 3);
    circle->centre = sv_vec3_add_scaled(sv_vec3_add_scaled(walk->corners[0], across, root.x), up, root.y);
    circle->axis = walk->cut.normal;
    circle->radius = sqrt(root.z + root.x * root.x + root.y * root.y);
    return lies_on(walk, circle, ROUNDNESS * circle->radius);
}

/* The flat that leaves an arc is told by its length: with its far end, a fine arc might still fit a circle.
 */
static bool add_corner(Walk *walk, SvVec3 corner)
{
    const int count = walk->count;
    walk->closed = count >= 3 && sv_vec3_distance(corner, walk->corners[0]) < 2 * walk->stride;
    if (walk->closed || count == MOST_CORNERS)
        return false;
    if (count >= 2 &&
        sv_vec3_distance(corner, walk->corners[count - 1]) >
            LONGEST_FACET * sv_vec3_distance(walk->corners[count - 2], walk->corners[count - 1]))
        return false;
    walk->corners[walk->count++] = corner;
    if (walk->count <= 3 || fit_circle(walk, &(SvCircle){0}))
        return true;
    walk->count--;
    return false;
}

/* `way` is 1 or -1. */
static void walk_from(Walk *walk, SvBoundary wall, int way)
{
    for (int step = 0; step < MOST_STEPS; step++) {
        const SvVec3 outward = flattened(walk, wall.normal);
        const SvVec3 onward = sv_vec3_scale(sv_vec3_cross(walk->cut.normal, outward), way);
        const SvVec3 end = triangle_end(walk, &wall, onward);
        SvBoundary next;
        if (!touch(walk, sv_vec3_add_scaled(end, onward, walk->stride), outward, &next))
            return;
        const double cosine = sv_vec3_dot(outward, flattened(walk, next.normal));
        if (cosine < sv_cos_degrees(MOST_TURN))
            return;
        if (cosine < sv_cos_degrees(LEAST_TURN)) {
            if (!add_corner(walk, corner_between(walk, &wall, &next, end, onward)))
                return;
            walk->sharpest = fmin(walk->sharpest, cosine);
            walk->slant = fmax(walk->slant, fabs(sv_vec3_dot(wall.normal, walk->cut.normal)));
        }
        wall = next;
    }
}

static void turn_back(Walk *walk)
{
    for (int i = 0, j = walk->count - 1; i < j; i++, j--) {
        const SvVec3 corner = walk->corners[i];
        walk->corners[i] = walk->corners[j];
        walk->corners[j] = corner;
    }
}

static bool is_fine_arc(const Walk *walk, const SvCircle *circle)
{
    double length = 0;
    for (int i = 1; i < walk->count; i++)
        length += sv_vec3_distance(walk->corners[i - 1], walk->corners[i]);
    return walk->sharpest > sv_cos_degrees(MOST_ARC_TURN) && length > circle->radius * LEAST_ARC * G_PI / 180;
}

/* A short piece of any curve is nearly an arc, so that is allowed little more than the rounding of its
 * numbers. */
static bool is_round(const Walk *walk, const SvBoundary *wall, const SvCircle *circle)
{
    const double rounding =
        2 * sv_vec3_length(walk->scene->leaves[wall->leaf].error) + ARC_ROUNDNESS * circle->radius;
    if (!walk->closed)
        return lies_on(walk, circle, rounding) && is_fine_arc(walk, circle);
    const bool is_hole = sv_vec3_dot(wall->normal, sv_vec3_sub(circle->centre, wall->point)) > 0;
    const bool is_rim = walk->cut.offset != walk->level.offset;
    return lies_on(walk, circle, rounding + COARSEST_GRID) &&
           (walk->count >= LEAST_ROUND_SIDES || (is_hole && is_rim));
}

/* Which way it sets out matters at the end of an arc, so both are tried. */
static bool trace_circle(Walk *walk, const SvBoundary *wall, SvCircle *circle)
{
    for (int way = -1; way <= 1; way += 2) {
        walk->count = 0;
        walk->closed = false;
        walk->sharpest = 1;
        walk->slant = 0;
        walk_from(walk, *wall, way);
        const int ahead = walk->count;
        if (!walk->closed) {
            turn_back(walk);
            walk_from(walk, *wall, -way);
            if (ahead == 0 || walk->count == ahead)
                continue; /* the wall only leads up to the arc */
        }
        circle->whole = walk->closed;
        if (walk->count >= LEAST_CORNERS && fit_circle(walk, circle) && is_round(walk, wall, circle))
            return true;
    }
    return false;
}

/* A facet of a cylinder has an edge along the axis. */
bool sv_circle_of_wall(SvCaster *caster, const SvScene *scene, const SvBoundary *wall, double detail,
                       SvCircle *circle)
{
    if (wall->leaf == SV_NO_INDEX)
        return false;
    SvVec3 corners[3];
    get_corners(scene, wall, corners);
    for (int i = 0; i < 3; i++) {
        const SvPlane cut =
            sv_plane_through(wall->point, sv_vec3_unit(sv_vec3_sub(corners[i], corners[(i + 1) % 3])));
        Walk walk = {caster, scene, cut, cut, .stride = STRIDE * detail};
        if (trace_circle(&walk, wall, circle) && walk.slant < MOST_SLANT)
            return true;
    }
    return false;
}

/* The nearest wall that some lines through a point of the cut meet. */
static bool find_wall(const Walk *walk, SvVec3 point, SvBoundary *wall)
{
    const SvVec3 across = sv_vec3_perpendicular(walk->cut.normal),
                 up = sv_vec3_cross(walk->cut.normal, across);
    SvBoundary nearest = {.distance = INFINITY};
    for (int i = 0; i < RIM_RAYS; i++) {
        const double angle = (i + 0.37) * G_PI / RIM_RAYS; /* off the round angles, where corners are */
        const SvRay ray = {point, sv_vec3_add_scaled(sv_vec3_scale(across, cos(angle)), up, sin(angle))};
        size_t count;
        const SvBoundary *boundaries = sv_caster_boundaries(walk->caster, &ray, &count);
        for (size_t j = 0; j < count; j++)
            if (fabs(boundaries[j].distance) < fabs(nearest.distance))
                nearest = boundaries[j];
    }
    return isfinite(nearest.distance) && touch(walk, nearest.point, flattened(walk, nearest.normal), wall);
}

/* A wall goes down from the face, or stands on it. */
bool sv_circle_of_rim(SvCaster *caster, const SvScene *scene, SvPlane face, SvVec3 point, double reach,
                      double detail, SvCircle *circle)
{
    for (int side = -1; side <= 1; side += 2) {
        const SvPlane cut = {face.normal, face.offset + side * RIM_DEPTH * detail};
        Walk walk = {caster, scene, cut, face, .stride = STRIDE * detail};
        const SvVec3 start = sv_plane_nearest(cut, point);
        SvBoundary wall;
        if (!find_wall(&walk, start, &wall))
            continue;
        const bool near = sv_vec3_distance(wall.point, start) < reach;
        const bool sunken = side < 0 && sv_vec3_dot(wall.normal, sv_vec3_sub(start, wall.point)) > 0;
        if ((near || sunken) && trace_circle(&walk, &wall, circle) &&
            (near || (walk.closed && sv_vec3_distance(circle->centre, point) < circle->radius)))
            return true;
    }
    return false;
}
