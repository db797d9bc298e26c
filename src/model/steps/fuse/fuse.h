/* The step that makes the trimmed solid the new surface.
 *
 * The exact kernel and the remeshing may improve, so a fuse is not replayed: its result, a fusion, is saved.
 * A fusion bears the signature of what it was made from, and is used only where that matches. When something
 * before the step has changed, evaluation/fusing.h makes another.
 *
 * A group whose first step is a fuse takes steps as a leaf does. It keeps its operands, which show until
 * then. */
#pragma once

#include "base/progress.h"
#include "geometry/remesh/splice.h"
#include "model/steps/fuse/signature.h"

/* Counted by reference, and constant once shared. */
typedef struct {
    SvSignature of;
    SvSplice *splice; /* NULL when it failed */
    char *fault;      /* why it did */
} SvFusion;

SvFusion *sv_fusion_new(const SvSignature *of);
SvFusion *sv_fusion_ref(SvFusion *fusion);
void sv_fusion_unref(SvFusion *fusion);

/* The fusions of a step: the first that it had, and the last few. Copies of the step share them, on any
 * thread. */
typedef struct SvFuse SvFuse;

typedef enum {
    SV_SHARDS_KEPT,
    SV_SHARDS_DROPPED, /* see geometry/remesh/shards.h */
} SvShardFate;

SvFuse *sv_fuse_new(SvShardFate shards);
SvFuse *sv_fuse_ref(SvFuse *fuse);
void sv_fuse_unref(SvFuse *fuse);

SvShardFate sv_fuse_shard_fate(const SvFuse *fuse);

/* A new reference to the latest that matches, and to the latest that succeeded; or NULL. */
SvFusion *sv_fuse_find(SvFuse *fuse, const SvSignature *of);
SvFusion *sv_fuse_latest(SvFuse *fuse);

/* Takes over the reference to `fusion`. */
void sv_fuse_keep(SvFuse *fuse, SvFusion *fusion);

/* One thread at a time makes a step's fusions, so that none is made twice. The first waits for its turn,
 * passing on the progress that the other gives to the second, and returns false when cancelled. */
bool sv_fuse_claim(SvFuse *fuse, const SvProgress *progress);
void sv_fuse_report(SvFuse *fuse, double fraction);
void sv_fuse_release(SvFuse *fuse);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvFusion, sv_fusion_unref)
