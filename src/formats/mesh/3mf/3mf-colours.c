#include "formats/mesh/3mf/3mf-colours.h"

#include "formats/mesh/mesh-builder.h"

#include <string.h>

#define PRUSA_SPACE "http://schemas.slic3r.org/3mf/2017/06"

enum {
    MOST_SETTINGS_BYTES = 1 << 20,
    MOST_FILAMENTS = 32,
    MOST_LAYERS = 16,
    DEEPEST_PAINT = 32,
};

Sv3mfColours sv_3mf_colours_init(void)
{
    return (Sv3mfColours){
        .groups = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, (GDestroyNotify)g_array_unref),
        .layers = g_ptr_array_new()};
}

void sv_3mf_colours_clear(Sv3mfColours *colours)
{
    g_hash_table_unref(colours->groups);
    g_ptr_array_unref(colours->layers);
}

/* #RRGGBB or #RRGGBBAA, at the start of `text`. */
static SvRgba parse_colour(const char *text)
{
    double channels[4] = {0};
    int count = 0;
    for (const char *p = text && *text == '#' ? text + 1 : "";
         count < 4 && g_ascii_isxdigit(p[0]) && g_ascii_isxdigit(p[1]); p += 2)
        channels[count++] = (16 * g_ascii_xdigit_value(p[0]) + g_ascii_xdigit_value(p[1])) / 255.0;
    return count >= 3 ? sv_mesh_file_colour(channels) : SV_NO_RGBA;
}

static SvRgba entry_of(const GArray *group, int64_t index)
{
    return group && index >= 0 && index < group->len ? g_array_index(group, SvRgba, index) : SV_NO_RGBA;
}

/* Materials and colour groups */

/* The next whole number of a list, or -1. */
static int64_t next_number(const char **cursor)
{
    char *end = NULL;
    const int64_t number = *cursor ? g_ascii_strtoll(*cursor, &end, 10) : -1;
    const bool is_there = end != *cursor;
    *cursor = end;
    return is_there ? number : -1;
}

static int64_t read_number(const SvTag *element, const char *name)
{
    size_t length;
    const char *value = sv_tag_peek(element, NULL, name, &length);
    return next_number(&value);
}

static GArray *find_group(const Sv3mfColours *colours, int64_t id)
{
    return g_hash_table_lookup(colours->groups, &id);
}

void sv_3mf_colours_read_resource(Sv3mfColours *colours, const SvTag *element)
{
    colours->group = NULL;
    g_ptr_array_set_size(colours->layers, 0);
    if (strcmp(element->name, "object") == 0) {
        colours->object_group = find_group(colours, read_number(element, "pid"));
        colours->object_colour = entry_of(colours->object_group, read_number(element, "pindex"));
        return;
    }
    const int64_t id = read_number(element, "id");
    if (id < 0 || find_group(colours, id))
        return;
    g_autofree char *layers = sv_tag_copy(element, NULL, "pids");
    const char *cursor = layers;
    for (int64_t layer; colours->layers->len < MOST_LAYERS && (layer = next_number(&cursor)) >= 0;)
        g_ptr_array_add(colours->layers, find_group(colours, layer));
    colours->group = g_array_new(false, false, sizeof(SvRgba));
    g_hash_table_insert(colours->groups, g_memdup2(&id, sizeof id), colours->group);
}

/* Of a <multi>: the uppermost of its layers that is a colour. */
static SvRgba read_layers(const Sv3mfColours *colours, const SvTag *element)
{
    g_autofree char *indices = sv_tag_copy(element, NULL, "pindices");
    const char *cursor = indices;
    SvRgba uppermost = SV_NO_RGBA;
    for (guint i = 0; i < colours->layers->len; i++) {
        const int64_t index = next_number(&cursor);
        const SvRgba colour = entry_of(colours->layers->pdata[i], MAX(index, 0));
        uppermost = colour != SV_NO_RGBA ? colour : uppermost;
    }
    return uppermost;
}

void sv_3mf_colours_read_entry(const Sv3mfColours *colours, const SvTag *element)
{
    const bool is_base = strcmp(element->name, "base") == 0, is_multi = strcmp(element->name, "multi") == 0;
    if (!colours->group || !(is_base || is_multi || strcmp(element->name, "color") == 0))
        return;
    g_autofree char *text = sv_tag_copy(element, NULL, is_base ? "displaycolor" : "color");
    const SvRgba colour = is_multi ? read_layers(colours, element) : parse_colour(text);
    g_array_append_val(colours->group, colour);
}

