/* For tests of deformation: histories made with the tools, and their solids worked out from the definitions.
 */
#pragma once

#include "model/steps/step-edit.h"
#include "scene/ray.h"

SvNode *sv_test_sphere_leaf(double radius, int sides);
SvNode *sv_test_box_leaf(SvVec3 size); /* about the origin */

/* A magnet step that grabs the point of the leaf's last shape nearest to `point`. */
SvStep sv_test_magnet(const SvNode *leaf, SvVec3 point, SvVec3 offset, double radius);

/* A stroke in a straight line between two rest positions, through `count` points. The caller clears it. */
SvStep sv_test_stroke(SvStrokeKind kind, double radius, double strength, SvVec3 from, SvVec3 to, int count);

/* A stroke, a change of the mask or a lattice, on a leaf that is about 20 across. The caller clears it. */
SvStep sv_test_random_sculpting(GRand *random);

void sv_test_append_step(SvNode *leaf, SvStep step);

/* Casts rays at the flattened leaf. */
SvCaster *sv_test_leaf_caster(const SvNode *leaf, double time);

/* From the solid angles of all the triangles. */
int sv_test_winding(const SvMesh *mesh, SvVec3 point);

/* The rules as the paper defines them. The second is given the winding numbers before and after the step. */
bool sv_test_static_rule_holds(SvRule rule, int winding);
bool sv_test_step_rule_holds(SvStepRule rule, bool was_in, int before, int after);

/* Whether every edge has one triangle on each side. */
bool sv_test_is_manifold(const SvMesh *mesh);

SvVec3 sv_test_random_point(GRand *random, SvBounds bounds);
