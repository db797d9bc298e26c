#include "cli/option-table.h"

#include "base/error.h"
#include "base/word-list.h"
#include "cli/values.h"
#include "output/film.h"

#include <string.h>

#define PICTURES (SV_COMMAND_RENDER | SV_COMMAND_ANIMATE | SV_COMMAND_BENCH)
#define ALL (PICTURES | SV_COMMAND_EXPORT | SV_COMMAND_INFO)

enum {
    MOST_THREADS = 256,
};

#define SMALLEST_LENGTH 1e-12

static bool read_text(const char *text, char **field)
{
    g_free(*field);
    *field = g_strdup(text);
    return *text != '\0';
}

static bool read_output(const char *text, SvOptions *options)
{
    return read_text(text, &options->output);
}

static bool read_depth(const char *text, SvOptions *options)
{
    return read_text(text, &options->depth);
}

static bool read_view(const char *text, SvOptions *options)
{
    return read_text(text, &options->view);
}

static bool read_method(const char *text, SvOptions *options)
{
    const bool valid = read_text(text, &options->method);
    options->spec.engine.method = options->method;
    return valid;
}

static bool read_definition(const char *text, SvOptions *options)
{
    g_ptr_array_add(options->definitions, g_strdup(text));
    const char *equals = strchr(text, '=');
    return equals && equals > text && equals[1];
}

static bool read_parameter_file(const char *text, SvOptions *options)
{
    return read_text(text, &options->parameter_file);
}

static bool read_parameter_set(const char *text, SvOptions *options)
{
    return read_text(text, &options->parameter_set);
}

static bool read_openscad(const char *text, SvOptions *options)
{
    return read_text(text, &options->openscad);
}

static bool read_variation(const char *text, SvOptions *options)
{
    g_auto(GStrv) parts = g_strsplit_set(text, "=:", -1);
    return g_strv_length(parts) == 3 && text[strlen(parts[0])] == '=' &&
           read_text(parts[0], &options->varied) && sv_value_numbers(parts[1], 1, &options->varied_from) &&
           sv_value_numbers(parts[2], 1, &options->varied_to);
}

static bool read_time(const char *text, SvOptions *options)
{
    return sv_value_number(text, 0, INFINITY, &options->spec.scene.time);
}

static bool read_rule(const char *text, SvOptions *options)
{
    options->spec.scene.override_rule = true;
    return sv_rule_parse(text, &options->spec.scene.rule);
}

static bool read_size(const char *text, SvOptions *options)
{
    return sv_value_pair(text, 'x', 1, SV_MAX_PICTURE_SIDE, &options->spec.width, &options->spec.height);
}

static bool read_eye(const char *text, SvOptions *options)
{
    options->has_eye = true;
    return sv_value_numbers(text, 3, options->viewpoint.eye.at);
}

static bool read_target(const char *text, SvOptions *options)
{
    options->has_target = true;
    return sv_value_numbers(text, 3, options->viewpoint.target.at);
}

static bool read_fov(const char *text, SvOptions *options)
{
    return sv_value_number(text, 0.001, 179, &options->viewpoint.fov);
}

static bool read_ortho(const char *text, SvOptions *options)
{
    options->orthographic = true;
    options->viewpoint.ortho_height = 0;
    return strcmp(text, "fit") == 0 ||
           sv_value_number(text, SMALLEST_LENGTH, INFINITY, &options->viewpoint.ortho_height);
}

static bool read_section(const char *text, SvOptions *options)
{
    if (strcmp(text, "none") == 0) {
        options->no_sections = true;
        return true;
    }
    double numbers[4];
    if (options->sections.count == SV_MAX_SECTIONS || !sv_value_numbers(text, 4, numbers))
        return false;
    const SvSection section = {.normal = sv_vec3(numbers[0], numbers[1], numbers[2]), .offset = numbers[3]};
    options->sections.planes[options->sections.count++] = section;
    return sv_vec3_length(section.normal) >= SMALLEST_LENGTH;
}

static bool read_style(const char *text, SvOptions *options)
{
    options->has_style = true;
    return sv_style_parse(text, &options->look.style);
}

