#include "solid/rounding/simplify.h"

#include "base/sort.h"
#include "geometry/plane.h"
#include "solid/rounding/editor.h"

enum {
    MOST_SPOKES = 16, /* a vertex with more stays */
    BATCH_VERTICES = 1024,
};

/* A vertex's neighbours, measured from it: x and y across its fan, and z up. */
typedef struct {
    SvVec3 rim[MOST_SPOKES];
    uint32_t spokes[MOST_SPOKES];
    int count;
    int borders[2], border_count; /* the spokes between different materials */
    double error;                 /* the most that its triangles have */
} Fan;

typedef struct {
    float error; /* after it; INFINITY when there is no collapse to make */
    uint32_t spoke;
} Collapse;

typedef struct {
    SvShells *shells;
    double accuracy;
    float *errors;       /* of the triangles */
    uint32_t *spokes;    /* one of each vertex */
    bool *is_stale;      /* its fan has changed since its collapse was chosen */
    Collapse *collapses; /* of the vertices */
} Simplifier;

static double turn_of(SvVec3 a, SvVec3 b)
{
    return a.x * b.y - a.y * b.x;
}

/* Returns false unless the fan is a height field, with no more than one border through it. */
static bool load_fan(const Simplifier *self, uint32_t first, Fan *fan)
{
    const SvShells *shells = self->shells;
    const SvMesh *mesh = shells->mesh;
    SvVec3 up = sv_vec3(0, 0, 0), arms[MOST_SPOKES];
    fan->count = fan->border_count = 0;
    fan->error = 0;
    uint32_t spoke = first;
    do {
        const bool is_border = shells->sources.items[spoke / 3].material !=
                               shells->sources.items[shells->twins[spoke] / 3].material;
        if (fan->count == MOST_SPOKES || (is_border && fan->border_count == 2))
            return false;
        if (is_border)
            fan->borders[fan->border_count++] = fan->count;
        arms[fan->count] = sv_vec3_sub(mesh->vertices[sv_half_edge_to(mesh, spoke)],
                                       mesh->vertices[sv_half_edge_from(mesh, spoke)]);
        fan->spokes[fan->count++] = spoke;
        fan->error = MAX(fan->error, self->errors[spoke / 3]);
    } while ((spoke = sv_shells_next_spoke(shells, spoke)) != first);

    for (int i = 0; i < fan->count; i++)
        up = sv_vec3_add(up, sv_vec3_cross(sv_vec3_unit(arms[i]), sv_vec3_unit(arms[(i + 1) % fan->count])));
    up = sv_vec3_unit(up);
    const SvVec3 across = sv_vec3_perpendicular(up), along = sv_vec3_cross(up, across);
    for (int i = 0; i < fan->count; i++)
        fan->rim[i] =
            sv_vec3(sv_vec3_dot(arms[i], across), sv_vec3_dot(arms[i], along), sv_vec3_dot(arms[i], up));
    int turns = 0;
    for (int i = 0; i < fan->count; i++) {
        const SvVec3 a = fan->rim[i], b = fan->rim[(i + 1) % fan->count];
        if (!(turn_of(a, b) > 0))
            return false;
        turns += a.y < 0 && b.y >= 0;
    }
    return turns == 1;
}

/* How far the surface moves when the hub goes to one of the rim's points; INFINITY if a triangle turns over.
 */
static double deviation(const Fan *fan, int target)
{
    const SvVec3 goal = fan->rim[target];
    double most = 0;
    for (int step = 1; step + 1 < fan->count; step++) {
        const SvVec3 a = fan->rim[(target + step) % fan->count],
                     b = fan->rim[(target + step + 1) % fan->count];
        const SvVec3 weights = sv_vec3(turn_of(a, b), turn_of(b, goal), turn_of(goal, a));
        const double area = weights.x + weights.y + weights.z;
        if (!(area > 1e-3 * weights.x))
            return INFINITY;
        if (weights.y >= 0 && weights.z >= 0)
            most = MAX(most, fabs(sv_vec3_dot(weights, sv_vec3(goal.z, a.z, b.z))) / area);

        /* The new edge from the goal to `a`, against each old spoke. */
        for (int i = 0; i < fan->count && step > 1; i++) {
            const SvVec3 spoke = fan->rim[i];
            const double near = turn_of(spoke, goal), far = turn_of(spoke, a);
            if (near * far >= 0)
                continue;
            const SvVec3 point = sv_vec3_mix(goal, a, near / (near - far));
            const double share =
                (point.x * spoke.x + point.y * spoke.y) / (spoke.x * spoke.x + spoke.y * spoke.y);
            if (share >= 0)
                most = MAX(most, fabs(point.z - share * spoke.z));
        }
    }
    return most;
}

