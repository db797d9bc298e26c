#include "formats/mesh/mesh-readers.h"

#include <string.h>

/* Which columns follow a vertex's coordinates. They come in this order. */
typedef struct {
    bool has_normal, has_colour, has_texture;
} Columns;

/* The keyword is [ST][C][N]OFF, where each prefix adds columns after the coordinates. It may be missing, and
 * the first count may be glued to it. */
static bool read_keyword(SvWords *words, Columns *columns, GError **error)
{
    if (!sv_words_remain(words))
        return sv_words_fail(words, "“OFF”", error);
    const char *p = words->cursor;
    for (; *p && strchr("STCNstcn", *p); p++) {
        columns->has_normal |= g_ascii_toupper(*p) == 'N';
        columns->has_colour |= g_ascii_toupper(*p) == 'C';
        columns->has_texture |= g_ascii_toupper(*p) == 'T';
    }
    const bool has_other_dimension = *p == '4' || (p > words->cursor && p[-1] == 'n' && *p == 'O');
    p += *p == '4';
    if (g_ascii_strncasecmp(p, "OFF", 3) != 0)
        return g_ascii_isdigit(*words->cursor) || sv_words_fail(words, "“OFF”", error);
    if (has_other_dimension)
        return sv_file_error(error, SV_ERROR_INVALID, words->path, words->line,
                             _("only three-dimensional OFF files can be read"));
    words->cursor = p + 3;
    return true;
}

static bool read_vertex(SvMeshBuilder *builder, SvWords *words, Columns columns, GError **error)
{
    if (!sv_mesh_builder_read_vertex(builder, words, error))
        return false;
    if (columns.has_colour)
        sv_mesh_builder_colour_vertex(builder,
                                      sv_mesh_builder_read_colour(builder, words, columns.has_normal ? 3 : 0,
                                                                  columns.has_texture ? 2 : 0));
    return true;
}

static bool read_face(SvMeshBuilder *builder, SvWords *words, GError **error)
{
    int64_t size, vertex;
    if (!sv_words_read_integer(words, &size, error) ||
        !sv_mesh_builder_check_counts(builder, size, 0, words->line, error))
        return false;
    for (int64_t i = 0; i < size; i++)
        if (!sv_words_read_integer(words, &vertex, error) ||
            !sv_mesh_builder_add_corner(builder, vertex, words->line, error))
            return false;
    builder->colour = sv_mesh_builder_read_colour(builder, words, 0, 0);
    sv_mesh_builder_end_face(builder);
    return true;
}

static bool read_rows(SvMeshBuilder *builder, SvWords *words, Columns columns, GError **error)
{
    int64_t vertices, faces;
    sv_words_remain(words);
    if (!sv_words_read_integer(words, &vertices, error) || !sv_words_read_integer(words, &faces, error) ||
        !sv_mesh_builder_check_counts(builder, vertices, faces, words->line, error))
        return false;
    sv_words_skip_line(words);

    for (int64_t row = 0; row < vertices + faces; row++) {
        if (!sv_words_remain(words))
            return sv_file_error(
                error, SV_ERROR_INVALID, words->path, words->line,
                _("the file is truncated: it ends after %lld of %lld rows of vertices and faces"),
                (long long)row, (long long)vertices + faces);
        if (!sv_mesh_builder_pace(builder, row, row, vertices + faces, error) ||
            !(row < vertices ? read_vertex(builder, words, columns, error)
                             : read_face(builder, words, error)))
            return false;
        sv_words_skip_line(words);
    }
    if (sv_words_remain(words))
        sv_mesh_source_warn(builder->source,
                            _("Left out the lines from %zu on, which the header does not count"),
                            words->line);
    return true;
}

static SvMesh *parse(GBytes *bytes, const SvMeshSource *source, GError **error)
{
    g_autofree char *text = sv_text_decode(bytes, source->path, error);
    g_auto(SvMeshBuilder) builder = sv_mesh_builder_init(source);
    SvWords words = {.cursor = text, .line = 1, .path = source->path, .has_comments = true};
    Columns columns = {0};
    if (!text || !read_keyword(&words, &columns, error) || !read_rows(&builder, &words, columns, error))
        return NULL;
    return sv_mesh_builder_finish(&builder, error);
}

const SvMeshReader sv_off_reader = {.parse_mesh = parse, .declares_counts = true};
