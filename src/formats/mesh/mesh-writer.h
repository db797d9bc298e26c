/* Writes meshes to a file, in millimetres. */
#pragma once

#include "geometry/mesh.h"

typedef struct {
    const SvMesh *mesh; /* closed, and its coordinates are floats. Only a lone part may be empty */
    SvRgba colour;      /* of its material, and of its faces unless the mesh has colours */
} SvMeshPart;

typedef struct {
    const SvMeshPart *parts; /* several only for a writer that `keeps_colours` */
    size_t part_count;
    SvVec3 origin; /* where the meshes' origin lies, for a writer that `keeps_origin` */
} SvMeshObject;

/* The suffix chooses the format. After a failure an older file is whole. */
bool sv_mesh_write(const SvMeshObject *object, const char *path, GError **error);
