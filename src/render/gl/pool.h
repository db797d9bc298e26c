/* The triangles of the surfaces that were drawn lately, in one buffer, so that one call can draw them all. */
#pragma once

#include "render/gl/buffer.h"

typedef struct SvGlPool SvGlPool;

SvGlPool *sv_gl_pool_new(void);
void sv_gl_pool_free(SvGlPool *pool);

/* Uploads those of the scene's surfaces that it lacks, and writes where each leaf's triangles start. That
 * holds until the next call. Fails with SV_ERROR_LIMIT when the driver has no buffer that large. */
bool sv_gl_pool_admit(SvGlPool *pool, const SvScene *scene, uint32_t *starts, GError **error);
