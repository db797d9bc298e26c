/* From samples to pixels. Each function works on the samples of the pixels in `rect`, and two sets of samples
 * given together cover the same area. */
#pragma once

#include "render/engine.h"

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

/* Memory for a frame that is used again and again. It starts zeroed. */
typedef struct {
    SvSamples samples;
    uint32_t *memory;
    size_t capacity;
} SvSampleStore;

/* Lays out `planes` for the pixels of `rect`. `camera` has `side` samples for each pixel. */
SvSamples *sv_sample_store_arrange(SvSampleStore *store, const SvCamera *camera, int side, SvRect rect,
                                   SvPlanes planes);
void sv_sample_store_clear(SvSampleStore *store);

/* Blends the ghost's colours over the solid's where it is nearer or flush, and under them elsewhere. */
void sv_samples_add_ghost(const SvSamples *solid, const SvSamples *ghost, SvRect rect);

/* Zeroes the ghost's normals where it is behind the solid, so that it has no lines there. */
void sv_samples_hide_ghost(const SvSamples *solid, const SvSamples *ghost, SvRect rect);

/* Shows the selection as a ghost, except where it is the visible surface, which keeps its true colour. */
void sv_samples_add_selection(const SvSamples *solid, const SvSamples *selection, SvRect rect,
                              SvColour colour);

/* Averages the colours for `count` pixels from (x, y). */
void sv_samples_resolve(const SvSamples *samples, int x, int y, int count, SvPixel *pixels);
