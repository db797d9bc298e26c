/* What one step does to a deformed mesh: a patch, and where its vertices are at each moment of the step. */
#pragma once

#include "geometry/deform/brush.h"
#include "geometry/deform/pull.h"
#include "geometry/deform/warp.h"

typedef enum {
    SV_FIELD_NONE, /* vertices only drift */
    SV_FIELD_MAGNET,
    SV_FIELD_WARP,
} SvFieldKind;

/* A field moves vertices along curves, so that half of a half turn is a quarter turn and not a collapse. */
typedef struct {
    SvPatch *patch; /* owned */
    SvFieldKind field;
    SvBrush brush;
    SvPull pulls[SV_BRUSH_SIDES];
    SvWarp warp;
    bool erases_facets; /* it smooths them away, so shading must cease to make up for them */
    bool paints_mask;   /* nothing moves, and the patch has the new mask */
} SvDeformation;

/* These return deformations that own copies of `patch`, which came from sv_brush_cut() or sv_warp_cut(). The
 * magnet holds the rest position `anchor`. With `arc_normal` it pulls along an arc, which leaves that way, or
 * along the surface's own normal if that is zero. */
SvDeformation sv_deformation_magnet(const SvPatch *patch, const SvBrush *brush, SvDeformedMesh *deformed,
                                    SvVec3 anchor, SvVec3 offset, const SvVec3 *arc_normal);
SvDeformation sv_deformation_brush(const SvPatch *patch, const SvBrush *brush);
SvDeformation sv_deformation_warp(const SvPatch *patch, const SvWarp *warp);

/* Refines a magnet's patch where the pull stretches it. */
void sv_deformation_cut_rings(SvDeformation *deformation);

/* Moves each vertex of the deformed mesh straight by its offset. NULL moves nothing. */
SvDeformation sv_deformation_drift(const SvDeformedMesh *deformed, const SvVec3 *offsets);

void sv_deformation_clear(SvDeformation *deformation);

/* Finds where each of the patch's vertices is at a fraction of the step. One that does not move keeps its
 * coordinates exactly. */
void sv_deformation_place(const SvDeformation *deformation, double fraction, SvVec3 *positions);

/* Prunes the patch to what the step splits or moves. */
void sv_deformation_prune(SvDeformation *deformation);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvDeformation, sv_deformation_clear)
