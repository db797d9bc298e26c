/* The choice of a plane for a new sketch, and the turn of the view to face it. */
#pragma once

#include "app/sketch/editor.h"
#include "app/viewport/navigator.h"

typedef enum {
    SV_GROUND_TOP,
    SV_GROUND_FRONT,
    SV_GROUND_SIDE,
    SV_GROUND_PLANE_COUNT,
} SvGroundPlane;

/* Translated. */
const char *sv_ground_plane_label(SvGroundPlane plane);
SvAffine sv_ground_plane_frame(SvGroundPlane plane);

/* Each shows as a tile beside the origin, unless the solid hides that. `hovered` may be NULL. */
bool sv_ground_plane_pick(SvCanvas *canvas, const SvRay *ray, SvGroundPlane *plane);
void sv_ground_planes_draw(cairo_t *cr, SvCanvas *canvas, const SvGroundPlane *hovered);

/* The frame of a sketch on a face, in the middle of it. */
SvAffine sv_sketch_frame_on(const SvFace *face, SvVec3 point);

/* Looks straight at the open sketch, without perspective, and shows all of it and of its face. */
SvViewpoint sv_viewpoint_facing(const SvViewpoint *viewpoint, const SvSketchEditor *editor,
                                const SvCamera *camera);
