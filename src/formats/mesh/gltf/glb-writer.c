/* A still object as glTF 2.0, binary or text, for viewers and renderers. */
#include "formats/mesh/gltf/glb-builder.h"
#include "formats/mesh/mesh-writers.h"

#include <stdlib.h>

static bool write_file(const SvMeshObject *object, bool as_text, FILE *stream)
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
    bool written = fclose(memory) == 0 && is_whole;
    if (written && as_text)
        sv_glb_builder_write_text(builder, object->origin, binary, stream);
    else if (written)
        written = sv_glb_builder_write(builder, object->origin, binary, stream);
    free(binary);
    return written;
}

static bool write_binary(const SvMeshObject *object, FILE *stream)
{
    return write_file(object, false, stream);
}

static bool write_text(const SvMeshObject *object, FILE *stream)
{
    return write_file(object, true, stream);
}

const SvMeshWriter sv_gltf_writer = {.write = write_text, .keeps_colours = true, .keeps_origin = true};
const SvMeshWriter sv_glb_writer = {.write = write_binary, .keeps_colours = true, .keeps_origin = true};
