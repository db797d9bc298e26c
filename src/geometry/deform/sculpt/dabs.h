/* A stroke as a row of dabs. They are evenly spaced along it, so a mark is the same however fast it was made,
 * and however many points were recorded. */
#pragma once

#include "geometry/deform/brush.h"

typedef struct {
    SvVec3 centre;
    double pressure;
    double share; /* of the work: less than 1 where its mirror image overlaps it */
} SvDab;

/* One of the stroke's own points. The dabs from `first_dab` on lie between it and the next. */
typedef struct {
    SvVec3 rest, position;
    uint32_t triangle; /* of the deformed mesh */
    size_t first_dab;
} SvStrokePoint;

typedef struct {
    GArray *points; /* SvStrokePoint */
    GArray *dabs;   /* SvDab; at least one */
    double spacing;
} SvDabRow;

/* A stroke, and its mirror image if the brush has one. */
typedef struct {
    SvDabRow rows[SV_BRUSH_SIDES];
    int row_count;
} SvDabs;

/* `rests` holds at least one SvVec3. `pressures` holds a double for each, or is NULL for full pressure. */
SvDabs sv_dabs_new(const SvBrush *brush, SvDeformedMesh *deformed, const GArray *rests,
                   const GArray *pressures);
void sv_dabs_clear(SvDabs *dabs);

/* The patch under the dabs, refined if the brush asks for that. Along the middle of the stroke, edges are at
 * most `finest_edge` radii long. */
SvPatch *sv_dabs_cut(const SvDabs *dabs, const SvBrush *brush, SvDeformedMesh *deformed, double finest_edge);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvDabs, sv_dabs_clear)
