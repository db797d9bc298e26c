/* The modules that move or colour their children. */
#include "formats/openscad/host/builtins.h"
#include "geometry/affine.h"
#include "language/machine/value-text.h"

#include <pango/pango.h>

static void put_map(const SvCall *call, SvAffine map)
{
    double rows[4][4] = {[3][3] = 1};
    memcpy(rows, map.m, sizeof map.m);
    sv_put_kind(call, SV_CSG_MULTMATRIX);
    sv_put_matrix(call, rows);
}

static bool is_finite(SvVec3 vector)
{
    return isfinite(vector.x) && isfinite(vector.y) && isfinite(vector.z);
}

static void describe_translate(const SvCall *call)
{
    SvVec3 offset = {0};
    if (!sv_argument_vector(call->arguments[0], 0, offset.at) || !is_finite(offset)) {
        sv_warn_of_argument(call, "Unable to convert translate(%s) parameter to a vec3 or vec2 of numbers",
                            call->arguments[0]);
        offset = (SvVec3){0};
    }
    put_map(call, sv_affine_translation(offset));
}

static void describe_scale(const SvCall *call)
{
    const SvValue given = call->arguments[0];
    const double all = sv_number_or(given, 1);
    SvVec3 factors = sv_vec3(all, all, all);
    if (!sv_is_number(given) && !sv_argument_vector(given, 1, factors.at))
        sv_warn_of_argument(
            call, "Unable to convert scale(%s) parameter to a number, a vec3 or vec2 of numbers or a number",
            given);
    put_map(call, sv_affine_scaling(factors));
}

static void describe_mirror(const SvCall *call)
{
    SvVec3 normal = sv_vec3(1, 0, 0);
    if (!sv_argument_vector(call->arguments[0], 0, normal.at))
        sv_warn_of_argument(call, "Unable to convert mirror(%s) parameter to a vec3 or vec2 of numbers",
                            call->arguments[0]);
    /* Dividing by the squared length, with no root, keeps a mirror such as [1, 1, 0] exact. */
    const double square = sv_vec3_dot(normal, normal);
    SvAffine map = sv_affine_identity();
    for (int row = 0; row < 3 && square != 0; row++)
        for (int column = 0; column < 3; column++)
            map.m[row][column] -= 2 * normal.at[row] * normal.at[column] / square;
    put_map(call, map);
}

static void warn_of_rotation(const SvCall *call, const char *problem)
{
    g_autofree char *angle = sv_value_text(call->machine, call->arguments[0]);
    g_autofree char *axis = sv_value_text(call->machine, call->arguments[1]);
    const bool has_axis = sv_is_given(call->arguments[1]);
    if (problem)
        sv_warn(call->machine, "%s rotate(a=%s, v=%s)", problem, angle, axis);
    else
        sv_warn(call->machine, "Problem converting rotate(a=%s%s%s) parameter", angle, has_axis ? ", v=" : "",
                has_axis ? axis : "");
}

static SvAffine rotation_by_angles(const SvCall *call)
{
    const SvValue given = call->arguments[0];
    SvVec3 degrees = {0};
    bool converted = sv_item_count(given) <= 3;
    /* As in OpenSCAD, an angle that is no number repeats the one after it. */
    for (size_t i = MIN(sv_item_count(given), 3); i-- > 0;) {
        degrees.at[i] = sv_number_or(sv_item(given, i), i < 2 ? degrees.at[i + 1] : 0);
        converted &= isfinite(sv_as_number(sv_item(given, i)));
    }
    if (!converted || sv_is_given(call->arguments[1]))
        warn_of_rotation(call, converted ? "When parameter a is supplied as vector, v is ignored" : NULL);
    return sv_affine_rotation(degrees);
}

static SvAffine rotation_about_axis(const SvCall *call)
{
    SvVec3 axis = sv_vec3(0, 0, 1);
    const bool has_axis = sv_argument_vector(call->arguments[1], 0, axis.at);
    if (!isfinite(sv_as_number(call->arguments[0])))
        warn_of_rotation(call, NULL);
    else if (!has_axis && sv_is_given(call->arguments[1]))
        sv_warn_of_argument(call, "Problem converting rotate(..., v=%s) parameter", call->arguments[1]);
    const double degrees = sv_finite_or(call->arguments[0], 0);
    /* About a coordinate axis, the general formula would leave that axis a rounding error short of 1. */
    if ((axis.x != 0) + (axis.y != 0) + (axis.z != 0) == 1)
        return sv_affine_rotation(sv_vec3_scale(sv_vec3_unit(axis), degrees));
    return sv_vec3_dot(axis, axis) > 0 ? sv_affine_rotation_about(axis, degrees) : sv_affine_identity();
}

