/* Builds a document's nodes from a .csg tree, folding chains of transforms and dropping idle groups. */
#pragma once

#include "formats/openscad/conversion.h"

/* A converted subtree. Its transform stays apart from the node while outer ones may still fold into it. */
typedef struct {
    SvNode *node; /* not shared yet; NULL when there is nothing to show */
    SvAffine transform;
    SvBounds bounds; /* after the transform */
} SvPiece;

/* Between two heights. A straight extrusion of a flat boolean is the same boolean of extrusions. */
typedef struct {
    double bottom, height, error;
} SvSlab;

/* The node's operands as solids, united, with no colours and no ghosts at the top. */
SvPiece sv_csg_convert_operands(SvConversion *conversion, const SvCsgNode *node);

/* One operand as a solid. */
SvPiece sv_csg_convert_solid(SvConversion *conversion, const SvCsgNode *node);
