#include "solid/cutting/subdivision.h"

#include "base/large-array.h"
#include "solid/cutting/junctions.h"
#include "solid/cutting/shake.h"

/* A cell is split when it has more faces than this, times the factor for each split above it that gained
 * nothing. So splitting ends where many faces share an edge or a plane. */
#define MOST_FACES 32
#define STALL_FACTOR 1.3

/* The faces' boxes are floats, and tell nothing about smaller cells. */
#define LEAST_CELL 0x1p-19

enum {
    FEW_BODIES = 6, /* a cell with more is crowded */
    BATCH_FACES = 16384,
    TASKS = 256,           /* about how many shares the work is divided into, */
    LEAST_TASK_FACES = 96, /* unless they would be smaller than this */
};

typedef struct {
    SvProbe probe;
    SvJunctions *junctions;
} Worker;

typedef SV_ARRAY(SvCell) Cells;

typedef struct {
    const SvSoup *soup;
    const SvSite *sites;
    SvSolidJob *job;
    SvBox *boxes;
    Worker *workers;

    size_t task_faces;
    Cells large, tasks;
    SvCell *halves; /* two for each large cell */
    SvMarks *found; /* for each task */
    double from, to;
} Subdivision;

static double between_grid(double coordinate)
{
    return (floor(coordinate / SV_SITE_GRID) + 0.5) * SV_SITE_GRID;
}

/* A site about the middle of the bounds, where no ordinary model has a face. */
static SvSite reference_within(SvBounds bounds, uint64_t key)
{
    static const SvVec3 shares = {{0.48713, 0.51931, 0.47309}};
    SvVec3 point;
    for (int axis = 0; axis < 3; axis++)
        point.at[axis] = bounds.min.at[axis] + shares.at[axis] * (bounds.max.at[axis] - bounds.min.at[axis]);
    return sv_site(point, sv_scramble(key));
}

/* The axis along which the halves would have the fewest pairs of faces, with a leaning to the longest.
 * Returns -1 when the cell is too small. */
static int choose_axis(const SvProbe *probe, const SvCell *cell)
{
    const SvBox middle = sv_box_around(sv_bounds_centre(cell->bounds), 0);
    SvLaneMask low = {0}, high = {0};
    SV_ARRAY_EACH (face, &cell->faces) {
        low -= probe->boxes[*face].min <= middle.min;
        high -= probe->boxes[*face].max >= middle.min;
    }
    const SvVec3 size = sv_bounds_size(cell->bounds);
    int best = -1;
    double least = INFINITY;
    for (int axis = 0; axis < 3; axis++) {
        const double cost =
            ((double)low[axis] * low[axis] + (double)high[axis] * high[axis]) / sqrt(sqrt(size.at[axis]));
        if (size.at[axis] > LEAST_CELL && cost < least) {
            best = axis;
            least = cost;
        }
    }
    return best;
}

/* Returns false when the cell is better left whole. */
static bool split(SvProbe *probe, const SvCell *cell, SvCell halves[2])
{
    const double count = (double)cell->faces.count;
    if (count <= MOST_FACES || count <= MOST_FACES * pow(STALL_FACTOR, cell->stalls) ||
        sv_cell_is_plain(cell, probe->soup))
        return false;
    const int axis = choose_axis(probe, cell);
    if (axis < 0)
        return false;

    sv_probe_enter(probe, cell);
    double pairs = 0;
    for (int i = 0; i < 2; i++) {
        SvBounds bounds = cell->bounds;
        (i == 0 ? &bounds.max : &bounds.min)->at[axis] =
            between_grid(sv_bounds_centre(cell->bounds).at[axis]);
        halves[i] = sv_probe_narrow(probe, bounds, reference_within(bounds, cell->reference.key + i));
        pairs += (double)halves[i].faces.count * (double)halves[i].faces.count;
    }
    for (int i = 0; i < 2; i++)
        halves[i].stalls += pairs > count * count;
    return true;
}

