/* Makes one fusion. Private to src/evaluation. */
#pragma once

#include "model/steps/fuse/fuse.h"
#include "scene/scene.h"

/* The splice that makes `before` the scene's solid, remeshed along its seams. Fails when cancelled, when the
 * kernel does, and when the solid has no end. */
SvSplice *sv_splice_new_to_solid(const SvDeformedMesh *before, const SvScene *scene, SvShardFate shards,
                                 const SvProgress *progress, GError **error);

/* Whether there would be any to drop. */
bool sv_solid_has_shards(const SvDeformedMesh *before, const SvScene *scene, const SvProgress *progress);
