/* A closed surface part of the way through its history.
 *
 * Steps move vertices and split triangles, but each point of the surface keeps its rest position: where it
 * lay on the mesh that the history began with. A step names points by that, so it finds them again when the
 * steps before it have changed. */
#pragma once

#include "geometry/block-bounds.h"
#include "geometry/deform/nearest.h"
#include "geometry/deform/star-lists.h"
#include "geometry/surface/surface.h"

/* Where refinement put a vertex: at `fraction` along an edge, and then `rise` of the way to a third vertex.
 * All three have lower numbers than it has. */
typedef struct {
    uint32_t from, to, apex;
    double fraction, rise;
} SvVertexParents;

typedef struct {
    SvMesh *mesh;    /* the present shape. The first mesh's vertices keep their numbers */
    GArray *rest;    /* SvVec3, for each vertex */
    GArray *parents; /* SvVertexParents, for each vertex beyond those of the first mesh */
    GArray *normals; /* SvPackedNormal, three for each triangle */
    GArray *masks;   /* float, for the first so many vertices; see geometry/deform/sculpt/mask.h */
    SvBounds rest_bounds;

    /* Only the crease angle makes a crease in the normals. A curved pull that has no normal of its own leaves
     * along these, so they are part of the format, and must not improve as shading does. */
    bool has_plain_normals;

    /* Only in a copy for the tools: whether the solid is what the positive rule makes of this surface. */
    bool is_solid_positive;

    /* Private to this module and to geometry/deform/change.c. */
    SvBlockBounds blocks, rest_blocks;
    SvStarLists stars; /* made on first use */
    GHashTable *located;
} SvDeformedMesh;

SvDeformedMesh *sv_deformed_mesh_new(const SvMesh *mesh, bool plain_normals);
SvDeformedMesh *sv_deformed_mesh_copy(const SvDeformedMesh *deformed);
void sv_deformed_mesh_free(SvDeformedMesh *deformed);

/* To be called when its triangles have been given other numbers. */
void sv_deformed_mesh_drop_indexes(SvDeformedMesh *deformed);

const SvStarLists *sv_deformed_mesh_stars(SvDeformedMesh *deformed);

/* The boxes of geometry/block-bounds.h, for the present shape. They last until it changes. */
const SvBlockBounds *sv_deformed_mesh_blocks(SvDeformedMesh *deformed);

/* The point that lay nearest to `rest` at the start. The deformed mesh has triangles. */
SvMeshPoint sv_deformed_mesh_locate(SvDeformedMesh *deformed, SvVec3 rest);

SvVec3 sv_deformed_mesh_rest(const SvDeformedMesh *deformed, SvMeshPoint spot);

/* The shading normal, of unit length. */
SvVec3 sv_deformed_mesh_normal(const SvDeformedMesh *deformed, SvMeshPoint spot);

/* Extends values that are given at the first mesh's vertices to all the deformed mesh's. Free them with
 * g_free(). */
SvVec3 *sv_deformed_mesh_spread(const SvDeformedMesh *deformed, const SvVec3 *values);

static inline size_t sv_deformed_mesh_first_vertex_count(const SvDeformedMesh *deformed)
{
    return deformed->mesh->vertex_count - deformed->parents->len;
}

static inline float sv_deformed_mesh_mask(const SvDeformedMesh *deformed, uint32_t vertex)
{
    return vertex < deformed->masks->len ? g_array_index(deformed->masks, float, vertex) : 0;
}

static inline SvVec3 sv_deformed_mesh_position(const SvDeformedMesh *deformed, SvMeshPoint spot)
{
    return sv_mesh_point_position(deformed->mesh, deformed->mesh->vertices, spot);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvDeformedMesh, sv_deformed_mesh_free)
