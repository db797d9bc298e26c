/* How the user units of an `svg` element lie on its page. */
#pragma once

#include "formats/drawing/drawing.h"

#include <libxml/tree.h>

typedef struct {
    SvAffine transform;
    SvVec2 size;   /* in user units: what percentages refer to */
    SvVec2 centre; /* where a centred drawing has its middle */
} SvSvgViewport;

/* From the root's user units to millimetres, with Y up and the origin at the page's lower left corner. */
SvSvgViewport sv_svg_page(const xmlNode *root, const SvDrawingOptions *options);

/* From the user units of an inner `svg` or a `symbol` to those around it, where it is given `room`. */
SvSvgViewport sv_svg_inner_viewport(const xmlNode *element, SvVec2 room);
