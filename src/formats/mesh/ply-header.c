#include "formats/mesh/ply-header.h"

#include <string.h>

static bool read_type(SvWords *words, SvPlyType *type, GError **error)
{
    static const struct {
        const char *name, *alias;
        SvPlyType type;
    } types[] = {
        {"char", "int8", {1, true, false}},    {"uchar", "uint8", {1, false, false}},
        {"short", "int16", {2, true, false}},  {"ushort", "uint16", {2, false, false}},
        {"int", "int32", {4, true, false}},    {"uint", "uint32", {4, false, false}},
        {"long", "int64", {8, true, false}},   {"ulong", "uint64", {8, false, false}},
        {"float", "float32", {4, true, true}}, {"double", "float64", {8, true, true}},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++) {
        if (sv_words_accept(words, types[i].name) || sv_words_accept(words, types[i].alias)) {
            *type = types[i].type;
            return true;
        }
    }
    return sv_words_fail(words, _("a property type"), error);
}

static bool read_format(SvPlyHeader *header, SvWords *words, GError **error)
{
    if (sv_words_accept(words, "binary_little_endian"))
        header->encoding = SV_PLY_LITTLE_ENDIAN;
    else if (sv_words_accept(words, "binary_big_endian"))
        header->encoding = SV_PLY_BIG_ENDIAN;
    else if (!sv_words_accept(words, "ascii"))
        return sv_words_fail(words, _("“ascii”, “binary_little_endian” or “binary_big_endian”"), error);

    SvNumber version;
    if (!sv_words_read_number(words, &version, error))
        return false;
    return version.value < 2 || sv_file_error(error, SV_ERROR_INVALID, words->path, words->line,
                                              _("PLY version %g is newer than this program"), version.value);
}

static bool read_element(SvPlyHeader *header, SvWords *words, GError **error)
{
    SvPlyElement element = {
        .kind = SV_PLY_OTHERS, .line = words->line, .first_property = header->properties->len};
    if (sv_words_accept(words, "vertex"))
        element.kind = SV_PLY_VERTICES;
    else if (sv_words_accept(words, "face"))
        element.kind = SV_PLY_FACES;
    else if (sv_words_accept(words, "tristrips"))
        element.kind = SV_PLY_STRIPS;
    else
        sv_words_skip_word(words);
    if (!sv_words_read_integer(words, &element.rows, error))
        return false;
    g_array_append_val(header->elements, element);
    return true;
}

static SvPlyUse read_use(SvWords *words, SvPlyKind kind, bool is_list)
{
    static const char *const axes[] = {"x", "y", "z"};
    for (int axis = 0; kind == SV_PLY_VERTICES && !is_list && axis < 3; axis++)
        if (sv_words_accept(words, axes[axis]))
            return (const SvPlyUse[]){SV_PLY_X, SV_PLY_Y, SV_PLY_Z}[axis];
    if (!is_list || !(sv_words_accept(words, "vertex_indices") || sv_words_accept(words, "vertex_index")))
        return SV_PLY_IGNORED;
    return kind == SV_PLY_FACES ? SV_PLY_CORNERS : kind == SV_PLY_STRIPS ? SV_PLY_STRIP : SV_PLY_IGNORED;
}

static bool accept_channel(SvWords *words, int *channel)
{
    static const char *const names[][3] = {{"red", "diffuse_red", "r"},
                                           {"green", "diffuse_green", "g"},
                                           {"blue", "diffuse_blue", "b"},
                                           {"alpha", "diffuse_alpha", "a"}};
    for (*channel = 0; *channel < 4; ++*channel)
        for (size_t i = 0; i < G_N_ELEMENTS(names[0]); i++)
            if (sv_words_accept(words, names[*channel][i]))
                return true;
    return false;
}

