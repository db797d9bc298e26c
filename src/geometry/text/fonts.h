/* Finds fonts by name, and remembers them and their glyphs in bounded memory. */
#pragma once

#include <glib.h>

/* Counted by reference. Any number of threads may use it at once. */
typedef struct SvFonts SvFonts;

/* Reads nothing until a font is asked for. */
SvFonts *sv_fonts_new(void);
SvFonts *sv_fonts_ref(SvFonts *fonts);
void sv_fonts_unref(SvFonts *fonts);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvFonts, sv_fonts_unref)
