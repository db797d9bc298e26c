/* Draws in an open sketch with the editor's pen: clicks and drags place points, and typing gives sizes. */
#pragma once

#include "app/sketch/editor.h"

typedef struct SvPenInput SvPenInput;

/* The editor outlives it. */
SvPenInput *sv_pen_input_new(SvSketchEditor *editor);
void sv_pen_input_free(SvPenInput *input);

/* These are as in SvToolClass. */
void sv_pen_input_hover(SvPenInput *input, SvCanvas *canvas, const SvPointer *pointer);
void sv_pen_input_press(SvPenInput *input, SvCanvas *canvas, const SvPointer *pointer);
void sv_pen_input_release(SvPenInput *input, SvCanvas *canvas, const SvPointer *pointer);
bool sv_pen_input_key(SvPenInput *input, guint keyval);
void sv_pen_input_draw(const SvPenInput *input, const SvCamera *camera, cairo_t *cr);

/* A letter begins a name or is a shortcut. This gives it once the pointer moves on or is pressed, if it is
 * all that was typed and no parameter's name; and otherwise 0. */
guint sv_pen_input_stray_key(const SvPenInput *input, const SvPointer *pointer, bool is_pressed);

/* Ends the shape that is under way, keeping the points of a spline. Returns whether there was one. */
bool sv_pen_input_finish(SvPenInput *input);

/* What to do next, translated. */
const char *sv_pen_input_hint(const SvPenInput *input);

/* What there is to snap to near the pointer, as the viewport's settings and Ctrl allow. */
SvSketchTargets sv_sketch_targets_for(const SvSketchEditor *editor, SvCanvas *canvas,
                                      const SvPointer *pointer, SvVec2 place);
