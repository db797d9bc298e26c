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

/* Makes the context current until sv_gl_context_leave(), which brings back the thread's EGL context. */
bool sv_gl_context_enter(SvGlContext *context, GError **error);
void sv_gl_context_leave(SvGlContext *context);
