#include "formats/drawing/svg-viewport.h"

#include "formats/drawing/svg-element.h"
#include "formats/drawing/svg-syntax.h"

#define MILLIMETRES_PER_INCH 25.4

typedef struct {
    SvVec2 origin, size;
} ViewBox;

static bool read_view_box(const xmlNode *element, ViewBox *box)
{
    g_autofree char *text = sv_svg_attribute(element, "viewBox");
    const char *cursor = text;
    const bool is_valid = sv_svg_scan_number(&cursor, &box->origin.x) &&
                          sv_svg_scan_number(&cursor, &box->origin.y) &&
                          sv_svg_scan_number(&cursor, &box->size.x) &&
                          sv_svg_scan_number(&cursor, &box->size.y) && box->size.x > 0 && box->size.y > 0;
    if (!is_valid)
        *box = (ViewBox){0};
    return is_valid;
}

/* Puts the box in a room of that size, as preserveAspectRatio says. */
static SvAffine fit(const xmlNode *element, ViewBox box, SvVec2 room)
{
    g_autofree char *given = sv_svg_attribute(element, "preserveAspectRatio");
    const char *rule = given ? given : "";
    SvVec2 scale = {room.x / box.size.x, room.y / box.size.y};
    if (!strstr(rule, "none"))
        scale.x = scale.y = strstr(rule, "slice") ? fmax(scale.x, scale.y) : fmin(scale.x, scale.y);
    const SvVec2 share = {strstr(rule, "xMin")   ? 0
                          : strstr(rule, "xMax") ? 1
                                                 : 0.5,
                          strstr(rule, "YMin")   ? 0
                          : strstr(rule, "YMax") ? 1
                                                 : 0.5};
    return (SvAffine){{{scale.x, 0, 0, share.x * (room.x - scale.x * box.size.x) - scale.x * box.origin.x},
                       {0, scale.y, 0, share.y * (room.y - scale.y * box.size.y) - scale.y * box.origin.y},
                       {0, 0, 1, 0}}};
}

/* In millimetres, or `otherwise` when the page does not say. OpenSCAD takes a view box for millimetres when
 * the page is relative to something else. */
static double page_length(const xmlNode *root, const char *name, const SvDrawingOptions *options,
                          double boxed, double otherwise)
{
    g_autofree char *text = sv_svg_attribute(root, name);
    SvSvgLength length;
    if (!sv_svg_parse_length(text, &length))
        return otherwise;
    if (length.has_unit && length.per_inch == 0)
        return options->as_drawn ? otherwise : boxed;
    return length.value * MILLIMETRES_PER_INCH / (length.has_unit ? length.per_inch : options->dpi);
}

static SvVec2 page_size(const xmlNode *root, ViewBox box, const SvDrawingOptions *options)
{
    const double dot = MILLIMETRES_PER_INCH / options->dpi;
    const SvVec2 given = {page_length(root, "width", options, box.size.x, NAN),
                          page_length(root, "height", options, box.size.y, NAN)};
    double unit = dot;
    if (options->as_drawn && box.size.x > 0 && isnan(given.x) != isnan(given.y))
        unit = isnan(given.x) ? given.y / box.size.y : given.x / box.size.x;
    return (SvVec2){isnan(given.x) ? box.size.x * unit : given.x,
                    isnan(given.y) ? box.size.y * unit : given.y};
}

SvSvgViewport sv_svg_page(const xmlNode *root, const SvDrawingOptions *options)
{
    ViewBox box;
    const bool has_box = read_view_box(root, &box);
    const SvVec2 size = page_size(root, box, options);
    /* OpenSCAD moves the drawing the wrong way by the box's Y, and a centred one by both of its coordinates.
     */
    if (!options->as_drawn)
        box.origin.y = -box.origin.y;
    const double unit = options->as_drawn ? MILLIMETRES_PER_INCH / options->dpi : 1;
    const SvAffine onto_page = has_box ? fit(root, box, size) : sv_affine_scaling(sv_vec3(unit, unit, 1));
    const SvAffine upright = {{{1, 0, 0, 0}, {0, -1, 0, size.y}, {0, 0, 1, 0}}};
    SvSvgViewport page = {.transform = sv_affine_multiply(&upright, &onto_page),
                          .size = has_box ? box.size : (SvVec2){size.x / unit, size.y / unit}};
    if (!options->as_drawn)
        page.centre = (SvVec2){-onto_page.m[0][0] * box.origin.x, onto_page.m[1][1] * box.origin.y};
    return page;
}

SvSvgViewport sv_svg_inner_viewport(const xmlNode *element, SvVec2 room)
{
    const SvVec2 size = {sv_svg_length(element, "width", room.x, room.x),
                         sv_svg_length(element, "height", room.y, room.y)};
    ViewBox box;
    const bool has_box = read_view_box(element, &box);
    SvSvgViewport viewport = {.transform = has_box ? fit(element, box, size) : sv_affine_identity(),
                              .size = has_box ? box.size : size};
    viewport.transform.m[0][3] += sv_svg_length(element, "x", room.x, 0);
    viewport.transform.m[1][3] += sv_svg_length(element, "y", room.y, 0);
    return viewport;
}
