/* An engine turns a scene and a camera into a frame. It belongs to the thread that made it. */
#pragma once

#include "base/workers.h"
#include "render/camera.h"
#include "render/frame.h"
#include "render/rect.h"

typedef enum {
    SV_ENGINE_AUTO, /* gl on graphics hardware that has passed its trial (render/verdict.h), or else cpu */
    SV_ENGINE_CPU,
    SV_ENGINE_GL,
} SvEngineKind;

/* What the gl engine can be told to do without, so that tests and benchmarks can show what each is for. */
typedef enum {
    SV_TECHNIQUE_CONES = 1 << 0,            /* culling the segments that face away */
    SV_TECHNIQUE_RENDER_FRONT = 1 << 1,     /* starting from the last frame's segments */
    SV_TECHNIQUE_GEOMETRY_CULLING = 1 << 2, /* skipping the leaves that are wholly peeled */
    SV_TECHNIQUE_EARLY_DEPTH = 1 << 3,      /* of peel-3p */
    SV_TECHNIQUE_BUCKET_COUNTERS = 1 << 4,  /* a counter for each bucket, or for each end that is peeled */
    SV_TECHNIQUE_HYBRID_PEELING = 1 << 5,   /* rasterising slices between the layers */
    SV_TECHNIQUE_INTERVALS = 1 << 6,        /* seeking through convex leaves without rasterising them */
    SV_TECHNIQUE_DEPTH_PRUNING = 1 << 7,    /* seeking only where a leaf can matter in depth */
    SV_TECHNIQUE_WIDENED_BACKS = 1 << 8,    /* this and the rest draw lines */
    SV_TECHNIQUE_RIDGE_FINS = 1 << 9,
    SV_TECHNIQUE_VALLEY_FINS = 1 << 10,
    SV_TECHNIQUE_TRAP = 1 << 11,
} SvTechniques;

typedef struct {
    SvEngineKind kind;
    const char *method;   /* one of sv_engine_methods(); NULL is "auto" */
    int threads;          /* cpu: 0 is one for each processor */
    size_t memory_budget; /* gl: bytes for fragments; 0 is the default */
    bool no_culling;      /* reject no segments, to measure what that gains */
    SvTechniques without; /* gl */
    bool counts_work;     /* gl: ask the driver for the last three of SvEngineStats */

    /* A painter goes on with cpu if gl fails, even where gl was named. With auto it always does. */
    bool falls_back;
} SvEngineParams;

/* The cpu engine draws in square tiles, which lie on a grid of the whole picture. */
enum {
    SV_TILE_SIDE = 64,
    SV_PEELED_TILE_STEP =
        SV_TILE_SIDE - 1, /* they overlap, so that any two neighbouring samples share a tile */
};

/* Receives SV_PLANES_FOR_LINES of the tile whose top left pixel is (x, y). Samples outside the
 * pass's rectangle mean nothing, nor do the others where the normal is 0. The planes may be read
 * a row past their end. `layer` is 0 unless the pass peels. */
typedef void (*SvTileFunc)(const SvFrame *tile, int x, int y, int layer, gpointer inspector);

/* One drawing of a rectangle of the picture. The frame's size is the rectangle's. */
typedef struct {
    const SvScene *scene;
    SvCamera camera;
    int x, y; /* the rectangle's top left pixel; the rectangle may reach outside the picture */
    SvSections sections;

    /* The engine does the style's fill, transparency, hatching, tint_cuts and show_trimmed. Background,
     * ghosts, occlusion, shadow and inking the lines are the picture's job. */
    SvLook look;
    double scale; /* the frame's pixels for one of the viewer's, which widths and hatching are given in */

    /* The rest are for the cpu engine alone, and may be NULL. */
    const SvPixel *backdrop; /* a pixel for each row of the frame, to lie under the colour */

    /* Called on the engine's threads for each tile that shows any solid, whatever planes the frame has. */
    SvTileFunc inspect;
    gpointer inspector;

    /* Depth peeling: instead of filling the frame, report each tile once for each layer, in order. Layer k
     * has the k-th place, from 0, where each ray enters or leaves the solid. Tiles are then
     * SV_PEELED_TILE_STEP apart. */
    bool peels;
} SvPass;

/* About the last pass. An engine leaves at 0 what it does not count. */
typedef struct {
    uint64_t fragments, lost_fragments;
    unsigned geometry_passes, iterations;
    size_t memory; /* bytes held for fragments */
    uint64_t culled_triangles, tested_segments;
    uint64_t vertex_runs, drawn_triangles; /* in the geometry passes */
    uint64_t shaded_fragments;             /* by the passes of peel-3p that have an early depth test */
} SvEngineStats;

typedef struct SvEngine SvEngine;

/* An implementation starts its own struct with this one. */
struct SvEngine {
    SvEngineKind kind;  /* never auto */
    const char *method; /* the one in use; for cpu, its vector instructions */
    bool draws_lines;   /* it can fill SvFrame.lines; otherwise they are found from the depths and normals */
    SvWorkers *workers; /* its threads, which its owner may borrow between passes; may be NULL */
    SvEngineStats stats;
    char *notice; /* why it stands in for gl, until its owner takes that to tell the user; or NULL */
    bool (*draw)(SvEngine *engine, const SvPass *pass, SvFrame *frame, GError **error);
    void (*free)(SvEngine *engine);
};

/* Fails with SV_ERROR_UNAVAILABLE when gl is asked for and there is no OpenGL 4.3, and with SV_ERROR_USAGE
 * for an unknown method. Naming a method with SV_ENGINE_AUTO chooses the engine that has it.
 * The first time that auto meets a driver, its trial takes some seconds. */
SvEngine *sv_engine_new(const SvEngineParams *params, GError **error);
void sv_engine_free(SvEngine *engine);

/* Gives a cpu engine the notice that it draws in place of gl, which failed for a cause. */
void sv_engine_stand_in(SvEngine *cpu, const char *cause);

/* Fills every plane that the frame has. */
bool sv_engine_draw(SvEngine *engine, const SvPass *pass, SvFrame *frame, GError **error);

/* The names of an engine's methods, "auto" first, ending in NULL. */
const char *const *sv_engine_methods(SvEngineKind kind);

/* Whether there is graphics hardware with OpenGL 4.3. It starts the driver to find out. */
bool sv_engine_has_hardware(void);

const char *sv_engine_kind_name(SvEngineKind kind);
bool sv_engine_kind_parse(const char *name, SvEngineKind *kind);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvEngine, sv_engine_free)
