#include "formats/drawing/svg-element.h"

#include "formats/drawing/svg-syntax.h"

#define PIXELS_PER_INCH 96
#define PIXELS_PER_EM 16

bool sv_svg_is(const xmlNode *element, const char *name)
{
    return strcmp((const char *)element->name, name) == 0;
}

char *sv_svg_attribute(const xmlNode *element, const char *name)
{
    xmlChar *value = xmlGetProp(element, (const xmlChar *)name);
    char *copy = g_strdup((const char *)value);
    xmlFree(value);
    return copy;
}

/* The last value that `style` gives the property. With `trims`, there may be spaces around its name. */
static char *new_declared(const xmlNode *element, const char *name, bool trims)
{
    g_autofree char *style = sv_svg_attribute(element, "style");
    char *value = NULL;
    for (char *next = style, *declaration; (declaration = strsep(&next, ";"));) {
        char *rest = declaration, *key = strsep(&rest, ":");
        if (rest && strcmp(trims ? g_strstrip(key) : key, name) == 0)
            value = rest;
    }
    return g_strdup(value);
}

static char *new_property(const xmlNode *element, const char *name)
{
    char *value = new_declared(element, name, true);
    value = value ? value : sv_svg_attribute(element, name);
    if (value && strcmp(g_strstrip(value), "inherit") == 0)
        g_clear_pointer(&value, g_free);
    return value;
}

static char *new_openscad_property(const xmlNode *element, const char *name)
{
    char *value = sv_svg_attribute(element, name);
    return value ? value : new_declared(element, name, false);
}

static bool is(const char *value, const char *word)
{
    return g_strcmp0(value, word) == 0;
}

static bool is_set(const xmlNode *element, const char *name, bool otherwise)
{
    g_autofree char *value = new_property(element, name);
    return value ? !is(value, "none") : otherwise;
}

bool sv_svg_has_property(const xmlNode *element, const char *name)
{
    return is_set(element, name, false);
}

bool sv_svg_is_displayed(const xmlNode *element)
{
    return is_set(element, "display", true);
}

static double to_user_units(const char *text, double whole, double otherwise)
{
    SvSvgLength length;
    if (!sv_svg_parse_length(text, &length))
        return otherwise;
    if (length.per_inch > 0)
        return length.value * PIXELS_PER_INCH / length.per_inch;
    return length.value * (length.is_percentage ? whole / 100 : length.has_unit ? PIXELS_PER_EM : 1);
}

double sv_svg_length(const xmlNode *element, const char *name, double whole, double otherwise)
{
    g_autofree char *text = sv_svg_attribute(element, name);
    return to_user_units(text, whole, otherwise);
}

static void choose_stroke_shape(SvSvgStyle *style, const char *cap, const char *join)
{
    if (cap)
        style->cap = is(cap, "butt") ? SV_CAP_BUTT : is(cap, "round") ? SV_CAP_ROUND : SV_CAP_SQUARE;
    if (join)
        style->join = is(join, "bevel") ? SV_JOIN_CHAMFER : is(join, "round") ? SV_JOIN_ROUND : SV_JOIN_MITRE;
}

SvSvgStyle sv_svg_inherit_style(const xmlNode *element, SvSvgStyle parent)
{
    g_autofree char *width = new_property(element, "stroke-width");
    g_autofree char *cap = new_property(element, "stroke-linecap");
    g_autofree char *join = new_property(element, "stroke-linejoin");
    g_autofree char *rule = new_property(element, "fill-rule");
    g_autofree char *visibility = new_property(element, "visibility");
    SvSvgStyle style = parent;
    style.stroke_width = to_user_units(width, 100, parent.stroke_width);
    choose_stroke_shape(&style, cap, join);
    if (rule)
        style.fill_rule = is(rule, "evenodd") ? SV_FILL_EVEN_ODD : SV_FILL_NONZERO;
    style.has_fill = is_set(element, "fill", parent.has_fill);
    style.has_stroke = is_set(element, "stroke", parent.has_stroke);
    style.is_visible = visibility ? is(visibility, "visible") : parent.is_visible;
    return style;
}

SvSvgStyle sv_svg_openscad_style(const xmlNode *element)
{
    g_autofree char *width = new_openscad_property(element, "stroke-width");
    g_autofree char *cap = new_openscad_property(element, "stroke-linecap");
    g_autofree char *join = new_openscad_property(element, "stroke-linejoin");
    SvSvgStyle style = {1, SV_CAP_SQUARE, SV_JOIN_MITRE, SV_FILL_EVEN_ODD, true, true, true};
    SvSvgLength length;
    if (sv_svg_parse_length(width, &length) && !length.has_unit && length.value >= 0.01)
        style.stroke_width = length.value;
    choose_stroke_shape(&style, cap, join);
    return style;
}
