/* A finished picture: an engine's frames with lines, ghosts, occlusion and background, antialiased.
 * The window and every file use this one path, so a file matches the window. */
#pragma once

#include "render/engine.h"

typedef struct {
    const SvScene *scene;
    const SvScene *selection; /* outlined, and a ghost where it is hidden; may be NULL */
    SvColour selection_colour;
    SvViewpoint viewpoint;
    SvSections sections;
    SvLook look;
    int width, height;
    int samples;  /* for each pixel: 1, 4, 9 or 16; other numbers round up to one of these */
    double scale; /* the picture's pixels for one of the viewer's: 2 on a dense screen, 0.5 in a draft */
    bool grid;    /* draw the ground grid and the axes, hidden by the solid */
} SvPicture;

/* Holds an engine and the buffers between it and the picture. It belongs to the thread that made it. */
typedef struct SvPainter SvPainter;

SvPainter *sv_painter_new(const SvEngineParams *params, GError **error);
void sv_painter_free(SvPainter *painter);

/* Painting may replace it, if gl fails and the parameters allow cpu. */
SvEngine *sv_painter_engine(SvPainter *painter);

/* Why cpu draws in place of gl, for the user. It is given once, and is otherwise NULL. Free it with g_free().
 */
char *sv_painter_take_notice(SvPainter *painter);

/* Paints `row_count` whole rows from `first_row` into `pixels`. However a picture is divided, it has the same
 * pixels. */
bool sv_painter_paint(SvPainter *painter, const SvPicture *picture, int first_row, int row_count,
                      SvPixel *pixels, GError **error);

/* Paints a part of such rows, which is not empty. `pixels` is still the start of the first. */
bool sv_painter_paint_rect(SvPainter *painter, const SvPicture *picture, SvRect rect, SvPixel *pixels,
                           GError **error);

/* For whole rows, the depth of the solid at each pixel's centre, as in SvFrame.depth. */
bool sv_painter_measure(SvPainter *painter, const SvPicture *picture, int first_row, int row_count,
                        float *depths, GError **error);

/* The fragments that a lossy method has dropped from everything painted since the last call. */
uint64_t sv_painter_take_lost_fragments(SvPainter *painter);

/* Whether every pixel of the picture has an alpha of 1. */
bool sv_picture_is_opaque(const SvPicture *picture);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvPainter, sv_painter_free)
