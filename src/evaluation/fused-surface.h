/* Makes one fusion. Private to src/evaluation. */
#pragma once

#include "base/progress.h"
#include "geometry/remesh/splice.h"
#include "scene/scene.h"

/* The splice that makes `before` the scene's solid, remeshed along its seams. Fails when cancelled, when the
 * kernel does, and when the solid has no end. */
SvSplice *sv_splice_new_to_solid(const SvDeformedMesh *before, const SvScene *scene,
                                 const SvProgress *progress, GError **error);
