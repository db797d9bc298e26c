/* The inspector's section for the dimensions of a primitive or a pattern. */
#pragma once

#include "app/inspector/panel.h"

#define SV_TYPE_SHAPE_PANEL (sv_shape_panel_get_type())
G_DECLARE_FINAL_TYPE(SvShapePanel, sv_shape_panel, SV, SHAPE_PANEL, SvPanel)
