#include "formats/mesh/mesh-readers.h"

#include "base/large-array.h"

#include <string.h>

enum {
    COUNT_OFFSET = 80,
    HEADER_BYTES = 84,
    RECORD_BYTES = 50,
    NORMAL_BYTES = 12,
    SNIFFED_BYTES = 1024,
};

/* Binary */

static uint32_t read_uint32(const guint8 *data)
{
    uint32_t value;
    memcpy(&value, data, sizeof value);
    return GUINT32_FROM_LE(value);
}

static bool read_record(SvMeshBuilder *builder, const guint8 *record, GError **error)
{
    const int64_t first = (int64_t)builder->mesh->vertex_count;
    for (int k = 0; k < 3; k++) {
        SvVec3 position;
        for (int axis = 0; axis < 3; axis++) {
            const uint32_t bits = read_uint32(record + NORMAL_BYTES + sizeof bits * (3 * k + axis));
            float value;
            memcpy(&value, &bits, sizeof value);
            sv_rounding_add_float(&builder->rounding, axis, value);
            position.at[axis] = value;
        }
        if (!sv_mesh_builder_add_vertex(builder, position, 0, error))
            return false;
    }
    return sv_mesh_builder_add_triangle(builder, (int64_t[]){first, first + 1, first + 2}, 0, error);
}

static bool read_binary(SvMeshBuilder *builder, const guint8 *data, size_t size, GError **error)
{
    const char *path = builder->source->path;
    if (size < HEADER_BYTES)
        return sv_file_error(error, SV_ERROR_INVALID, path, 0, _("the file is truncated within its header"));

    /* Programs that write to a pipe cannot go back to fill in the count, so the size has the last word. */
    const size_t declared = read_uint32(data + COUNT_OFFSET), count = (size - HEADER_BYTES) / RECORD_BYTES;
    const bool ends_within_record = (size - HEADER_BYTES) % RECORD_BYTES != 0;
    if (declared > count && (ends_within_record || count == 0))
        return sv_file_error(
            error, SV_ERROR_INVALID, path, 0,
            _("the file is truncated, or is not STL: its triangle count is %zu, but it holds %zu"), declared,
            count);
    if (!sv_mesh_builder_check_counts(builder, 0, (int64_t)count, 0, error))
        return false;
    if (declared != count)
        sv_mesh_source_warn(builder->source,
                            declared > count
                                ? _("The triangle count is %zu, but the file holds %zu; it may be truncated")
                                : _("The triangle count is %zu, but the file holds %zu"),
                            declared, count);

    sv_mesh_unref(builder->mesh);
    builder->mesh = sv_mesh_new(3 * count, count);
    sv_prefer_huge_pages(builder->mesh->vertices, 3 * count * sizeof(SvVec3));
    sv_prefer_huge_pages(builder->mesh->triangles, count * sizeof(SvTriangle));
    for (size_t i = 0; i < count; i++)
        if (!sv_mesh_builder_pace(builder, i, i, count, error) ||
            !read_record(builder, data + HEADER_BYTES + i * RECORD_BYTES, error))
            return false;
    return true;
}

/* Text. Line breaks mean nothing in it, but that they end a solid's name. */

static bool accept(SvWords *words, const char *keyword)
{
    return sv_words_remain(words) && sv_words_accept(words, keyword);
}

/* "endloop" or "end loop", and so on. */
static bool accept_end(SvWords *words, const char *joined)
{
    if (accept(words, joined))
        return true;
    SvWords ahead = *words;
    if (!sv_words_accept(&ahead, "end") || !sv_words_accept(&ahead, joined + strlen("end")))
        return false;
    *words = ahead;
    return true;
}

static void skip_name(SvWords *words)
{
    while (sv_words_on_line(words)) {
        SvWords ahead = *words;
        if (sv_words_accept(&ahead, "facet") && sv_words_accept(&ahead, "normal"))
            return;
        sv_words_skip_word(words);
    }
}

/* The normal is not read: it is often zero or NaN, and the order of the corners says the same. */
static bool skip_normal(SvWords *words, GError **error)
{
    for (int skipped = 0; !accept(words, "outer"); skipped++) {
        if (skipped == 4 || !sv_words_remain(words))
            return sv_words_fail(words, "“outer loop”", error);
        sv_words_skip_word(words);
    }
    return accept(words, "loop") || sv_words_fail(words, "“loop”", error);
}

