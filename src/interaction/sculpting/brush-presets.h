/* The brushes that are painted over the surface, as they are set at first. */
#pragma once

#include "model/steps/step.h"

typedef enum {
    SV_BRUSH_SMOOTH,
    SV_BRUSH_DRAW,
    SV_BRUSH_CARVE,
    SV_BRUSH_INFLATE,
    SV_BRUSH_FLATTEN,
    SV_BRUSH_CREASE,
    SV_BRUSH_MASK,
} SvBrushPreset;

/* All but the radius and the stroke. */
SvStep sv_brush_preset_step(SvBrushPreset preset);

/* As a share of the leaf's size. */
double sv_brush_preset_radius(SvBrushPreset preset);
