/* The attributes and the style of an SVG element. */
#pragma once

#include "geometry/planar/boolean.h"
#include "geometry/planar/offset.h"

#include <libxml/tree.h>

/* What an element hands down to its children. */
typedef struct {
    double stroke_width;
    SvCap cap;
    SvJoin join;
    SvFillRule fill_rule;
    bool has_fill, has_stroke, is_visible;
} SvSvgStyle;

#define SV_SVG_INITIAL_STYLE ((SvSvgStyle){1, SV_CAP_BUTT, SV_JOIN_MITRE, SV_FILL_NONZERO, true, false, true})

bool sv_svg_is(const xmlNode *element, const char *name);

/* A new string, or NULL. The attribute may be in any namespace. */
char *sv_svg_attribute(const xmlNode *element, const char *name);

/* Whether the element has the property, in its `style` or as an attribute, with any value but "none". */
bool sv_svg_has_property(const xmlNode *element, const char *name);
bool sv_svg_is_displayed(const xmlNode *element);

/* In user units. A percentage is of `whole`. */
double sv_svg_length(const xmlNode *element, const char *name, double whole, double otherwise);

/* The element's style as SVG defines it, style sheets aside. */
SvSvgStyle sv_svg_inherit_style(const xmlNode *element, SvSvgStyle parent);

/* As OpenSCAD 2021.01 reads it: nothing is inherited, attributes win over `style`, widths with a unit are 1,
 * and caps are square unless named. */
SvSvgStyle sv_svg_openscad_style(const xmlNode *element);