static size_t waste_of(const SvCell *cell, const SvSoup *soup)
{
    int bodies = 1;
    for (size_t i = 1; i < cell->faces.count; i++)
        bodies += soup->faces[cell->faces.items[i]].body != soup->faces[cell->faces.items[i - 1]].body;
    return bodies > FEW_BODIES ? cell->faces.count * cell->faces.count : 0;
}

/* Consumes the cell. */
static void solve(const Subdivision *self, Worker *worker, SvCell *cell, SvMarks *marks)
{
    SvCell halves[2];
    const bool is_wanted = cell->faces.count > 0 && sv_solid_job_is_sound(self->job);
    const bool is_split = is_wanted && split(&worker->probe, cell, halves);
    if (is_wanted && !is_split && sv_solid_job_waste(self->job, waste_of(cell, self->soup)))
        sv_junctions_find(worker->junctions, cell, marks);
    sv_cell_clear(cell);
    for (int i = 0; i < 2 && is_split; i++)
        solve(self, worker, &halves[i], marks);
}

static void solve_task(SvBatch batch, gpointer data)
{
    const Subdivision *self = data;
    if (batch.worker == 0)
        sv_solid_job_report(self->job, self->from + (self->to - self->from) * (double)batch.first /
                                                        (double)self->tasks.count);
    solve(self, &self->workers[batch.worker], &self->tasks.items[batch.first], &self->found[batch.first]);
}

static void split_large(SvBatch batch, gpointer data)
{
    const Subdivision *self = data;
    SvCell *cell = &self->large.items[batch.first];
    if (split(&self->workers[batch.worker].probe, cell, &self->halves[2 * batch.first]))
        sv_cell_clear(cell);
}

static void file_cell(Subdivision *self, SvCell cell, bool may_split)
{
    if (cell.faces.count == 0)
        sv_cell_clear(&cell);
    else if (may_split && cell.faces.count > self->task_faces &&
             self->tasks.count + self->large.count < 16 * TASKS)
        SV_ARRAY_ADD(&self->large, cell);
    else
        SV_ARRAY_ADD(&self->tasks, cell);
}

/* Splits the large cells a level at a time, until all are tasks. */
static void make_tasks(Subdivision *self)
{
    while (self->large.count > 0) {
        g_autofree SvCell *halves = self->halves = g_new0(SvCell, 2 * self->large.count);
        sv_solid_job_run(self->job, self->large.count, 1, split_large, self);
        const size_t count = self->large.count;
        for (size_t i = 0; i < count; i++)
            file_cell(self, self->large.items[i], false);
        self->large.count = 0;
        for (size_t i = 0; i < 2 * count; i++)
            file_cell(self, halves[i], true);
    }
}

/* The first cell is narrowed from all of space, whose reference point is outside every leaf. */
static SvCell make_root(const Subdivision *self)
{
    const SvSiteSpace space = sv_site_space(self->job);
    const SvVec3 half = sv_vec3_scale(sv_bounds_size(self->job->bounds), 0.5 / space.size);
    const SvVec3 chance = sv_solid_job_random(self->job, UINT32_MAX);
    const double margin = 0x1p-8 + 64 * self->job->resolution / space.size;
    SvBounds bounds;
    for (int axis = 0; axis < 3; axis++) {
        bounds.min.at[axis] = between_grid(-half.at[axis] - margin * (2 + chance.at[axis]));
        bounds.max.at[axis] = between_grid(half.at[axis] + margin * G_SQRT2);
    }
    const SvSite reference = reference_within(bounds, self->job->attempt);

    const uint32_t count = (uint32_t)self->soup->mesh->triangle_count;
    g_autofree uint32_t *faces = g_new(uint32_t, count);
    SvCell all = {.reference = {reference.at, ~reference.key},
                  .formula = self->soup->problem->formula,
                  .faces = {faces, count, count}};
    float least = -2;
    for (uint32_t face = 0; face < count; face++) {
        faces[face] = face;
        least = MIN(least, self->boxes[face].min[0]);
    }
    all.reference.at.x = 2.0 * least;
    sv_probe_enter(&self->workers->probe, &all);
    return sv_probe_narrow(&self->workers->probe, bounds, reference);
}

