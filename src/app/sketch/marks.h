/* Draws a sketch over the picture: its grid, its curves and points, its dimensions, and a snap. */
#pragma once

#include "app/sketch/editor.h"
#include "app/viewport/overlay.h"

/* The spacing of the grid that is shown and snapped to. */
double sv_sketch_grid_spacing(const SvSketchEditor *editor, const SvCamera *camera);

void sv_sketch_draw_plane(cairo_t *cr, const SvCamera *camera, const SvSketchEditor *editor);

/* `hovered` may be 0. */
void sv_sketch_draw(cairo_t *cr, const SvCamera *camera, const SvSketchEditor *editor, SvEntityId hovered);

/* The entities of `trial` that the editor's sketch lacks. */
void sv_sketch_draw_additions(cairo_t *cr, const SvCamera *camera, const SvSketchEditor *editor,
                              const SvSketch *trial);

void sv_sketch_draw_snap(cairo_t *cr, const SvCamera *camera, const SvSketchEditor *editor,
                         const SvSketchSnap *snap);

/* A dimension of `sketch`, beside its entity. With `text` NULL it shows what the dimension measures. */
void sv_sketch_draw_dimension(cairo_t *cr, const SvCamera *camera, const SvSketchEditor *editor,
                              const SvSketch *sketch, SvSketchKey key, const char *text,
                              SvOverlayColour colour);

/* The dimension whose label is at a point of the widget, or 0. */
SvSketchKey sv_sketch_dimension_at(const SvSketchEditor *editor, const SvCamera *camera, SvVec2 at);

/* The entities (SvEntityId) that a label stands for: equal roundings share one. */
GArray *sv_sketch_label_entities(const SvSketchEditor *editor, SvSketchKey label);
