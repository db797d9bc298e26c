#include "cli/commands.h"
#include "cli/findings.h"
#include "cli/json.h"
#include "cli/values.h"
#include "evaluation/evaluation.h"
#include "solid/mass.h"
#include "solid/parts.h"

#include <float.h>
#include <stdio.h>

/* Significant digits. */
enum {
    EXACT_DIGITS = 7,      /* shown of an exact figure */
    SAMPLED_DIGITS = 4,    /* shown of an estimate */
    NOISELESS_DIGITS = 12, /* that sums of doubles get right */
};

typedef struct {
    const SvInput *input;
    const SvScene *scene;
    SvMass mass;
    double seconds;
    GArray *pairs; /* SvFinding; NULL unless they were asked for */
} Facts;

static void print_json(const Facts *facts)
{
    g_autoptr(JsonBuilder) builder = json_builder_begin_object(json_builder_new());
    sv_json_add_integer(builder, "leaves", (gint64)facts->scene->leaf_count);
    sv_json_add_integer(builder, "triangles", (gint64)facts->scene->triangle_count);
    json_builder_begin_array(json_builder_set_member_name(builder, "bounds"));
    sv_json_add_point(builder, NULL, facts->mass.bounds.min);
    sv_json_add_point(builder, NULL, facts->mass.bounds.max);
    json_builder_end_array(builder);
    sv_json_add_number(builder, "volume", facts->mass.volume);
    sv_json_add_number(builder, "volume_error", facts->mass.volume_error);
    json_builder_add_boolean_value(json_builder_set_member_name(builder, "exact"), !facts->mass.estimated);
    sv_json_add_number(builder, "area", facts->mass.area);
    sv_json_add_point(builder, "centre", facts->mass.centre);
    sv_json_add_number(builder, "seconds", facts->seconds);
    if (facts->pairs) {
        json_builder_begin_array(json_builder_set_member_name(builder, "pairs"));
        sv_findings_add_json(facts->pairs, facts->input->document, builder);
        json_builder_end_array(builder);
    }
    g_autoptr(GPtrArray) warnings = sv_load_report_list_texts(facts->input->report);
    for (size_t i = 0; i < facts->scene->note_count; i++)
        g_ptr_array_add(warnings, facts->scene->notes[i].text);
    sv_json_add_strings(builder, "warnings", warnings);
    sv_json_print(json_builder_end_object(builder));
}

static void print_row(const char *label, const double *numbers, int count, int digits, const char *unit)
{
    g_autofree char *text = sv_value_format(numbers, count, digits);
    printf("%s%*s %s%s%s\n", label, MAX(15 - (int)g_utf8_strlen(label, -1), 0), "", text, *unit ? " " : "",
           unit);
}

/* A point is as uncertain as the model is large, so a symmetric model's centre is 0 and not some tiny number.
 */
static SvVec3 round_to_size(SvVec3 point, const SvMass *mass, int digits)
{
    const double diagonal = sv_bounds_diagonal(mass->bounds);
    const double step = diagonal > 0 ? pow(10, ceil(log10(diagonal)) - digits) : 1;
    for (int axis = 0; axis < 3; axis++)
        point.at[axis] = round(point.at[axis] / step) * step;
    return point;
}

static void print_text(const Facts *facts)
{
    const SvMass *mass = &facts->mass;
    const int digits = mass->estimated ? SAMPLED_DIGITS : EXACT_DIGITS;
    const SvVec3 size = sv_bounds_size(mass->bounds), centre = round_to_size(mass->centre, mass, digits);
    print_row(_("Leaves"), &(double){(double)facts->scene->leaf_count}, 1, DBL_DIG, "");
    print_row(_("Triangles"), &(double){(double)facts->scene->triangle_count}, 1, DBL_DIG, "");
    print_row(_("From"), round_to_size(mass->bounds.min, mass, NOISELESS_DIGITS).at, 3, EXACT_DIGITS,
              _("mm"));
    print_row(_("To"), round_to_size(mass->bounds.max, mass, NOISELESS_DIGITS).at, 3, EXACT_DIGITS, _("mm"));
    print_row(_("Size"), size.at, 3, EXACT_DIGITS, _("mm"));
    print_row(_("Volume"), &mass->volume, 1, digits, _("mm³"));
    print_row(_("Area"), &mass->area, 1, digits, _("mm²"));
    print_row(_("Centre of mass"), centre.at, 3, 2 * EXACT_DIGITS, _("mm"));
    if (facts->seconds > 0)
        print_row(_("Animation"), &facts->seconds, 1, EXACT_DIGITS, _("s"));
    if (facts->pairs)
        sv_findings_print(facts->pairs, facts->input->document);
}

static GArray *find_pairs(const SvScene *scene, SvTerminal *terminal, GError **error)
{
    const SvProgress *progress = sv_terminal_begin(terminal, _("Comparing"));
    g_autoptr(GArray) pairs = sv_find_interference(scene, progress);
    g_autoptr(GArray) flush = sv_find_flush_pairs(scene, progress);
    if (!sv_progress_update(progress, 1, error))
        return NULL;
    return g_array_append_vals(g_steal_pointer(&pairs), flush->data, flush->len);
}

static void warn(const SvInput *input, const SvOptions *options, SvTerminal *terminal, const char *cause)
{
    sv_load_report_warn(input->report, options->input, cause);
    sv_terminal_say(terminal, _("warning: %s"), cause);
}

bool sv_command_info(const SvOptions *options, SvTerminal *terminal, GError **error)
{
    g_autoptr(SvInput) input = sv_input_load(options, terminal, error);
    if (!input)
        return false;

    g_autoptr(SvScene) scene = sv_scene_new(input->document, &input->spec.scene);
    g_autoptr(GArray) pairs = options->pairs ? find_pairs(scene, terminal, error) : NULL;
    Facts facts = {
        .input = input,
        .scene = scene,
        .seconds = input->report->uses_time ? SV_SCAD_SECONDS : sv_document_duration(input->document),
        .pairs = pairs,
    };
    if ((options->pairs && !pairs) ||
        !sv_scene_mass(scene, sv_terminal_begin(terminal, _("Measuring")), &facts.mass, error))
        return false;
    if (sv_bounds_is_empty(facts.mass.bounds))
        facts.mass.bounds.min = facts.mass.bounds.max = facts.mass.centre = sv_vec3(0, 0, 0);

    g_autofree char *explanation = sv_mass_explain_estimate();
    if (facts.mass.estimated)
        warn(input, options, terminal, explanation);
    if (facts.mass.endless)
        warn(input, options, terminal, sv_solid_endless_warning());

    sv_terminal_end(terminal);
    (options->json ? print_json : print_text)(&facts);
    return true;
}
