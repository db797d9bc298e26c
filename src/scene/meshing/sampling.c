#include "scene/meshing/sampling.h"

#include "base/error.h"

#include <stdatomic.h>
#include <string.h>

/* A crossing within this share of an edge from a node may be on its wrong side. */
#define DOUBTFUL_SHARE 0.01

/* A row is the lines along one axis that lie in one plane of the next axis. */
typedef struct {
    SvSampling *sampling;
    int axis;
    uint8_t *inside; /* a bit for each node, as the lines along x found it; each line starts a byte */
    size_t line_bytes;
    GArray **rows;
    atomic_size_t total;
} Sweep;

static size_t line_index(const SvLattice *lattice, int axis, const int node[3])
{
    const int u = sv_axis_after(axis, 1), v = sv_axis_after(axis, 2);
    return (size_t)node[u] * lattice->counts[v] + node[v];
}

static uint8_t *node_byte(const Sweep *sweep, const int node[3])
{
    return &sweep->inside[line_index(&sweep->sampling->lattice, 0, node) * sweep->line_bytes + node[0] / 8];
}

static bool is_inside(const Sweep *sweep, const int node[3])
{
    return *node_byte(sweep, node) >> node[0] % 8 & 1;
}

typedef struct {
    const SvProbe *probe;
    const SvBoundary *boundaries;
    size_t count;
    SvVec3 origin;
    int node[3];
} Line;

static void mark_inside(const Sweep *sweep, Line line)
{
    const SvLattice *lattice = &sweep->sampling->lattice;
    size_t passed = 0;
    for (line.node[0] = 1; line.node[0] < lattice->counts[0] - 1 && passed < line.count; line.node[0]++) {
        while (passed < line.count && line.boundaries[passed].point.x < lattice->planes[0][line.node[0]])
            passed++;
        *node_byte(sweep, line.node) |= passed % 2 << line.node[0] % 8;
    }
}

static void add_crossing(const Sweep *sweep, const Line *line, SvFacet facet, GArray *row)
{
    /* Every line has an even number, so the row's length tells which way this one goes. */
    const SvEdgeCrossing crossing = {
        facet, {line->node[0], line->node[1], line->node[2]}, sweep->axis, row->len % 2 == 0};
    g_array_append_val(row, crossing);
}

static void invent_crossing(const Sweep *sweep, const Line *line, double position, GArray *row)
{
    SvFacet facet = sv_probe_facet(line->probe, line->count ? line->boundaries : &(SvBoundary){0});
    facet.point = line->origin;
    facet.point.at[sweep->axis] = position;
    facet.normal = sv_vec3(0, 0, 0);
    facet.normal.at[sweep->axis] = row->len % 2 == 0 ? -1 : 1;
    add_crossing(sweep, line, facet, row);
}

/* Takes the boundaries from `first` up to `end`. Where they disagree with a node, which then lies within a
 * rounding of the surface, the crossing beside it is dropped, or one is invented. */
static void fill_edge(const Sweep *sweep, const Line *line, size_t first, size_t end, bool ends_inside,
                      GArray *row)
{
    const int axis = sweep->axis;
    const double *ends = &sweep->sampling->lattice.planes[axis][line->node[axis]];
    const double doubt = DOUBTFUL_SHARE * (ends[1] - ends[0]);
    if (first % 2 != row->len % 2) {
        if (first < end && line->boundaries[first].point.at[axis] < ends[0] + doubt)
            first++;
        else
            invent_crossing(sweep, line, ends[0] + doubt * DOUBTFUL_SHARE, row);
    }
    if (end % 2 != ends_inside && first < end && line->boundaries[end - 1].point.at[axis] > ends[1] - doubt)
        end--;
    for (size_t i = first; i < end; i++)
        add_crossing(sweep, line, sv_probe_facet(line->probe, &line->boundaries[i]), row);
    if (row->len % 2 != ends_inside)
        invent_crossing(sweep, line, ends[1] - doubt * DOUBTFUL_SHARE, row);
}

