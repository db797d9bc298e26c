/* Extrusions and revolutions, divided as OpenSCAD divides them. Private to src/evaluation. */
#pragma once

#include "evaluation/evaluator.h"

/* Whether it has no twist and no taper. Then the extrusion of a boolean is the boolean of the extrusions. */
bool sv_extrusion_is_straight(const SvShape *shape);

/* Each adds its mesh to the task's product. */
void sv_make_slab(const SvTask *task, double height);
void sv_make_extrusion(const SvTask *task);
void sv_make_revolution(const SvTask *task);
