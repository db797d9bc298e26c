#include "interaction/measuring/landmark.h"

#include "geometry/plane.h"
#include "geometry/surface/surface.h"
#include "interaction/handles.h"
#include "interaction/measuring/round-face.h"

enum {
    RAY_COUNT = 96,
    MOST_PLANES = 24,
    RIM_PLANES = 3, /* so many of the most often seen are tried for a rim */
};

/* In pixels. */
#define CORNER_REACH 11.0
#define EDGE_REACH 6.0
#define RIM_REACH 8.0
#define SEARCH_RADIUS 20.0
#define PROBE_STEP 0.01

#define FLAT_DEGREES 0.05
#define GOLDEN_ANGLE 2.399963229728653

typedef struct {
    SvCaster *caster;
    const SvCamera *camera;
    SvVec2 at;
    SvPlane planes[MOST_PLANES];
    int sightings[MOST_PLANES]; /* by how many rays */
    int plane_count;
    SvLandmark best;
    double least; /* the best one's distance on the screen */
} Search;

static void add_plane(Search *search, const SvBoundary *boundary)
{
    const double step = PROBE_STEP * sv_camera_pixel_size_near(search->camera, boundary->point);
    for (int i = 0; i < search->plane_count; i++)
        if (fabs(sv_vec3_dot(search->planes[i].normal, boundary->normal)) > 1 - 1e-9 &&
            fabs(sv_plane_height(search->planes[i], boundary->point)) < step) {
            search->sightings[i] += boundary->entering;
            return;
        }
    if (search->plane_count == MOST_PLANES)
        return;
    search->sightings[search->plane_count] = boundary->entering;
    search->planes[search->plane_count++] = sv_plane_through(boundary->point, boundary->normal);
}

/* Rays spiral out from the pointer. A corner on the silhouette needs the face by which they leave, too. */
static void gather_planes(Search *search)
{
    for (int i = 0; i < RAY_COUNT; i++) {
        const double radius = SEARCH_RADIUS * sqrt((double)i / RAY_COUNT);
        const SvRay ray = sv_camera_ray(search->camera, search->at.x + radius * cos(i * GOLDEN_ANGLE),
                                        search->at.y + radius * sin(i * GOLDEN_ANGLE));
        size_t count, first = 0;
        const SvBoundary *boundaries = sv_caster_boundaries(search->caster, &ray, &count);
        while (first < count && !(boundaries[first].entering && boundaries[first].distance > 0))
            first++;
        if (first + 1 >= count)
            continue;
        add_plane(search, &boundaries[first]);
        if (boundaries[first + 1].distance - boundaries[first].distance <
            4 * SEARCH_RADIUS * sv_camera_pixel_size_near(search->camera, boundaries[first].point))
            add_plane(search, &boundaries[first + 1]);
    }
}

static bool is_crease(SvPlane a, SvPlane b)
{
    return fabs(sv_vec3_dot(a.normal, b.normal)) < sv_cos_degrees(SV_CREASE_DEGREES);
}

/* Whether the solid about a point depends on the side of each of the first `count` planes. The columns of
 * `steps` cross one plane each, and stay in the others. */
static bool planes_meet(const Search *search, SvVec3 point, const SvAffine *steps, int count)
{
    const double step = PROBE_STEP * sv_camera_pixel_size_near(search->camera, point);
    bool inside[8];
    for (int cell = 0; cell < 1 << count; cell++) {
        SvVec3 probe = point;
        for (int i = 0; i < count; i++)
            probe = sv_vec3_add_scaled(probe, sv_affine_column(steps, i), cell >> i & 1 ? step : -step);
        inside[cell] = sv_caster_contains(search->caster, probe);
    }
    int deciding = 0;
    for (int cell = 0; cell < 1 << count; cell++)
        for (int i = 0; i < count; i++)
            deciding |= (inside[cell] != inside[cell ^ 1 << i]) << i;
    return deciding == (1 << count) - 1;
}

