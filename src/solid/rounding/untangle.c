#include "solid/rounding/untangle.h"

#include "base/sort.h"
#include "geometry/float-rounding.h"
#include "solid/rounding/editor.h"
#include "solid/rounding/parting.h"

enum {
    MOST_PASSES = 24,
    PASSES_PER_DOUBLING = 3,
    LONGEST_STEP = 8, /* in roundings */
    MOST_STRAY = 16,  /* the furthest that a vertex may end from where it was, in roundings */
    RANDOM_MOVES = 4,
    HOPELESS_PASSES = 8, /* so many in a row that gain nothing end the search */
};

typedef struct {
    SvShells *shells;
    SvMesh *mesh;
    SvSolidJob *job;
    SvEditor editor;
    SvVec3 *homes; /* where the vertices were */
    double step;
    uint64_t draws;
    bool takes_ties; /* an edit that gains nothing may open the way for another */
} Untangler;

/* The most clashes that the edit in hand may leave, given that it has some. */
static size_t allowance(Untangler *self)
{
    return MAX(sv_editor_count_clashes(&self->editor), 1) - !self->takes_ties;
}

static bool try_collapse(Untangler *self, uint32_t half_edge)
{
    const SvMesh *mesh = self->mesh;
    return sv_vec3_distance(mesh->vertices[sv_half_edge_from(mesh, half_edge)],
                            mesh->vertices[sv_half_edge_to(mesh, half_edge)]) <= 3 * self->step &&
           sv_editor_plan_collapse(&self->editor, half_edge) &&
           sv_editor_try_collapse(&self->editor, half_edge, allowance(self));
}

/* Whether the other diagonal gives nearly the same surface: one triangle is a sliver along the edge, or the
 * two are a flat, convex face of one material. */
static bool flips_gently(const Untangler *self, uint32_t edge, uint32_t twin)
{
    const SvVec3 *at = self->mesh->vertices, a = at[sv_half_edge_from(self->mesh, edge)];
    const SvVec3 b = sv_vec3_sub(at[sv_half_edge_from(self->mesh, twin)], a);
    const SvVec3 c = sv_vec3_sub(at[sv_half_edge_apex(self->mesh, edge)], a),
                 d = sv_vec3_sub(at[sv_half_edge_apex(self->mesh, twin)], a);
    const SvVec3 left = sv_vec3_cross(b, c), right = sv_vec3_cross(d, b);
    if (sv_vec3_length(left) <= self->step * sv_vec3_length(b))
        return sv_vec3_dot(b, c) > 0 && sv_vec3_dot(b, c) < sv_vec3_dot(b, b);

    const SvVec3 normal = sv_vec3_unit(sv_vec3_add(left, right)), across = sv_vec3_sub(c, d);
    const SvSolidSource *sources = self->shells->sources.items;
    return sources[edge / 3].material == sources[twin / 3].material &&
           fabs(sv_vec3_dot(normal, c)) <= self->step && sv_vec3_dot(left, right) > 0 &&
           sv_vec3_dot(sv_vec3_cross(d, c), normal) > 0 &&
           sv_vec3_dot(sv_vec3_cross(sv_vec3_sub(b, d), across), normal) > 0;
}

static bool try_flip(Untangler *self, uint32_t edge)
{
    SvMesh *mesh = self->mesh;
    const uint32_t twin = self->shells->twins[edge];
    if (!flips_gently(self, edge, twin) ||
        sv_editor_is_neighbour(&self->editor, sv_half_edge_previous(edge), sv_half_edge_apex(mesh, twin)))
        return false;
    sv_editor_begin(&self->editor);
    sv_editor_include(&self->editor, edge / 3);
    sv_editor_include(&self->editor, twin / 3);
    const SvBox both =
        sv_box_unite(sv_mesh_triangle_box(mesh, edge / 3, 0), sv_mesh_triangle_box(mesh, twin / 3, 0));
    sv_editor_reach(&self->editor, 0, &both);
    const size_t most = allowance(self);

    const SvTriangle before[2] = {mesh->triangles[edge / 3], mesh->triangles[twin / 3]};
    mesh->triangles[edge / 3].corner[edge % 3] = sv_half_edge_apex(mesh, twin);
    mesh->triangles[twin / 3].corner[twin % 3] = sv_half_edge_apex(mesh, edge);
    const bool is_better = sv_editor_accept(&self->editor, most);
    mesh->triangles[edge / 3] = before[0];
    mesh->triangles[twin / 3] = before[1];
    if (is_better) {
        sv_half_edge_flip(mesh, self->shells->twins, edge);
        self->shells->sources.items[edge / 3] = self->shells->sources.items[twin / 3];
    }
    return is_better;
}

static bool try_shift(Untangler *self, const uint32_t *vertices, int count, SvVec3 direction, size_t most)
{
    SvVec3 *at = self->mesh->vertices, before[3];
    bool may = true, moves = false;
    for (int i = 0; i < count; i++) {
        before[i] = at[vertices[i]];
        at[vertices[i]] = sv_vec3_round_to_floats(sv_vec3_add_scaled(before[i], direction, self->step));
        may &=
            sv_vec3_distance(at[vertices[i]], self->homes[vertices[i]]) <= MOST_STRAY * self->job->rounding;
        moves |= !sv_vec3_equal(at[vertices[i]], before[i]);
    }
    if (may && moves && sv_editor_accept(&self->editor, most))
        return true;
    for (int i = 0; i < count; i++)
        at[vertices[i]] = before[i];
    return false;
}

