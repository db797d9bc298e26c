/* The engine's programs, compiled from the files in shaders/ when they are first used. */
#pragma once

#include "render/gl/context.h"
#include "render/gl/method.h"

typedef enum {
    SV_GL_PROGRAM_CAPTURE,
    SV_GL_PROGRAM_SPANS,
    SV_GL_PROGRAM_COUNT,
    SV_GL_PROGRAM_PEEL,
    SV_GL_PROGRAM_COHERENT,
    SV_GL_PROGRAM_REMAINING,
    SV_GL_PROGRAM_WALK_SORTED,
    SV_GL_PROGRAM_WALK_LAYERS,
    SV_GL_PROGRAM_SEEK,
    SV_GL_PROGRAM_SLICES,
    SV_GL_PROGRAM_FINS,
    SV_GL_PROGRAM_TRAP,
    SV_GL_PROGRAM_PEN,
} SvGlProgram;

/* In a shader each is a constant such as SEEK, and for the preprocessor WITH_SEEK. */
typedef enum {
    SV_GL_COUNT = 1 << 0,
    SV_GL_PUT = 1 << 1,
    SV_GL_SEEK = 1 << 2,
    SV_GL_FIND_FIRST = 1 << 3,
    SV_GL_FIND_BREAK = 1 << 4,
    SV_GL_SORTED_TRIANGLES = 1 << 5,
    SV_GL_RUNS = 1 << 6,
    SV_GL_ONE_MATERIAL = 1 << 7,
    SV_GL_CARRIES_NORMALS = 1 << 8, /* a held crossing has its shading normal in place of its triangle */
    SV_GL_EARLY_DEPTH = 1 << 9,
    SV_GL_PLANES = 1 << 10, /* this and the next three are for seek.frag */
    SV_GL_MESHES = 1 << 11,
    SV_GL_NESTED = 1 << 12,
    SV_GL_SECTIONS = 1 << 13,
    SV_GL_SLICES = 1 << 14,
} SvGlSwitches;

/* Leave at 0 what a program does not depend on, so that it is compiled once. */
typedef struct {
    SvGlProgram program;
    SvGlSwitches switches;
    SvGlHold hold;
    int cells, mode, tally_registers;
} SvGlVariant;

typedef struct SvGlPrograms SvGlPrograms;

SvGlPrograms *sv_gl_programs_new(void);

/* The programs themselves go with their context. */
void sv_gl_programs_free(SvGlPrograms *programs);

/* Makes a program the one in use. If the driver refuses it, none is, and the failure is kept for
 * sv_gl_programs_check(), so that a sequence of passes needs only one test. */
void sv_gl_programs_use(SvGlPrograms *programs, SvGlVariant variant);

/* Returns false if a program was refused since the last call. */
bool sv_gl_programs_check(SvGlPrograms *programs, GError **error);
