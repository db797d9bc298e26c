/* The walk of shaders/walk.h, compiled as C: a pixel's crossings go in, and its sample in any style comes
 * out. */
#pragma once

#include "render/walk-setup.h"

/* One thread's. */
typedef struct SvWalker SvWalker;

/* Borrows the pass and its scene until it is freed. */
SvWalker *sv_walker_new(const SvPass *pass);
void sv_walker_free(SvWalker *walker);

/* Walks the ray of pixel (x, y) of the whole picture, nudged as crossing.h says, with the pass's sections.
 *
 * `crossings` are in order of `near`. For each leaf they are either all on the ray's line or all beyond the
 * near plane. A crossing's `triangle` is any of its surface's triangles in that face, except that
 * SV_MODE_WIREFRAME needs the very one. */
SvSample sv_walker_walk(SvWalker *walker, int x, int y, const SvWalkCrossing *crossings, size_t count);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvWalker, sv_walker_free)
