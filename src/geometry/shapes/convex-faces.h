/* Joins the triangles of a mesh into flat convex polygons. */
#pragma once

#include "geometry/mesh.h"

typedef struct {
    GArray *borders; /* uint32_t: the half-edges around each polygon, one polygon after another */
    GArray *starts;  /* guint: where each polygon's begin, and at last where they end */
} SvConvexFaces;

/* `links` are the mesh's half-edge links. Polygons are flat to within the mesh's error. */
SvConvexFaces sv_convex_faces_find(const SvMesh *mesh, const uint32_t *links);
void sv_convex_faces_clear(SvConvexFaces *faces);

static inline size_t sv_convex_faces_count(const SvConvexFaces *faces)
{
    return faces->starts->len - 1;
}

static inline const uint32_t *sv_convex_faces_border(const SvConvexFaces *faces, size_t face, size_t *length)
{
    const guint *start = &g_array_index(faces->starts, guint, face);
    *length = start[1] - start[0];
    return &g_array_index(faces->borders, uint32_t, start[0]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvConvexFaces, sv_convex_faces_clear)
