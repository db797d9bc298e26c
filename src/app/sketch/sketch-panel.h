/* The inspector's section for a sketch or a label: it opens the sketch, and chooses between adding and
 * cutting. */
#pragma once

#include "app/inspector/panel.h"

#define SV_TYPE_SKETCH_PANEL (sv_sketch_panel_get_type())
G_DECLARE_FINAL_TYPE(SvSketchPanel, sv_sketch_panel, SV, SKETCH_PANEL, SvPanel)
