/* The areas that SVG's shapes cover. A closed outline is filled and an open one is stroked, whatever their
 * paint. */
#pragma once

#include "formats/drawing/reading.h"
#include "formats/drawing/svg-element.h"

/* Where in the drawing an element is. */
typedef struct {
    SvAffine transform; /* to millimetres */
    SvVec2 viewport;    /* its size in user units */
    SvSvgStyle style;
} SvSvgContext;

bool sv_svg_is_shape(const xmlNode *element);

/* A new resolved region in millimetres. `context` includes the element's own transform and style. */
SvRegion *sv_svg_shape_region(const SvReading *reading, const xmlNode *element, const SvSvgContext *context,
                              GError **error);
