/* Labels, and extruded and revolved sketches: leaves that hold both a flat shape and how it becomes a solid.
 *
 * The flat shape lies in the leaf's XY plane. The solid is what an extrusion or a revolution with the leaf's
 * fields makes of a moved copy of it, put back in place. Evaluation and the .scad writer both build it so. */
#pragma once

#include "base/cache.h"
#include "base/progress.h"
#include "model/node.h"

typedef struct {
    SvRegion
        *region; /* resolved; for an extrusion about the origin, and for a revolution right of the Y axis */
    SvAffine placing; /* from the extrusion's or the revolution's space to the leaf's */
    const char *flaw; /* as sv_profile_flaw() */
} SvSweptShape;

/* It also takes a flat sketch, whose region is not moved. Fails when cancelled, past a limit, and for an
 * outline that crosses the axis of its revolution. */
bool sv_swept_shape_init(SvSweptShape *swept, const SvNode *node, SvCache *cache, const SvProgress *progress,
                         GError **error);
void sv_swept_shape_clear(SvSweptShape *swept);

static inline bool sv_kind_is_sketch(SvNodeKind kind)
{
    return kind == SV_NODE_SKETCH || kind == SV_NODE_EXTRUDED_SKETCH || kind == SV_NODE_REVOLVED_SKETCH;
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvSweptShape, sv_swept_shape_clear)