static void fill_line(const Sweep *sweep, Line line, GArray *row)
{
    const int axis = sweep->axis;
    const SvLattice *lattice = &sweep->sampling->lattice;
    int next[3] = {line.node[0], line.node[1], line.node[2]};
    size_t passed = 0;
    for (next[axis] = 1; next[axis] < lattice->counts[axis]; line.node[axis] = next[axis]++) {
        const size_t first = passed;
        while (passed < line.count &&
               line.boundaries[passed].point.at[axis] < lattice->planes[axis][next[axis]])
            passed++;
        const bool inside = is_inside(sweep, next);
        if (passed > first || inside != row->len % 2)
            fill_edge(sweep, &line, first, passed, inside, row);
    }
}

static void sweep_row(size_t task, int worker, gpointer job)
{
    Sweep *sweep = job;
    const SvLattice *lattice = &sweep->sampling->lattice;
    const int axis = sweep->axis, u = sv_axis_after(axis, 1), v = sv_axis_after(axis, 2);
    if (task == 0 || (int)task == lattice->counts[u] - 1 || sweep->total > SV_MAX_EDGE_CROSSINGS)
        return;

    Line line = {.probe = &sweep->sampling->probes[worker]};
    SvVec3 direction = {0};
    direction.at[axis] = 1;
    line.node[u] = (int)task;
    for (line.node[v] = 1; line.node[v] < lattice->counts[v] - 1; line.node[v]++) {
        line.origin = sv_lattice_cell(lattice, line.node).min;
        line.boundaries =
            sv_caster_boundaries(line.probe->caster, &(SvRay){line.origin, direction}, &line.count);
        if (axis == 0)
            mark_inside(sweep, line);
        fill_line(sweep, line, sweep->rows[task]);
    }
    sweep->total += sweep->rows[task]->len;
}

static void index_lines(SvSampling *sampling, int axis, uint32_t first)
{
    const SvLattice *lattice = &sampling->lattice;
    const size_t lines =
        (size_t)lattice->counts[sv_axis_after(axis, 1)] * lattice->counts[sv_axis_after(axis, 2)];
    sampling->line_starts[axis] = g_new(uint32_t, lines + 1);
    for (size_t line = 0; line <= lines; line++) {
        while (first < sampling->count && line_index(lattice, axis, sampling->crossings[first].node) < line)
            first++;
        sampling->line_starts[axis][line] = first;
    }
}

static bool refuse(double spacing, GError **error)
{
    g_set_error(error, SV_ERROR, SV_ERROR_LIMIT,
                _("an accuracy of %g mm needs too many samples for this model; choose a coarser one"),
                spacing);
    return false;
}

static bool sweep_axis(Sweep *sweep, GError **error)
{
    SvSampling *sampling = sweep->sampling;
    const int row_count = sampling->lattice.counts[sv_axis_after(sweep->axis, 1)];
    g_autoptr(GPtrArray) rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (int i = 0; i < row_count; i++)
        g_ptr_array_add(rows, g_array_new(FALSE, FALSE, sizeof(SvEdgeCrossing)));
    sweep->rows = (GArray **)rows->pdata;
    if (!sv_sampling_run(sampling, SV_STAGE_ALONG_X + sweep->axis, row_count, sweep_row, sweep, error))
        return false;
    if (sweep->total > SV_MAX_EDGE_CROSSINGS)
        return refuse(sampling->lattice.spacing, error);

    const uint32_t first = sampling->count;
    sampling->crossings = g_renew(SvEdgeCrossing, sampling->crossings, sweep->total);
    for (int i = 0; i < row_count; i++) {
        const GArray *row = sweep->rows[i];
        if (row->len > 0)
            memcpy(sampling->crossings + sampling->count, row->data, row->len * sizeof(SvEdgeCrossing));
        sampling->count += row->len;
    }
    index_lines(sampling, sweep->axis, first);
    return true;
}

