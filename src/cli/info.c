#include "cli/commands.h"
#include "cli/json.h"

#include <stdio.h>

typedef struct {
    size_t leaves, triangles;
    SvBounds bounds;
    double duration;
} Facts;

static void add_point(JsonBuilder *builder, SvVec3 point)
{
    json_builder_begin_array(builder);
    for (int axis = 0; axis < 3; axis++)
        json_builder_add_double_value(builder, point.at[axis]);
    json_builder_end_array(builder);
}

static void print_json(const Facts *facts, const GPtrArray *warnings)
{
    g_autoptr(JsonBuilder) builder = json_builder_begin_object(json_builder_new());
    sv_json_add_integer(builder, "leaves", (gint64)facts->leaves);
    sv_json_add_integer(builder, "triangles", (gint64)facts->triangles);
    json_builder_begin_array(json_builder_set_member_name(builder, "bounds"));
    add_point(builder, facts->bounds.min);
    add_point(builder, facts->bounds.max);
    json_builder_end_array(builder);
    sv_json_add_number(builder, "seconds", facts->duration);
    sv_json_add_strings(builder, "warnings", warnings);
    sv_json_print(json_builder_end_object(builder));
}

static void print_point(const char *label, SvVec3 point)
{
    char text[3][G_ASCII_DTOSTR_BUF_SIZE];
    for (int axis = 0; axis < 3; axis++)
        g_ascii_formatd(text[axis], sizeof text[axis], "%.6g", point.at[axis]);
    printf("%s %s, %s, %s\n", label, text[0], text[1], text[2]);
}

static void print_text(const Facts *facts)
{
    printf("%s %zu\n", _("Leaves:   "), facts->leaves);
    printf("%s %zu\n", _("Triangles:"), facts->triangles);
    print_point(_("From:     "), facts->bounds.min);
    print_point(_("To:       "), facts->bounds.max);
    print_point(_("Size:     "), sv_bounds_size(facts->bounds));
}

bool sv_command_info(const SvOptions *options, SvTerminal *terminal, GError **error)
{
    g_autoptr(SvInput) input = sv_input_load(options, terminal, error);
    if (!input)
        return false;

    g_autoptr(SvScene) scene = sv_scene_new(input->document, &input->shot.scene);
    const Facts facts = {
        .leaves = scene->leaf_count,
        .triangles = scene->triangle_count,
        .bounds = sv_bounds_is_empty(scene->bounds) ? (SvBounds){.min = sv_vec3(0, 0, 0)} : scene->bounds,
        .duration = input->report->uses_time ? SV_SCAD_SECONDS : sv_document_duration(input->document),
    };
    if (options->json)
        print_json(&facts, input->report->warnings);
    else
        print_text(&facts);
    return true;
}