/* Slicers */

typedef struct {
    const char *start, *cursor;
    double shares[MOST_FILAMENTS + 1]; /* of the triangle, for no extruder and for each */
} Paint;

static int next_digit(Paint *paint)
{
    const int digit = paint->cursor > paint->start ? g_ascii_xdigit_value(*--paint->cursor) : 0;
    return MAX(digit, 0);
}

/* Slicers keep a painted triangle as a tree of pieces, in hexadecimal digits that are read from the end. A
 * digit's low two bits say how many sides of a piece are split, and one more pieces than that follow. With
 * none, its high two bits are the extruder, or 3 for the next digit plus 3. */
static void read_paint(Paint *paint, double share, int depth)
{
    const int digit = next_digit(paint), splits = digit & 3;
    if (splits == 0)
        paint->shares[digit >> 2 == 3 ? 3 + next_digit(paint) : digit >> 2] += share;
    for (int i = 0; splits > 0 && i <= splits && depth < DEEPEST_PAINT; i++)
        read_paint(paint, share / (splits + 1), depth + 1);
}

/* The extruder that most of the triangle is painted with, or 0. */
static int find_extruder(const SvTag *element)
{
    size_t length;
    const char *code = sv_tag_peek(element, PRUSA_SPACE, "mmu_segmentation", &length);
    code = code ? code : sv_tag_peek(element, NULL, "paint_color", &length);
    if (!code)
        return 0;
    Paint paint = {.start = code, .cursor = code + length};
    read_paint(&paint, 1, 0);
    int most = 0;
    for (int i = 1; i <= MOST_FILAMENTS; i++)
        most = paint.shares[i] > paint.shares[most] ? i : most;
    return most;
}

SvRgba sv_3mf_filament(const GArray *filaments, int64_t extruder)
{
    return extruder > 0 ? entry_of(filaments, extruder - 1) : SV_NO_RGBA;
}

SvRgba sv_3mf_triangle_colour(const Sv3mfColours *colours, const GArray *filaments, const SvTag *element)
{
    const SvRgba painted =
        filaments->len > 0 ? sv_3mf_filament(filaments, find_extruder(element)) : SV_NO_RGBA;
    const int64_t first = read_number(element, "p1");
    if (painted != SV_NO_RGBA || first < 0)
        return painted != SV_NO_RGBA ? painted : colours->object_colour;

    const int64_t id = read_number(element, "pid"), second = read_number(element, "p2"),
                  third = read_number(element, "p3");
    const GArray *group = id < 0 ? colours->object_group : find_group(colours, id);
    return sv_rgba_mean((SvRgba[]){entry_of(group, first), entry_of(group, second < 0 ? first : second),
                                   entry_of(group, third < 0 ? first : third)});
}

/* Fills in the colours that are lacking from the list that follows `key`, up to `end`. */
static void read_filament_list(GArray *filaments, const char *settings, const char *key, const char *end)
{
    const char *start = settings ? strstr(settings, key) : NULL;
    if (!start)
        return;
    start += strlen(key);
    g_autofree char *list = g_strndup(start, strcspn(start, end));
    g_auto(GStrv) items = g_strsplit_set(list, ";,", MOST_FILAMENTS);
    for (guint i = 0; items[i]; i++) {
        g_array_set_size(filaments, MAX(filaments->len, i + 1));
        if (g_array_index(filaments, SvRgba, i) == SV_NO_RGBA)
            g_array_index(filaments, SvRgba, i) = parse_colour(strchr(items[i], '#'));
    }
}

GArray *sv_3mf_read_filaments(SvPackage *package)
{
    GArray *filaments = g_array_new(false, true, sizeof(SvRgba));
    g_autofree char *prusa = sv_package_read_text(package, "Metadata/Slic3r_PE.config", MOST_SETTINGS_BYTES);
    g_autofree char *bambu =
        sv_package_read_text(package, "Metadata/project_settings.config", MOST_SETTINGS_BYTES);
    read_filament_list(filaments, prusa, "; extruder_colour =", "\n");
    read_filament_list(filaments, prusa, "; filament_colour =", "\n");
    read_filament_list(filaments, bambu, "\"filament_colour\"", "]");
    return filaments;
}
