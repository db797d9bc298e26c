/* Every triangle of a scene, roughly from front to back. A better order saves coherent peeling rounds, and
 * any order gives the same picture. */
#pragma once

#include "render/gl/gl-scene.h"

typedef struct SvGlTriangleOrder SvGlTriangleOrder;

SvGlTriangleOrder *sv_gl_triangle_order_new(void);
void sv_gl_triangle_order_free(SvGlTriangleOrder *order);

/* Keeps the last order while the scene is the same and the camera has turned only a little. */
void sv_gl_triangle_order_update(SvGlTriangleOrder *order, const SvGlScene *gl_scene);

/* For a program with SV_GL_SORTED_TRIANGLES. The GPU is given `at_once` triangles at a time. */
void sv_gl_triangle_order_draw(const SvGlTriangleOrder *order, size_t at_once);
