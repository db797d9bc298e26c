/* The region that the magnet and the smoothing brush act on. Its radius is measured along the surface, so a
 * sheet that is near in space and far along the surface stays out of it. */
#pragma once

#include "geometry/deform/patch.h"

/* The axis that a mirror plane is normal to. The plane halves the box of the first mesh. */
typedef enum {
    SV_SYMMETRY_NONE,
    SV_SYMMETRY_X,
    SV_SYMMETRY_Y,
    SV_SYMMETRY_Z,
    SV_SYMMETRY_COUNT,
} SvSymmetry;

#define SV_MAX_BRUSH_CORE 0.9

typedef struct {
    double radius;
    double core; /* the share of the radius that feels the full force */
    SvSymmetry symmetry;
    bool refine; /* split triangles that are too large for the brush, or that it stretches */
} SvBrush;

/* The mirror image of a direction, and of a point in the plane through `centre`. */
SvVec3 sv_symmetry_direction(SvSymmetry symmetry, SvVec3 direction);
SvVec3 sv_symmetry_point(SvSymmetry symmetry, SvVec3 centre, SvVec3 point);

/* The rest position that one side of the brush has for `rest`: itself, or its mirror image. */
SvVec3 sv_brush_side(const SvBrush *brush, const SvDeformedMesh *deformed, int side, SvVec3 rest);

/* The uint32_t numbers of the triangles that can be reached from the `seeds` through those that are near,
 * breadth first. Refinement follows their order, so it is part of the format. */
typedef bool (*SvTriangleTest)(const SvVec3 corners[3], gconstpointer context);
GArray *sv_brush_flood(SvDeformedMesh *deformed, const GArray *seeds, SvTriangleTest is_near,
                       gconstpointer context);

/* The patch under a stroke through `count` rest positions, with the reach of its vertices. */
SvPatch *sv_brush_cut(const SvBrush *brush, SvDeformedMesh *deformed, const SvVec3 *stroke, size_t count);

/* The weight at a distance from the brush: level at the core, and at the rim level with no curvature. */
static inline double sv_brush_falloff(const SvBrush *brush, double reach)
{
    if (!(reach < brush->radius))
        return 0;
    const double share = (reach / brush->radius - brush->core) / (1 - brush->core);
    const double left = share > 0 ? MAX(0, 1 - share * share) : 1;
    return left * left * left;
}

/* How much a vertex feels each side of the brush. Returns their sum, which is at most 1. */
double sv_brush_weights(const SvBrush *brush, const SvPatchVertex *vertex, double weights[SV_BRUSH_SIDES]);

/* How fast the weight changes with distance where it has this value, and the value at which that is most. */
double sv_brush_slope(const SvBrush *brush, double weight);
#define SV_STEEPEST_WEIGHT 0.512

/* Appends to `segments` the ends (SvVec3) of short lines that run round the brush at `distance`. */
void sv_brush_outline(const SvPatch *patch, double distance, GArray *segments);
