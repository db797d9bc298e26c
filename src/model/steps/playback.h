/* One locked use of the work that related histories share. Private to this folder.
 *
 * One whole mesh is kept, and is moved along the history. Each step keeps only what it changed. */
#pragma once

#include "base/progress.h"
#include "model/node.h"
#include "model/steps/fuse/fuse.h"
#include "model/steps/summary.h"

/* A shape that a history starts from, or what a step made of one. */
typedef struct {
    uint64_t serial, parent;            /* of the shapes after and before */
    SvMeshChange *change;               /* NULL at the start */
    SvSummary summaries[SV_RULE_COUNT]; /* by the static rule at the start */
    SvSurface *kept_sweep;              /* of a step that cannot be summarised; NULL until it is needed */

    SvSignature signature; /* of what a fuse met; at the start, of a group's operands */
    SvFusion *fusion;      /* NULL but for a fuse that is not pending */
} SvStepOutcome;

/* A step with all that it takes to show it part of the way. Only the last few that were used are kept. */
typedef struct {
    uint64_t serial; /* its outcome's */
    SvDeformation deformation;
    SvPose pose;    /* at the end */
    GArray *locked; /* as in SvImprint */
} SvPlayedStep;

typedef struct SvReplay SvReplay;

typedef struct {
    const SvNode *leaf;
    SvSteps *steps;
    SvReplay *replay;
    const SvMesh *first_mesh;
    const SvDeformedMesh *operands; /* of a fused group, which starts from them; otherwise NULL */
    int level;
    bool has_plain_normals;     /* as in SvDeformedMesh */
    const SvProgress *progress; /* may be NULL */
    GPtrArray *outcomes;        /* borrowed: the start's, and then those of the steps that have been played */
} SvPlayback;

/* Waits for whoever is at work on a related history. */
SvPlayback sv_playback_begin(const SvNode *leaf, double pixel_size, const SvProgress *progress);
void sv_playback_end(SvPlayback *playback);

/* Plays the first `count` steps. Returns false when cancelled. The functions below ask only about steps that
 * have been played. */
bool sv_playback_play(SvPlayback *playback, size_t count);

static inline SvStepOutcome *sv_playback_outcome(const SvPlayback *playback, size_t count)
{
    return playback->outcomes->pdata[count];
}

/* What these three return lasts until the next call of any function here. The last needs only the steps
 * before it played. */
SvDeformedMesh *sv_playback_mesh_after(SvPlayback *playback, size_t count);
SvPlayedStep *sv_playback_step(SvPlayback *playback, size_t index);
const SvPatch *sv_playback_patch(SvPlayback *playback, size_t index);

/* What the step has done to `before`, the shape that it meets, by a fraction of its way. */
SvMeshChange *sv_played_step_change(const SvPlayedStep *step, double fraction, const SvDeformedMesh *before);

typedef enum {
    SV_KEPT_WHOLE,   /* the shape */
    SV_KEPT_CHANGED, /* the same, made from the one before it */
    SV_KEPT_SWEEP,   /* of the step that made it */
} SvKeptSurface;

/* The last few surfaces that were made for the shapes after some steps. The first returns a new reference, or
 * NULL, and the second takes one of its own. */
SvSurface *sv_playback_find_surface(const SvPlayback *playback, size_t count, SvKeptSurface kind);
void sv_playback_keep_surface(const SvPlayback *playback, size_t count, SvKeptSurface kind,
                              const SvSurface *surface);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvPlayback, sv_playback_end)
