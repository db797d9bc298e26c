/* The engine for graphics hardware: OpenGL 4.3 through EGL, with no window. */
#pragma once

#include "render/engine.h"

/* Fails with SV_ERROR_UNAVAILABLE without OpenGL 4.3, or when `hardware_only` and the driver is software. */
SvEngine *sv_gl_engine_new(const SvEngineParams *params, bool hardware_only, GError **error);

/* "auto" first, ending in NULL. */
const char *const *sv_gl_engine_methods(void);
