/* The planes of a surface that are worth snapping to. */
#pragma once

#include "geometry/plane.h"
#include "geometry/surface/surface.h"

/* All of a surface's triangles in one plane, in the surface's space. */
typedef struct {
    SvPlane plane;
    SvBounds bounds;
    double area;       /* as a share of the square of the surface's diagonal */
    bool facet;        /* it is a small part of something that is meant to be curved */
    GArray *triangles; /* of uint32_t */
} SvFlatFace;

/* A few hundred of them at most (SvFlatFace *), the largest first. */
GPtrArray *sv_flat_faces_new(const SvSurface *surface);

/* The edges that bound a face, as pairs of vertex numbers (uint32_t). */
GArray *sv_flat_face_outline(const SvFlatFace *face, const SvSurface *surface);
