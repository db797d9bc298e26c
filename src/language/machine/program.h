/* A model with every file that it uses, compiled and ready to run. */
#pragma once

#include "language/machine/library.h"
#include "language/run.h"

typedef struct {
    GPtrArray *libraries;   /* SvLibrary *: the model first */
    GPtrArray *definitions; /* what their inputs come from */
    uint32_t special_count;
} SvProgram;

/* Passes on what compiling found, and fails the machine if the model cannot run. */
SvProgram sv_program_load(SvMachine *machine, const SvRunRequest *request, SvSourceCache *cache);
void sv_program_clear(SvProgram *program);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvProgram, sv_program_clear)
