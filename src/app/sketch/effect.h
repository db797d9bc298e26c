/* Whether a label or a sketch adds to its part or cuts it. */
#pragma once

#include "app/viewport/canvas.h"
#include "model/features.h"

/* Moves the node in the tree, and turns it so that it has that effect: out of its face or into it, or off a
 * face toward the nearest solid in the canvas's picture. Returns false when there is nothing to cut. */
bool sv_edit_set_effect(SvDocument *draft, SvNodeId id, SvFeatureEffect effect, SvCanvas *canvas);
