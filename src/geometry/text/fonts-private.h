/* What text.c needs of SvFonts. */
#pragma once

#include "geometry/text/face.h"

/* The face for the text's `font` and `font_files`. It is the caller's alone until sv_fonts_release(), which
 * must follow unless this fails. */
SvTypeface *sv_fonts_acquire(SvFonts *fonts, const SvText *text, GError **error);
void sv_fonts_release(SvFonts *fonts);
