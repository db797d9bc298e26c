/* Plays a leaf's steps on its mesh.
 *
 * The answers depend on the leaf and the arguments alone. What was worked out on the way is kept with the
 * history, so a step is played once, and a drag plays only the step that it changes. Any thread may call
 * these, and waits for others that are at work on a related history. The leaf has a mesh, or is a fused
 * group. */
#pragma once

#include "base/progress.h"
#include "geometry/deform/sculpt/mask.h"
#include "model/node.h"
#include "model/steps/piece.h"

typedef struct {
    double time;
    SvRule rule;                /* the leaf's static rule */
    bool override_rule;         /* it replaces the static rules of steps, too */
    double pixel_size;          /* in the leaf's space; 0 when unknown */
    const SvProgress *progress; /* only asked whether to stop; may be NULL */
} SvPieceParams;

/* As from sv_pieces_new(), or NULL when cancelled. What was played by then is not lost. */
GArray *sv_replay_pieces(const SvNode *leaf, const SvPieceParams *params);

/* The whole surface at `time`, untrimmed. */
SvMesh *sv_replay_mesh(const SvNode *leaf, double time);

/* A copy of the surface after `step_count` steps, ready for quick searches. */
SvDeformedMesh *sv_replay_surface(const SvNode *leaf, size_t step_count);

/* The SvMaskedTriangle at `time`, or NULL when no step can have left any. */
GArray *sv_replay_mask(const SvNode *leaf, double time);

/* A point of the surface. */
typedef struct {
    SvVec3 rest, position, normal;
} SvAnchor;

/* The nearest to `point`. The surface has triangles. */
SvAnchor sv_surface_anchor(SvDeformedMesh *surface, SvVec3 point);

/* The same after `step_count` steps. Returns false when the surface has no triangles. */
bool sv_replay_anchor(const SvNode *leaf, size_t step_count, SvVec3 point, SvAnchor *anchor);

/* What to show of a step, on the surface as it is before the step. All are arrays of SvVec3. */
typedef struct {
    GArray *rim, *core; /* of a brush: the two ends of each short line */
    GArray *locked; /* the three corners of each triangle that the homogeneous rule holds still; for a brush
                       that has not moved yet, of each one that it may hold */
} SvImprint;

SvImprint *sv_replay_imprint(const SvNode *leaf, size_t index);
void sv_imprint_free(SvImprint *imprint);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvImprint, sv_imprint_free)
