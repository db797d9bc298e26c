#include "formats/mesh/mesh-readers.h"
#include "formats/mesh/obj-materials.h"

#include <string.h>

static bool read_corner(SvMeshBuilder *builder, SvWords *words, GError **error)
{
    int64_t index;
    if (!sv_words_read_integer(words, &index, error))
        return false;
    /* The texture coordinate and the normal do not shape the solid. */
    if (*words->cursor == '/')
        sv_words_skip_word(words);

    const int64_t so_far = (int64_t)builder->mesh->vertex_count;
    if (index < -so_far)
        return sv_file_error(error, SV_ERROR_INVALID, words->path, words->line,
                             _("the vertex index %lld is out of range"), (long long)index);
    return sv_mesh_builder_add_corner(builder, index < 0 ? so_far + index : index - 1, words->line, error);
}

static bool read_face(SvMeshBuilder *builder, SvWords *words, GError **error)
{
    while (sv_words_on_line(words))
        if (!read_corner(builder, words, error))
            return false;
    sv_mesh_builder_end_face(builder);
    return true;
}

static bool read_records(SvMeshBuilder *builder, const char *text, GError **error)
{
    SvWords words = {.cursor = text,
                     .line = 1,
                     .path = builder->source->path,
                     .has_comments = true,
                     .has_continuations = true};
    const size_t length = strlen(text);
    g_auto(SvObjMaterials) materials = sv_obj_materials_init(builder->source, words);
    bool has_surfaces = false;
    for (size_t step = 0; sv_words_remain(&words); step++) {
        if (!sv_mesh_builder_pace(builder, step, words.cursor - text, length, error))
            return false;
        if (sv_words_accept(&words, "v")) {
            if (!sv_mesh_builder_read_vertex(builder, &words, error))
                return false;
            sv_mesh_builder_colour_vertex(builder, sv_mesh_builder_read_colour(builder, &words, 0, 0));
        } else if (sv_words_accept(&words, "usemtl")) {
            builder->colour = sv_obj_materials_find(&materials, &words);
        } else if (sv_words_accept(&words, "f") || sv_words_accept(&words, "fo")) {
            if (!read_face(builder, &words, error))
                return false;
        } else if (sv_words_accept(&words, "l") || sv_words_accept(&words, "p")) {
            builder->short_faces++;
        } else {
            has_surfaces |= sv_words_accept(&words, "surf");
        }
        sv_words_skip_line(&words);
    }
    if (has_surfaces)
        sv_mesh_source_warn(builder->source, _("Left out the free-form surfaces; export them as polygons"));
    return true;
}

static SvMesh *parse(GBytes *bytes, const SvMeshSource *source, GError **error)
{
    g_autofree char *text = sv_text_decode(bytes, source->path, error);
    g_auto(SvMeshBuilder) builder = sv_mesh_builder_init(source);
    builder.first_index = 1;
    if (!text || !read_records(&builder, text, error))
        return NULL;
    return sv_mesh_builder_finish(&builder, error);
}

const SvMeshReader sv_obj_reader = {
    .parse_mesh = parse, .face_keyword = "f", .vertex_keyword = "v", .shortest_record = 8};
