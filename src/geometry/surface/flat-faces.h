/* The flat faces of a surface. */
#pragma once

#include "geometry/plane.h"
#include "geometry/surface/surface.h"

/* Triangles in one plane, in the surface's space. */
typedef struct {
    SvPlane plane;
    SvBounds bounds;
    double area;       /* as a share of the square of the surface's diagonal */
    bool facet;        /* it is a small part of something that is meant to be curved */
    GArray *triangles; /* of uint32_t */
} SvFlatFace;

/* The planes that are worth snapping to (SvFlatFace *), each with all its triangles: a few hundred at most,
 * the largest first. */
GPtrArray *sv_flat_faces_new(const SvSurface *surface);

/* The faces (SvFlatFace *) that have this unit normal, within the surface's rounding. Each is in one piece.
 */
GPtrArray *sv_flat_faces_along(const SvSurface *surface, SvVec3 normal);

void sv_flat_face_free(SvFlatFace *face);

/* The unit normal of the face that holds a triangle. Rounding can make a thin triangle's own a poor guide. */
SvVec3 sv_flat_face_normal_at(const SvSurface *surface, uint32_t triangle);

/* The `most` normals (SvVec3) of faces that are nearest to `normal`, and within so many degrees of it. */
GArray *sv_flat_face_normals_near(const SvSurface *surface, SvVec3 normal, double degrees, size_t most,
                                  bool with_facets);

/* The edges that bound a face, as pairs of vertex numbers (uint32_t), in order around each loop. */
GArray *sv_flat_face_outline(const SvFlatFace *face, const SvSurface *surface);
