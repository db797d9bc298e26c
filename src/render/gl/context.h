/* An OpenGL 4.3 context with no window, through EGL. */
#pragma once

#include "base/error.h"

#include <epoxy/gl.h>
#include <stdbool.h>

typedef struct SvGlContext SvGlContext;

/* Fails with SV_ERROR_UNAVAILABLE. */
SvGlContext *sv_gl_context_new(bool hardware_only, GError **error);

/* Frees every OpenGL object of the context too. */
void sv_gl_context_free(SvGlContext *context);

/* The driver's vendor, renderer and version, in one line. */
const char *sv_gl_context_driver(const SvGlContext *context);
bool sv_gl_context_is_software(const SvGlContext *context);
bool sv_gl_context_is_robust(const SvGlContext *context);

/* Waits until all that was issued is done. Fails if the driver has reported an error since the last call, has
 * been reset, or takes unreasonably long. */
bool sv_gl_context_finish(SvGlContext *context, GError **error);

/* Whether that has found a reset, after which the context is good only for freeing. */
bool sv_gl_context_is_lost(const SvGlContext *context);

/* Makes the context current until sv_gl_context_leave(), which brings back the thread's EGL context. */
bool sv_gl_context_enter(SvGlContext *context, GError **error);
void sv_gl_context_leave(SvGlContext *context);
