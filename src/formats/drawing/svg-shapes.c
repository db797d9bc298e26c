#include "formats/drawing/svg-shapes.h"

#include "formats/drawing/svg-syntax.h"
#include "formats/text.h"
#include "geometry/planar/vec2.h"

/* In user units: OpenSCAD takes a path for closed when it ends this near to its start. */
#define CLOSING_GAP 0.1

/* OpenSCAD divides round caps and joins more finely still, whatever $fn is. */
enum {
    ROUND_STROKE_SIDES = 360
};

typedef struct {
    const SvReading *reading;
    const xmlNode *element;
    const SvSvgContext *context;
    SvSvgPen pen;
} Shape;

/* Each returns the text at its first fault, as a new string, or NULL. */
typedef char *(*DrawFunc)(const Shape *shape);

static SvVec2 pair_of(const Shape *shape, const char *x_name, const char *y_name, double otherwise)
{
    return (SvVec2){sv_svg_length(shape->element, x_name, shape->context->viewport.x, otherwise),
                    sv_svg_length(shape->element, y_name, shape->context->viewport.y, otherwise)};
}

/* One that is missing is the same as the other. */
static SvVec2 radii_of(const Shape *shape)
{
    const SvVec2 radii = pair_of(shape, "rx", "ry", -1);
    return (SvVec2){radii.x < 0 ? radii.y : radii.x, radii.y < 0 ? radii.x : radii.y};
}

static char *draw_rect(const Shape *shape)
{
    static const SvVec2 corners[] = {{1, 1}, {0, 1}, {0, 0}, {1, 0}};
    const SvVec2 origin = pair_of(shape, "x", "y", 0), size = pair_of(shape, "width", "height", 0);
    SvVec2 radii = radii_of(shape);
    const bool is_rounded = radii.x > 0 && radii.y > 0;
    radii = is_rounded ? (SvVec2){fmin(radii.x, size.x / 2), fmin(radii.y, size.y / 2)} : (SvVec2){0, 0};
    if (!(size.x > 0 && size.y > 0))
        return NULL;
    for (int i = 0; i < 4; i++) {
        const SvVec2 centre = {origin.x + radii.x + corners[i].x * (size.x - 2 * radii.x),
                               origin.y + radii.y + corners[i].y * (size.y - 2 * radii.y)};
        const SvArc arc = {centre, {{radii.x, 0}, {0, radii.y}}, 90 * i, 90};
        (i == 0 ? sv_path_move_to : sv_path_line_to)(shape->pen.path, sv_arc_point(&arc, arc.start));
        if (is_rounded)
            sv_svg_draw_arc(&shape->pen, &arc);
    }
    sv_path_close(shape->pen.path);
    return NULL;
}

static char *draw_ellipse(const Shape *shape)
{
    const double radius =
        sv_svg_length(shape->element, "r", sv_vec2_length(shape->context->viewport) / G_SQRT2, 0);
    const SvVec2 radii = sv_svg_is(shape->element, "circle") ? (SvVec2){radius, radius} : radii_of(shape);
    if (radii.x > 0 && radii.y > 0)
        sv_svg_draw_ellipse(&shape->pen, pair_of(shape, "cx", "cy", 0), radii);
    return NULL;
}

static char *draw_line(const Shape *shape)
{
    sv_path_move_to(shape->pen.path, pair_of(shape, "x1", "y1", 0));
    sv_path_line_to(shape->pen.path, pair_of(shape, "x2", "y2", 0));
    return NULL;
}

static char *draw_data(const Shape *shape, const char *data)
{
    const char *fault = sv_svg_draw_path_data(&shape->pen, data);
    return fault ? g_strndup(fault, 24) : NULL;
}

static char *draw_points(const Shape *shape)
{
    g_autofree char *points = sv_svg_attribute(shape->element, "points");
    if (!points || !*g_strstrip(points))
        return NULL;
    g_autofree char *data = g_strconcat("M", points, sv_svg_is(shape->element, "polygon") ? "Z" : "", NULL);
    return draw_data(shape, data);
}

static char *draw_path(const Shape *shape)
{
    g_autofree char *data = sv_svg_attribute(shape->element, "d");
    return g_strcmp0(data, "none") == 0 ? NULL : draw_data(shape, data);
}

static DrawFunc find_drawer(const xmlNode *element)
{
    static const struct {
        const char *name;
        DrawFunc draw;
    } shapes[] = {{"path", draw_path},       {"rect", draw_rect}, {"circle", draw_ellipse},
                  {"ellipse", draw_ellipse}, {"line", draw_line}, {"polyline", draw_points},
                  {"polygon", draw_points}};
    for (size_t i = 0; i < G_N_ELEMENTS(shapes); i++)
        if (sv_svg_is(element, shapes[i].name))
            return shapes[i].draw;
    return NULL;
}