static Collapse choose_collapse(const Simplifier *self, uint32_t spoke)
{
    Collapse best = {INFINITY, 0};
    Fan fan;
    if (!load_fan(self, spoke, &fan))
        return best;
    double least = 0;
    if (fan.border_count > 0) {
        const SvVec3 a = fan.rim[fan.borders[0]], b = fan.rim[fan.borders[1]];
        least = sv_vec3_dot(a, b) < 0 ? sv_vec3_length(sv_vec3_cross(a, b)) / sv_vec3_distance(a, b)
                                      : MIN(sv_vec3_length(a), sv_vec3_length(b));
    }
    for (int i = 0; i < fan.count; i++) {
        if (fan.border_count > 0 && i != fan.borders[0] && i != fan.borders[1])
            continue;
        const double error = fan.error + fmax(least, deviation(&fan, i));
        if (error <= self->accuracy && error < best.error)
            best = (Collapse){(float)error, fan.spokes[i]};
    }
    return best;
}

static void choose_collapses(SvBatch batch, gpointer data)
{
    const Simplifier *self = data;
    for (size_t vertex = batch.first; vertex < batch.end; vertex++) {
        self->collapses[vertex] =
            self->is_stale[vertex] ? choose_collapse(self, self->spokes[vertex]) : (Collapse){INFINITY, 0};
        self->is_stale[vertex] = false;
    }
}

static int compare_collapses(gconstpointer first, gconstpointer second)
{
    const Collapse *a = first, *b = second;
    return a->error != b->error ? (a->error > b->error) - (a->error < b->error)
                                : (a->spoke > b->spoke) - (a->spoke < b->spoke);
}

static void record_collapse(const Simplifier *self, const SvEditor *editor, float error)
{
    SV_ARRAY_EACH (triangle, &editor->edited) {
        self->errors[*triangle] = error;
        for (int k = 0; k < 3; k++)
            self->is_stale[editor->mesh->triangles[*triangle].corner[k]] = true;
    }
}

/* Makes collapses whose fans do not overlap, and returns how many. */
static size_t run_pass(const Simplifier *self, SvSolidJob *job)
{
    const SvMesh *mesh = self->shells->mesh;
    for (uint32_t edge = 0; edge < 3 * mesh->triangle_count; edge++)
        self->spokes[sv_half_edge_from(mesh, edge)] = edge;
    if (!sv_solid_job_run(job, mesh->vertex_count, BATCH_VERTICES, choose_collapses, (gpointer)self))
        return 0;
    size_t count = 0, made = 0;
    for (size_t vertex = 0; vertex < mesh->vertex_count; vertex++)
        if (self->collapses[vertex].error < INFINITY)
            self->collapses[count++] = self->collapses[vertex];
    if (count == 0)
        return 0;
    sv_sort(self->collapses, count, sizeof(Collapse), compare_collapses);

    g_autofree SvBox *boxes = g_new(SvBox, mesh->triangle_count);
    for (uint32_t i = 0; i < mesh->triangle_count; i++)
        boxes[i] = sv_mesh_triangle_box(mesh, i, 0);
    g_auto(SvBoxTree) tree = sv_box_tree_build(boxes, mesh->triangle_count);
    g_auto(SvEditor) editor = sv_editor_new(self->shells, &tree);
    for (const Collapse *collapse = self->collapses;
         collapse != self->collapses + count && sv_solid_job_is_sound(job); collapse++)
        if (!self->is_stale[sv_half_edge_from(mesh, collapse->spoke)] &&
            sv_editor_plan_collapse(&editor, collapse->spoke) &&
            sv_editor_try_collapse(&editor, collapse->spoke, 0)) {
            record_collapse(self, &editor, collapse->error);
            made++;
        }
    return made;
}

bool sv_shells_simplify(SvShells *shells, double accuracy, SvSolidJob *job)
{
    const SvMesh *mesh = shells->mesh;
    g_autofree float *errors = g_new0(float, mesh->triangle_count);
    g_autofree uint32_t *spokes = g_new(uint32_t, mesh->vertex_count);
    g_autofree bool *is_stale = g_new0(bool, mesh->vertex_count);
    g_autofree Collapse *collapses = g_new(Collapse, mesh->vertex_count);
    for (uint32_t edge = 0; edge < 3 * mesh->triangle_count; edge++)
        is_stale[sv_half_edge_from(mesh, edge)] = true;

    const Simplifier self = {shells, accuracy, errors, spokes, is_stale, collapses};
    const double from = job->reported, at_first = (double)mesh->triangle_count;
    while (run_pass(&self, job) > 0 &&
           sv_solid_job_report(job, 1 - (1 - from) * (double)mesh->triangle_count / at_first)) {
        for (size_t i = 0, kept = 0; i < mesh->triangle_count; i++)
            if (!sv_triangle_is_collapsed(mesh->triangles[i]))
                errors[kept++] = errors[i];
        sv_shells_drop_collapsed(shells);
    }
    return sv_solid_job_is_sound(job);
}
