#include "formats/openscad/scad-file.h"

#include "formats/csg/csg-file.h"
#include "formats/openscad/external-run.h"
#include "formats/openscad/host/tree-host.h"
#include "formats/openscad/parameter-sets.h"
#include "formats/text.h"
#include "language/compiler/lexer.h"
#include "language/customizer.h"
#include "language/lone-expression.h"
#include "model/text.h"

enum {
    MOST_TRACED_CALLS = 5 /* in an error's text; its origin has them all */
};

/* One run of a model. Some models are run twice, and only one run's messages count. */
typedef struct {
    SvCsgTree *tree; /* NULL after an error */
    GError *error;
    SvLoadReport *report;
    bool may_be_newer; /* it failed as 2021.01 would */
    size_t node_count; /* says how far it got */
} Attempt;

static void clear_attempt(Attempt *attempt)
{
    g_clear_pointer(&attempt->tree, sv_csg_tree_free);
    g_clear_error(&attempt->error);
    g_clear_pointer(&attempt->report, sv_load_report_free);
}

static GError *describe_failure(const SvRunOutcome *outcome, const char *path)
{
    if (outcome->error->domain != SV_ERROR)
        return g_error_copy(outcome->error);
    g_autoptr(GString) text = g_string_new(outcome->error->message);
    const SvOrigin *call = outcome->error_origin ? outcome->error_origin->caller : NULL;
    for (int count = 0; call && count < MOST_TRACED_CALLS; call = call->caller, count++) {
        g_autofree char *place = sv_describe_origin(call, path);
        g_string_append_c(text, '\n');
        g_string_append_printf(text, _("called by '%s' at %s"), *call->name ? call->name : "function", place);
    }
    g_autofree char *place = sv_describe_origin(outcome->error_origin, path);
    GError *error = NULL;
    sv_file_error(&error, outcome->error->code, place, 0, "%s", text->str);
    return error;
}

/* OpenSCAD's camera starts above its target, and is turned about X, then Y, then Z. Ours does not roll. */
static bool to_viewpoint(const SvScadCamera *camera, SvViewpoint *viewpoint)
{
    const double least_tilt = 0.01; /* from straight above, a turn about Z would not show */
    SvVec3 degrees = sv_vec3(camera->rotation[0], camera->rotation[1], camera->rotation[2]);
    if (degrees.x == 0 && degrees.y == 0 && degrees.z != 0)
        degrees.x = least_tilt;
    const SvAffine turn = sv_affine_rotation(degrees);
    const SvVec3 back = sv_vec3(turn.m[0][2], turn.m[1][2], turn.m[2][2]);
    const SvVec3 target = sv_vec3(camera->target[0], camera->target[1], camera->target[2]);
    *viewpoint = (SvViewpoint){.eye = sv_vec3_add(target, sv_vec3_scale(back, camera->distance)),
                               .target = target,
                               .fov = camera->fov};
    return camera->distance > 0 && camera->fov > 0 && camera->fov < 180 &&
           !sv_vec3_equal(viewpoint->eye, target);
}

/* The expression that the last of the definitions of that name gives it; NULL when there is none. */
static const char *find_definition(const char *const *definitions, const char *name)
{
    const char *expression = NULL;
    for (; definitions && *definitions; definitions++) {
        const char *start = *definitions + strspn(*definitions, " ");
        if (!g_str_has_prefix(start, name))
            continue;
        const char *sign = start + strlen(name) + strspn(start + strlen(name), " ");
        expression = *sign == '=' ? sign + 1 : expression;
    }
    return expression;
}

/* Another program does not tell what its variables were, so the definitions that stand alone are worked out
 * here. */
static void guess_current_values(const SvRunRequest *request)
{
    for (guint i = 0; i < request->parameters->len; i++) {
        SvParameter *parameter = request->parameters->pdata[i];
        const char *expression = find_definition(request->settings, parameter->name);
        expression = expression ? expression : find_definition(request->definitions, parameter->name);
        g_auto(SvSetting) value = {0};
        if (expression && sv_expression_evaluate(expression, &value, NULL))
            sv_parameter_set_current(parameter, &value);
    }
}

