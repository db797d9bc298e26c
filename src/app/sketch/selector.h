/* Selects and drags the entities of an open sketch. */
#pragma once

#include "app/sketch/editor.h"

typedef struct {
    SvSketchEditor *editor;
    SvEntityId hovered;

    /* Private: the drag */
    SvProfile *before;         /* the sketch when it began; NULL while nothing is being moved */
    SvEntityId grabbed;        /* 0 for a box that selects */
    SvVec2 pressed_at, now_at; /* in the widget */
    SvVec2 start;
    SvSketchSnap snap;
    bool is_dragging;
} SvSketchSelector;

/* These are as in SvToolClass. */
void sv_sketch_selector_hover(SvSketchSelector *selector, SvCanvas *canvas, const SvPointer *pointer);
void sv_sketch_selector_press(SvSketchSelector *selector, SvCanvas *canvas, const SvPointer *pointer);
void sv_sketch_selector_drag(SvSketchSelector *selector, SvCanvas *canvas, const SvPointer *pointer);
void sv_sketch_selector_release(SvSketchSelector *selector, SvCanvas *canvas, const SvPointer *pointer);
void sv_sketch_selector_cancel(SvSketchSelector *selector);
void sv_sketch_selector_draw(const SvSketchSelector *selector, const SvCamera *camera, cairo_t *cr);
