/* The flat face under the pointer, for the tools that put things on one. */
#pragma once

#include "app/viewport/tools/tool.h"
#include "scene/faces.h"

/* All zeros is a hover over nothing. */
typedef struct {
    SvFace *face; /* NULL when the pointer is on none. A facet of something curved counts: see its name */
    SvVec3 point; /* on it, under the pointer */
    uint64_t scene;
} SvFaceHover;

/* `at` is a point of the widget, or NULL for none. Returns the face. Moving within one face costs one ray. */
const SvFace *sv_face_hover_update(SvFaceHover *hover, SvCanvas *canvas, const SvVec2 *at);
void sv_face_hover_clear(SvFaceHover *hover);

/* Tints and outlines a face, which may be NULL. */
void sv_face_draw(const SvFace *face, const SvCamera *camera, cairo_t *cr);
