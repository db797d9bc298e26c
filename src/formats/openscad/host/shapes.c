/* The modules that make a shape by themselves. */
#include "base/suffix.h"
#include "formats/openscad/host/builtins.h"
#include "language/machine/value-text.h"

/* cube() and square(). */
static void describe_block(const SvCall *call, SvCsgKind kind, size_t axes)
{
    const SvValue given = call->arguments[0];
    double size[3] = {1, 1, 1};
    bool converted = sv_is_number(given) || !sv_is_given(given);
    if (sv_is_number(given))
        size[0] = size[1] = size[2] = sv_as_number(given);
    else if (sv_item_count(given) == axes)
        converted = axes == 2 ? sv_read_numbers(given, 2, size) : sv_argument_vector(given, 1, size);
    g_autofree char *text = converted ? NULL : sv_value_text(call->machine, given);
    if (text)
        sv_warn(call->machine,
                "Unable to convert %s(size=%s, ...) parameter to a number or a vec%zu of numbers", call->name,
                text, axes);
    sv_put_kind(call, kind);
    sv_put_numbers(call, "size", size, axes);
    sv_put_flag(call, "center", sv_is_true(call->arguments[1]));
}

static void describe_cube(const SvCall *call)
{
    describe_block(call, SV_CSG_CUBE, 3);
}

static void describe_square(const SvCall *call)
{
    describe_block(call, SV_CSG_SQUARE, 2);
}

/* A number, or else `undef`. `suffix` is what follows the r and the d in their names. */
static SvValue radius_of(const SvCall *call, SvValue radius, SvValue diameter, const char *suffix)
{
    if (sv_is_number(radius) && sv_is_number(diameter))
        sv_warn(call->machine, "Ignoring radius variable 'r%s' as diameter 'd%s' is defined too.", suffix,
                suffix);
    if (sv_is_number(diameter))
        return sv_from_number(sv_as_number(diameter) / 2);
    return sv_is_number(radius) ? radius : SV_UNDEFINED;
}

/* sphere() and circle(). */
static void describe_round(const SvCall *call, SvCsgKind kind)
{
    sv_put_kind(call, kind);
    sv_put_fineness(call);
    sv_put_number(call, "r", sv_number_or(radius_of(call, call->arguments[0], call->arguments[1], ""), 1));
}

static void describe_sphere(const SvCall *call)
{
    describe_round(call, SV_CSG_SPHERE);
}

static void describe_circle(const SvCall *call)
{
    describe_round(call, SV_CSG_CIRCLE);
}

static void describe_cylinder(const SvCall *call)
{
    enum {
        H,
        R1,
        R2,
        CENTER,
        R,
        D,
        D1,
        D2
    };
    const SvValue *given = call->arguments;
    sv_put_kind(call, SV_CSG_CYLINDER);
    sv_put_fineness(call);
    const SvValue both = radius_of(call, given[R], given[D], "");
    const SvValue first = radius_of(call, given[R1], given[D1], "1"),
                  second = radius_of(call, given[R2], given[D2], "2");
    if (sv_is_given(both) && (sv_is_given(first) || sv_is_given(second)))
        sv_warn(call->machine, "Cylinder parameters ambiguous");
    sv_put_number(call, "h", sv_number_or(given[H], 1));
    sv_put_number(call, "r1", sv_number_or(first, sv_number_or(both, 1)));
    sv_put_number(call, "r2", sv_number_or(second, sv_number_or(both, 1)));
    sv_put_flag(call, "center", sv_is_true(given[CENTER]));
}

static void describe_polyhedron(const SvCall *call)
{
    enum {
        POINTS,
        FACES,
        CONVEXITY,
        TRIANGLES
    };
    const SvValue *given = call->arguments;
    const bool is_old = !sv_is_given(given[FACES]) && sv_is_given(given[TRIANGLES]);
    if (is_old)
        sv_say(
            call->machine, SV_RUN_MESSAGE_DEPRECATION,
            "polyhedron(triangles=[]) will be removed in future releases. Use polyhedron(faces=[]) instead.");
    sv_put_kind(call, SV_CSG_POLYHEDRON);
    sv_put_table(call, "points", given[POINTS]);
    sv_put_table(call, "faces", given[is_old ? TRIANGLES : FACES]);
    sv_put_convexity(call, given[CONVEXITY], 1);
}

static void describe_polygon(const SvCall *call)
{
    sv_put_kind(call, SV_CSG_POLYGON);
    sv_put_table(call, "points", call->arguments[0]);
    sv_put_table(call, "paths", call->arguments[1]);
    sv_put_convexity(call, call->arguments[2], 1);
}

