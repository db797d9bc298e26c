/* The regions of flat nodes. Private to src/evaluation. */
#pragma once

#include "evaluation/evaluator.h"

/* Each returns a reference to a resolved region. The first gives NULL for nothing. */
SvRegion *sv_make_region(const SvTask *task);
SvRegion *sv_unite_flat_operands(const SvTask *task);

/* What a map does to a flat shape, with Z left alone. */
SvAffine sv_affine_in_plane(const SvAffine *map);
