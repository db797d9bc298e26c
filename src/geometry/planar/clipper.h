/* Angus Johnson's Clipper, for C. It computes in integers, on a grid that is chosen for each call: a power of
 * two, about 2^-42 of the largest coordinate, so that round numbers stay as they are. A call cannot be
 * cancelled, and its time grows with the number of crossings, which callers therefore count first. */
#pragma once

#include "geometry/planar/boolean.h"
#include "geometry/planar/offset.h"

/* Each returns a new region with no error, or NULL when Clipper gives up or memory runs out. */
SvRegion *sv_clipper_resolve(const SvRegion *loops, SvFillRule rule, GError **error);
SvRegion *sv_clipper_offset(const SvRegion *region, const SvOffset *offset, GError **error);
SvRegion *sv_clipper_stroke(const SvVec2 *points, size_t count, const SvOffset *offset, SvCap cap,
                            GError **error);
