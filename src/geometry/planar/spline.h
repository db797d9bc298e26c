/* Splines, drawn as new chains of a path. Each span gets `segments` equal steps of its parameter. */
#pragma once

#include "geometry/planar/path.h"

enum {
    SV_MAX_SPLINE_DEGREE = 25
};

/* A non-uniform rational B-spline. */
typedef struct {
    int degree;
    size_t count;
    const SvVec2 *controls;
    const double *weights; /* NULL when all are 1 */
    const double *knots;   /* count + degree + 1 of them */
} SvSplineCurve;

/* Returns false, and draws nothing, unless the degree fits the count, knots never fall, and weights are
 * positive. */
bool sv_path_add_spline(SvPath *path, const SvSplineCurve *spline, double segments);

/* The cubic spline through the points, by chord length. An end whose tangent is zero does not bend. */
void sv_path_add_spline_through(SvPath *path, const SvVec2 *points, size_t count,
                                const SvVec2 end_tangents[2], bool closed, double segments);
