#include "formats/drawing/svg-syntax.h"

#include "formats/text.h"
#include "geometry/planar/vec2.h"

#define SPACES " \t\r\n"

/* OpenSCAD 2021.01's divisions, whatever $fn is. */
enum {
    CURVE_SEGMENTS = 20,
    ELLIPSE_SIDES = 40,
    DEGREES_PER_ARC_SEGMENT = 18,
    EXTRA_ARC_SEGMENTS = 4,
};

static void skip_separator(const char **cursor)
{
    *cursor += strspn(*cursor, SPACES ",");
}

bool sv_svg_scan_number(const char **cursor, double *value)
{
    if (!*cursor)
        return false;
    const char *at = *cursor + strspn(*cursor, SPACES);
    SvNumber number;
    if (!sv_scan_number(&at, SV_DECIMAL_POINT, &number) || !isfinite(number.value))
        return false;
    *value = number.value;
    skip_separator(&at);
    *cursor = at;
    return true;
}

bool sv_svg_parse_length(const char *text, SvSvgLength *length)
{
    static const struct {
        const char *name;
        double per_inch;
    } units[] = {{"", 0},    {"%", 0},  {"em", 0}, {"ex", 0},    {"px", 96},
                 {"pt", 72}, {"pc", 6}, {"in", 1}, {"cm", 2.54}, {"mm", 25.4}};
    double value;
    if (!sv_svg_scan_number(&text, &value))
        return false;
    const size_t size = strcspn(text, SPACES);
    for (size_t i = 0; i < G_N_ELEMENTS(units); i++)
        if (size == strlen(units[i].name) && g_ascii_strncasecmp(text, units[i].name, size) == 0) {
            *length = (SvSvgLength){value, units[i].per_inch, size > 0, *text == '%'};
            return true;
        }
    return false;
}

/* Transforms */

static SvAffine from_matrix(double a, double b, double c, double d, double e, double f)
{
    return (SvAffine){{{a, c, 0, e}, {b, d, 0, f}, {0, 0, 1, 0}}};
}

static bool make_transform(const char *name, const double *v, int count, SvAffine *transform)
{
    const double cosine = sv_cos_degrees(v[0]), sine = sv_sin_degrees(v[0]);
    if (strcmp(name, "matrix") == 0 && count == 6)
        *transform = from_matrix(v[0], v[1], v[2], v[3], v[4], v[5]);
    else if (strcmp(name, "translate") == 0 && (count == 1 || count == 2))
        *transform = from_matrix(1, 0, 0, 1, v[0], v[1]);
    else if (strcmp(name, "scale") == 0 && (count == 1 || count == 2))
        *transform = from_matrix(v[0], 0, 0, v[count - 1], 0, 0);
    else if (strcmp(name, "rotate") == 0 && (count == 1 || count == 3))
        *transform = from_matrix(cosine, sine, -sine, cosine, v[1] - cosine * v[1] + sine * v[2],
                                 v[2] - sine * v[1] - cosine * v[2]);
    else if (strcmp(name, "skewX") == 0 && count == 1)
        *transform = from_matrix(1, 0, sine / cosine, 1, 0, 0);
    else if (strcmp(name, "skewY") == 0 && count == 1)
        *transform = from_matrix(1, sine / cosine, 0, 1, 0, 0);
    else
        return false;
    return true;
}

bool sv_svg_parse_transform(const char *text, SvAffine *transform)
{
    if (!text)
        return false;
    SvAffine product = sv_affine_identity();
    for (skip_separator(&text); *text; text++, skip_separator(&text)) {
        const size_t size = strcspn(text, "(");
        g_autofree char *name = g_strstrip(g_strndup(text, size));
        text += size + (text[size] == '(');
        double values[6] = {0};
        int count = 0;
        while (count < 6 && sv_svg_scan_number(&text, &values[count]))
            count++;
        SvAffine step;
        if (*text != ')' || !make_transform(name, values, count, &step))
            return false;
        product = sv_affine_multiply(&product, &step);
    }
    *transform = product;
    return true;
}