static void bound_faces(SvBatch batch, gpointer data)
{
    const Subdivision *self = data;
    for (size_t face = batch.first; face < batch.end; face++) {
        const uint32_t *corner = self->soup->mesh->triangles[face].corner;
        self->boxes[face] = sv_box_of_triangle(self->sites[corner[0]].at, self->sites[corner[1]].at,
                                               self->sites[corner[2]].at, SV_SITE_GRID);
    }
}

/* Consumes the tasks' marks, and groups them by face. */
static void join_marks(const Subdivision *self, SvMarks *all)
{
    const size_t face_count = self->soup->mesh->triangle_count;
    uint32_t *starts = all->starts = SV_NEW0_LARGE(uint32_t, face_count + 2);
    size_t points = 0, marks = 0;
    for (const SvMarks *some = self->found; some != self->found + self->tasks.count; some++) {
        points += some->points.count;
        marks += some->marks.count;
        SV_ARRAY_EACH (mark, &some->marks)
            starts[mark->face + 2]++;
    }
    for (size_t face = 0; face < face_count; face++)
        starts[face + 2] += starts[face + 1];
    if (marks > UINT32_MAX / 4)
        sv_solid_job_fail(self->job, SV_FLAW_TOO_LARGE, sv_vec3(0, 0, 0));

    SV_ARRAY_RESERVE(&all->points, points);
    all->marks.items = SV_NEW_LARGE(SvLineMark, marks);
    all->marks.count = all->marks.capacity = marks;
    for (SvMarks *some = self->found; some != self->found + self->tasks.count; some++) {
        SV_ARRAY_EACH (mark, &some->marks) {
            mark->point += (uint32_t)all->points.count;
            all->marks.items[starts[mark->face + 1]++] = *mark;
        }
        SV_ARRAY_EACH (point, &some->points)
            SV_ARRAY_ADD(&all->points, *point);
        SV_ARRAY_EACH (seed, &some->seeds)
            SV_ARRAY_ADD(&all->seeds, *seed);
        sv_marks_clear(some);
    }
}

bool sv_soup_find_marks(const SvSoup *soup, const SvSite *sites, SvSolidJob *job, double from, double to,
                        SvMarks *marks)
{
    const size_t count = soup->mesh->triangle_count;
    const int worker_count = sv_workers_count(job->workers);
    g_autofree SvBox *boxes = SV_NEW_LARGE(SvBox, count);
    g_autofree Worker *workers = g_new(Worker, worker_count);
    Subdivision self = {soup,         sites,   job, boxes, workers, MAX(count / TASKS, LEAST_TASK_FACES),
                        .from = from, .to = to};
    if (!sv_solid_job_run(job, count, BATCH_FACES, bound_faces, &self))
        return false;
    for (Worker *worker = workers; worker != workers + worker_count; worker++) {
        worker->probe = (SvProbe){soup, sites, boxes, sv_exact_new(sites, soup->mesh->triangles),
                                  .gates = g_new0(uint32_t, soup->problem->leaf_count)};
        worker->junctions = sv_junctions_new(&worker->probe);
    }

    file_cell(&self, make_root(&self), true);
    make_tasks(&self);
    self.found = g_new0(SvMarks, self.tasks.count);
    sv_solid_job_run(job, self.tasks.count, 1, solve_task, &self);
    join_marks(&self, marks);

    SV_ARRAY_EACH (cell, &self.tasks)
        sv_cell_clear(cell);
    g_free(self.tasks.items);
    g_free(self.large.items);
    g_free(self.found);
    for (int i = 0; i < worker_count; i++) {
        sv_junctions_free(workers[i].junctions);
        sv_exact_free(workers[i].probe.exact);
        g_free(workers[i].probe.gates);
    }
    return sv_solid_job_is_sound(job);
}
