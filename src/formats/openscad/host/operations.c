/* The modules that make a shape of their children. */
#include "formats/openscad/host/builtins.h"

#include <math.h>

#define PLAIN_OPERATION(name, kind)                                                                          \
    static void name(const SvCall *call)                                                                     \
    {                                                                                                        \
        sv_put_kind(call, kind);                                                                             \
    }

PLAIN_OPERATION(describe_group, SV_CSG_GROUP)
PLAIN_OPERATION(describe_union, SV_CSG_UNION)
PLAIN_OPERATION(describe_difference, SV_CSG_DIFFERENCE)
PLAIN_OPERATION(describe_intersection, SV_CSG_INTERSECTION)
PLAIN_OPERATION(describe_hull, SV_CSG_HULL)
PLAIN_OPERATION(describe_fill, SV_CSG_FILL)

static void describe_render(const SvCall *call)
{
    sv_put_kind(call, SV_CSG_RENDER);
    sv_put_convexity(call, call->arguments[0], 1);
}

static void describe_minkowski(const SvCall *call)
{
    sv_put_kind(call, SV_CSG_MINKOWSKI);
    sv_put_convexity(call, call->arguments[0], 0);
}

static void describe_projection(const SvCall *call)
{
    sv_put_kind(call, SV_CSG_PROJECTION);
    sv_put_flag(call, "cut", sv_is_true(call->arguments[0]));
    sv_put_convexity(call, call->arguments[1], 0);
}

static void describe_offset(const SvCall *call)
{
    enum {
        R,
        DELTA,
        CHAMFER
    };
    const SvValue *given = call->arguments;
    sv_put_kind(call, SV_CSG_OFFSET);
    if (!sv_is_number(given[R]) && sv_is_number(given[DELTA])) {
        sv_put_number(call, "delta", sv_as_number(given[DELTA]));
        sv_put_flag(call, "chamfer", sv_is_true(given[CHAMFER]));
    } else {
        sv_put_number(call, "r", sv_number_or(given[R], 1));
    }
    sv_put_fineness(call);
}

static void describe_roof(const SvCall *call)
{
    sv_put_kind(call, SV_CSG_ROOF);
    sv_put_string(call, "method", sv_string_or(call->arguments[0], "voronoi"));
    sv_put_fineness(call);
    sv_put_convexity(call, call->arguments[1], 1);
}

/* The old form of an extrusion reads its outline from a DXF file. Returns whether this is one. */
static bool put_outline_file(const SvCall *call, const char *present_name, SvValue file, SvValue layer,
                             SvValue origin)
{
    sv_say_if_renamed(call, present_name);
    double corner[2];
    sv_argument_origin(call, origin, corner);
    if (!*sv_string_or(file, ""))
        return false;
    g_autofree char *remark = g_strdup_printf(
        "Support for reading files in %s will be removed in future releases. Use a child import() instead.",
        present_name);
    sv_say(call->machine, SV_RUN_MESSAGE_DEPRECATION, remark);
    g_autofree char *path = sv_argument_path(call, file), *layer_name = sv_argument_text(call, layer);
    sv_put_string(call, "file", path);
    sv_put_string(call, "layer", layer_name);
    sv_put_numbers(call, "origin", corner, 2);
    return true;
}

static void put_taper(const SvCall *call, SvValue given)
{
    double factors[2] = {sv_as_number(given), sv_as_number(given)};
    sv_read_numbers(given, 2, factors);
    if (!isfinite(factors[0]) || !isfinite(factors[1])) {
        if (sv_is_given(given))
            sv_warn_of_argument(call, "linear_extrude(..., scale=%s) could not be converted", given);
        factors[0] = factors[1] = 1;
    }
    sv_put_numbers(call, "scale", (double[]){fmax(factors[0], 0), fmax(factors[1], 0)}, 2);
}

/* In 2021.01 the first argument is the file. A number there is the height, or in newer versions the angle. */
static SvValue first_number(SvValue named, SvValue short_named, SvValue first)
{
    return sv_is_given(named) ? named : sv_is_given(short_named) ? short_named : first;
}

