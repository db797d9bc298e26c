/* A line of text as a flat shape, with the outlines and spacing that OpenSCAD 2021.01 gives it. */
#pragma once

#include "base/progress.h"
#include "geometry/planar/fineness.h"
#include "geometry/planar/region.h"
#include "geometry/text/fonts.h"

enum {
    SV_MAX_TEXT_BYTES = 100000
};

/* The arguments of text(). Strings are borrowed. All but `words` may be NULL or empty, for their defaults. */
typedef struct {
    const char *words;             /* UTF-8 */
    const char *font;              /* a Fontconfig pattern, such as "Liberation Sans:style=Bold" */
    const char *const *font_files; /* to choose from besides the installed fonts; ends with NULL */
    double size;                   /* about the height of a capital */
    double spacing;                /* a factor on each advance */
    const char *direction;         /* "ltr", "rtl", "ttb" or "btt"; by default the script's */
    const char *language;          /* such as "en" */
    const char *script;            /* such as "Latn" or "latin"; by default that of the words */
    const char *halign;            /* "left", "center" or "right" */
    const char *valign;            /* "baseline", "bottom", "center" or "top" */
    SvFineness fineness;
} SvText;

/* The result of textmetrics(). */
typedef struct {
    SvVec2 position, size; /* the lower left corner and the extent of the ink */
    double ascent, descent;
    SvVec2 offset; /* that alignment gives the origin */
    SvVec2 advance;
} SvTextMetrics;

/* The result of fontmetrics(). Descents are negative. */
typedef struct {
    double nominal_ascent, nominal_descent, max_ascent, max_descent, interline;
    const char *family, *style; /* of the font that was found; interned */
} SvFontMetrics;

/* A new resolved region. An unknown font gives way to the nearest one. It fails when there is no font at all,
 * when one of `font_files` is none, when cancelled, and past a limit. */
SvRegion *sv_region_new_text(SvFonts *fonts, const SvText *text, const SvProgress *progress, GError **error);

/* As the development versions of OpenSCAD measure it, since 2021.01 has no metrics. They space letters 2.4%
 * wider. */
bool sv_text_measure(SvFonts *fonts, const SvText *text, SvTextMetrics *metrics, GError **error);

/* Looks at `font`, `font_files` and `size` alone. */
bool sv_text_measure_font(SvFonts *fonts, const SvText *text, SvFontMetrics *metrics, GError **error);
