/* A still object as binary glTF 2.0, for viewers and renderers. */
#include "formats/mesh/gltf/glb-builder.h"
#include "formats/mesh/mesh-writers.h"

#include <stdlib.h>

static bool write_file(const SvMeshObject *object, FILE *stream)
{
    char *binary = NULL;
    size_t size;
    FILE *memory = open_memstream(&binary, &size);
    if (!memory)
        return false;
    g_autoptr(SvGlbBuilder) builder = sv_glb_builder_new(memory);
    if (object->parts[0].mesh->triangle_count > 0)
        sv_glb_builder_add_node(builder, sv_glb_builder_add_mesh(builder, object->parts, object->part_count),
                                true);
    const bool is_whole = !ferror(memory);
    const bool written =
        fclose(memory) == 0 && is_whole && sv_glb_builder_write(builder, object->origin, binary, stream);
    free(binary);
    return written;
}

const SvMeshWriter sv_glb_writer = {.write = write_file, .keeps_colours = true, .keeps_origin = true};
