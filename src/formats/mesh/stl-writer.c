/* Binary STL. It has no numbered vertices, so a reader joins triangles by their corners' floats. */
#include "formats/mesh/mesh-writers.h"

enum {
    RECORD_BYTES = 50
};

static bool write_file(const SvMeshObject *object, FILE *stream)
{
    static const char header[80] = "Selvage, millimetres";

    const SvMesh *mesh = object->parts[0].mesh;
    fwrite(header, sizeof header, 1, stream);
    fwrite(&(uint32_t){GUINT32_TO_LE((uint32_t)mesh->triangle_count)}, sizeof(uint32_t), 1, stream);
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        SvVec3 vectors[4] = {sv_vec3_unit(sv_mesh_triangle_normal(mesh, i))};
        sv_triangle_gather(mesh->triangles[i], mesh->vertices, vectors + 1);
        uint32_t words[13] = {0};
        for (int k = 0; k < 12; k++)
            words[k] = sv_float_to_le(vectors[k / 3].at[k % 3]);
        fwrite(words, RECORD_BYTES, 1, stream);
    }
    return true;
}

const SvMeshWriter sv_stl_writer = {.write = write_file};
