/* Hands the outermost subtrees that need a geometry kernel or fonts to OpenSCAD, several at once. */
#include "base/workers.h"
#include "formats/csg/conversion.h"
#include "formats/csg/csg-write.h"
#include "formats/openscad/kernel-job.h"

#include <stdatomic.h>

typedef struct {
    const SvCsgNode *node;
    SvKernelJob job;
} Task;

typedef struct {
    GArray *tasks;
    const SvProgress *progress;
    atomic_uint done;
} Batch;

static SvKernelJob new_job(const SvConversion *conversion, const SvCsgNode *node)
{
    SvKernelJob job = {.source = g_string_new(NULL), .files = g_ptr_array_new_with_free_func(g_free)};
    const SvCsgFacts *facts = sv_csg_facts(conversion, node);
    for (const char *const *font = conversion->source->fonts; facts->lettered && font && *font; font++) {
        g_string_append_printf(job.source, "use <%s>\n", *font);
        g_ptr_array_add(job.files, g_strdup(*font));
    }
    /* STL is the only output with more than six digits, and it takes solids alone. */
    if (facts->dimension == SV_DIMENSION_FLAT)
        g_string_append(job.source, "linear_extrude(height=1)\n");
    sv_csg_write(conversion, node, job.source, job.files);
    return job;
}

/* Parents come after their children, so going backward sees every parent first. */
static GArray *plan(const SvConversion *conversion)
{
    const GPtrArray *nodes = conversion->tree->nodes;
    GArray *tasks = g_array_new(false, false, sizeof(Task));
    g_autofree bool *shown = g_new0(bool, nodes->len);
    shown[conversion->tree->root->index] = true;
    for (guint i = nodes->len; i-- > 0;) {
        const SvCsgNode *node = nodes->pdata[i];
        if (!shown[i] && !node->ghost && !node->highlight)
            continue;
        if (sv_csg_facts(conversion, node)->needs_kernel) {
            const Task task = {node, new_job(conversion, node)};
            g_array_append_val(tasks, task);
            continue;
        }
        for (size_t child = 0; child < node->child_count; child++)
            shown[node->children[child]->index] = true;
    }
    return tasks;
}

static void run_task(size_t index, int worker G_GNUC_UNUSED, gpointer data)
{
    Batch *batch = data;
    sv_kernel_job_run(&g_array_index(batch->tasks, Task, index).job,
                      batch->progress ? batch->progress->cancellable : NULL);
    sv_progress_update(batch->progress, (double)++batch->done / batch->tasks->len, NULL);
}

static void run_tasks(GArray *tasks, const SvProgress *progress)
{
    Batch batch = {.tasks = tasks, .progress = progress};
    g_autoptr(SvWorkers) workers = sv_workers_new((int)MIN(tasks->len, g_get_num_processors()));
    sv_workers_run(workers, tasks->len, run_task, &batch);
}

/* From the rounding of the numbers that OpenSCAD was given, its grids, and the floats that it wrote. */
static SvVec3 error_of(const SvCsgFacts *facts, const SvMesh *mesh)
{
    const SvBounds bounds = sv_mesh_bounds(mesh);
    if (sv_bounds_is_empty(bounds))
        return sv_vec3(0, 0, 0);
    const SvVec3 reach = sv_vec3_max(sv_vec3_abs(bounds.min), sv_vec3_abs(bounds.max));
    const double grid = facts->grid_error + 0x1p-20;
    return sv_vec3_add_scaled(sv_vec3(grid, grid, grid), reach, 0x1p-23 + (facts->rounded ? 5e-6 : 0));
}

static void take_result(SvConversion *conversion, Task *task)
{
    SvKernelJob *job = &task->job;
    if (job->error) {
        const SvError code = job->error->domain == SV_ERROR ? (SvError)job->error->code : SV_ERROR_FAILED;
        sv_conversion_fail(conversion, task->node, code, "%s", job->error->message);
        return;
    }
    for (char **warning = job->warnings; *warning; warning++)
        sv_conversion_warn(conversion, task->node, *warning);
    SvCsgFacts *facts = sv_csg_facts(conversion, task->node);
    job->mesh->error = error_of(facts, job->mesh);
    facts->computed = g_steal_pointer(&job->mesh);
}

void sv_csg_run_kernel(SvConversion *conversion)
{
    if (!sv_conversion_goes_on(conversion))
        return;
    g_autoptr(GArray) tasks = plan(conversion);
    if (tasks->len == 0)
        return;
    if (conversion->source->sealed)
        sv_conversion_fail(conversion, g_array_index(tasks, Task, 0).node, SV_ERROR_UNAVAILABLE,
                           _("OpenSCAD may not be run from here"));
    else
        run_tasks(tasks, conversion->source->progress);

    bool grown = false;
    for (guint i = 0; i < tasks->len; i++) {
        Task *task = &g_array_index(tasks, Task, i);
        grown |= task->job.mesh && !task->job.cached;
        if (sv_conversion_goes_on(conversion))
            take_result(conversion, task);
        sv_kernel_job_clear(&task->job);
    }
    if (grown)
        sv_kernel_cache_trim();
}