/* Curves */

static double arc_sides(const SvSvgPen *pen, const SvArc *arc)
{
    return sv_fineness_sides(*pen->fineness,
                             pen->scale * fmax(sv_vec2_length(arc->axes[0]), sv_vec2_length(arc->axes[1])));
}

void sv_svg_draw_arc(const SvSvgPen *pen, const SvArc *arc)
{
    const double degrees = fabs(arc->sweep);
    sv_path_add_arc(pen->path, arc,
                    pen->fineness ? fmax(1, ceil(arc_sides(pen, arc) * degrees / 360 - 1e-9))
                                  : floor(degrees / DEGREES_PER_ARC_SEGMENT + EXTRA_ARC_SEGMENTS));
}

void sv_svg_draw_ellipse(const SvSvgPen *pen, SvVec2 centre, SvVec2 radii)
{
    const SvArc arc = {centre, {{radii.x, 0}, {0, radii.y}}, 0, 360};
    sv_path_move_to(pen->path, sv_arc_point(&arc, 0));
    sv_path_add_arc(pen->path, &arc, pen->fineness ? arc_sides(pen, &arc) : ELLIPSE_SIDES);
    sv_path_close(pen->path);
}

/* A Bézier curve gets the segments of a third of a circle whose radius is the way from its start to
 * `furthest`. */
static double curve_segments(const SvSvgPen *pen, SvVec2 furthest)
{
    if (!pen->fineness)
        return CURVE_SEGMENTS;
    const double radius = pen->scale * sv_vec2_distance(sv_path_end(pen->path), furthest);
    return fmax(4, ceil(sv_fineness_sides(*pen->fineness, radius) / 3));
}

static double direction_of(double x, double y)
{
    const double degrees = atan2(y, x) * (180 / G_PI);
    return fabs(degrees - round(degrees)) < 3e-14 ? round(degrees) : degrees;
}

/* The formulas of SVG 1.1, appendix F.6, term by term: how a right angle rounds decides its number of
 * segments. */
static void draw_arc_to(const SvSvgPen *pen, SvVec2 radii, double tilt, bool is_large, bool is_forward,
                        SvVec2 to)
{
    const SvVec2 from = sv_path_end(pen->path), half = sv_vec2_scale(sv_vec2_sub(from, to), 0.5);
    const SvVec2 along = {sv_cos_degrees(tilt), sv_sin_degrees(tilt)}, across = {-along.y, along.x};
    const double x = sv_vec2_dot(half, along), y = sv_vec2_dot(half, across);
    const double reach = x * x / (radii.x * radii.x) + y * y / (radii.y * radii.y);
    if (!isnormal(reach)) {
        sv_path_line_to(pen->path, to);
        return;
    }
    const double rx = radii.x * sqrt(fmax(1, reach)), ry = radii.y * sqrt(fmax(1, reach));
    const double slack = rx * rx * ry * ry - rx * rx * y * y - ry * ry * x * x;
    const double aside =
        sqrt(fmax(0, slack) / (rx * rx * y * y + ry * ry * x * x)) * (is_large == is_forward ? -1 : 1);
    const double cx = aside * rx * y / ry, cy = aside * -ry * x / rx;
    SvArc arc = {.centre = sv_vec2_add(sv_vec2_mix(from, to, 0.5),
                                       sv_vec2_add(sv_vec2_scale(along, cx), sv_vec2_scale(across, cy))),
                 .axes = {sv_vec2_scale(along, rx), sv_vec2_scale(across, ry)},
                 .start = direction_of((x - cx) / rx, (y - cy) / ry)};
    arc.sweep = direction_of((-x - cx) / rx, (-y - cy) / ry) - arc.start;
    arc.sweep += (arc.sweep < 0 ? 360 : 0) - (is_forward ? 0 : 360);
    sv_svg_draw_arc(pen, &arc);
    *sv_path_points(pen->path, (SvChain){.first = pen->path->points->len - 1}) = to;
}

/* Path data */

