#include "geometry/text/text.h"

#include "base/error.h"
#include "geometry/planar/boolean.h"
#include "geometry/planar/vec2.h"
#include "geometry/text/fonts-private.h"

/* OpenSCAD 2021.01 divides advances and alignments by 1024 where it divides outlines by 1000, so its letters
 * stand a little closer than the font means them to. */
#define TIGHTENING (1000.0 / 1024)

typedef struct {
    const SvGlyph *glyph;
    SvVec2 origin;
} Letter;

/* Text of size 1, before alignment. It borrows from its face. */
typedef struct {
    GArray *letters;
    SvVec2 advance;
    bool is_vertical;
} Line;

static void line_clear(Line *line)
{
    g_clear_pointer(&line->letters, g_array_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Line, line_clear)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(hb_buffer_t, hb_buffer_destroy)

static bool is_given(const char *option)
{
    return option && *option;
}

static bool is(const char *option, const char *value)
{
    return g_strcmp0(option, value) == 0;
}

/* Shaping */

/* The script of all the letters; unknown when they are of several. */
static hb_script_t common_script(hb_buffer_t *buffer)
{
    unsigned count;
    const hb_glyph_info_t *characters = hb_buffer_get_glyph_infos(buffer, &count);
    hb_script_t common = HB_SCRIPT_INVALID;
    for (unsigned i = 0; i < count; i++) {
        const hb_script_t script =
            hb_unicode_script(hb_buffer_get_unicode_funcs(buffer), characters[i].codepoint);
        if (script == HB_SCRIPT_COMMON || script == HB_SCRIPT_INHERITED || script == HB_SCRIPT_UNKNOWN)
            continue;
        common = common == HB_SCRIPT_INVALID || common == script ? script : HB_SCRIPT_UNKNOWN;
    }
    return common;
}

static hb_buffer_t *new_buffer(const SvText *text)
{
    hb_buffer_t *buffer = hb_buffer_create();
    hb_buffer_add_utf8(buffer, text->words, -1, 0, -1);
    const hb_script_t script =
        is_given(text->script) ? hb_script_from_string(text->script, -1) : common_script(buffer);
    hb_direction_t direction = hb_direction_from_string(text->direction, -1);
    if (direction == HB_DIRECTION_INVALID)
        direction = hb_script_get_horizontal_direction(script);
    hb_buffer_set_script(buffer, script);
    hb_buffer_set_direction(buffer, direction == HB_DIRECTION_INVALID ? HB_DIRECTION_LTR : direction);
    hb_buffer_set_language(buffer,
                           hb_language_from_string(is_given(text->language) ? text->language : "en", -1));
    return buffer;
}

static bool set_line(SvTypeface *face, const SvText *text, int segments, Line *line, GError **error)
{
    if (strlen(text->words) > SV_MAX_TEXT_BYTES) {
        g_set_error(error, SV_ERROR, SV_ERROR_LIMIT, _("a text is longer than %d bytes"), SV_MAX_TEXT_BYTES);
        return false;
    }
    g_autoptr(hb_buffer_t) buffer = new_buffer(text);
    sv_typeface_shape(face, buffer);
    unsigned count;
    const hb_glyph_info_t *glyphs = hb_buffer_get_glyph_infos(buffer, &count);
    const hb_glyph_position_t *positions = hb_buffer_get_glyph_positions(buffer, NULL);
    *line = (Line){.letters = g_array_sized_new(false, false, sizeof(Letter), count),
                   .is_vertical = HB_DIRECTION_IS_VERTICAL(hb_buffer_get_direction(buffer))};
    double point_count = 0;
    for (unsigned i = 0; i < count; i++) {
        const SvVec2 offset = {positions[i].x_offset, positions[i].y_offset};
        const SvVec2 advance = {positions[i].x_advance, positions[i].y_advance};
        const Letter letter = {sv_typeface_glyph(face, glyphs[i].codepoint, segments, error),
                               sv_vec2_add(line->advance, sv_vec2_scale(offset, 1.0 / SV_FACE_UNITS))};
        if (!letter.glyph ||
            !sv_region_check_size(point_count += letter.glyph->region->points->len, 0, error))
            return false;
        if (letter.glyph->region->points->len > 0)
            g_array_append_val(line->letters, letter);
        line->advance = sv_vec2_add(line->advance, sv_vec2_scale(advance, text->spacing / SV_FACE_UNITS));
    }
    return true;
}

/* Alignment */

/* The move that puts one end of a span, or its middle, at 0. */
static double align(const char *option, const char *low_name, const char *high_name, double low, double high)
{
    if (is(option, "center"))
        return -(low + high) / 2;
    return is(option, low_name) ? -low : is(option, high_name) ? -high : 0;
}

static SvVec2 alignment_of_outlines(const Line *line, const SvText *text)
{
    double widest = 0, ascent = 0, descent = 0;
    for (guint i = 0; i < line->letters->len; i++) {
        const SvGlyph *glyph = g_array_index(line->letters, Letter, i).glyph;
        widest = fmax(widest, glyph->max.x - glyph->min.x);
        ascent = fmax(ascent, glyph->max.y);
        descent = fmin(descent, glyph->min.y);
    }
    if (line->is_vertical)
        return (SvVec2){align(text->halign, "left", "right", 0, widest),
                        align(text->valign, "bottom", "top", 0, line->advance.y)};
    return (SvVec2){align(text->halign, "left", "right", 0, line->advance.x),
                    align(text->valign, "bottom", "top", descent, ascent)};
}

/* Outlines */

/* A region for each letter, in its place. */
static GPtrArray *new_letters(SvTypeface *face, const SvText *text, GError **error)
{
    const double segments = fmax(2, floor(sv_fineness_sides(text->fineness, text->size) / 8) + 1);
    g_auto(Line) line = {0};
    if (!sv_region_check_size(segments, fabs(text->size * text->spacing), error) ||
        !set_line(face, text, (int)segments, &line, error))
        return NULL;
    const SvVec2 alignment = alignment_of_outlines(&line, text);
    GPtrArray *regions = g_ptr_array_new_full(line.letters->len, (GDestroyNotify)sv_region_free);
    for (guint i = 0; i < line.letters->len; i++) {
        const Letter *letter = &g_array_index(line.letters, Letter, i);
        const SvVec2 origin = sv_vec2_scale(sv_vec2_add(letter->origin, alignment), TIGHTENING * text->size);
        const SvAffine placement = {
            {{text->size, 0, 0, origin.x}, {0, text->size, 0, origin.y}, {0, 0, 1, 0}}};
        SvRegion *region = sv_region_copy(letter->glyph->region);
        sv_region_transform(region, &placement);
        g_ptr_array_add(regions, region);
    }
    return regions;
}

SvRegion *sv_region_new_text(SvFonts *fonts, const SvText *text, const SvProgress *progress, GError **error)
{
    if (text->size == 0 || !*text->words)
        return sv_region_new();
    SvTypeface *face = sv_fonts_acquire(fonts, text, error);
    if (!face)
        return NULL;
    g_autoptr(GPtrArray) letters = new_letters(face, text, error);
    sv_fonts_release(fonts);
    if (!letters)
        return NULL;
    return sv_region_new_boolean(SV_REGION_UNION, (const SvRegion *const *)letters->pdata, letters->len,
                                 progress, error);
}

/* Metrics */

static SvTextMetrics measure(const Line *line, const SvText *text)
{
    SvTextMetrics metrics = {.advance = sv_vec2_scale(line->advance, text->size)};
    if (line->letters->len == 0)
        return metrics;
    SvVec2 min = {INFINITY, INFINITY}, max = {-INFINITY, -INFINITY};
    double ascent = -INFINITY, descent = INFINITY;
    for (guint i = 0; i < line->letters->len; i++) {
        const Letter *letter = &g_array_index(line->letters, Letter, i);
        const SvVec2 low = sv_vec2_add(letter->origin, letter->glyph->min);
        const SvVec2 high = sv_vec2_add(letter->origin, letter->glyph->max);
        min = (SvVec2){fmin(min.x, low.x), fmin(min.y, low.y)};
        max = (SvVec2){fmax(max.x, high.x), fmax(max.y, high.y)};
        ascent = fmax(ascent, letter->glyph->max.y);
        descent = fmin(descent, letter->glyph->min.y);
    }
    SvVec2 offset = {align(text->halign, "left", "right", 0, line->advance.x),
                     align(text->valign, "bottom", "top", descent, ascent)};
    if (line->is_vertical)
        offset = (SvVec2){is(text->halign, "center") ? 0 : align(text->halign, "left", "right", min.x, max.x),
                          align(text->valign, "bottom", "top", line->advance.y, 0)};
    /* Adding zero turns -0 into 0, which is what gets printed. */
    metrics.offset = sv_vec2_add(sv_vec2_scale(offset, text->size), (SvVec2){0, 0});
    metrics.position = sv_vec2_scale(sv_vec2_add(min, offset), text->size);
    metrics.size = sv_vec2_scale(sv_vec2_sub(max, min), text->size);
    metrics.ascent = ascent * text->size;
    metrics.descent = descent * text->size;
    return metrics;
}

bool sv_text_measure(SvFonts *fonts, const SvText *text, SvTextMetrics *metrics, GError **error)
{
    SvTypeface *face = sv_fonts_acquire(fonts, text, error);
    if (!face)
        return false;
    g_auto(Line) line = {0};
    const bool is_set = set_line(face, text, 2, &line, error);
    if (is_set)
        *metrics = measure(&line, text);
    sv_fonts_release(fonts);
    return is_set;
}

bool sv_text_measure_font(SvFonts *fonts, const SvText *text, SvFontMetrics *metrics, GError **error)
{
    const SvTypeface *face = sv_fonts_acquire(fonts, text, error);
    if (!face)
        return false;
    *metrics = sv_typeface_metrics(face);
    sv_fonts_release(fonts);
    metrics->nominal_ascent *= text->size;
    metrics->nominal_descent *= text->size;
    metrics->max_ascent *= text->size;
    metrics->max_descent *= text->size;
    metrics->interline *= text->size;
    return true;
}
