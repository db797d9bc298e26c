/* Finds the circle that a faceted wall stands for: that of a hole, a boss or a rounded corner.
 *
 * It cuts the wall with a plane, and walks along the cut from facet to facet, with a short ray just past the
 * end of each. The corners that it passes lie on the circle that was meant, so the diameter is the nominal
 * one however coarse the facets are. It asks only the caster, and so serves meshes as it does primitives. */
#pragma once

#include "geometry/plane.h"
#include "scene/ray.h"

typedef struct {
    SvVec3 centre, axis; /* the axis is of unit length */
    double radius;
    bool whole; /* the wall goes all the way round */
} SvCircle;

/* `detail` is the size of the smallest thing that matters, such as a pixel.
 *
 * The circle through a point from sv_caster_pick(), if the wall there is part of a cylinder. */
bool sv_circle_of_wall(SvCaster *caster, const SvScene *scene, const SvBoundary *wall, double detail,
                       SvCircle *circle);

/* A circular edge of a flat face: the hole that `point` is in, or else a rim within `reach` of it. */
bool sv_circle_of_rim(SvCaster *caster, const SvScene *scene, SvPlane face, SvVec3 point, double reach,
                      double detail, SvCircle *circle);
