#include "language/run.h"

#include "language/machine/program.h"
#include "language/machine/settings.h"
#include "language/machine/statements.h"
#include "language/machine/value-text.h"

#include <math.h>
#include <pthread.h>

enum {
    STACK_BYTES = 256 << 20,      /* only the part that is used takes memory */
    SPARE_STACK_BYTES = 32 << 20, /* for the deepest expression, which is evaluated without checks */
};

typedef struct {
    const SvRunRequest *request;
    SvRunOutcome outcome;
} Job;

/* What a model reads is the camera of an export, so that its solid does not depend on the view. */
static const SvScadCamera export_camera = {.distance = 500, .fov = 22.5};

/* For the parts that a model leaves alone while it sets others: the camera of a new OpenSCAD window. */
static const SvScadCamera window_camera = {.rotation = {55, 0, 25}, .distance = 140, .fov = 22.5};

static void read_parameters(GPtrArray *parameters, SvBindings assignments, const SvEnvironment *environment)
{
    g_autoptr(GHashTable) by_name = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < parameters->len; i++)
        g_hash_table_insert(by_name, ((SvParameter *)parameters->pdata[i])->name, parameters->pdata[i]);
    for (uint32_t i = 0; i < assignments.count; i++) {
        SvParameter *parameter = g_hash_table_lookup(by_name, assignments.items[i].name->name);
        g_auto(SvSetting) value = {0};
        if (parameter && sv_setting_from_value(environment->slots[assignments.items[i].slot], &value))
            sv_parameter_set_current(parameter, &value);
    }
}

/* Returns whether the model gave the variable a value that will do. */
static bool read_camera_part(SvMachine *machine, SvSpecial special, const char *name, size_t count,
                             double *numbers)
{
    const SvSpecialCell *cell = &machine->specials[special];
    if (cell->height <= machine->first_height)
        return false;
    double given[3] = {sv_as_number(cell->value)};
    const bool fits =
        count == 1 || sv_read_numbers(cell->value, 3, given) || sv_read_numbers(cell->value, 2, given);
    if (fits && isfinite(given[0] + given[1] + given[2])) {
        memcpy(numbers, given, count * sizeof *numbers);
        return true;
    }
    machine->place = (SvPlace){0};
    g_autofree char *text = sv_value_text(machine, cell->value);
    sv_warn(machine, "Unable to convert %s=%s to %s", name, text,
            count == 1 ? "a number" : "a vec3 or vec2 of numbers");
    return false;
}

static bool read_camera(SvMachine *machine, SvScadCamera *camera)
{
    *camera = window_camera;
    bool is_set = read_camera_part(machine, SV_SPECIAL_VPR, "$vpr", 3, camera->rotation);
    is_set |= read_camera_part(machine, SV_SPECIAL_VPT, "$vpt", 3, camera->target);
    is_set |= read_camera_part(machine, SV_SPECIAL_VPD, "$vpd", 1, &camera->distance);
    is_set |= read_camera_part(machine, SV_SPECIAL_VPF, "$vpf", 1, &camera->fov);
    return is_set;
}

static void bind_first_specials(SvMachine *machine, const SvRunRequest *request)
{
    const SvScadCamera camera = export_camera;
    sv_bind_special(machine, SV_SPECIAL_FN, sv_from_number(0));
    sv_bind_special(machine, SV_SPECIAL_FA, sv_from_number(12));
    sv_bind_special(machine, SV_SPECIAL_FS, sv_from_number(2));
    sv_bind_special(machine, SV_SPECIAL_T, sv_from_number(request->time));
    sv_bind_special(machine, SV_SPECIAL_PREVIEW, sv_from_boolean(request->preview));
    sv_bind_special(machine, SV_SPECIAL_VPR, sv_list_of_numbers(&machine->memory, camera.rotation, 3));
    sv_bind_special(machine, SV_SPECIAL_VPT, sv_list_of_numbers(&machine->memory, camera.target, 3));
    sv_bind_special(machine, SV_SPECIAL_VPD, sv_from_number(camera.distance));
    sv_bind_special(machine, SV_SPECIAL_VPF, sv_from_number(camera.fov));
    machine->watched_height = machine->first_height = machine->saved_count;
}

