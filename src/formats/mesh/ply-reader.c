#include "formats/mesh/mesh-readers.h"
#include "formats/mesh/ply-header.h"

#include <string.h>

typedef struct {
    SvMeshBuilder *builder;
    const SvPlyHeader *header;
    SvWords words;              /* the rows of a text file; its line is 0 in a binary one */
    const guint8 *cursor, *end; /* the rows of a binary file */
} Reader;

/* What has been read of a row. */
typedef struct {
    SvVec3 position;
    double channels[4];
    unsigned given_channels; /* a bit for each */
    bool has_open_face;
} Row;

static bool is_text(const Reader *reader)
{
    return reader->header->encoding == SV_PLY_TEXT;
}

static bool fail_truncated(const Reader *reader, GError **error)
{
    return sv_file_error(error, SV_ERROR_INVALID, reader->words.path, reader->words.line,
                         _("the file is truncated: it has fewer rows than its header declares"));
}

static double decode_bits(uint64_t bits, SvPlyType type)
{
    if (type.is_float && type.bytes == sizeof(float)) {
        const uint32_t narrow = (uint32_t)bits;
        float value;
        memcpy(&value, &narrow, sizeof value);
        return value;
    }
    if (type.is_float) {
        double value;
        memcpy(&value, &bits, sizeof value);
        return value;
    }
    const uint64_t sign = UINT64_C(1) << (8 * type.bytes - 1);
    return type.is_signed ? (double)(int64_t)((bits ^ sign) - sign) : (double)bits;
}

static bool read_binary(Reader *reader, SvPlyType type, double *value, GError **error)
{
    if (reader->end - reader->cursor < type.bytes)
        return fail_truncated(reader, error);
    const bool big_endian = reader->header->encoding == SV_PLY_BIG_ENDIAN;
    uint64_t bits = 0;
    for (int i = 0; i < type.bytes; i++)
        bits = bits << 8 | reader->cursor[big_endian ? i : type.bytes - 1 - i];
    reader->cursor += type.bytes;
    *value = decode_bits(bits, type);
    return true;
}

static bool read_integer(Reader *reader, SvPlyType type, int64_t *integer, GError **error)
{
    if (is_text(reader))
        return sv_words_read_integer(&reader->words, integer, error);
    double value = 0;
    if (!read_binary(reader, type, &value, error))
        return false;
    if (!(fabs(value) < 0x1p62) || value != floor(value))
        return sv_file_error(error, SV_ERROR_INVALID, reader->words.path, 0,
                             _("%g cannot be a count or an index"), value);
    *integer = (int64_t)value;
    return true;
}

static bool read_coordinate(Reader *reader, const SvPlyProperty *property, SvVec3 *position, GError **error)
{
    const int axis = property->use == SV_PLY_X ? 0 : property->use == SV_PLY_Y ? 1 : 2;
    if (is_text(reader)) {
        SvNumber number;
        if (!sv_words_read_number(&reader->words, &number, error))
            return false;
        sv_rounding_add_printed(&reader->builder->rounding, axis, &number);
        position->at[axis] = number.value;
        return true;
    }
    if (!read_binary(reader, property->type, &position->at[axis], error))
        return false;
    if (property->type.is_float && property->type.bytes == sizeof(float))
        sv_rounding_add_float(&reader->builder->rounding, axis, (float)position->at[axis]);
    return true;
}

static bool read_length(Reader *reader, const SvPlyProperty *property, int64_t *length, GError **error)
{
    return read_integer(reader, property->count_type, length, error) &&
           (*length >= 0 ||
            sv_mesh_builder_check_counts(reader->builder, *length, 0, reader->words.line, error));
}

/* A row of text may stop short of the properties that we have no use for. */
static bool skip_property(Reader *reader, const SvPlyProperty *property, GError **error)
{
    if (is_text(reader) && !sv_words_on_line(&reader->words))
        return true;
    int64_t length = 1;
    if (property->count_type.bytes > 0 && !read_length(reader, property, &length, error))
        return false;
    if (is_text(reader)) {
        for (; length > 0 && sv_words_on_line(&reader->words); length--)
            sv_words_skip_word(&reader->words);
        return true;
    }
    if (length > (reader->end - reader->cursor) / property->type.bytes)
        return fail_truncated(reader, error);
    reader->cursor += length * property->type.bytes;
    return true;
}

/* A colour is no reason to refuse a file, so in a text one that is missing or malformed is passed over.
 * Floats run to 1, unless they are seen to be bytes; whole numbers run to 255, or in 16 bits to 65535. */
static bool read_channel(Reader *reader, const SvPlyProperty *property, Row *row, GError **error)
{
    SvNumber number = {0};
    if (is_text(reader) && !sv_words_read_number(&reader->words, &number, NULL))
        return skip_property(reader, property, error);
    if (!is_text(reader) && !read_binary(reader, property->type, &number.value, error))
        return false;
    const SvPlyType type = property->type;
    reader->builder->has_byte_colours |= type.is_float && number.value >= 2;
    const double most = type.is_float                        ? (reader->builder->has_byte_colours ? 255 : 1)
                        : type.bytes == 2 && !type.is_signed ? 65535
                                                             : 255;
    row->channels[property->channel] = number.value / most;
    row->given_channels |= 1U << property->channel;
    return true;
}