static void describe_text(const SvCall *call)
{
    const SvText text = sv_argument_lettering(call);
    sv_put_kind(call, SV_CSG_TEXT);
    sv_put_string(call, "text", text.words);
    sv_put_number(call, "size", text.size);
    sv_put_number(call, "spacing", text.spacing);
    sv_put_string(call, "font", text.font);
    sv_put_string(call, "direction", text.direction);
    sv_put_string(call, "language", text.language);
    if (*text.script)
        sv_put_string(call, "script", text.script);
    sv_put_string(call, "halign", text.halign);
    sv_put_string(call, "valign", text.valign);
    sv_put_fineness(call);
}

static SvValue either_spelling(const SvCall *call, SvValue present, SvValue old, const char *remark)
{
    if (sv_is_given(present) || !sv_is_given(old))
        return present;
    sv_say(call->machine, SV_RUN_MESSAGE_DEPRECATION, remark);
    return old;
}

static void describe_import(const SvCall *call)
{
    enum {
        FILE_NAME,
        LAYER,
        CONVEXITY,
        ORIGIN,
        SCALE,
        CENTER,
        DPI,
        ID,
        OLD_FILE_NAME,
        OLD_LAYER
    };
    const SvValue *given = call->arguments;
    sv_say_if_renamed(call, "import");
    g_autofree char *path =
        sv_argument_path(call, either_spelling(call, given[FILE_NAME], given[OLD_FILE_NAME],
                                               "filename= is deprecated. Please use file="));
    g_autofree char *layer =
        sv_argument_text(call, either_spelling(call, given[LAYER], given[OLD_LAYER],
                                               "layername= is deprecated. Please use layer="));
    double origin[2];
    sv_argument_origin(call, given[ORIGIN], origin);
    sv_put_kind(call, SV_CSG_IMPORT);
    sv_put_string(call, "file", path);
    if (sv_is(given[ID], SV_TYPE_STRING))
        sv_put_string(call, "id", sv_as_string(given[ID])->text);
    sv_put_string(call, "layer", layer);
    sv_put_numbers(call, "origin", origin, 2);
    const bool is_svg = sv_path_has_suffix(path, ".svg");
    if (is_svg || call->machine->is_newer)
        sv_put_flag(call, "center", sv_is_true(given[CENTER]));
    if (is_svg)
        sv_put_number(call, "dpi", sv_as_number(given[DPI]) >= 0.001 ? sv_as_number(given[DPI]) : 72);
    sv_put_number(call, "scale", sv_as_number(given[SCALE]) > 0 ? sv_as_number(given[SCALE]) : 1);
    sv_put_convexity(call, given[CONVEXITY], 1);
    sv_put_fineness(call);
}

static void describe_surface(const SvCall *call)
{
    enum {
        FILE_NAME,
        CENTER,
        CONVEXITY,
        INVERT
    };
    g_autofree char *path = sv_argument_path(call, call->arguments[FILE_NAME]);
    sv_put_kind(call, SV_CSG_SURFACE);
    sv_put_string(call, "file", path);
    sv_put_flag(call, "center", sv_is_true(call->arguments[CENTER]));
    sv_put_flag(call, "invert", sv_is_true(call->arguments[INVERT]));
}

/* An exported .csg file is a source too, and has timestamps. */
#define IMPORT_SIGNATURE                                                                                     \
    {                                                                                                        \
        5,                                                                                                   \
        {                                                                                                    \
            "file", "layer", "convexity", "origin", "scale", "center", "dpi", "id", "filename", "layername", \
                "timestamp"                                                                                  \
        }                                                                                                    \
    }

const SvBuiltinModule sv_shape_modules[] = {
    {"cube", describe_cube, true, {2, {"size", "center"}}},
    {"square", describe_square, true, {2, {"size", "center"}}},
    {"sphere", describe_sphere, true, {1, {"r", "d"}}},
    {"circle", describe_circle, true, {1, {"r", "d"}}},
    {"cylinder", describe_cylinder, true, {4, {"h", "r1", "r2", "center", "r", "d", "d1", "d2"}}},
    {"polyhedron", describe_polyhedron, true, {3, {"points", "faces", "convexity", "triangles"}}},
    {"polygon", describe_polygon, true, {3, {"points", "paths", "convexity"}}},
    {"text", describe_text, true, {3, {SV_TEXT_PARAMETERS}}},
    {"import", describe_import, true, IMPORT_SIGNATURE},
    {"import_stl", describe_import, true, IMPORT_SIGNATURE},
    {"import_off", describe_import, true, IMPORT_SIGNATURE},
    {"import_dxf", describe_import, true, IMPORT_SIGNATURE},
    {"surface", describe_surface, true, {3, {"file", "center", "convexity", "invert", "timestamp"}}},
    {0},
};
