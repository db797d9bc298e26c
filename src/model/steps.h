/* A leaf's deformation history. It is constant and counted by reference, and NULL is the empty history. */
#pragma once

#include <glib.h>

typedef struct SvSteps SvSteps;

SvSteps *sv_steps_ref(const SvSteps *steps);
void sv_steps_unref(SvSteps *steps);

/* In seconds. */
double sv_steps_duration(const SvSteps *steps);
