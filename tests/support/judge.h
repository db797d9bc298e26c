/* The checks that every engine and method must pass. Each fails the running test at the first fault. */
#pragma once

#include "render/engine.h"
#include "tests/support/random-tree.h"

/* Fails the test when there is no such engine. */
SvEngine *sv_judge_engine(SvEngineKind kind, const char *method);

/* The depth, the normal and the material of every pixel, against the reference caster, on so many seeds.
 * SELVAGE_SOAK in the environment multiplies their number. */
void sv_judge_random_trees(SvEngine *engine, SvTreeKind kind, unsigned seed_count);

/* Blended colours against the reference caster: on random trees, and on touching parts in shuffled order. */
void sv_judge_transparency(SvEngine *engine, unsigned seed_count);

/* The x-ray of random trees, with the operands of every operator shuffled, against the reference caster. */
void sv_judge_xray(SvEngine *engine, SvTreeKind kind, unsigned seed_count);

/* Pixels under more than 1,000 layers and then 300 coplanar faces, where losing any one changes the depth. */
void sv_judge_deep_pixels(SvEngine *engine);
