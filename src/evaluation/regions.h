/* The regions of flat nodes. Private to src/evaluation. */
#pragma once

#include "evaluation/evaluator.h"
#include "model/sketching/swept.h"

/* Each returns a reference to a resolved region. The first gives NULL for nothing. */
SvRegion *sv_make_region(const SvTask *task);
SvRegion *sv_unite_flat_operands(const SvTask *task);

/* That of the task's node, whose flaw or fault goes to the task. */
bool sv_task_shape_swept(const SvTask *task, SvSweptShape *swept);

/* What a map does to a flat shape, with Z left alone. */
SvAffine sv_affine_in_plane(const SvAffine *map);
