#include "interaction/sculpting/brush-presets.h"

#include "interaction/sculpting/gesture.h"

#define STROKE_SECONDS 0.25

typedef struct {
    SvStrokeKind kind;
    double strength, core, usual_radius;
} Preset;

static const Preset presets[] = {
    [SV_BRUSH_SMOOTH] = {.strength = 0.25, .core = 0.25, .usual_radius = 0.15},
    [SV_BRUSH_DRAW] = {SV_STROKE_DRAW, 0.25, 0, 0.06},
    [SV_BRUSH_CARVE] = {SV_STROKE_DRAW, -0.25, 0, 0.06},
    [SV_BRUSH_INFLATE] = {SV_STROKE_INFLATE, 0.15, 0, 0.1},
    [SV_BRUSH_FLATTEN] = {SV_STROKE_FLATTEN, 0.8, 0.5, 0.12},
    [SV_BRUSH_CREASE] = {SV_STROKE_CREASE, 0.2, 0, 0.05},
    [SV_BRUSH_MASK] = {SV_STROKE_MASK, 1, 0.6, 0.08},
};

SvStep sv_brush_preset_step(SvBrushPreset preset)
{
    SvStep step = sv_gesture_step_new(preset == SV_BRUSH_SMOOTH ? SV_STEP_SMOOTH : SV_STEP_STROKE);
    step.stroke_kind = presets[preset].kind;
    step.strength = presets[preset].strength;
    step.brush.core = presets[preset].core;
    if (preset != SV_BRUSH_SMOOTH)
        step.seconds = STROKE_SECONDS;
    if (preset == SV_BRUSH_MASK)
        step.rule = SV_STEP_CONFLUENT; /* under which a step that moves nothing changes nothing */
    return step;
}

double sv_brush_preset_radius(SvBrushPreset preset)
{
    return presets[preset].usual_radius;
}
