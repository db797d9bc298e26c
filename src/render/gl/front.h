/* Rejects whole segments of a leaf's surface. The cut through the segment tree at which that was settled, the
 * render front of Diaz-Gutierrez, Bhushan, Gopi and Pajarola ("Single-strips for fast interactive
 * rendering"), is kept, so that the next frame only moves it up or down where the view has changed. */
#pragma once

#include "render/gl/stage.h"

enum {
    SV_GL_FRONT_TRIANGLES = 256 /* a run this short is cheaper to draw than to divide */
};

typedef struct {
    uint32_t segment;
    bool drawn;
} SvGlFrontEntry;

/* Returns the front, as SvGlFrontEntry in the order of the triangles, for the leaf in `slot` and the pixels
 * of `rect`. It takes over `last`, the front that it returned before for that surface, which may be NULL. */
GArray *sv_gl_front_advance(GArray *last, const SvGlStage *stage, uint32_t slot, SvGlRect rect);
