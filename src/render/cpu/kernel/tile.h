/* What the kernel knows of a tile, of one block in it, and of a leaf in each. */
#pragma once

#include "geometry/surface/polytope.h"
#include "render/cpu/cpu-pass.h"
#include "render/simd.h"
#include "shaders/common.h"

/* The code that both engines share, on vectors. */
#undef sv_abs
#undef sv_floor
#undef sv_real
#define real Floats
#define sv_abs absolute
#define sv_min minimum
#define sv_max maximum
#define sv_floor round_down
#define sv_real splat
#include "shaders/crossing.h"
#include "shaders/light.h"
#undef real
#include "shaders/line-thresholds.h"

/* A vector is four pixels wide and ROWS tall. A block numbers its vectors row by row, four to a row. */
enum {
    ROWS = LANES / 4,
    VECTORS = SV_BLOCK_SIDE * SV_BLOCK_SIDE / LANES,
    BLOCKS_ACROSS = SV_TILE_SIDE / SV_BLOCK_SIDE,
    BLOCKS = BLOCKS_ACROSS * BLOCKS_ACROSS,
};

/* A bit for each vector of a block. */
typedef uint64_t VectorSet;

#define FOR_EACH_VECTOR(v, set)                                                                              \
    for (VectorSet left_##v = (set), v; left_##v && ((v) = (VectorSet)__builtin_ctzll(left_##v), true);      \
         left_##v &= left_##v - 1)

INLINE VectorSet only(VectorSet vector)
{
    return (VectorSet)1 << vector;
}

/* One crossing on each of a vector's rays, as in shaders/crossing.h. */
typedef struct {
    Floats near, far;
    Ints face;
} Crossings;

/* For each edge of a triangle, x u + y v + z is the distance in pixels from it, positive on the inner side.
 */
typedef struct {
    vec3s edges[3];
} Outline;

typedef struct Wires Wires;

/* How a face is shaded, in camera space. Its normals are turned towards the eye. */
typedef struct {
    bool flat;
    SvPackedNormal packed;
    const SvColour *lit_colour; /* a flat face of this colour shows as `pixel`; NULL until one has */
    int32_t pixel;
    const Wires *wires; /* NULL until a wireframe has needed them */
    vec3s normal;
    vec4s shading[3]; /* the rows of a map from a point to the normal there, not of unit length */

    /* These mean something only when the pass needs hints. */
    uint32_t hint;   /* all of it for a flat face, and otherwise just whether it is of a piece */
    float curvature; /* how fast `shading` changes along the face */
    bool outlined;   /* it is a triangle of a mesh that may cross itself */
    Outline outline;
} Facet;

/* normal . p <= offset, in camera space. Each array is padded to whole vectors. */
typedef struct {
    float *x, *y, *t, *offset, *tolerance;
    int count;
} Planes;

/* For each face, a point of it in the plane t = 0, and how far the face reaches from there along u or v. */
typedef struct {
    float *u, *v, *radius;
} Discs;

/* The faces of a convex leaf that bound it within the tile. A crossing's face is an index into these. */
typedef struct {
    Planes planes;
    Discs discs;       /* NULL for a leaf with few faces */
    uint32_t *sources; /* faces of the polytope, or section planes */
    Facet **facets;    /* NULL until the face is seen */
} Hull;

typedef struct Fragments Fragments;

/* A mesh's crossings are kept in an A-buffer with a linked list for each vector of pixels. The k-th link
 * holds the k-th crossing that was drawn on each ray, in no order of depth; `near` and `far` are infinite
 * where a ray has fewer. A crossing's face is twice its triangle, plus 1 where the ray leaves. */
struct Fragments {
    Crossings crossings;
    Fragments *next;
};

/* A segment of a mesh that reaches into the tile. */
typedef struct {
    float nearest;
    uint16_t blocks; /* a bit for each block that it may touch; none once it is drawn */
    uint32_t index;  /* among the surface's segments */
} TileSegment;

typedef double Corner __attribute__((vector_size(32)));

/* The crossings of a mesh within the tile, drawn from near to far as they are needed. */
typedef struct {
    Corner columns[4]; /* from the surface's space to homogeneous pixels of the tile (x, y, w), and t */
    TileSegment *segments;
    size_t segment_count;
    uint16_t blocks; /* a bit for each block that any segment may touch */
    bool ahead;      /* the whole mesh is ahead of the near plane */
    Fragments *fragments[BLOCKS][VECTORS];
} Raster;

/* Made when a ray of the tile first comes near the leaf. With neither a hull nor a raster, it misses the
 * tile.
 */
struct SvTileLeaf {
    const SvLeaf *leaf; /* NULL for the sections */
    SvAffine to_camera; /* from the centre of the surface's bounds */
    SvAffine normals;   /* its inverse transpose, times `stretch` */
    double stretch;
    float nearest, furthest;
    bool is_piece; /* false unless the pass needs hints */
    Hull *hull;
    Raster *raster;
};

/* The corners of a square of pixels, and its middle, in the plane t = 0. */
typedef struct {
    Quad u, v;
    float middle_u, middle_v, half_side;
} Window;

typedef struct Peel Peel;

typedef struct {
    Floats u[SV_TILE_SIDE / 4],
        v[SV_TILE_SIDE / ROWS]; /* of the rays, by the column and the row of the vector */
    Window window;
    const SvCpuPass *cpu;
    SvScratch *scratch;
    int x, y;
    float convergence, near;
    Peel **peels; /* when the pass peels: a list for each vector of each block */
} Tile;

typedef struct BlockLeaf BlockLeaf;

typedef struct {
    Window window;
    const Tile *tile;
    const Floats *u, *v; /* its part of the tile's */
    int x, y, index;
    const SvScreenNode *tree;
    BlockLeaf **leaves; /* for each of the tree's footprints; NULL until a ray comes near it */
} Block;

/* Where the ray of the pixel (x, y) meets the plane t = 0. */
INLINE SvVec2 ray_point(const Tile *tile, int x, int y)
{
    const SvCamera *camera = &tile->cpu->pass->camera;
    return (SvVec2){(x + (0.5 + SV_RAY_NUDGE_X) - camera->width / 2.0) * camera->pixel_size,
                    (camera->height / 2.0 - (y + (0.5 + SV_RAY_NUDGE_Y))) * camera->pixel_size};
}

/* The square of `side` pixels that starts at (x, y) within the tile. */
INLINE Window window_of(const Tile *tile, int x, int y, int side)
{
    const float u0 = tile->u[x / 4][0], u1 = tile->u[(x + side) / 4 - 1][3];
    const float v0 = tile->v[y / ROWS][0], v1 = tile->v[(y + side) / ROWS - 1][LANES - 1];
    return (Window){{u0, u1, u0, u1}, {v0, v0, v1, v1}, (u0 + u1) / 2, (v0 + v1) / 2, (u1 - u0) / 2};
}

/* The vectors that a rectangle inside the block touches. */
INLINE VectorSet vectors_under(const Block *block, SvRect rect)
{
    const unsigned first_column = (unsigned)(rect.x0 - block->x) / 4,
                   last_column = (unsigned)(rect.x1 - 1 - block->x) / 4;
    const unsigned first_row = (unsigned)(rect.y0 - block->y) / ROWS,
                   last_row = (unsigned)(rect.y1 - 1 - block->y) / ROWS;
    const VectorSet rows = (UINT64_C(0x1111111111111111) >> (60 - 4 * (last_row - first_row)))
                           << (4 * first_row);
    return rows * ((2U << last_column) - (1U << first_column));
}

/* The tolerances of faces whose unit normals in camera space are given. */
INLINE Floats face_tolerances(const Tile *tile, const SvLeaf *leaf, Floats x, Floats y, Floats t)
{
    const double(*m)[4] = tile->cpu->world_to_camera.m;
    Floats tolerance = splat((float)leaf->tolerance);
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++)
        tolerance += absolute((float)m[0][axis] * x + (float)m[1][axis] * y + (float)m[2][axis] * t) *
                     (float)leaf->error.at[axis];
    return tolerance;
}

static inline void place_leaf(const Tile *tile, SvTileLeaf *placed)
{
    placed->to_camera = sv_leaf_to_camera(placed->leaf, &tile->cpu->world_to_camera);
    SvVec3 axes[3], cofactors[3];
    for (int i = 0; i < 3; i++)
        axes[i] = sv_affine_column(&placed->to_camera, i);
    double size = 0;
    for (int i = 0; i < 3; i++) {
        cofactors[i] = sv_vec3_cross(axes[(i + 1) % 3], axes[(i + 2) % 3]);
        size += sv_vec3_dot(sv_vec3_abs(cofactors[i]), sv_vec3(1, 1, 1));
    }
    const double determinant = sv_vec3_dot(axes[0], cofactors[0]), scale = copysign(1 / size, determinant);
    placed->stretch = determinant * scale;
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++)
            placed->normals.m[row][column] = cofactors[column].at[row] * scale;
}