static bool read_samples(const char *text, SvOptions *options)
{
    options->has_samples = true;
    return sv_value_integer(text, 1, 16, &options->spec.samples);
}

static bool read_background(const char *text, SvOptions *options)
{
    options->has_background = true;
    return sv_value_background(text, &options->look.background);
}

static bool read_lines(const char *text, SvOptions *options)
{
    return sv_value_line_widths(text, options->look.lines.widths);
}

static bool read_ridge_angle(const char *text, SvOptions *options)
{
    return sv_value_number(text, 1, 180, &options->look.lines.ridge_degrees);
}

static bool read_valley_angle(const char *text, SvOptions *options)
{
    return sv_value_number(text, 1, 180, &options->look.lines.valley_degrees);
}

static bool read_scale(const char *text, SvOptions *options)
{
    return sv_value_number(text, 0.1, SV_MAX_SCALE, &options->spec.scale);
}

static bool read_slices(const char *text, SvOptions *options)
{
    return sv_value_integer(text, 1, SV_MAX_SLICES, &options->look.slice_count);
}

static bool read_engine(const char *text, SvOptions *options)
{
    return sv_engine_kind_parse(text, &options->spec.engine.kind);
}

static bool read_threads(const char *text, SvOptions *options)
{
    return sv_value_integer(text, 1, MOST_THREADS, &options->spec.engine.threads);
}

static bool read_frame_count(const char *text, SvOptions *options)
{
    return sv_value_integer(text, 1, SV_MAX_FILM_FRAMES, &options->frame_count);
}

static bool read_frame_range(const char *text, SvOptions *options)
{
    options->has_range = true;
    return sv_value_pair(text, ':', 0, SV_MAX_FILM_FRAMES, &options->first_frame, &options->last_frame) &&
           options->first_frame <= options->last_frame;
}

static bool read_fps(const char *text, SvOptions *options)
{
    return sv_value_number(text, 0.01, 1000, &options->fps);
}

static bool read_turntable(const char *text, SvOptions *options)
{
    return sv_value_number(text, 0.001, INFINITY, &options->turntable);
}

static bool read_accuracy(const char *text, SvOptions *options)
{
    return sv_value_number(text, SMALLEST_LENGTH, INFINITY, &options->accuracy);
}

static bool read_only(const char *text, SvOptions *options)
{
    g_ptr_array_add(options->only, g_strdup(text));
    return *text != '\0';
}

static void add_rules(GStrvBuilder *names)
{
    for (SvRule rule = 0; (int)rule < SV_NAMED_RULE_COUNT; rule++)
        g_strv_builder_add(names, sv_rule_name(rule));
}

static void add_styles(GStrvBuilder *names)
{
    for (SvStyle style = 0; style < SV_STYLE_COUNT; style++)
        g_strv_builder_add(names, sv_style_info(style)->name);
}

static void add_gl_methods(GStrvBuilder *names)
{
    g_strv_builder_addv(names, (const char **)sv_engine_methods(SV_ENGINE_GL));
}

static void add_methods(GStrvBuilder *names)
{
    g_strv_builder_addv(names, (const char **)sv_engine_methods(SV_ENGINE_CPU));
    g_strv_builder_addv(names, (const char **)sv_engine_methods(SV_ENGINE_GL) + 1); /* "auto" is there */
}

#define FLAG(member) .flag = offsetof(SvOptions, member)