/* The face stays open, since its colour may follow. */
static bool read_corners(Reader *reader, const SvPlyProperty *property, Row *row, GError **error)
{
    int64_t length = 0, vertex = 0;
    if (row->has_open_face)
        sv_mesh_builder_end_face(reader->builder);
    row->has_open_face = true;
    if (!read_length(reader, property, &length, error))
        return false;
    for (int64_t i = 0; i < length; i++)
        if (!read_integer(reader, property->type, &vertex, error) ||
            !sv_mesh_builder_add_corner(reader->builder, vertex, reader->words.line, error))
            return false;
    return true;
}

/* Every second triangle of a strip runs backward. -1 starts a new strip, and a repeated vertex turns it. */
static bool read_strip(Reader *reader, const SvPlyProperty *property, GError **error)
{
    int64_t length = 0, run = 0, a = 0, b = 0, c = 0;
    if (!read_length(reader, property, &length, error))
        return false;
    for (int64_t i = 0; i < length; i++, a = b, b = c) {
        if (!read_integer(reader, property->type, &c, error))
            return false;
        run = c == -1 ? 0 : run + 1;
        const int64_t corners[3] = {run % 2 ? a : b, run % 2 ? b : a, c};
        if (run >= 3 && a != b && b != c && c != a &&
            !sv_mesh_builder_add_triangle(reader->builder, corners, reader->words.line, error))
            return false;
    }
    return true;
}

static bool read_property(Reader *reader, const SvPlyProperty *property, Row *row, GError **error)
{
    switch (property->use) {
    case SV_PLY_CORNERS:
        return read_corners(reader, property, row, error);
    case SV_PLY_CHANNEL:
        return read_channel(reader, property, row, error);
    case SV_PLY_STRIP:
        return read_strip(reader, property, error);
    case SV_PLY_IGNORED:
        return skip_property(reader, property, error);
    default:
        return read_coordinate(reader, property, &row->position, error);
    }
}

static bool read_row(Reader *reader, const SvPlyElement *element, GError **error)
{
    if (is_text(reader) && !sv_words_remain(&reader->words))
        return fail_truncated(reader, error);
    const SvPlyProperty *properties =
        &g_array_index(reader->header->properties, SvPlyProperty, element->first_property);
    SvMeshBuilder *builder = reader->builder;
    const size_t first_triangle = builder->mesh->triangle_count;
    builder->colour = SV_NO_RGBA;
    Row row = {0};
    for (guint i = 0; i < element->property_count; i++) {
        if (!read_property(reader, &properties[i], &row, error))
            return false;
    }
    if (is_text(reader))
        sv_words_skip_line(&reader->words);

    if ((row.given_channels & 7) == 7)
        builder->colour = sv_mesh_file_colour(row.channels);
    sv_mesh_set_colour(builder->mesh, first_triangle, builder->mesh->triangle_count - first_triangle,
                       builder->colour);
    if (row.has_open_face)
        sv_mesh_builder_end_face(builder);
    if (element->kind != SV_PLY_VERTICES)
        return true;
    if (!sv_mesh_builder_add_vertex(builder, row.position, reader->words.line, error))
        return false;
    sv_mesh_builder_colour_vertex(builder, builder->colour);
    return true;
}

static bool read_elements(Reader *reader, GError **error)
{
    const GArray *elements = reader->header->elements;
    size_t total = 0, done = 0;
    for (guint i = 0; i < elements->len; i++) {
        const SvPlyElement *element = &g_array_index(elements, SvPlyElement, i);
        const int64_t others = MIN(element->rows, 0);
        if (!sv_mesh_builder_check_counts(
                reader->builder, element->kind == SV_PLY_VERTICES ? element->rows : others,
                element->kind == SV_PLY_FACES ? element->rows : others, element->line, error))
            return false;
        total += element->rows;
    }
    for (guint i = 0; i < elements->len; i++) {
        const SvPlyElement *element = &g_array_index(elements, SvPlyElement, i);
        for (int64_t row = 0; element->property_count > 0 && row < element->rows; row++, done++)
            if (!sv_mesh_builder_pace(reader->builder, done, done, total, error) ||
                !read_row(reader, element, error))
                return false;
    }
    /* A binary file may end in a stray line break. */
    if (is_text(reader) ? sv_words_remain(&reader->words) : reader->end - reader->cursor > 2)
        sv_mesh_source_warn(reader->builder->source,
                            _("Left out the end of the file, which the header does not count"));
    return true;
}

static SvMesh *parse(GBytes *bytes, const SvMeshSource *source, GError **error)
{
    size_t size;
    const guint8 *data = g_bytes_get_data(bytes, &size);
    const size_t offset = sv_ply_binary_offset(bytes), text_size = offset > 0 ? offset : size;
    g_autoptr(GBytes) text_bytes = g_bytes_new_from_bytes(bytes, 0, text_size);
    g_autofree char *text = sv_text_decode(text_bytes, source->path, error);

    g_auto(SvMeshBuilder) builder = sv_mesh_builder_init(source);
    g_auto(SvPlyHeader) header = {0};
    Reader reader = {
        &builder, &header, {.cursor = text, .line = 1, .path = source->path}, data + text_size, data + size};
    if (!text || !sv_ply_header_read(&header, &reader.words, error))
        return NULL;
    if (!is_text(&reader))
        reader.words.line = 0;
    return read_elements(&reader, error) ? sv_mesh_builder_finish(&builder, error) : NULL;
}

const SvMeshReader sv_ply_reader = {.parse_mesh = parse, .declares_counts = true};
