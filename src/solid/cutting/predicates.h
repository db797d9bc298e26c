/* Which side of a plane a point is on, decided exactly, and never "on it".
 *
 * A site is a point of a grid, plus a random offset of less than 2^-110, so no four are coplanar. A point
 * where faces meet is kept as those faces, with an estimate and a bound on its error (Attene, "Indirect
 * predicates for geometric constructions", 2020). Doubles decide nearly every question, and GMP's integers
 * the rest. */
#pragma once

#include "geometry/mesh.h"
#include "solid/separation.h"

#define SV_SITE_GRID 0x1p-50
#define SV_SITE_OFFSET 0x1p-108 /* bounds the offset of a difference of sites */

typedef struct {
    SvVec3 at;
    uint64_t key; /* seeds its offset */
} SvSite;

static inline SvSite sv_site(SvVec3 near, uint64_t key)
{
    for (int axis = 0; axis < 3; axis++)
        near.at[axis] = rint(near.at[axis] / SV_SITE_GRID) * SV_SITE_GRID;
    return (SvSite){near, key};
}

/* Where a line meets a face. The line is an edge from vertex to vertex, or is where two more faces meet. */
typedef struct {
    SvVec3 at;
    double error; /* on each axis */
    uint32_t face, line[2];
    bool is_on_edge;
} SvPoint;

/* The plane through three sites. "Above" is where they run counter-clockwise. */
typedef struct {
    const SvSite *corners[3];
    SvVec3 normal;
    double normal_error, normal_size;
} SvWall;

/* Scratch space for one thread. It borrows the arrays. */
typedef struct SvExact SvExact;

SvExact *sv_exact_new(const SvSite *sites, const SvTriangle *faces);
void sv_exact_free(SvExact *exact);

/* The slow paths. */
bool sv_exact_is_site_above(SvExact *exact, const SvWall *wall, const SvSite *site);
bool sv_exact_is_point_above(SvExact *exact, const SvWall *wall, const SvPoint *point);
bool sv_exact_is_beyond(SvExact *exact, const SvPoint *point, int axis, double coordinate);

/* Makes the estimate as good as doubles allow. */
void sv_exact_refine(SvExact *exact, SvPoint *point);

static inline SvWall sv_wall(const SvSite *a, const SvSite *b, const SvSite *c)
{
    const SvVec3 u = sv_vec3_sub(b->at, a->at), v = sv_vec3_sub(c->at, a->at);
    const SvVec3 p = sv_vec3_abs(u), q = sv_vec3_abs(v), normal = sv_vec3_cross(u, v);
    const double products = MAX(p.y * q.z + p.z * q.y, MAX(p.z * q.x + p.x * q.z, p.x * q.y + p.y * q.x));
    const double error = 0x1p-50 * products + SV_SITE_OFFSET * (1 + p.x + p.y + p.z + q.x + q.y + q.z);
    return (SvWall){{a, b, c}, normal, error, sv_vec3_norm1(normal) + 3 * error};
}

static inline SvWall sv_wall_of_face(const SvSite *sites, SvTriangle face)
{
    return sv_wall(&sites[face.corner[0]], &sites[face.corner[1]], &sites[face.corner[2]]);
}

/* A height, times the length of the wall's normal. */
typedef struct {
    double value, error;
} SvHeight;

static inline SvHeight sv_wall_height(const SvWall *wall, SvVec3 at, double error)
{
    const SvVec3 way = sv_vec3_sub(at, wall->corners[0]->at);
    return (SvHeight){sv_vec3_dot(wall->normal, way),
                      wall->normal_error * sv_vec3_norm1(way) + wall->normal_size * (error + SV_SITE_OFFSET)};
}

static inline bool sv_height_is_sure(SvHeight height)
{
    return fabs(height.value) > height.error;
}

static inline bool sv_site_is_above(SvExact *exact, const SvWall *wall, const SvSite *site)
{
    const SvHeight height = sv_wall_height(wall, site->at, 0);
    return G_LIKELY(sv_height_is_sure(height)) ? height.value > 0 : sv_exact_is_site_above(exact, wall, site);
}

static inline bool sv_point_is_above(SvExact *exact, const SvWall *wall, const SvPoint *point)
{
    const SvHeight height = sv_wall_height(wall, point->at, point->error);
    return G_LIKELY(sv_height_is_sure(height)) ? height.value > 0
                                               : sv_exact_is_point_above(exact, wall, point);
}

/* `coordinate` lies half way between two of the grid's. */
static inline bool sv_point_is_beyond(SvExact *exact, const SvPoint *point, int axis, double coordinate)
{
    const double height = point->at.at[axis] - coordinate;
    return G_LIKELY(fabs(height) > point->error) ? height > 0
                                                 : sv_exact_is_beyond(exact, point, axis, coordinate);
}

/* Estimates where the wall cuts a line, from two of its points that lie on either side, each known to
 * `error`. */
void sv_point_estimate(SvPoint *point, const SvWall *wall, SvVec3 from, SvVec3 to, double error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvExact, sv_exact_free)