static bool is_affordable(SvVec3 counts)
{
    const double lines = counts.x * counts.y + counts.y * counts.z + counts.z * counts.x;
    return counts.x * counts.y * counts.z <= SV_MAX_LATTICE_NODES && lines <= 4.0 * SV_MAX_EDGE_CROSSINGS;
}

SvSampling *sv_sampling_new(const SvScene *scene, const SvSolidMeshParams *params, GError **error)
{
    const SvVec3 steps = sv_vec3_scale(sv_bounds_size(scene->bounds), 1 / params->accuracy);
    if (!is_affordable(sv_vec3_add(steps, sv_vec3(3, 3, 3)))) {
        refuse(params->accuracy, error);
        return NULL;
    }
    g_autoptr(SvSampling) sampling = g_new0(SvSampling, 1);
    sampling->lattice = sv_lattice_new(scene, params->accuracy);
    sampling->progress = params->progress;
    sampling->workers = sv_workers_new(0);
    sampling->probes = g_new(SvProbe, sv_workers_count(sampling->workers));
    for (int i = 0; i < sv_workers_count(sampling->workers); i++)
        sampling->probes[i] = (SvProbe){scene, sv_caster_new(scene, params->sections)};

    const int *counts = sampling->lattice.counts;
    const size_t line_bytes = (counts[0] + 7) / 8;
    g_autofree uint8_t *inside = g_malloc0(line_bytes * counts[1] * counts[2]);
    Sweep sweep = {.sampling = sampling, .inside = inside, .line_bytes = line_bytes};
    for (sweep.axis = 0; sweep.axis < 3; sweep.axis++)
        if (!sweep_axis(&sweep, error))
            return NULL;
    return g_steal_pointer(&sampling);
}

void sv_sampling_free(SvSampling *sampling)
{
    for (int i = 0; i < sv_workers_count(sampling->workers); i++)
        sv_caster_free(sampling->probes[i].caster);
    for (int axis = 0; axis < 3; axis++)
        g_free(sampling->line_starts[axis]);
    g_free(sampling->probes);
    g_free(sampling->crossings);
    sv_workers_free(sampling->workers);
    sv_lattice_clear(&sampling->lattice);
    g_free(sampling);
}

uint32_t sv_sampling_edge(const SvSampling *sampling, int axis, const int node[3], uint32_t *first)
{
    const uint32_t *line = &sampling->line_starts[axis][line_index(&sampling->lattice, axis, node)];
    uint32_t low = line[0], end = line[1];
    while (low < end) {
        const uint32_t middle = low + (end - low) / 2;
        if (sampling->crossings[middle].node[axis] < node[axis])
            low = middle + 1;
        else
            end = middle;
    }
    while (end < line[1] && sampling->crossings[end].node[axis] == node[axis])
        end++;
    *first = low;
    return end - low;
}

typedef struct {
    const SvProgress *progress;
    SvMeshingStage stage;
    size_t task_count;
    SvTaskFunc run;
    gpointer job;
} Stage;

static void run_task(size_t task, int worker, gpointer job)
{
    const Stage *stage = job;
    if (sv_progress_is_cancelled(stage->progress))
        return;
    if (worker == 0)
        sv_progress_update(stage->progress,
                           (stage->stage + (double)task / (double)stage->task_count) / SV_STAGE_COUNT, NULL);
    stage->run(task, worker, stage->job);
}

bool sv_sampling_run(const SvSampling *sampling, SvMeshingStage stage, size_t task_count, SvTaskFunc run,
                     gpointer job, GError **error)
{
    sv_workers_run(sampling->workers, task_count, run_task,
                   &(Stage){sampling->progress, stage, task_count, run, job});
    return sv_progress_update(sampling->progress, (stage + 1.0) / SV_STAGE_COUNT, error);
}