static bool read_property(SvPlyHeader *header, SvWords *words, GError **error)
{
    if (header->elements->len == 0)
        return sv_file_error(error, SV_ERROR_INVALID, words->path, words->line,
                             _("a property comes before any element"));
    SvPlyElement *element = &g_array_index(header->elements, SvPlyElement, header->elements->len - 1);
    SvPlyProperty property = {0};
    const bool is_list = sv_words_accept(words, "list");
    if ((is_list && !read_type(words, &property.count_type, error)) ||
        !read_type(words, &property.type, error))
        return false;
    property.use = !is_list && element->kind != SV_PLY_OTHERS && accept_channel(words, &property.channel)
                       ? SV_PLY_CHANNEL
                       : read_use(words, element->kind, is_list);
    g_array_append_val(header->properties, property);
    element->property_count++;
    return true;
}

static bool check_element(const SvPlyHeader *header, const SvPlyElement *element, const char *path,
                          GError **error)
{
    bool has[SV_PLY_IGNORED + 1] = {false};
    for (guint i = 0; i < element->property_count; i++)
        has[g_array_index(header->properties, SvPlyProperty, element->first_property + i).use] = true;
    if (element->rows == 0 || element->kind == SV_PLY_OTHERS)
        return true;
    if (element->kind == SV_PLY_VERTICES)
        return (has[SV_PLY_X] && has[SV_PLY_Y] && has[SV_PLY_Z]) ||
               sv_file_error(error, SV_ERROR_INVALID, path, element->line, _("the vertices lack x, y or z"));
    return has[SV_PLY_CORNERS] || has[SV_PLY_STRIP] ||
           sv_file_error(error, SV_ERROR_INVALID, path, element->line,
                         _("the faces have no list of vertex indices"));
}

/* Any other line is a comment, whether or not it says so. */
static bool read_line(SvPlyHeader *header, SvWords *words, GError **error)
{
    if (sv_words_accept(words, "format"))
        return read_format(header, words, error);
    if (sv_words_accept(words, "element"))
        return read_element(header, words, error);
    return !sv_words_accept(words, "property") || read_property(header, words, error);
}

bool sv_ply_header_read(SvPlyHeader *header, SvWords *words, GError **error)
{
    *header = (SvPlyHeader){SV_PLY_TEXT, g_array_new(false, false, sizeof(SvPlyElement)),
                            g_array_new(false, false, sizeof(SvPlyProperty))};
    if (!sv_words_remain(words) || !sv_words_accept(words, "ply"))
        return sv_words_fail(words, "“ply”", error);
    for (bool has_ended = false; !has_ended; sv_words_skip_line(words)) {
        if (!sv_words_remain(words))
            return sv_words_fail(words, "“end_header”", error);
        has_ended = sv_words_accept(words, "end_header");
        if (!has_ended && !read_line(header, words, error))
            return false;
    }
    for (guint i = 0; i < header->elements->len; i++)
        if (!check_element(header, &g_array_index(header->elements, SvPlyElement, i), words->path, error))
            return false;
    return true;
}

void sv_ply_header_clear(SvPlyHeader *header)
{
    g_clear_pointer(&header->elements, g_array_unref);
    g_clear_pointer(&header->properties, g_array_unref);
}

/* Takes `word` from the start of the bytes, after any blanks. */
static bool take_prefix(const char **cursor, const char *end, const char *word)
{
    const char *p = *cursor;
    while (p < end && (*p == ' ' || *p == '\t'))
        p++;
    const size_t length = strlen(word);
    if ((size_t)(end - p) < length || g_ascii_strncasecmp(p, word, length) != 0)
        return false;
    *cursor = p + length;
    return true;
}

size_t sv_ply_binary_offset(GBytes *bytes)
{
    size_t size;
    const char *data = g_bytes_get_data(bytes, &size), *end = data + size;
    bool is_binary = false, after_lone_return = false;
    for (const char *p = data; p < end;) {
        if (take_prefix(&p, end, "format"))
            is_binary = take_prefix(&p, end, "binary");
        const bool is_last = take_prefix(&p, end, "end_header");
        while (p < end && *p != '\n' && *p != '\r')
            p++;
        if (p == end)
            break;
        /* The rows may begin with a line feed, so the last line ends as the one before it did. */
        const bool is_pair = p[0] == '\r' && p + 1 < end && p[1] == '\n' && !(is_last && after_lone_return);
        after_lone_return = *p == '\r' && !is_pair;
        p += is_pair ? 2 : 1;
        if (is_last)
            return is_binary ? p - data : 0;
    }
    return 0;
}
