/* The sketch in a node: what drives it, what it makes, and how it follows its face. The functions that change
 * a node are for one that is not yet shared. */
#pragma once

#include "geometry/sketch/sketch.h"
#include "model/parameters/property.h"
#include "model/sketching/swept.h"

SvFieldSpec sv_sketch_dimension_spec(SvSketchDimension dimension);
SvProperty sv_sketch_property(const SvNode *node, SvSketchKey key);

/* The dimensions (SvSketchKey) that have expressions. */
GArray *sv_node_driven_dimensions(const SvNode *node);

/* Takes its own reference. The expressions of dimensions that are gone go too. */
void sv_node_set_sketch(SvNode *node, const SvSketch *sketch);

/* Makes it a flat, an extruded or a revolved sketch. Fields that both kinds have keep their values and
 * drivers. */
void sv_node_set_sketch_kind(SvNode *node, SvNodeKind kind);

/* A copy of the node's sketch that has the present limits of the face that the node is attached to. */
SvSketch *sv_node_copy_sketch(const SvNode *node);

/* Gives the node that copy, if any of its points is measured from those limits. Returns whether
 * that changed it. */
bool sv_node_fit_sketch_to_face(SvNode *node);

/* Has an attached node follow the edges of its face that its sketch is nearest to, or the centre, unless
 * the user has chosen. */
void sv_node_anchor_sketch(SvNode *node);
