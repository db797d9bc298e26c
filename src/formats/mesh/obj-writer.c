#include "formats/mesh/mesh-writers.h"

static bool write_file(const SvMeshObject *object, FILE *stream)
{
    const SvMesh *mesh = object->parts[0].mesh;
    char x[G_ASCII_DTOSTR_BUF_SIZE], y[G_ASCII_DTOSTR_BUF_SIZE], z[G_ASCII_DTOSTR_BUF_SIZE];
    fputs("# Selvage, millimetres\n", stream);
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        const SvVec3 point = sv_vec3_add(mesh->vertices[i], object->origin);
        fprintf(stream, "v %s %s %s\n", sv_format_coordinate(x, point.x), sv_format_coordinate(y, point.y),
                sv_format_coordinate(z, point.z));
    }
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corner = mesh->triangles[i].corner;
        fprintf(stream, "f %u %u %u\n", corner[0] + 1, corner[1] + 1, corner[2] + 1);
    }
    return true;
}

const SvMeshWriter sv_obj_writer = {.write = write_file, .keeps_origin = true};