static bool read_facet(SvMeshBuilder *builder, SvWords *words, size_t *polygons, GError **error)
{
    if (!skip_normal(words, error))
        return false;
    size_t corners = 0;
    for (; accept(words, "vertex"); corners++)
        if (!sv_mesh_builder_add_corner(builder, (int64_t)builder->mesh->vertex_count, words->line, error) ||
            !sv_mesh_builder_read_vertex(builder, words, error))
            return false;
    if (corners < 3)
        return sv_words_fail(words, "“vertex”", error);
    *polygons += corners > 3;
    sv_mesh_builder_end_face(builder);
    if (!accept_end(words, "endloop"))
        return sv_words_fail(words, "“endloop”", error);
    return accept_end(words, "endfacet") || sv_words_fail(words, "“endfacet”", error);
}

static bool read_text(SvMeshBuilder *builder, const char *text, GError **error)
{
    SvWords words = {.cursor = text, .line = 1, .path = builder->source->path};
    const size_t length = strlen(text);
    size_t polygons = 0;
    bool in_solid = false;
    for (size_t step = 0; sv_words_remain(&words); step++) {
        if (!sv_mesh_builder_pace(builder, step, words.cursor - text, length, error))
            return false;
        if (sv_words_accept(&words, "facet")) {
            in_solid = true;
            if (!read_facet(builder, &words, &polygons, error))
                return false;
        } else if (sv_words_accept(&words, "solid")) {
            in_solid = true;
            skip_name(&words);
        } else if (accept_end(&words, "endsolid")) {
            in_solid = false;
            skip_name(&words);
        } else {
            return sv_words_fail(&words, in_solid ? _("“facet” or “endsolid”") : "“solid”", error);
        }
    }
    if (in_solid)
        sv_mesh_source_warn(builder->source, _("There is no “endsolid”; the file may be truncated"));
    if (polygons > 0)
        sv_mesh_source_warn(builder->source,
                            ngettext("%zu facet has more than three vertices",
                                     "%zu facets have more than three vertices", polygons),
                            polygons);
    return true;
}

/* A binary file's header may begin with "solid" too, so only its size and its body can tell. */
static bool is_text(GBytes *bytes, size_t size)
{
    const guint8 *data = g_bytes_get_data(bytes, NULL);
    if (size >= HEADER_BYTES &&
        size == HEADER_BYTES + (uint64_t)RECORD_BYTES * read_uint32(data + COUNT_OFFSET))
        return false;
    g_autoptr(GBytes) start = g_bytes_new_from_bytes(bytes, 0, MIN(size, SNIFFED_BYTES));
    g_autofree char *text = sv_text_decode(start, "", NULL);
    for (const char *p = text; p && *p; p++)
        if (g_ascii_iscntrl(*p) && !g_ascii_isspace(*p))
            return false;
    return text != NULL;
}

static bool check_start(GBytes *start, size_t size, const SvMeshSource *source, GError **error)
{
    g_auto(SvMeshBuilder) builder = sv_mesh_builder_init(source);
    return g_bytes_get_size(start) < SNIFFED_BYTES || is_text(start, size) ||
           sv_mesh_builder_check_counts(&builder, 0, (int64_t)(size - HEADER_BYTES) / RECORD_BYTES, 0, error);
}

static SvMesh *parse(GBytes *bytes, const SvMeshSource *source, GError **error)
{
    g_auto(SvMeshBuilder) builder = sv_mesh_builder_init(source);
    builder.first_index = 1;
    if (is_text(bytes, g_bytes_get_size(bytes))) {
        g_autofree char *text = sv_text_decode(bytes, source->path, error);
        if (!text || !read_text(&builder, text, error))
            return NULL;
    } else if (!read_binary(&builder, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error)) {
        return NULL;
    }
    return sv_mesh_builder_finish(&builder, error);
}

const SvMeshReader sv_stl_reader = {.parse_mesh = parse,
                                    .is_soup = true,
                                    .check_start = check_start,
                                    .face_keyword = "facet",
                                    .shortest_record = 70};
