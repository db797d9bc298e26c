/* The side of the stage that the viewport's own parts use. */
#pragma once

#include "app/viewport/painting/still.h"
#include "app/viewport/stage.h"
#include "interaction/drag.h"

typedef struct {
    bool grid;
    bool full_size; /* never lower the resolution */
    SvEngineParams engine;
    SvSnapping snapping;
    bool own_axes; /* handles follow the selection's axes, not the world's */
} SvStageSettings;

typedef void (*SvOverlayFunc)(cairo_t *cr, gpointer owner);

SvStage *sv_stage_new(SvSession *session);

SvStageSettings sv_stage_get_settings(SvStage *self);
void sv_stage_set_settings(SvStage *self, SvStageSettings settings);

/* Builds the scene again, for meshes that have been given new surfaces. */
void sv_stage_rebuild(SvStage *self);

/* `draw` is called over each picture, in the widget's pixels. */
void sv_stage_set_overlay(SvStage *self, SvOverlayFunc draw, gpointer owner);

/* NULL before the first picture. Borrowed until the next. */
const SvStill *sv_stage_get_still(SvStage *self);

/* Whether the picture shows the session's document, time and selection as they are now. */
bool sv_stage_is_current(SvStage *self);
