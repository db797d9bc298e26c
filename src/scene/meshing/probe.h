/* Asks a scene about its surface, one ray at a time. Each thread needs its own probe. */
#pragma once

#include "scene/ray.h"

/* The surface about one of its points. */
typedef struct {
    SvVec3 point, normal; /* the normal is of unit length, out of the solid */
    uint32_t colour;      /* 0xRRGGBBAA */
} SvFacet;

typedef struct {
    const SvScene *scene;
    SvCaster *caster;
} SvProbe;

SvFacet sv_probe_facet(const SvProbe *probe, const SvBoundary *boundary);

/* Of the places within `region` where the ray's line leaves the solid, the nearest to its origin. */
bool sv_probe_exit(const SvProbe *probe, const SvRay *ray, SvBounds region, SvFacet *facet);

static inline double sv_facet_height(const SvFacet *facet, SvVec3 point)
{
    return sv_vec3_dot(facet->normal, sv_vec3_sub(point, facet->point));
}

static inline bool sv_region_holds(SvBounds region, SvVec3 point)
{
    return sv_vec3_equal(sv_vec3_min(sv_vec3_max(point, region.min), region.max), point);
}