static Attempt attempt_run(SvRunRequest request, const char *path, const SvLoadOptions *options)
{
    Attempt attempt = {.report = sv_load_report_new()};
    if (options->openscad) {
        guess_current_values(&request);
        attempt.tree = sv_run_externally(options->openscad, &request, path, attempt.report, &attempt.error);
        return attempt;
    }
    g_autoptr(SvFonts) fonts = options->cache ? sv_cache_get_fonts(options->cache) : sv_fonts_new();
    g_autoptr(SvTreeHost) host = sv_tree_host_new(path, attempt.report, fonts);
    request.host = &host->host;
    g_auto(SvRunOutcome) outcome = sv_run(&request);
    attempt.report->uses_time = outcome.uses_time;
    attempt.report->uses_preview = outcome.uses_preview;
    attempt.report->error_origin = sv_origin_ref(outcome.error_origin);
    attempt.report->has_viewpoint =
        outcome.sets_camera && to_viewpoint(&outcome.camera, &attempt.report->viewpoint);
    attempt.may_be_newer = outcome.has_compiled && !outcome.is_newer &&
                           g_error_matches(outcome.error, SV_ERROR, SV_ERROR_INVALID);
    attempt.node_count = outcome.node_count;
    if (!outcome.has_compiled)
        g_ptr_array_set_size(request.parameters, 0);
    if (outcome.error)
        attempt.error = describe_failure(&outcome, path);
    else
        attempt.tree = sv_tree_host_finish(host);
    if (attempt.tree)
        attempt.tree->is_newer = outcome.is_newer;
    return attempt;
}

static Attempt choose(bool takes_second, Attempt first, Attempt second)
{
    clear_attempt(takes_second ? &first : &second);
    return takes_second ? second : first;
}

/* What 2021.01 cannot run may have been written for a newer version. If both fail, the later fault is the
 * real one. */
static Attempt run_either_version(SvRunRequest request, const char *path, const SvLoadOptions *options)
{
    const Attempt older = attempt_run(request, path, options);
    if (!older.may_be_newer)
        return older;
    request.is_newer = true;
    const Attempt newer = attempt_run(request, path, options);
    return choose(newer.tree || newer.error->domain != SV_ERROR || newer.node_count >= older.node_count,
                  older, newer);
}

static Attempt run_model(SvRunRequest request, const char *path, const SvLoadOptions *options)
{
    request.preview = options->preview == SV_PREVIEW_ON;
    Attempt plain = run_either_version(request, path, options);
    if (options->preview != SV_PREVIEW_IF_EMPTY || !plain.tree || !plain.report->uses_preview ||
        sv_csg_tree_has_shape(plain.tree))
        return plain;
    request.preview = true;
    Attempt preview = run_either_version(request, path, options);
    preview.report->only_in_preview = true;
    return choose(!preview.tree || sv_csg_tree_has_shape(preview.tree), plain, preview);
}

static void pass_on(SvLoadReport *from, SvLoadReport *to)
{
    g_ptr_array_extend_and_steal(to->warnings, g_ptr_array_ref(from->warnings));
    g_ptr_array_extend_and_steal(to->echoes, g_ptr_array_ref(from->echoes));
    for (guint i = 0; i < from->dependencies->len; i++)
        sv_load_report_depend(to, from->dependencies->pdata[i]);
    to->uses_time = from->uses_time;
    to->uses_preview = from->uses_preview;
    to->only_in_preview = from->only_in_preview;
    to->has_viewpoint = from->has_viewpoint;
    to->viewpoint = from->viewpoint;
    sv_origin_unref(to->error_origin);
    to->error_origin = g_steal_pointer(&from->error_origin);
}