typedef struct {
    const SvSvgPen *pen;
    SvVec2 at, start;
    SvVec2 control; /* the last one, of the last command */
    char last_command;
} Tracer;

/* Returns how many numbers a command takes, or -1 for a letter that is none. */
static int argument_count(char command)
{
    static const char commands[] = "zhvmltsqca";
    static const int counts[] = {0, 1, 1, 2, 2, 2, 4, 4, 6, 7};
    const char *found = command ? strchr(commands, command) : NULL;
    return found ? counts[found - commands] : -1;
}

static bool scan_arguments(const char **cursor, char command, double *values)
{
    for (int i = 0; i < argument_count(command); i++) {
        /* An arc's flags are single digits, and need nothing between them. */
        if (command == 'a' && (i == 3 || i == 4) && (**cursor == '0' || **cursor == '1')) {
            values[i] = *(*cursor)++ == '1';
            skip_separator(cursor);
        } else if (!sv_svg_scan_number(cursor, &values[i])) {
            return false;
        }
    }
    return true;
}

static SvVec2 mirrored_control(const Tracer *tracer, const char *smooth_after)
{
    return strchr(smooth_after, tracer->last_command) ? sv_vec2_mix(tracer->control, tracer->at, 2)
                                                      : tracer->at;
}

static void trace(Tracer *tracer, char command, SvVec2 origin, const double *v)
{
    const SvSvgPen *pen = tracer->pen;
    const int count = argument_count(command);
    const SvVec2 first = sv_vec2_add(origin, (SvVec2){v[0], v[1]});
    SvVec2 to = count >= 2 ? sv_vec2_add(origin, (SvVec2){v[count - 2], v[count - 1]}) : tracer->start;
    if (count == 1)
        to = command == 'h' ? (SvVec2){origin.x + v[0], tracer->at.y}
                            : (SvVec2){tracer->at.x, origin.y + v[0]};
    if (tracer->last_command == 'z' && command != 'm' && command != 'z')
        sv_path_move_to(pen->path, tracer->start);

    if (command == 'm') {
        sv_path_move_to(pen->path, tracer->start = to);
    } else if (command == 'z') {
        sv_path_close(pen->path);
    } else if (command == 'c' || command == 's') {
        const SvVec2 leading = command == 'c' ? first : mirrored_control(tracer, "cs");
        tracer->control = sv_vec2_add(origin, (SvVec2){v[count - 4], v[count - 3]});
        sv_path_cubic_to(pen->path, leading, tracer->control, to,
                         fmax(curve_segments(pen, tracer->control), curve_segments(pen, to)));
    } else if (command == 'q' || command == 't') {
        tracer->control = command == 'q' ? first : mirrored_control(tracer, "qt");
        sv_path_quadratic_to(pen->path, tracer->control, to, curve_segments(pen, to));
    } else if (command == 'a') {
        draw_arc_to(pen, (SvVec2){fabs(v[0]), fabs(v[1])}, v[2], v[3] != 0, v[4] != 0, to);
    } else {
        sv_path_line_to(pen->path, to);
    }
    tracer->at = to;
    tracer->last_command = command;
}

const char *sv_svg_draw_path_data(const SvSvgPen *pen, const char *data)
{
    Tracer tracer = {.pen = pen};
    char letter = '\0';
    if (!data)
        return NULL;
    for (skip_separator(&data); *data;) {
        const char *fault = data;
        if (g_ascii_isalpha(*data))
            letter = *data++;
        else if (tracer.last_command == 'z')
            return fault;
        else if (tracer.last_command == 'm')
            letter = letter == 'm' ? 'l' : 'L';
        skip_separator(&data);
        const char command = g_ascii_tolower(letter);
        double values[7] = {0};
        if (argument_count(command) < 0 || (!tracer.last_command && command != 'm') ||
            !scan_arguments(&data, command, values))
            return fault;
        trace(&tracer, command, letter == command ? tracer.at : (SvVec2){0, 0}, values);
    }
    return NULL;
}