static const SvOption table[] = {
    {"output", 'o', SV_COMMAND_RENDER, "FILE", read_output, .help = N_("The picture to write: %s"),
     .formats = SV_FORMAT_PICTURE},
    {"output", 'o', SV_COMMAND_ANIMATE, "OUT", read_output,
     .help = N_("The film, or the moving solid, to write: %s. Pictures and meshes are numbered, and may also "
                "be named like NAME%04d.png; a folder takes pictures. NAME.glb is one file that plays"),
     .formats = SV_FORMAT_VIDEO | SV_FORMAT_PICTURE | SV_FORMAT_MESH | SV_FORMAT_WRITTEN},
    {"output", 'o', SV_COMMAND_EXPORT, "FILE", read_output, .help = N_("The file to write: %s"),
     .formats = SV_FORMAT_DOCUMENT | SV_FORMATS_EXPORTED},
    {"depth", 0, SV_COMMAND_RENDER, "FILE", read_depth, .help = N_("Also write each pixel’s depth, as a PFM"),
     .words = ".pfm"},
    {"sheet", 0, SV_COMMAND_RENDER, FLAG(sheet), N_("Draw four views: top, isometric, front and right")},
    {"legend", 0, SV_COMMAND_RENDER, FLAG(legend), N_("Add the key to an analysis style’s colours")},
    {"fps", 0, SV_COMMAND_ANIMATE, "N", read_fps,
     .help = N_("Frames a second, from 0.01 to 1000 (default: 30)")},
    {"frames", 0, SV_COMMAND_ANIMATE, "A:B", read_frame_range,
     .help = N_("Only the frames from A up to and including B; the first is 0")},
    {"turntable", 0, SV_COMMAND_ANIMATE, "SECONDS", read_turntable,
     .help = N_("Go once round the model in this time, above 0")},
    {"frames", 0, SV_COMMAND_BENCH, "N", read_frame_count, .help = N_("How many frames to time, 1 or more")},
    {"vary", 0, SV_COMMAND_BENCH, "NAME=FROM:TO", read_variation,
     .help = N_("Hold the camera still, and give this variable another number on each frame")},
    {"accuracy", 0, SV_COMMAND_EXPORT | SV_COMMAND_ANIMATE, "MM", read_accuracy,
     .help = N_("Let a mesh be simplified by this much, above 0 (default: it is exact)")},
    {"only", 0, SV_COMMAND_EXPORT | SV_COMMAND_ANIMATE, "NAME", read_only,
     .help = N_("Export only the nodes of this name; may be repeated")},
    {"parts", 0, SV_COMMAND_EXPORT, FLAG(parts),
     N_("Write a file for each top-level part or node that --only names, and each half of a split")},
    {"pairs", 0, SV_COMMAND_INFO, FLAG(pairs),
     N_("List the leaves that overlap, touch, cross themselves or are flush")},
    {"json", 0, SV_COMMAND_INFO, FLAG(json), N_("Print a JSON object")},

    {"define", 'D', ALL, "NAME=VALUE", read_definition,
     .help = N_("Set a document’s parameter or a .scad file’s variable; may be repeated")},
    {"parameter-set", 'P', ALL, "NAME", read_parameter_set,
     .help = N_("Give a .scad file’s parameters the values of this set")},
    {"parameter-file", 'p', ALL, "FILE", read_parameter_file,
     .help = N_("The JSON file of the sets (default: the one beside the model)"), .words = ".json"},
    {"openscad", 0, ALL, "PROGRAM", read_openscad, .help = N_("Have this OpenSCAD run a .scad file’s code")},
    {"time", 0, ALL, "SECONDS", read_time,
     .help = N_("Hold the model at this time, 0 or later (a still’s default is the end)")},
    {"rule", 0, ALL, "NAME", read_rule, .help = N_("The static rule of every leaf: %s"),
     .add_names = add_rules},

    {"size", 0, PICTURES, "WxH", read_size, .help = N_("In pixels, 1 to 32768 a side (default: 1280x960)")},
    {"view", 0, PICTURES, "NAME", read_view, .help = N_("A view saved in the document, or %s"),
     .words = "default front back left right top bottom isometric"},
    {"eye", 0, PICTURES, "X,Y,Z", read_eye, .help = N_("Where the camera is; Z is up")},
    {"target", 0, PICTURES, "X,Y,Z", read_target, .help = N_("The point that the camera looks at")},
    {"fov", 0, PICTURES, "DEGREES", read_fov,
     .help = N_("Use perspective, with this vertical field of view, from 0.001 to 179")},
    {"ortho", 0, PICTURES, "HEIGHT", read_ortho,
     .help = N_("Use a parallel projection that shows this height, above 0, or “fit”")},
    {"section", 0, PICTURES | SV_COMMAND_EXPORT, "NX,NY,NZ,D", read_section,
     .help = N_("Remove the points p where N·p > D, with N not zero; up to 6 times. “none” drops the "
                "document’s planes")},
    {"cutaway", 0, PICTURES | SV_COMMAND_EXPORT, FLAG(sections.cutaway),
     N_("Remove only what lies beyond all the section planes")},

    {"style", 0, PICTURES, "NAME", read_style, .help = N_("The style: %s"), .add_names = add_styles},
    {"samples", 0, PICTURES, "N", read_samples,
     .help = N_("Samples for each pixel, from 1 to 16, rounded up to a square"), .words = "1 4 9 16"},
    {"background", 0, PICTURES, "COLOUR", read_background,
     .help = N_("A CSS name or #RRGGBB, two of them as TOP:BOTTOM, or “none”"), .words = "none white black"},
    {"lines", 0, PICTURES, "[KIND=]WIDTH,…", read_lines,
     .help = N_("The width in pixels, from 0 to 16, of all lines or of one kind: silhouette, ridge, valley, "
                "intersection or cap")},
    {"ridge-angle", 0, PICTURES, "DEGREES", read_ridge_angle,
     .help = N_("The least bend, from 1 to 180, that draws a ridge")},
    {"valley-angle", 0, PICTURES, "DEGREES", read_valley_angle,
     .help = N_("The least bend, from 1 to 180, that draws a valley")},
    {"scale", 0, PICTURES, "FACTOR", read_scale,
     .help = N_("Multiply the widths of lines and hatching, by 0.1 to 32")},
    {"occlusion", 0, PICTURES, FLAG(look.occlusion), N_("Darken corners and hollows")},
    {"shadow", 0, PICTURES, FLAG(look.ground_shadow), N_("Cast a soft shadow on the ground")},
    {"grid", 0, PICTURES, FLAG(spec.grid), N_("Draw the ground grid and the axes")},
    {"tint-cuts", 0, PICTURES, FLAG(look.tint_cuts), N_("Give cut faces their cutter’s colour")},
    {"show-trimmed", 0, PICTURES, FLAG(look.show_trimmed),
     N_("Show what self-crossing leaves lose, as a pink ghost")},
    {"slices", 0, PICTURES, "N", read_slices,
     .help = N_("How many slices the slices style has, from 1 to 256")},

    {"engine", 0, PICTURES, "NAME", read_engine, .help = N_("The engine: %s"), .words = "auto cpu gl"},
    {"method", 0, PICTURES, "NAME", read_method, .help = N_("One of the engine’s methods"),
     .add_names = add_methods},
    {"threads", 0, PICTURES, "N", read_threads,
     .help = N_("How many threads draw, from 1 to 256 (default: one for each processor)")},
    {"no-culling", 0, SV_COMMAND_BENCH, FLAG(spec.engine.no_culling),
     N_("Reject no part of a mesh early, to see what that gains")},

    {"method", 0, SV_COMMAND_DOCTOR, "NAME", read_method,
     .help = N_("Check only this method of the gl engine"), .add_names = add_gl_methods},
    {"help", 'h', ALL | SV_COMMAND_DOCTOR, FLAG(help), N_("Show this text")},
    {0},
};

const SvOption *sv_option_table(void)
{
    return table;
}

const SvOption *sv_option_find(SvCommandSet command, const char *spelling)
{
    for (const SvOption *option = table; option->name; option++) {
        const char short_form[] = {'-', option->letter, '\0'};
        if ((option->commands & command) &&
            ((g_str_has_prefix(spelling, "--") && g_str_equal(spelling + 2, option->name)) ||
             (option->letter && g_str_equal(spelling, short_form))))
            return option;
    }
    return NULL;
}

GStrv sv_option_list_values(const SvOption *option)
{
    if (option->words)
        return g_strsplit(option->words, " ", -1);
    if (!option->add_names)
        return sv_format_list_suffixes(option->formats);
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    option->add_names(names);
    return g_strv_builder_end(names);
}

char *sv_option_explain(const SvOption *option)
{
    g_auto(GStrv) values = sv_option_list_values(option);
    g_autofree char *list = sv_word_list_join(values);
    GString *help = g_string_new(_(option->help));
    g_string_replace(help, "%s", list, 1);
    return g_string_free(help, FALSE);
}
