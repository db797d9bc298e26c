/* What an engine draws: one sample for each pixel of a rectangle, top row first, with no padding. */
#pragma once

#include "geometry/surface/surface.h"

/* sRGB premultiplied by alpha; in memory, the bytes are red, green, blue, alpha. */
typedef uint32_t SvPixel;

typedef enum {
    SV_PLANE_COLOUR = 1 << 0,
    SV_PLANE_DEPTH = 1 << 1,
    SV_PLANE_NORMALS = 1 << 2,
    SV_PLANE_LEAVES = 1 << 3,
    SV_PLANE_HINTS = 1 << 4,
    SV_PLANE_LINES = 1 << 5, /* only from an engine that draws lines */
    SV_PLANE_SURFACE = SV_PLANE_NORMALS | SV_PLANE_LEAVES,
    SV_PLANES_FOR_LINES =
        SV_PLANE_DEPTH | SV_PLANE_SURFACE | SV_PLANE_HINTS, /* all that finding them takes */
} SvPlanes;

/* Values of SvFrame.leaves that are no leaf. A cap of section plane i is SV_LEAF_CAP + i, and the cap at the
 * near plane is SV_LEAF_CAP + SV_MAX_SECTIONS. */
#define SV_LEAF_NONE UINT32_MAX
#define SV_LEAF_CAP (UINT32_MAX - 15)

/* A plane that was not asked for is NULL. All but the colour and the lines describe the first place where the
 * ray enters the solid, whatever the style or transparency. */
typedef struct {
    int width, height;
    SvPixel *colour; /* where there is nothing, transparent */
    float *depth;    /* along the view direction from the eye; 0 where there is nothing */
    SvPackedNormal
        *normals;     /* of the flat face, in camera space, towards the eye; 0 where there is nothing */
    uint32_t *leaves; /* the leaf whose face it is */
    uint32_t *hints;  /* see shaders/line-thresholds.h; anything where there is nothing */
    uint8_t *lines;   /* how much of the sample lines cover, from 0 to 255 */
} SvFrame;

SvFrame *sv_frame_new(int width, int height, SvPlanes planes);
void sv_frame_free(SvFrame *frame);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvFrame, sv_frame_free)
