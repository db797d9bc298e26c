/* The methods of the gl engine. Each is a direction and a way to hold crossings, ahead of the one walk. */
#pragma once

#include <stdbool.h>

typedef enum {
    SV_GL_SEEKING,  /* straight to the first entry: see seek/seeker.h */
    SV_GL_CAPTURE,  /* all of a ray at once */
    SV_GL_FORWARD,  /* a layer in each round */
    SV_GL_DUAL,     /* a layer from each end */
    SV_GL_COHERENT, /* as many as were drawn in order */
} SvGlDirection;

/* See shaders/hold.glsl. */
typedef enum {
    SV_GL_HOLD_LIST,
    SV_GL_HOLD_SPANS,
    SV_GL_HOLD_ARRAY,
    SV_GL_HOLD_KBUFFER,
    SV_GL_HOLD_PAIR,
} SvGlHold;

enum {
    SV_GL_LAYER_PLACES = 8 /* K */
};

/* What a method adds to plain peeling. */
typedef enum {
    SV_GL_PLAIN,
    SV_GL_SEEKS_APART, /* a pass of its own finds the next layer, and the others have an early depth test */
    SV_GL_HYBRID,      /* slices are rasterised between the layers */
} SvGlExtra;

typedef struct {
    const char *name;
    SvGlDirection direction;
    SvGlHold hold;
    int cells;  /* for each pixel: its buckets, or the ends that are peeled */
    int places; /* in each cell; 0 is as many as it takes */
    SvGlExtra extra;
} SvGlMethod;

/* NULL for "auto" and for any other name that is no method's. */
const SvGlMethod *sv_gl_method_find(const char *name);

/* Whether crossings take their places from one pool, and not from their cell's own. */
static inline bool sv_gl_method_is_pooled(const SvGlMethod *method)
{
    return method->hold == SV_GL_HOLD_LIST || method->hold == SV_GL_HOLD_SPANS;
}
