/* Finds the points where feature lines pass between neighbouring samples.
 *
 * The samples show the boolean result and nothing else, so there is no line where a surface was trimmed away,
 * a cutter's ridge comes out as a valley, and a deforming mesh needs no adjacency. */
#pragma once

#include "render/paint/samples.h"

/* A point of a line, in a pen's phases from the picture's corner. */
typedef struct {
    int32_t x;
    int32_t y_and_kind; /* an SvLineKind in the low bits */
} SvMark;

enum {
    SV_MARK_KIND_BITS = 3
};

/* What decides where the marks are. */
typedef struct {
    /* Of the least bend that draws each kind; infinite for a kind that needs none. An intersection's is the
     * gentlest of the bends. */
    float cosines[SV_LINE_KIND_COUNT];
    float smooth_chord; /* SV_SMOOTH_CHORD, or 0 when the angles ask for lines between smooth facets too */
    unsigned kinds;     /* a bit for each that is drawn */
    float outward;      /* 1, or -1 when the surfaces are seen from inside */

    float centre_x, centre_y; /* the sample on the view axis */
    float slope;              /* how much a ray's x over t grows from one sample to the next */
    float size_at_eye;        /* a sample's size is this, plus the slope times its depth */
    int side;
} SvMarker;

/* `camera` has `side` samples for each pixel. With `from_inside`, the samples show where rays leave the
 * solid, so what looks like a ridge is a valley. */
SvMarker sv_marker_new(const SvLines *lines, const SvCamera *camera, int side, bool from_inside);

/* Samples that follow one another in memory, as in SvFrame. Where the normal is 0, the rest may be anything.
 * They may be read a vector past their end. */
typedef struct {
    const float *depths;
    const SvPackedNormal *normals;
    const uint32_t *leaves, *hints;
} SvSampleSpan;

/* Marks `count` pairs along the line between two columns, or with `down` two rows. (x, y) is the first sample
 * of `a`. Writes at most one mark for each pair, and returns how many. */
size_t sv_marker_mark_seam(const SvMarker *marker, SvSampleSpan a, SvSampleSpan b, bool down, int x, int y,
                           int count, SvMark *marks);

/* For a row of at most 64 samples, a bit for each pair that has a mark. */
typedef struct {
    uint64_t right, down;
} SvMarkedPairs;

/* The same for the pairs within `area` that begin in its rows from `first_row` to before `end_row`. The area
 * is part of `samples`, and is in samples too. Each sample begins at most two pairs. With `marked`, which has
 * an item for each of those rows, pairs that have a mark already are left out and the new ones are added. */
size_t sv_marker_mark_rows(const SvMarker *marker, const SvSamples *samples, SvRect area, int first_row,
                           int end_row, SvMarkedPairs *marked, SvMark *marks);
