/* The engine for graphics hardware: OpenGL 4.3 through EGL, with no window. */
#pragma once

#include "render/engine.h"

/* Fails with SV_ERROR_UNAVAILABLE without OpenGL 4.3, or when `hardware_only` and the driver is software. */
SvEngine *sv_gl_engine_new(const SvEngineParams *params, bool hardware_only, GError **error);

/* Adds to SvEngineParams.without, before the first pass. */
void sv_gl_engine_do_without(SvEngine *engine, SvTechniques techniques);

typedef struct {
    const char *name; /* its vendor, renderer and version, for as long as the engine lasts */
    bool is_software, is_robust;
} SvGlDriver;

SvGlDriver sv_gl_engine_driver(const SvEngine *engine);

/* "auto" first, ending in NULL. */
const char *const *sv_gl_engine_methods(void);
