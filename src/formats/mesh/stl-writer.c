/* Binary STL. It has no numbered vertices, so a reader joins triangles by their corners' floats. */
#include "formats/mesh/mesh-writers.h"

#include <string.h>

static SvVec3 rounded(SvVec3 point)
{
    /* Adding zero turns -0 into 0, for readers that compare bytes. */
    return sv_vec3((float)point.x + 0.0f, (float)point.y + 0.0f, (float)point.z + 0.0f);
}

/* Returns false for a triangle with two corners that round to one point. Its other two sides then cancel, so
 * the surface is closed without it. */
static bool round_triangle(const SvMesh *mesh, size_t triangle, SvVec3 corners[3])
{
    for (int i = 0; i < 3; i++)
        corners[i] = rounded(mesh->vertices[mesh->triangles[triangle].corner[i]]);
    return !sv_vec3_equal(corners[0], corners[1]) && !sv_vec3_equal(corners[1], corners[2]) &&
           !sv_vec3_equal(corners[2], corners[0]);
}

static bool write_file(const SvMesh *mesh, const uint32_t *colours G_GNUC_UNUSED, FILE *stream)
{
    static const char header[80] = "Selvage, millimetres";

    SvVec3 vectors[4]; /* the normal, then the corners */
    uint32_t count = 0;
    for (size_t i = 0; i < mesh->triangle_count; i++)
        count += round_triangle(mesh, i, vectors + 1);
    fwrite(header, sizeof header, 1, stream);
    fwrite(&(uint32_t){GUINT32_TO_LE(count)}, sizeof count, 1, stream);

    for (size_t i = 0; i < mesh->triangle_count; i++) {
        if (!round_triangle(mesh, i, vectors + 1))
            continue;
        vectors[0] = sv_vec3_unit(sv_mesh_triangle_normal(mesh, i));
        uint32_t words[12];
        for (int k = 0; k < 12; k++) {
            memcpy(&words[k], &(float){(float)vectors[k / 3].at[k % 3]}, sizeof(float));
            words[k] = GUINT32_TO_LE(words[k]);
        }
        fwrite(words, sizeof words, 1, stream);
        fwrite(&(uint16_t){0}, sizeof(uint16_t), 1, stream);
    }
    return true;
}

const SvMeshWriter sv_stl_writer = {.write = write_file};