static void describe_rotate(const SvCall *call)
{
    put_map(call,
            sv_is(call->arguments[0], SV_TYPE_LIST) ? rotation_by_angles(call) : rotation_about_axis(call));
}

static void describe_multmatrix(const SvCall *call)
{
    const SvValue given = call->arguments[0];
    const double weight = sv_number_or(sv_item(sv_item(given, 3), 3), 1);
    double rows[4][4];
    for (size_t row = 0; row < 4; row++)
        for (size_t column = 0; column < 4; column++)
            rows[row][column] = sv_number_or(sv_item(sv_item(given, row), column), row == column) / weight;
    sv_put_kind(call, SV_CSG_MULTMATRIX);
    sv_put_matrix(call, rows);
}

static void describe_resize(const SvCall *call)
{
    enum {
        NEW_SIZE,
        AUTO,
        CONVEXITY
    };
    const SvValue *given = call->arguments;
    double size[3], automatic[3];
    for (size_t axis = 0; axis < 3; axis++) {
        size[axis] = sv_number_or(sv_item(given[NEW_SIZE], axis), 0);
        automatic[axis] = sv_is_true(given[AUTO]) || sv_is_truthy(sv_item(given[AUTO], axis));
    }
    sv_put_kind(call, SV_CSG_RESIZE);
    sv_put_numbers(call, "newsize", size, 3);
    sv_put_numbers(call, "auto", automatic, 3);
    sv_put_convexity(call, given[CONVEXITY], 0);
}

/* Pango knows the names of CSS, and #rgb with its longer forms. */
static bool read_colour_name(const char *name, double colour[4])
{
    PangoColor parsed = {0};
    guint16 alpha = 0;
    if (g_ascii_strcasecmp(name, "transparent") != 0 && !pango_color_parse_with_alpha(&parsed, &alpha, name))
        return false;
    const guint16 channels[] = {parsed.red, parsed.green, parsed.blue, alpha};
    for (size_t i = 0; i < G_N_ELEMENTS(channels); i++)
        colour[i] = channels[i] / (double)G_MAXUINT16;
    return true;
}

static void describe_color(const SvCall *call)
{
    const SvValue given = call->arguments[0];
    double colour[4] = {-1, -1, -1, 1};
    for (size_t i = 0; i < 4 && sv_is(given, SV_TYPE_LIST); i++) {
        colour[i] = i < sv_item_count(given) ? sv_number_or(sv_item(given, i), 0) : 1;
        char number[G_ASCII_DTOSTR_BUF_SIZE];
        if (colour[i] < 0 || colour[i] > 1)
            sv_warn(call->machine, "color() expects numbers between 0.0 and 1.0. Value of %s is out of range",
                    g_ascii_formatd(number, sizeof number, "%.1f", colour[i]));
    }
    if (sv_is(given, SV_TYPE_STRING) && !read_colour_name(sv_as_string(given)->text, colour))
        sv_warn_of_argument(call, "Unable to parse color %s", given);
    colour[3] = sv_number_or(call->arguments[1], colour[3]);
    sv_put_kind(call, SV_CSG_COLOR);
    sv_put_numbers(call, "", colour, 4);
}

const SvBuiltinModule sv_transform_modules[] = {
    {"translate", describe_translate, false, {1, {"v"}}},
    {"rotate", describe_rotate, false, {2, {"a", "v"}}},
    {"scale", describe_scale, false, {1, {"v"}}},
    {"mirror", describe_mirror, false, {1, {"v"}}},
    {"multmatrix", describe_multmatrix, false, {1, {"m"}}},
    {"resize", describe_resize, false, {3, {"newsize", "auto", "convexity"}}},
    {"color", describe_color, false, {2, {"c", "alpha"}}},
    {0},
};
