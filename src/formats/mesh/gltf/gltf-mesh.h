/* A glTF mesh as one of ours: all its primitives together, in millimetres with Z up, and coloured. */
#pragma once

#include "formats/mesh/gltf/gltf-file.h"

typedef struct {
    SvMesh *mesh;       /* it may have no triangles, and has no unused vertex */
    GPtrArray *targets; /* for each morph target, a GArray with the displacement (SvVec3) of each vertex */
    SvBounds bounds;
} SvGltfMesh;

/* glTF repeats a vertex for each of its normals. Those are joined again, unless a morph target parts them. */
SvGltfMesh *sv_gltf_mesh_read(SvGltf *gltf, JsonObject *json);
void sv_gltf_mesh_free(SvGltfMesh *mesh);

/* The vertices alone, given a weight for each target. */
SvMesh *sv_gltf_mesh_blend(SvGltf *gltf, const SvGltfMesh *mesh, const double *weights);
