/* The surfaces that were drawn lately, in one buffer, so that one call can draw them all. Each has a run of
 * its 16-byte texels: its faces, then its vertices, then three indices for each triangle. The buffer serves
 * as a texture, as vertices and as indices. */
#pragma once

#include "render/gl/buffer.h"

enum {
    SV_GL_FACE_TEXELS = 3
};

/* Where a surface is, in texels. */
typedef struct {
    uint32_t faces, vertices, indices;
} SvGlPlacement;

typedef struct SvGlPool SvGlPool;

SvGlPool *sv_gl_pool_new(void);
void sv_gl_pool_free(SvGlPool *pool);

/* Uploads those of the scene's surfaces that it lacks, and writes where each leaf's is. That holds until the
 * next call. Fails with SV_ERROR_LIMIT when the driver has no buffer that large. */
bool sv_gl_pool_admit(SvGlPool *pool, const SvScene *scene, SvGlPlacement *placements, GError **error);

/* Gives the bound vertex array its indices, and its vertices as binding 0. */
void sv_gl_pool_bind(const SvGlPool *pool);
