/* A .glb that plays a run of meshes, whose topology may change from each frame to the next.
 *
 * Core glTF can neither swap a node's mesh nor hide a node, and its morph targets need one topology. So it is
 * a flip book: each distinct mesh has a node, which is scaled to nothing except during its frames. A viewer
 * that does not play it shows the last frame that is not empty. */
#pragma once

#include "formats/mesh/mesh-writer.h"

typedef struct SvGlbAnimation SvGlbAnimation;

/* Fails at once if the file cannot be written. Until the commit, an older file stays whole. */
SvGlbAnimation *sv_glb_animation_new(const char *path, double fps, GError **error);
void sv_glb_animation_free(SvGlbAnimation *animation);

/* The object may have no parts. All that have some have the same origin. Times are floats, which tell half a
 * million frames apart. */
bool sv_glb_animation_add_frame(SvGlbAnimation *animation, const SvMeshObject *object, GError **error);

bool sv_glb_animation_commit(SvGlbAnimation *animation, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvGlbAnimation, sv_glb_animation_free)
