/* What a whole step did to a deformed mesh, in as little memory as will do it again. */
#pragma once

#include "geometry/deform/pose.h"
#include "geometry/remesh/splice.h"

typedef struct {
    SvVec3 rest;
    SvVertexParents parents;
} SvAddedVertex;

typedef struct {
    uint32_t place;
    SvTriangle triangle;
    SvRgba colour; /* that of the triangle that it was made of */
} SvNewCorners;

/* It lists the triangles that the step moves, splits or adds, and all their vertices. */
typedef struct {
    size_t vertex_count, added_count, triangle_count, new_corners_count;
    uint32_t *vertex_ids;
    SvVec3 *positions;
    float *masks;         /* NULL when none of the vertices has or had one */
    SvAddedVertex *added; /* in the order of their numbers */

    uint32_t *places;          /* of the triangles in the mesh; those past its end are added in turn */
    SvPackedNormal *normals;   /* three for each */
    SvNewCorners *new_corners; /* for those that are added, split or flipped, in the same order */

    SvBounds bounds;   /* of the triangles, both where they were and where they are */
    bool gains, loses; /* false when the winding number is known to rise nowhere, or to fall nowhere */

    SvSplice *splice; /* of a fuse; otherwise NULL */
} SvMeshChange;

/* The change that puts the posed patch into `before`, which it was cut from. */
SvMeshChange *sv_mesh_change_new(const SvPose *pose, const SvPatch *patch, const SvDeformedMesh *before);
SvMeshChange *sv_mesh_change_copy(const SvMeshChange *change);

/* A change that is all in its splice, and lists nothing. With NULL it changes nothing. */
SvMeshChange *sv_mesh_change_new_splice(const SvSplice *splice);

void sv_mesh_change_free(SvMeshChange *change);

/* `deformed` is as it was before the step. */
void sv_mesh_change_apply(const SvMeshChange *change, SvDeformedMesh *deformed);

/* By a vertex's number in the mesh, its place in the change's list; undefined for the others. Free it with
 * g_free(). */
uint32_t *sv_mesh_change_number_vertices(const SvMeshChange *change, const SvMesh *before);

/* Its vertices and triangles, in their order, as a mesh of their own. */
SvMesh *sv_mesh_change_part(const SvMeshChange *change, const SvMesh *before);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvMeshChange, sv_mesh_change_free)