static bool is_visible(const Search *search, SvVec3 point, SvVec3 seen)
{
    const SvRay ray = sv_camera_ray(search->camera, seen.x, seen.y);
    SvBoundary first;
    return seen.z > 0 && (!sv_caster_pick(search->caster, &ray, &first) ||
                          first.distance > sv_vec3_distance(point, ray.origin) -
                                               sv_camera_pixel_size_near(search->camera, point));
}

/* Offers the point that three planes share. For an edge, the third only says where along it. A `handicap` of
 * some pixels lets a better kind of point win from further away. */
static void offer(Search *search, SvLandmarkKind kind, const SvPlane planes[3], double handicap)
{
    SvAffine heights, steps;
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++)
            heights.m[row][column] = planes[row].normal.at[column];
        heights.m[row][3] = -planes[row].offset;
    }
    if (fabs(sv_affine_determinant(&heights)) < 1e-3 || !sv_affine_invert(&heights, &steps))
        return;
    const SvVec3 point = sv_affine_column(&steps, 3);
    SvVec3 seen;
    if (!sv_camera_project(search->camera, point, &seen))
        return;
    const double distance = hypot(seen.x - search->at.x, seen.y - search->at.y);
    const bool corner = kind == SV_LANDMARK_CORNER;
    if (distance < (corner ? CORNER_REACH : EDGE_REACH) && distance + handicap < search->least &&
        is_visible(search, point, seen) && planes_meet(search, point, &steps, corner ? 3 : 2)) {
        search->least = distance + handicap;
        search->best = (SvLandmark){
            kind, point, .direction = sv_vec3_unit(sv_vec3_cross(planes[0].normal, planes[1].normal))};
    }
}

/* A vertex on the rim of a cylinder is a corner, though a lesser one than where three creases meet. */
static void offer_corner(Search *search, SvPlane a, SvPlane b, SvPlane c)
{
    const int creases = is_crease(a, b) + is_crease(b, c) + is_crease(c, a);
    if (creases > 0)
        offer(search, SV_LANDMARK_CORNER, (SvPlane[]){a, b, c}, creases == 3 ? 0 : CORNER_REACH);
}

static void offer_edge(Search *search, SvPlane a, SvPlane b)
{
    const SvRay ray = sv_camera_ray(search->camera, search->at.x, search->at.y);
    const SvVec3 along = sv_vec3_cross(a.normal, b.normal);
    const SvVec3 across =
        sv_vec3_unit(sv_vec3_add_scaled(along, ray.direction, -sv_vec3_dot(along, ray.direction)));
    if (is_crease(a, b))
        offer(search, SV_LANDMARK_EDGE, (SvPlane[]){a, b, sv_plane_through(ray.origin, across)},
              2 * CORNER_REACH);
}

static void take_circle(SvLandmark *landmark, const SvCircle *circle)
{
    landmark->kind = SV_LANDMARK_CIRCLE;
    landmark->point = circle->centre;
    landmark->direction = circle->axis;
    landmark->radius = circle->radius;
}

/* `seen` is the depth along the pointer's ray of the first surface. A rim that lies behind that is hidden. */
static bool find_rim_in(const Search *search, const SvScene *scene, SvPlane face, double seen,
                        SvCircle *circle)
{
    const SvRay ray = sv_camera_ray(search->camera, search->at.x, search->at.y);
    const double depth = -sv_plane_height(face, ray.origin) / sv_vec3_dot(face.normal, ray.direction);
    if (!(depth > 0) || !isfinite(depth))
        return false;
    const SvVec3 point = sv_vec3_add_scaled(ray.origin, ray.direction, depth);
    const double pixel = sv_camera_pixel_size_near(search->camera, point);
    return depth < seen + 2 * RIM_REACH * pixel &&
           sv_circle_of_rim(search->caster, scene, face, point, RIM_REACH * pixel, pixel, circle);
}

