/* A closed surface part of the way through its history.
 *
 * Steps move vertices and split triangles, but each point of the surface keeps its rest position: where it
 * lay on the mesh that the history began with. A step names points by that, so it finds them again when the
 * steps before it have changed. */
#pragma once

#include "geometry/deform/nearest.h"
#include "geometry/stars.h"
#include "geometry/surface/surface.h"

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
} SvFabric;

SvFabric *sv_fabric_new(const SvMesh *mesh);
SvFabric *sv_fabric_copy(const SvFabric *fabric);
void sv_fabric_free(SvFabric *fabric);

/* Call this after changing the mesh. */
void sv_fabric_changed(SvFabric *fabric);

const SvStars *sv_fabric_stars(SvFabric *fabric);

/* The point that lay nearest to `rest` at the start. The fabric has triangles. */
SvMeshPoint sv_fabric_locate(SvFabric *fabric, SvVec3 rest);

SvVec3 sv_fabric_rest(const SvFabric *fabric, SvMeshPoint spot);

/* The shading normal, of unit length. */
SvVec3 sv_fabric_normal(const SvFabric *fabric, SvMeshPoint spot);

/* Extends values that are given at the first mesh's vertices to all the fabric's. Free them with g_free(). */
SvVec3 *sv_fabric_spread(const SvFabric *fabric, const SvVec3 *values);

static inline size_t sv_fabric_first_vertex_count(const SvFabric *fabric)
{
    return fabric->mesh->vertex_count - fabric->births->len;
}

static inline SvVec3 sv_fabric_position(const SvFabric *fabric, SvMeshPoint spot)
{
    return sv_mesh_point_position(fabric->mesh, fabric->mesh->vertices, spot);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvFabric, sv_fabric_free)