static bool add_parameter_set(GStrvBuilder *settings, const char *model_path, const SvLoadOptions *options,
                              SvLoadReport *report, GError **error)
{
    g_autofree char *path =
        options->parameter_file ? g_strdup(options->parameter_file) : sv_parameter_sets_path(model_path);
    sv_load_report_depend(report, path);
    g_autoptr(SvParameterSets) sets = sv_parameter_sets_read(path, error);
    if (!sets)
        return false;
    g_auto(GStrv) names = sv_parameter_sets_names(sets);
    if (!g_strv_contains((const char *const *)names, options->parameter_set)) {
        g_autofree char *known = g_strjoinv(", ", names);
        return sv_file_error(error, SV_ERROR_INVALID, path, 0,
                             _("there is no parameter set “%s”; it has: %s"), options->parameter_set, known);
    }
    for (guint i = 0; i < report->parameters->len; i++) {
        const SvParameter *parameter = report->parameters->pdata[i];
        g_auto(SvSetting) value = {0};
        if (find_definition(options->definitions, parameter->name) ||
            !sv_parameter_sets_has(sets, options->parameter_set, parameter->name))
            continue;
        if (sv_parameter_sets_get(sets, options->parameter_set, parameter, &value)) {
            g_autofree char *definition = sv_parameter_define(parameter, &value);
            g_strv_builder_add(settings, definition);
        } else {
            g_autofree char *cause = g_strdup_printf(
                _("the value of “%s” is of the wrong kind, and is left out"), parameter->name);
            sv_load_report_warn(report, path, cause);
        }
    }
    return true;
}

SvCsgTree *sv_scad_evaluate(const char *text, const char *path, const SvLoadOptions *options,
                            SvLoadReport *report, GError **error)
{
    g_autofree char *own_text = text ? NULL : sv_text_read(path, error);
    text = text ? text : own_text;
    if (!text)
        return NULL;
    g_autoptr(SvLoadReport) unread = report ? NULL : sv_load_report_new();
    report = report ? report : unread;
    g_ptr_array_unref(report->parameters);
    report->parameters = sv_find_parameters(text);

    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    if (options->parameter_set && !add_parameter_set(builder, path, options, report, error))
        return NULL;
    if (options->settings)
        g_strv_builder_addv(builder, (const char **)options->settings);
    g_auto(GStrv) settings = g_strv_builder_end(builder);
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    g_autoptr(SvSourceCache) sources =
        options->sources ? sv_source_cache_ref(options->sources) : sv_source_cache_new();
    const SvRunRequest request = {.text = text,
                                  .path = absolute,
                                  .definitions = options->definitions,
                                  .settings = (const char *const *)settings,
                                  .time = options->animation_time,
                                  .parameters = report->parameters,
                                  .sources = sources,
                                  .cancellable = options->progress ? options->progress->cancellable : NULL};
    Attempt attempt = run_model(request, path, options);
    pass_on(attempt.report, report);
    if (attempt.error)
        g_propagate_error(error, g_steal_pointer(&attempt.error));
    SvCsgTree *tree = g_steal_pointer(&attempt.tree);
    clear_attempt(&attempt);
    return tree;
}

/* `use <font.ttf>` leaves no trace in the tree, so the fonts have to be passed on beside it. */
static GStrv fonts_among(const GPtrArray *paths)
{
    g_autoptr(GStrvBuilder) fonts = g_strv_builder_new();
    for (guint i = 0; i < paths->len; i++)
        if (sv_path_is_font(paths->pdata[i]) && !strpbrk(paths->pdata[i], ">\n") &&
            g_file_test(paths->pdata[i], G_FILE_TEST_IS_REGULAR))
            g_strv_builder_add(fonts, paths->pdata[i]);
    return g_strv_builder_end(fonts);
}

SvNode *sv_scad_file_read(const char *path, const SvLoadOptions *options, SvLoadReport *report,
                          GError **error)
{
    g_autoptr(SvLoadReport) unread = report ? NULL : sv_load_report_new();
    report = report ? report : unread;
    g_autoptr(SvCsgTree) tree = sv_scad_evaluate(NULL, path, options, report, error);
    if (!tree)
        return NULL;
    g_auto(GStrv) fonts = fonts_among(report->dependencies);
    const SvCsgSource source = {.path = path,
                                .generated = true,
                                .exact = !options->openscad,
                                .fonts = (const char *const *)fonts,
                                .openscad = options->openscad,
                                .cache = options->cache,
                                .progress = options->progress,
                                .report = report};
    return sv_csg_convert_tree(tree, &source, error);
}

char *sv_scad_file_read_text(const char *path, GError **error)
{
    g_autofree char *text = sv_text_read(path, error);
    if (!text)
        return NULL;
    GString *utf8 = g_string_new(NULL);
    for (const char *at = text; *at;)
        at = sv_append_character(utf8, at);
    return g_string_free(utf8, false);
}