static void describe_linear_extrude(const SvCall *call)
{
    enum {
        FILE_NAME,
        LAYER,
        HEIGHT,
        ORIGIN,
        SCALE,
        CENTER,
        TWIST,
        SLICES,
        CONVEXITY,
        H,
        V,
        SEGMENTS
    };
    const SvValue *given = call->arguments;
    sv_put_kind(call, SV_CSG_LINEAR_EXTRUDE);
    put_outline_file(call, "linear_extrude", given[FILE_NAME], given[LAYER], given[ORIGIN]);
    SvVec3 direction = {0};
    const double length = sv_read_numbers(given[V], 3, direction.at) ? sv_vec3_length(direction) : 0;
    const bool is_slanted = length > 0 && isfinite(length);
    const double height =
        sv_finite_or(first_number(given[HEIGHT], given[H], given[FILE_NAME]), is_slanted ? length : 100);
    sv_put_number(call, "height", fmax(height, 0));
    if (is_slanted)
        sv_put_numbers(call, "v", sv_vec3_unit(direction).at, 3);
    sv_put_flag(call, "center", sv_is_true(given[CENTER]));
    sv_put_convexity(call, given[CONVEXITY], 1);
    if (sv_finite_or(given[TWIST], 0) != 0)
        sv_put_number(call, "twist", sv_as_number(given[TWIST]));
    const double slices = trunc(sv_finite_or(given[SLICES], 0)),
                 segments = trunc(sv_finite_or(given[SEGMENTS], 0));
    if (slices >= 1)
        sv_put_number(call, "slices", slices);
    if (segments >= 1)
        sv_put_number(call, "segments", segments);
    put_taper(call, given[SCALE]);
    if (slices < 1)
        sv_put_fineness(call);
}

static void describe_rotate_extrude(const SvCall *call)
{
    enum {
        FILE_NAME,
        LAYER,
        ORIGIN,
        SCALE,
        ANGLE,
        CONVEXITY,
        A,
        START
    };
    const SvValue *given = call->arguments;
    sv_put_kind(call, SV_CSG_ROTATE_EXTRUDE);
    if (put_outline_file(call, "rotate_extrude", given[FILE_NAME], given[LAYER], given[ORIGIN]))
        sv_put_number(call, "scale", sv_as_number(given[SCALE]) > 0 ? sv_as_number(given[SCALE]) : 1);
    const SvValue angle = first_number(given[ANGLE], given[A], given[FILE_NAME]);
    const double degrees = sv_finite_or(angle, 360);
    sv_put_number(call, "angle", degrees <= -360 || degrees > 360 ? 360 : degrees);
    if (isfinite(sv_as_number(given[START])) || call->machine->is_newer)
        sv_put_number(call, "start", sv_finite_or(given[START], sv_is_number(angle) ? 0 : 180));
    sv_put_convexity(call, given[CONVEXITY], 2);
    sv_put_fineness(call);
}

#define LINEAR_SIGNATURE                                                                                     \
    {                                                                                                        \
        8,                                                                                                   \
        {                                                                                                    \
            "file", "layer", "height", "origin", "scale", "center", "twist", "slices", "convexity", "h",     \
                "v", "segments"                                                                              \
        }                                                                                                    \
    }
#define ROTATE_SIGNATURE                                                                                     \
    {                                                                                                        \
        4,                                                                                                   \
        {                                                                                                    \
            "file", "layer", "origin", "scale", "angle", "convexity", "a", "start"                           \
        }                                                                                                    \
    }

const SvBuiltinModule sv_operation_modules[] = {
    {"group", describe_group, false, {0}},
    {"union", describe_union, false, {0}},
    {"difference", describe_difference, false, {0}},
    {"intersection", describe_intersection, false, {0}},
    {"hull", describe_hull, false, {0}},
    {"fill", describe_fill, false, {0}},
    {"render", describe_render, false, {1, {"convexity"}}},
    {"minkowski", describe_minkowski, false, {1, {"convexity"}}},
    {"projection", describe_projection, false, {1, {"cut", "convexity"}}},
    {"offset", describe_offset, false, {1, {"r", "delta", "chamfer"}}},
    {"roof", describe_roof, false, {1, {"method", "convexity"}}},
    {"linear_extrude", describe_linear_extrude, false, LINEAR_SIGNATURE},
    {"dxf_linear_extrude", describe_linear_extrude, false, LINEAR_SIGNATURE},
    {"rotate_extrude", describe_rotate_extrude, false, ROTATE_SIGNATURE},
    {"dxf_rotate_extrude", describe_rotate_extrude, false, ROTATE_SIGNATURE},
    {0},
};