bool sv_svg_is_shape(const xmlNode *element)
{
    return find_drawer(element) != NULL;
}

/* Areas */

static bool is_filled(const Shape *shape, size_t index, bool follows_closed)
{
    const SvChain chain = sv_path_chain(shape->pen.path, index);
    const SvVec2 *points = sv_path_points(shape->pen.path, chain);
    const double gap = sv_vec2_distance(points[0], points[chain.count - 1]);
    const SvSvgStyle *style = &shape->context->style;
    if (shape->reading->options->as_drawn)
        return chain.closed || (chain.count > 2 &&
                                (gap * shape->pen.scale < 1e-3 || (style->has_fill && !style->has_stroke)));
    /* OpenSCAD also fills the last chain of a path in which any other is closed. */
    const bool is_last = index + 1 == shape->pen.path->chains->len;
    return chain.closed ||
           (sv_svg_is(shape->element, "path") && (gap <= CLOSING_GAP || (is_last && follows_closed)));
}

static bool add_stroke(const Shape *shape, SvChain chain, SvRegion *loops, GError **error)
{
    const SvSvgStyle *drawn = &shape->context->style;
    const SvSvgStyle style =
        shape->reading->options->as_drawn ? *drawn : sv_svg_openscad_style(shape->element);
    if (style.stroke_width != drawn->stroke_width)
        sv_reading_warn(
            shape->reading,
            _("strokes whose width is inherited or has a unit are 1 wide, as in OpenSCAD 2021.01"));
    if (!(style.stroke_width > 0) || chain.count < 2)
        return true;
    const SvFineness *fineness = shape->pen.fineness;
    const SvOffset offset = {style.stroke_width / 2, style.join,
                             fineness
                                 ? sv_fineness_sides(*fineness, shape->pen.scale * style.stroke_width / 2)
                                 : ROUND_STROKE_SIDES};
    g_autoptr(SvRegion) stroke = sv_region_new_stroke(sv_path_points(shape->pen.path, chain), chain.count,
                                                      &offset, style.cap, shape->reading->progress, error);
    if (stroke)
        sv_region_append(loops, stroke);
    return stroke && sv_region_check_size(loops->points->len, 0, error);
}

/* OpenSCAD fills a shape's strokes and its outlines together, so they cancel where they overlap. */
static SvRegion *new_area(const Shape *shape, GError **error)
{
    const SvPath *path = shape->pen.path;
    const bool as_drawn = shape->reading->options->as_drawn;
    g_autoptr(SvRegion) outlines = sv_region_new();
    g_autoptr(SvRegion) strokes = sv_region_new();
    bool follows_closed = false;
    for (guint i = 0; i < path->chains->len; i++) {
        const SvChain chain = sv_path_chain(path, i);
        if (is_filled(shape, i, follows_closed))
            sv_path_add_to_region(path, chain, outlines);
        else if (!add_stroke(shape, chain, as_drawn ? strokes : outlines, error))
            return NULL;
        follows_closed |= chain.closed;
    }
    const SvFillRule rule =
        as_drawn && shape->context->style.has_fill ? shape->context->style.fill_rule : SV_FILL_EVEN_ODD;
    g_autoptr(SvRegion) area = sv_region_new_resolved(outlines, rule, shape->reading->progress, error);
    if (!area || strokes->points->len == 0)
        return g_steal_pointer(&area);
    sv_region_append(area, strokes);
    return sv_region_new_resolved(area, SV_FILL_POSITIVE, shape->reading->progress, error);
}

SvRegion *sv_svg_shape_region(const SvReading *reading, const xmlNode *element, const SvSvgContext *context,
                              GError **error)
{
    const SvAffine *transform = &context->transform;
    const double scale =
        fmax(sv_vec3_length(sv_affine_column(transform, 0)), sv_vec3_length(sv_affine_column(transform, 1)));
    g_autoptr(SvPath) path = sv_path_new();
    const Shape shape = {reading,
                         element,
                         context,
                         {path, reading->options->as_drawn ? &reading->options->fineness : NULL, scale}};
    g_autofree char *fault = find_drawer(element)(&shape);
    if (fault)
        sv_reading_warn(reading, _("the outline in line %ld is read only up to “%s”"), xmlGetLineNo(element),
                        fault);
    g_autoptr(SvRegion) region = sv_path_check(path, error) ? new_area(&shape, error) : NULL;
    if (region)
        sv_region_transform(region, transform);
    if (!region || !sv_region_check_size(0, sv_region_magnitude(region), error)) {
        sv_reading_blame(reading, (size_t)MAX(0, xmlGetLineNo(element)), error);
        return NULL;
    }
    return sv_region_area(region) > 0 ? g_steal_pointer(&region) : sv_region_new();
}
