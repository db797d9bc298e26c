/* The arrow that pulls the selected extruded sketch to its height. Pulling it through a face that the outline
 * is on makes it cut. */
#pragma once

#include "app/viewport/tools/tool.h"

typedef struct {
    SvVec3 foot, normal; /* in the world; the normal is as long as one of the node's millimetres */
    double grab;         /* how far above the tip the pointer took hold */
    bool is_beside;      /* the outline is in its face's plane, but clear of the solid there */
    bool is_hovered, has_moved;
} SvHeightArrow;

/* These are as in SvToolClass. The first returns whether the pointer is on the arrow, and prepares a drag. */
bool sv_height_arrow_hover(SvHeightArrow *arrow, SvCanvas *canvas, const SvPointer *pointer);
void sv_height_arrow_drag(SvHeightArrow *arrow, SvCanvas *canvas, const SvPointer *pointer);
void sv_height_arrow_release(SvHeightArrow *arrow, SvCanvas *canvas);
void sv_height_arrow_draw(const SvHeightArrow *arrow, SvCanvas *canvas, cairo_t *cr);

/* Points it into its plane or out of that, as a drag would. Returns false when there is no arrow. */
bool sv_height_arrow_point(const SvHeightArrow *arrow, SvCanvas *canvas, bool inward);
