/* A closed surface part of the way through its history.
 *
 * Steps move vertices and split triangles, but each point of the surface keeps its rest position: where it
 * lay on the mesh that the history began with. A step names points by that, so it finds them again when the
 * steps before it have changed. */
#pragma once

#include "geometry/deform/nearest.h"
#include "geometry/stars.h"
#include "geometry/surface.h"

/* Where refinement put a vertex: at `fraction` along an edge, and then `rise` of the way to a third vertex.
 * All three have lower numbers than it has. */
typedef struct {
    uint32_t from, to, apex;
    double fraction, rise;
} SvBirth;

typedef struct {
    SvMesh *mesh;    /* the present shape. The first mesh's vertices keep their numbers */
    GArray *rest;    /* SvVec3, for each vertex */
    GArray *births;  /* SvBirth, for each vertex beyond those of the first mesh */
    GArray *normals; /* SvPackedNormal, three for each triangle */
    SvBounds rest_bounds;

    SvStars stars;       /* private */
    GHashTable *located; /* private */
} SvSheet;

SvSheet *sv_sheet_new(const SvMesh *mesh);
SvSheet *sv_sheet_copy(const SvSheet *sheet);
void sv_sheet_free(SvSheet *sheet);

/* Call this after changing the mesh. */
void sv_sheet_changed(SvSheet *sheet);

const SvStars *sv_sheet_stars(SvSheet *sheet);

/* The point that lay nearest to `rest` at the start. The sheet has triangles. */
SvMeshPoint sv_sheet_locate(SvSheet *sheet, SvVec3 rest);

SvVec3 sv_sheet_rest(const SvSheet *sheet, SvMeshPoint spot);

/* The shading normal, of unit length. */
SvVec3 sv_sheet_normal(const SvSheet *sheet, SvMeshPoint spot);

/* Extends values that are given at the first mesh's vertices to all the sheet's. Free them with g_free(). */
SvVec3 *sv_sheet_spread(const SvSheet *sheet, const SvVec3 *values);

static inline size_t sv_sheet_first_vertex_count(const SvSheet *sheet)
{
    return sheet->mesh->vertex_count - sheet->births->len;
}

static inline SvVec3 sv_sheet_position(const SvSheet *sheet, SvMeshPoint spot)
{
    return sv_mesh_point_position(sheet->mesh, sheet->mesh->vertices, spot);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvSheet, sv_sheet_free)
