/* The engine that needs no graphics driver: tiles, threads and vector instructions. kernel/kernel.h tells how
 * it works. */
#pragma once

#include "render/engine.h"

/* The method is NULL or one of sv_cpu_engine_methods(). */
SvEngine *sv_cpu_engine_new(const SvEngineParams *params);

/* "auto", then the vector instructions that this processor has, from the widest to "portable". */
const char *const *sv_cpu_engine_methods(void);