/* A definition comes after the model's own assignments, which is too late for those that read $t or $preview.
 */
static void bind_early_definitions(SvMachine *machine, SvBindings assignments, SvEnvironment *environment)
{
    for (uint32_t i = 0; i < assignments.count; i++) {
        const SvSymbol *name = assignments.items[i].name;
        const SvExpression *value = assignments.items[i].value;
        if (name->is_special && (name->special == SV_SPECIAL_T || name->special == SV_SPECIAL_PREVIEW) &&
            value->kind == SV_EXPRESSION_INPUT)
            sv_bind_special(machine, name->special, sv_evaluate(value, environment, machine));
    }
}

static void run_model(SvMachine *machine, const SvProgram *program, const SvRunRequest *request,
                      SvRunOutcome *outcome)
{
    SvLibrary *model = program->libraries->pdata[0];
    const SvUnit *unit = model->unit;
    SvEnvironment *environment = sv_library_new_environment(machine, model);
    sv_machine_start_specials(machine, program->special_count);
    bind_first_specials(machine, request);
    bind_early_definitions(machine, unit->body.assignments, environment);
    sv_run_assignments(machine, unit->body.assignments, environment);
    if (request->parameters && !machine->error)
        read_parameters(request->parameters, unit->body.assignments, environment);
    sv_run_statements(machine, &unit->body, environment);
    outcome->sets_camera = read_camera(machine, &outcome->camera);
}

static void *work(void *data)
{
    Job *job = data;
    const SvRunRequest *request = job->request;
    g_autoptr(SvSourceCache) cache =
        request->sources ? sv_source_cache_ref(request->sources) : sv_source_cache_new();
    SvMachine machine;
    sv_machine_start(&machine, request->host, STACK_BYTES - SPARE_STACK_BYTES);
    machine.cancellable = request->cancellable;
    machine.is_newer = request->is_newer;
    if (request->step_limit > 0)
        machine.step_limit = request->step_limit;
    if (strlen(request->text) > SV_MAX_SOURCE_BYTES) {
        sv_fail(&machine, SV_ERROR_LIMIT, _("the source is larger than the limit of %d MiB"),
                SV_MAX_SOURCE_BYTES >> 20);
    } else {
        g_auto(SvProgram) program = sv_program_load(&machine, request, cache);
        job->outcome.has_compiled = !machine.error;
        if (!machine.error && !request->only_compiles)
            run_model(&machine, &program, request, &job->outcome);
    }

    SvRunOutcome *outcome = &job->outcome;
    outcome->is_newer = machine.is_newer;
    outcome->node_count = machine.node_count;
    outcome->uses_time = machine.has_read[SV_SPECIAL_T];
    outcome->uses_preview = machine.has_read[SV_SPECIAL_PREVIEW];
    outcome->error = g_steal_pointer(&machine.error);
    outcome->error_origin = g_steal_pointer(&machine.error_origin);
    sv_machine_clear(&machine);
    return NULL;
}

SvRunOutcome sv_run(const SvRunRequest *request)
{
    Job job = {.request = request};
    /* GLib's threads have no choice of stack. */
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    pthread_t thread;
    const int fault = pthread_create(&thread, &attributes, work, &job);
    pthread_attr_destroy(&attributes);
    if (fault == 0)
        pthread_join(thread, NULL);
    else
        g_set_error(&job.outcome.error, SV_ERROR, SV_ERROR_FAILED, _("no thread could be started: %s"),
                    g_strerror(fault));
    return job.outcome;
}

void sv_run_outcome_clear(SvRunOutcome *outcome)
{
    g_clear_error(&outcome->error);
    g_clear_pointer(&outcome->error_origin, sv_origin_unref);
}
