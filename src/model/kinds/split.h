/* A split is a pattern whose copies are the two halves of its solids. Each is clipped by a half-space, and
 * the upper one, which the plane's normal points to, is then moved. */
#pragma once

#include "model/shape.h"

typedef enum {
    SV_HALVES_BOTH,
    SV_HALVES_LOWER,
    SV_HALVES_UPPER,
} SvHalves;

extern const SvFieldChoice sv_halves_choices[];

bool sv_split_has_upper_half(const SvShape *shape);
int sv_split_copy_count(const SvShape *shape);
SvAffine sv_split_copy_transform(const SvShape *shape, int index);

/* Places the half-space z <= 0 over what the copy keeps, before it is moved. */
SvAffine sv_split_copy_clip(const SvShape *shape, int index);
