/* The edits of an open sketch that a button or a key asks for. Each acts on the editor's selection, is one
 * undo entry, and says so when it has nothing to act on. */
#pragma once

#include "app/sketch/editor.h"

void sv_sketch_command_delete(SvSketchEditor *editor);
void sv_sketch_command_select_all(SvSketchEditor *editor);
void sv_sketch_command_toggle_guide(SvSketchEditor *editor);
void sv_sketch_command_toggle_axis(SvSketchEditor *editor);

/* Both select what they made, and return whether there was anything. */
bool sv_sketch_command_round(SvSketchEditor *editor);
bool sv_sketch_command_offset(SvSketchEditor *editor);

/* Reads an SVG or DXF file on another thread, and adds its outlines. */
void sv_sketch_command_import(SvSketchEditor *editor, const char *path);

/* Makes the sketch an extruded or a revolved one. Returns false when it encloses nothing, or would cut
 * nothing. */
bool sv_sketch_command_make_solid(SvSketchEditor *editor, SvCanvas *canvas, SvNodeKind kind, bool cuts);
