#include "geometry/text/face.h"

#include "base/error.h"
#include "geometry/planar/boolean.h"
#include "geometry/planar/path.h"

#include <freetype/freetype.h>
#include <freetype/ftoutln.h>
#include <hb-ft.h>

/* OpenSCAD hints every glyph once, at SV_FACE_UNITS sixty-fourths of a point and this resolution, and scales
 * that. An em is thus 100/72 of the text's size. */
enum {
    DOTS_PER_INCH = 100,
    SUBPIXELS = 64,
};

struct SvTypeface {
    char *file; /* its bytes, since a file that is mapped may be cut short under us */
    FT_Library library;
    FT_Face outlines;
    hb_font_t *shaper;
    GHashTable *glyphs; /* from index and segments, in a gint64, to SvGlyph */
    size_t bytes;
};

static void free_glyph(gpointer data)
{
    SvGlyph *glyph = data;
    sv_region_free(glyph->region);
    g_free(glyph);
}

void sv_typeface_free(SvTypeface *face)
{
    g_hash_table_unref(face->glyphs);
    hb_font_destroy(face->shaper);
    FT_Done_FreeType(face->library);
    g_free(face->file);
    g_free(face);
}

SvTypeface *sv_typeface_open(const char *path, int index, GError **error)
{
    char *file;
    size_t size;
    if (!g_file_get_contents(path, &file, &size, error))
        return NULL;
    SvTypeface *face = g_new(SvTypeface, 1);
    *face = (SvTypeface){.file = file,
                         .glyphs = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, free_glyph),
                         .bytes = size};
    if (FT_Init_FreeType(&face->library) != 0 ||
        FT_New_Memory_Face(face->library, (const FT_Byte *)file, (FT_Long)size, index, &face->outlines) !=
            0 ||
        FT_Set_Char_Size(face->outlines, 0, SV_FACE_UNITS, DOTS_PER_INCH, DOTS_PER_INCH) != 0) {
        g_autofree char *name = g_filename_display_name(path);
        g_set_error(error, SV_ERROR, SV_ERROR_INVALID, _("%s is not a font with outlines"), name);
        sv_typeface_free(face);
        return NULL;
    }
    /* FreeType has chosen Unicode if there is any. A font of symbols has only its own numbering. */
    if (!face->outlines->charmap && face->outlines->num_charmaps > 0 &&
        FT_Select_Charmap(face->outlines, FT_ENCODING_MS_SYMBOL) != 0)
        FT_Set_Charmap(face->outlines, face->outlines->charmaps[0]);
    face->shaper = hb_ft_font_create(face->outlines, NULL);
    return face;
}

size_t sv_typeface_bytes(const SvTypeface *face)
{
    return face->bytes;
}

static double scaled_height(FT_Face outlines, FT_Pos font_units)
{
    return (double)FT_MulFix(font_units, outlines->size->metrics.y_scale) / SV_FACE_UNITS;
}

SvFontMetrics sv_typeface_metrics(const SvTypeface *face)
{
    FT_Face outlines = face->outlines;
    return (SvFontMetrics){.nominal_ascent = scaled_height(outlines, outlines->ascender),
                           .nominal_descent = scaled_height(outlines, outlines->descender),
                           .max_ascent = scaled_height(outlines, outlines->bbox.yMax),
                           .max_descent = scaled_height(outlines, outlines->bbox.yMin),
                           .interline = scaled_height(outlines, outlines->height),
                           .family = g_intern_string(outlines->family_name ? outlines->family_name : ""),
                           .style = g_intern_string(outlines->style_name ? outlines->style_name : "")};
}

void sv_typeface_shape(SvTypeface *face, hb_buffer_t *buffer)
{
    hb_shape(face->shaper, buffer, NULL, 0);
}

/* Outlines */

typedef struct {
    SvPath *path;
    int segments;
} Pen;

static SvVec2 place(const FT_Vector *point)
{
    return (SvVec2){(double)point->x / SV_FACE_UNITS, (double)point->y / SV_FACE_UNITS};
}

static int move_to(const FT_Vector *to, void *data)
{
    const Pen *pen = data;
    sv_path_move_to(pen->path, place(to));
    return 0;
}

static int line_to(const FT_Vector *to, void *data)
{
    const Pen *pen = data;
    sv_path_line_to(pen->path, place(to));
    return 0;
}

static int quadratic_to(const FT_Vector *control, const FT_Vector *to, void *data)
{
    const Pen *pen = data;
    sv_path_quadratic_to(pen->path, place(control), place(to), pen->segments);
    return 0;
}

static int cubic_to(const FT_Vector *first, const FT_Vector *second, const FT_Vector *to, void *data)
{
    const Pen *pen = data;
    sv_path_cubic_to(pen->path, place(first), place(second), place(to), pen->segments);
    return 0;
}

static double round_to_pixels(FT_Pos position, double (*rounding)(double))
{
    return rounding((double)position / SUBPIXELS) * SUBPIXELS / SV_FACE_UNITS;
}

static bool draw_glyph(FT_Face outlines, unsigned index, int segments, SvGlyph *glyph, GError **error)
{
    static const FT_Outline_Funcs funcs = {move_to, line_to, quadratic_to, cubic_to, 0, 0};
    g_autoptr(SvPath) path = sv_path_new();
    FT_BBox box = {0};
    if (FT_Load_Glyph(outlines, index, FT_LOAD_NO_BITMAP) == 0 &&
        outlines->glyph->format == FT_GLYPH_FORMAT_OUTLINE) {
        FT_Outline_Decompose(&outlines->glyph->outline, &funcs, &(Pen){path, segments});
        FT_Outline_Get_CBox(&outlines->glyph->outline, &box);
    }
    glyph->min = (SvVec2){round_to_pixels(box.xMin, floor), round_to_pixels(box.yMin, floor)};
    glyph->max = (SvVec2){round_to_pixels(box.xMax, ceil), round_to_pixels(box.yMax, ceil)};
    glyph->region = sv_path_fill(path, SV_FILL_NONZERO, NULL, error);
    return glyph->region != NULL;
}

const SvGlyph *sv_typeface_glyph(SvTypeface *face, unsigned index, int segments, GError **error)
{
    const gint64 key = (gint64)segments << 32 | index;
    SvGlyph *glyph = g_hash_table_lookup(face->glyphs, &key);
    if (glyph)
        return glyph;
    SvGlyph drawn;
    if (!draw_glyph(face->outlines, index, segments, &drawn, error))
        return NULL;
    glyph = g_memdup2(&drawn, sizeof drawn);
    g_hash_table_insert(face->glyphs, g_memdup2(&key, sizeof key), glyph);
    face->bytes += sizeof drawn + drawn.region->points->len * sizeof(SvVec2);
    return glyph;
}
