/* Finds the control point under the pointer. */
#pragma once

#include "render/camera.h"

#define SV_NO_POINT UINT32_MAX

/* The points are in the world. Of two that are about as near on the screen, it is the one in front. */
uint32_t sv_pick_point(const SvVec3 *points, size_t count, const SvCamera *camera, SvVec2 at);
