/* Extrusions and revolutions, divided as OpenSCAD divides them. Private to src/evaluation. */
#pragma once

#include "evaluation/evaluator.h"

/* Each adds its mesh to the task's product. */
void sv_make_slab(const SvTask *task, double height);
void sv_make_extrusion(const SvTask *task);
void sv_make_revolution(const SvTask *task);
void sv_make_swept_leaf(const SvTask *task);