static bool find_rim(Search *search, const SvScene *scene, double seen, SvCircle *circle)
{
    for (int tried = 0; tried < MIN(RIM_PLANES, search->plane_count); tried++) {
        int most = 0;
        for (int i = 1; i < search->plane_count; i++)
            most = search->sightings[i] > search->sightings[most] ? i : most;
        if (search->sightings[most] > 0 && find_rim_in(search, scene, search->planes[most], seen, circle))
            return true;
        search->sightings[most] = 0;
    }
    return false;
}

/* A corner comes first, unless it is only one of those of a coarse circle. */
static bool yields_to(const Search *search, const SvCircle *circle)
{
    const SvVec3 spoke =
        sv_plane_nearest((SvPlane){circle->axis, 0}, sv_vec3_sub(search->best.point, circle->centre));
    return search->least >= CORNER_REACH || (circle->whole && sv_vec3_length(spoke) < 1.01 * circle->radius);
}

/* A flat face has no other near it that goes on from it smoothly. */
static bool is_flat(const Search *search, SvVec3 normal)
{
    for (int i = 0; i < search->plane_count; i++) {
        const double cosine = sv_vec3_dot(search->planes[i].normal, normal);
        if (cosine > sv_cos_degrees(SV_CREASE_DEGREES) && cosine < sv_cos_degrees(FLAT_DEGREES))
            return false;
    }
    return true;
}

static SvLandmark point_on(SvCaster *caster, const SvBoundary *surface)
{
    SvLandmark landmark = {SV_LANDMARK_POINT, surface->point, .direction = surface->normal};
    size_t count, entry = 0;
    const SvBoundary *boundaries =
        sv_caster_boundaries(caster, &(SvRay){surface->point, sv_vec3_scale(surface->normal, -1)}, &count);
    for (size_t i = 2; i < count; i += 2)
        entry = fabs(boundaries[i].distance) < fabs(boundaries[entry].distance) ? i : entry;

    /* What ends at a section's cap is no wall. */
    landmark.has_wall =
        entry + 1 < count && surface->leaf != SV_NO_INDEX && boundaries[entry + 1].leaf != SV_NO_INDEX;
    if (landmark.has_wall) {
        landmark.wall[0] = surface->point;
        landmark.wall[1] = boundaries[entry + 1].point;
    }
    return landmark;
}

bool sv_landmark_find_point(SvCaster *caster, const SvCamera *camera, SvVec2 at, SvLandmark *landmark)
{
    const SvRay ray = sv_camera_ray(camera, at.x, at.y);
    SvBoundary surface;
    if (!sv_caster_pick(caster, &ray, &surface))
        return false;
    *landmark = point_on(caster, &surface);
    return true;
}

static void find_corner_or_edge(Search *search)
{
    for (int i = 0; i < search->plane_count; i++)
        for (int j = i + 1; j < search->plane_count; j++) {
            for (int k = j + 1; k < search->plane_count; k++)
                offer_corner(search, search->planes[i], search->planes[j], search->planes[k]);
            offer_edge(search, search->planes[i], search->planes[j]);
        }
}

bool sv_landmark_find(SvCaster *caster, const SvScene *scene, const SvCamera *camera, SvVec2 at,
                      SvLandmark *landmark)
{
    Search search = {caster, camera, at, .least = INFINITY};
    gather_planes(&search);
    find_corner_or_edge(&search);

    const SvRay ray = sv_camera_ray(camera, at.x, at.y);
    SvBoundary surface;
    SvCircle circle;
    const bool on_surface = sv_caster_pick(caster, &ray, &surface);
    *landmark = search.best;
    if (find_rim(&search, scene, on_surface ? surface.distance : INFINITY, &circle) &&
        yields_to(&search, &circle)) {
        take_circle(landmark, &circle);
        return true;
    }
    if (isfinite(search.least))
        return true;
    if (!on_surface)
        return false;

    *landmark = point_on(caster, &surface);
    if (sv_circle_of_wall(caster, scene, &surface, sv_camera_pixel_size_near(camera, surface.point), &circle))
        take_circle(landmark, &circle);
    else if (is_flat(&search, surface.normal))
        landmark->kind = SV_LANDMARK_FACE;
    return true;
}