/* Moves `count` corners of a triangle together, from the half-edge's start on. */
static bool try_moves(Untangler *self, uint32_t half_edge, int count, uint32_t other)
{
    uint32_t vertices[3];
    sv_editor_begin(&self->editor);
    for (uint32_t i = 0, edge = half_edge; i < (uint32_t)count; i++, edge = sv_half_edge_next(edge)) {
        vertices[i] = sv_half_edge_from(self->mesh, edge);
        sv_editor_include_fan(&self->editor, edge);
    }
    sv_editor_reach(&self->editor, 4 * (self->step + self->job->rounding), NULL);
    const size_t most = allowance(self);

    const SvVec3 normals[2] = {sv_vec3_unit(sv_mesh_triangle_normal(self->mesh, other)),
                               sv_vec3_unit(sv_mesh_triangle_normal(self->mesh, half_edge / 3))};
    const SvVec3 ways[] = {sv_shells_fan_direction(self->shells, half_edge), normals[0],
                           sv_vec3_scale(normals[0], -1), sv_vec3_scale(normals[1], -1), normals[1]};
    for (size_t i = 0; i < G_N_ELEMENTS(ways) && !self->takes_ties; i++)
        if (try_shift(self, vertices, count, ways[i], most))
            return true;
    for (int i = 0; i < RANDOM_MOVES; i++)
        if (try_shift(self, vertices, count, sv_solid_job_random(self->job, self->draws++), most))
            return true;
    return false;
}

static bool mend(Untangler *self, SvClash clash)
{
    const uint32_t triangles[2] = {clash.one, clash.other};
    const uint32_t sides = clash.one == clash.other ? 3 : 6, first = (uint32_t)(self->draws++ % sides);
    uint32_t edges[6];
    for (uint32_t i = 0; i < sides; i++)
        edges[i] = 3 * triangles[(first + i) % sides / 3] + (first + i) % 3;

    for (uint32_t i = 0; i < sides; i++) {
        const uint32_t twin = self->shells->twins[edges[i]];
        if (try_collapse(self, edges[i]) || try_collapse(self, twin) || try_flip(self, edges[i]) ||
            try_flip(self, twin))
            return true;
    }
    for (int count = 1; count <= 3; count++)
        for (uint32_t i = 0; i < sides; i++)
            if ((count < 3 || edges[i] % 3 == 0) &&
                try_moves(self, edges[i], count, triangles[edges[i] / 3 == clash.one]))
                return true;
    return false;
}

static int compare_clashes(gconstpointer first, gconstpointer second)
{
    const SvClash *a = first, *b = second;
    const uint64_t keys[2] = {sv_edge_key(a->one, a->other), sv_edge_key(b->one, b->other)};
    return keys[0] != keys[1] ? (keys[0] > keys[1]) - (keys[0] < keys[1])
                              : (a->one > b->one) - (a->one < b->one);
}

static void run_pass(Untangler *self, SvClashes *clashes, bool takes_ties)
{
    self->editor.made.count = 0;
    SV_ARRAY_EACH (clash, clashes) {
        SV_ARRAY_ADD(&self->editor.made, *clash);
        self->takes_ties = false;
        if (!sv_editor_clashes(&self->editor, *clash) || !sv_solid_job_is_sound(self->job) ||
            mend(self, *clash))
            continue;
        self->takes_ties = true;
        if (takes_ties)
            mend(self, *clash);
    }
    sv_sort(self->editor.made.items, self->editor.made.count, sizeof(SvClash), compare_clashes);
    clashes->count = 0;
    uint64_t last = UINT64_MAX;
    SV_ARRAY_EACH (clash, &self->editor.made) {
        if (sv_edge_key(clash->one, clash->other) != last && sv_editor_clashes(&self->editor, *clash))
            SV_ARRAY_ADD(clashes, *clash);
        last = sv_edge_key(clash->one, clash->other);
    }
}

static void search(SvShells *shells, SvSolidJob *job, SvInspection *inspection)
{
    SvClashes *clashes = &inspection->clashes;
    g_autofree SvVec3 *homes = g_memdup2(shells->mesh->vertices, shells->mesh->vertex_count * sizeof *homes);
    Untangler self = {shells, shells->mesh, job, sv_editor_new(shells, &inspection->tree), .homes = homes};
    size_t fewest = clashes->count;
    for (int pass = 0, level = 0, idle = 0;
         pass < MOST_PASSES && idle < HOPELESS_PASSES && clashes->count > 0; pass++) {
        self.step = job->rounding * MIN(1 << level / PASSES_PER_DOUBLING, LONGEST_STEP);
        run_pass(&self, clashes, idle > 1);
        idle = clashes->count < fewest ? 0 : idle + 1;
        fewest = MIN(fewest, clashes->count);
        level = (level + (idle > 0 ? 2 : 1)) % (4 * PASSES_PER_DOUBLING);
    }
    if (clashes->count > 0)
        sv_solid_job_fail(job, SV_FLAW_CROSSING,
                          self.mesh->vertices[self.mesh->triangles[clashes->items->one].corner[0]]);
    sv_editor_clear(&self.editor);
    sv_shells_drop_collapsed(shells);
}

bool sv_shells_untangle(SvShells *shells, SvSolidJob *job)
{
    g_auto(SvInspection) inspection = sv_mesh_inspect(shells->mesh, job);
    if (inspection.clashes.count > 0 && sv_solid_job_is_sound(job))
        search(shells, job, &inspection);
    return sv_solid_job_is_sound(job);
}
