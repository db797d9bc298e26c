/* The sketch tool's bar. Its buttons have the actions of workflow.h. */
#pragma once

#include "app/sketch/editor.h"

typedef enum {
    SV_SKETCH_STAGE_CHOOSING, /* a plane */
    SV_SKETCH_STAGE_DRAWING,
    SV_SKETCH_STAGE_SIZING, /* the solid that was just made */
    SV_SKETCH_STAGE_COUNT,
} SvSketchStage;

#define SV_TYPE_SKETCH_BAR (sv_sketch_bar_get_type())
G_DECLARE_FINAL_TYPE(SvSketchBar, sv_sketch_bar, SV, SKETCH_BAR, GtkBox)

SvSketchBar *sv_sketch_bar_new(SvSketchEditor *editor);
void sv_sketch_bar_show(SvSketchBar *self, SvSketchStage stage);

/* Gives the keyboard to the field of a dimension. */
void sv_sketch_bar_focus(SvSketchBar *self, SvSketchDimension dimension);

/* Starts typing with `character` in the first number that shows. Returns false when none does. */
bool sv_sketch_bar_type(SvSketchBar *self, gunichar character);

/* Two linked buttons for the action "sketch.effect", with translated labels. */
GtkWidget *sv_effect_buttons_new(const char *adds, const char *cuts);
