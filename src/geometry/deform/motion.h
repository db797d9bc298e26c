/* What one step does to a sheet: a patch, and where its vertices are at each moment of the step. */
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
} SvMotion;

/* These return motions that own copies of `patch`, which came from sv_brush_cut() or sv_warp_cut(). The
 * magnet holds the rest position `anchor`. */
SvMotion sv_motion_magnet(const SvPatch *patch, const SvBrush *brush, SvSheet *sheet, SvVec3 anchor,
                          SvVec3 offset, bool curved);
SvMotion sv_motion_brush(const SvPatch *patch, const SvBrush *brush);
SvMotion sv_motion_warp(const SvPatch *patch, const SvWarp *warp);

/* Moves each vertex of the sheet straight by its offset. NULL moves nothing. */
SvMotion sv_motion_drift(const SvSheet *sheet, const SvVec3 *offsets);

void sv_motion_clear(SvMotion *motion);

/* The positions of the patch's vertices at a fraction of the step. One that does not move keeps its
 * coordinates exactly. Free them with g_free(). */
SvVec3 *sv_motion_positions(const SvMotion *motion, double fraction);

/* Drops the facets that are neither split nor moved, or all of them when nothing moves. */
void sv_motion_prune(SvMotion *motion);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvMotion, sv_motion_clear)
