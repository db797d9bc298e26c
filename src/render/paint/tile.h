/* The pieces that a picture is painted in. Whatever is computed for a pixel depends on where that pixel lies
 * in the picture and never on the tile, so tiles meet without seams. */
#pragma once

#include "render/engine.h"

typedef struct {
    int x, y, width, height;
} SvArea;

/* A frame of samples, and where it lies in the picture. Its planes may be read a vector past their end. */
typedef struct {
    SvFrame frame;
    SvCamera camera; /* its pixels are the samples */
    int x, y;        /* of the first sample */
    int side;        /* samples along one pixel */
} SvSamples;

/* The place in the frame's planes of the first sample of pixel (x, y). */
static inline size_t sv_samples_index(const SvSamples *samples, int x, int y)
{
    return (size_t)(y * samples->side - samples->y) * samples->frame.width + (x * samples->side - samples->x);
}

static inline SvArea sv_area_grow(SvArea rect, int margin)
{
    return (SvArea){rect.x - margin, rect.y - margin, rect.width + 2 * margin, rect.height + 2 * margin};
}

static inline SvArea sv_area_scale(SvArea rect, int factor)
{
    return (SvArea){rect.x * factor, rect.y * factor, rect.width * factor, rect.height * factor};
}

static inline SvArea sv_area_intersect(SvArea a, SvArea b)
{
    const int x = MAX(a.x, b.x), y = MAX(a.y, b.y);
    return (SvArea){x, y, MIN(a.x + a.width, b.x + b.width) - x, MIN(a.y + a.height, b.y + b.height) - y};
}
