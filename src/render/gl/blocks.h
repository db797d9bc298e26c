/* What the engine and its shaders have to agree on. shaders/tile.glsl and status.glsl declare the same
 * blocks. */
#pragma once

#include "geometry/floats.h"
#include "render/walk-setup.h"

typedef struct {
    SvWalkSettings settings;
    vec4s world_axes[3];
    float picture_middle[2];
    float depth_map[2], raster_map[2];
    float padding[2];
} SvGlPassBlock;

typedef struct {
    int32_t origin[2], size[2];
    uint32_t pixels, places, tally_places, round, sentinel_laps;
    uint32_t counted, counting_at_near, counters;
} SvGlTileBlock;

enum {
    SV_GL_BUCKETS = 5
};

/* What can spoil a tile. */
enum {
    SV_GL_LACKED_PLACES = 1 << 0,
    SV_GL_TALLY_FULL = 1 << 1,
    SV_GL_CUT_SHORT = 1 << 2, /* a pixel had more work than one pass may do */
};

typedef struct {
    uint32_t allocated[SV_GL_BUCKETS]; /* places that each counter of the pool was asked for, in this round */
    uint32_t wanted;                   /* with SV_GL_LACKED_PLACES, the most that a counter or a cell was */
    uint32_t held, lost;
    uint32_t later_rounds; /* that some pixel needs, after the first */
    uint32_t trouble;
} SvGlStatus;

enum {
    SV_GL_LEAF_MIRRORED = 1 << 0,
    SV_GL_LEAF_FRONTS_ONLY = 1 << 1, /* faces that turn away from the eye may be left out */
    SV_GL_LEAF_CUTTER = 1 << 2,
    SV_GL_LEAF_PIECE = 1 << 3,
    SV_GL_LEAF_PAINTED = 32, /* 16 is the shaders' own */
};

/* A leaf for one camera, as eight texels. */
typedef struct {
    vec4s points[3];  /* the rows of its transform to camera space */
    vec4s normals[3]; /* likewise; the last column is SvLeaf.error */
    float rect[4];    /* left, top, right and bottom in the picture: it is drawn nowhere else */
    float tolerance;
    uint32_t node;
    uint32_t first_number; /* with a face's place in the pool added, a number that no other face has */
    uint32_t flags;
} SvGlLeaf;

/* SvWalkNode and SvWalkMaterial, as two texels. */
typedef struct {
    uint32_t parent_and_flags; /* the flags are the low nine bits */
    int32_t needed;
    uint32_t leaf, slot;
    SvWalkMaterial material;
    uint32_t padding[2];
} SvGlNode;

enum {
    SV_GL_BLOCK_PASS,
    SV_GL_BLOCK_TILE,
    SV_GL_BLOCK_LINES,
};

/* The buffers that shaders write. tile.c says where each is bound. */
typedef enum {
    SV_GL_STORE_STATUS, /* and then the tallies */
    SV_GL_STORE_WALKS,
    SV_GL_STORE_WINDINGS,
    SV_GL_STORE_HEADS,
    SV_GL_STORE_RECORDS,
    SV_GL_STORE_LINKS,
    SV_GL_STORE_WINDOWS,
    SV_GL_STORE_COUNT,
} SvGlStore;

/* The image unit and the storage block that no store takes. */
enum {
    SV_GL_IMAGE_PRESSES = 5,
    SV_GL_STORAGE_PEN = 4,
};

/* Texture units. Nothing samples unit SV_GL_UNIT_SCRATCH, where textures are set up. */
typedef enum {
    SV_GL_UNIT_POOL,
    SV_GL_UNIT_LEAVES,
    SV_GL_UNIT_ORDER,
    SV_GL_UNIT_FOUND,
    SV_GL_UNIT_FOUND_DEPTH,
    SV_GL_UNIT_LINES, /* the first of four */
    SV_GL_UNIT_PRESSES = SV_GL_UNIT_LINES + 4,
    SV_GL_UNIT_NODES,
    SV_GL_UNIT_HEADS,
    SV_GL_UNIT_RECORDS,
    SV_GL_UNIT_LINKS,
    SV_GL_UNIT_WINDINGS,
    SV_GL_UNIT_HINTS,
    SV_GL_UNIT_CODE,
    SV_GL_UNIT_SLICES,
    SV_GL_UNIT_SCRATCH,
} SvGlUnit;

/* The sizes of what only shaders read. */
enum {
    SV_GL_RECORD_BYTES = 16,
    SV_GL_WINDOW_BYTES = 32,
    SV_GL_TALLY_ENTRY_BYTES = 8,
};
