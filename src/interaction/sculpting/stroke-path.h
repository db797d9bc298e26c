/* The points that a brush records of a stroke. They are about evenly spaced, however the pointer's events
 * fall.
 */
#pragma once

#include "model/steps/step.h"

/* Start it zeroed but for the radius. All is in the leaf's space. */
typedef struct {
    double radius;
    GArray *rests, *pressures;
    SvVec3 last; /* where the surface was touched for the last point */
} SvStrokePath;

/* Whether a touch at `point` is far enough on to be added, and there is room for it. */
bool sv_stroke_path_wants(const SvStrokePath *path, SvVec3 point);
bool sv_stroke_path_is_full(const SvStrokePath *path);

/* After a leap, as from one limb to another, the way between is given no pressure. */
void sv_stroke_path_add(SvStrokePath *path, SvVec3 point, SvVec3 rest, double pressure);

/* A pen that bears down harder where it is deepens the last point. Returns whether that changed. */
bool sv_stroke_path_press(SvStrokePath *path, double pressure);

/* A copy of `settings` with the points from `first` up to `end`. A stroke that smooths has one pressure
 * throughout, so the mean scales its strength. */
SvStep sv_stroke_path_step(const SvStrokePath *path, const SvStep *settings, size_t first, size_t end);

void sv_stroke_path_clear(SvStrokePath *path);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvStrokePath, sv_stroke_path_clear)
