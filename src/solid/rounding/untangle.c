#include "solid/rounding/untangle.h"

#include "base/sort.h"
#include "solid/rounding/clashes.h"
#include "solid/rounding/parting.h"

#include <string.h>

enum {
    MOST_PASSES = 48,
    PASSES_PER_DOUBLING = 3,
    LONGEST_STEP = 16, /* in roundings */
    MOST_STRAY = 48,   /* the furthest that a vertex may end from where it was, in roundings */
    RANDOM_MOVES = 4,
    HOPELESS_PASSES = 20, /* so many in a row that gain nothing end the search */
};

typedef struct {
    SvShells *shells;
    SvMesh *mesh;
    SvSolidJob *job;
    SvInspection inspection;
    SvVec3 *homes; /* where the vertices were */
    double step;
    uint64_t draws;
    bool takes_ties; /* an edit that gains nothing may open the way for another */

    /* The edit in hand. */
    SvIndices edited;
    SV_ARRAY(SvClash) pairs; /* all that it could make clash */
    size_t clash_count;      /* among those, without it */
    uint32_t *stamps, stamp; /* equal for the edited triangles */
    SvIndices found;
    SvClashes remaining; /* for the next pass */
} Untangler;

static bool is_gone(const Untangler *self, uint32_t triangle)
{
    return sv_triangle_is_collapsed(self->mesh->triangles[triangle]);
}

static bool is_clash(const Untangler *self, SvClash pair)
{
    return !is_gone(self, pair.one) && !is_gone(self, pair.other) &&
           sv_triangles_clash(self->mesh, pair.one, pair.other);
}

static void begin_edit(Untangler *self)
{
    self->edited.count = 0;
    self->stamp++;
}

static void include_triangle(Untangler *self, uint32_t triangle)
{
    if (self->stamps[triangle] != self->stamp)
        SV_ARRAY_ADD(&self->edited, triangle);
    self->stamps[triangle] = self->stamp;
}

static void include_fan(Untangler *self, uint32_t spoke)
{
    uint32_t edge = spoke;
    do
        include_triangle(self, edge / 3);
    while ((edge = sv_shells_next_spoke(self->shells, edge)) != spoke);
}

/* Lists the pairs, given that the edited triangles stay within `margin` of themselves and of `more`. Those
 * that clash now come first, so that an edit that does not help is soon found out. */
static void list_pairs(Untangler *self, double margin, const SvBox *more)
{
    self->pairs.count = self->clash_count = 0;
    SV_ARRAY_EACH (triangle, &self->edited) {
        const SvBox box = sv_mesh_triangle_box(self->mesh, *triangle, margin);
        sv_box_tree_search(&self->inspection.tree, more ? sv_box_unite(box, *more) : box, &self->found);
        SV_ARRAY_EACH (other, &self->found) {
            const SvClash pair = {*triangle, *other};
            if (is_gone(self, *other) || (self->stamps[*other] == self->stamp && *other < *triangle))
                continue;
            SV_ARRAY_ADD(&self->pairs, pair);
            if (is_clash(self, pair)) {
                self->pairs.items[self->pairs.count - 1] = self->pairs.items[self->clash_count];
                self->pairs.items[self->clash_count++] = pair;
            }
        }
    }
}

/* Whether the mesh is better as it is now. If so, the edit is recorded. */
static bool accept_edit(Untangler *self)
{
    const size_t before = self->remaining.count, allowed = self->clash_count + self->takes_ties;
    SV_ARRAY_EACH (pair, &self->pairs) {
        if (is_clash(self, *pair))
            SV_ARRAY_ADD(&self->remaining, *pair);
        if (self->remaining.count - before >= allowed) {
            self->remaining.count = before;
            return false;
        }
    }
    SV_ARRAY_EACH (triangle, &self->edited)
        if (!is_gone(self, *triangle))
            sv_box_tree_enlarge(&self->inspection.tree, *triangle,
                                sv_mesh_triangle_box(self->mesh, *triangle, 0));
    return true;
}

static bool is_neighbour(const Untangler *self, uint32_t spoke, uint32_t vertex)
{
    uint32_t edge = spoke;
    while (sv_half_edge_to(self->mesh, edge) != vertex)
        if ((edge = sv_shells_next_spoke(self->shells, edge)) == spoke)
            return false;
    return true;
}

static void set_hub(const Untangler *self, uint32_t spoke, uint32_t vertex)
{
    uint32_t edge = spoke;
    do
        self->mesh->triangles[edge / 3].corner[edge % 3] = vertex;
    while ((edge = sv_shells_next_spoke(self->shells, edge)) != spoke);
}

/* The link condition: the edge's ends have only the two corners that face it as common neighbours. */
static bool keeps_topology(const Untangler *self, uint32_t half_edge)
{
    int common = 0;
    uint32_t edge = half_edge;
    do
        common += is_neighbour(self, self->shells->twins[half_edge], sv_half_edge_to(self->mesh, edge));
    while ((edge = sv_shells_next_spoke(self->shells, edge)) != half_edge);
    return common == 2;
}

/* Moves the half-edge's start to its end. */
static bool try_collapse(Untangler *self, uint32_t half_edge)
{
    const uint32_t from = sv_half_edge_from(self->mesh, half_edge),
                   to = sv_half_edge_to(self->mesh, half_edge);
    const double length = sv_vec3_distance(self->mesh->vertices[from], self->mesh->vertices[to]);
    if (length > 3 * self->step || !keeps_topology(self, half_edge))
        return false;
    begin_edit(self);
    include_fan(self, half_edge);
    list_pairs(self, length, NULL);
    set_hub(self, half_edge, to);
    if (!accept_edit(self)) {
        set_hub(self, half_edge, from);
        return false;
    }
    uint32_t *twins = self->shells->twins;
    const uint32_t sides[2] = {half_edge, twins[half_edge]};
    for (int i = 0; i < 2; i++)
        sv_half_edges_pair(twins, twins[sv_half_edge_next(sides[i])], twins[sv_half_edge_previous(sides[i])]);
    return true;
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
        is_neighbour(self, sv_half_edge_previous(edge), sv_half_edge_apex(mesh, twin)))
        return false;
    begin_edit(self);
    include_triangle(self, edge / 3);
    include_triangle(self, twin / 3);
    const SvBox both =
        sv_box_unite(sv_mesh_triangle_box(mesh, edge / 3, 0), sv_mesh_triangle_box(mesh, twin / 3, 0));
    list_pairs(self, 0, &both);

    const SvTriangle before[2] = {mesh->triangles[edge / 3], mesh->triangles[twin / 3]};
    mesh->triangles[edge / 3].corner[edge % 3] = sv_half_edge_apex(mesh, twin);
    mesh->triangles[twin / 3].corner[twin % 3] = sv_half_edge_apex(mesh, edge);
    const bool is_better = accept_edit(self);
    mesh->triangles[edge / 3] = before[0];
    mesh->triangles[twin / 3] = before[1];
    if (is_better) {
        sv_half_edge_flip(mesh, self->shells->twins, edge);
        self->shells->sources.items[edge / 3] = self->shells->sources.items[twin / 3];
    }
    return is_better;
}

static bool try_shift(Untangler *self, const uint32_t *vertices, int count, SvVec3 direction)
{
    SvVec3 *at = self->mesh->vertices, before[3];
    bool may = true, moves = false;
    for (int i = 0; i < count; i++) {
        before[i] = at[vertices[i]];
        at[vertices[i]] = sv_vec3_to_floats(sv_vec3_add_scaled(before[i], direction, self->step));
        may &=
            sv_vec3_distance(at[vertices[i]], self->homes[vertices[i]]) <= MOST_STRAY * self->job->rounding;
        moves |= !sv_vec3_equal(at[vertices[i]], before[i]);
    }
    if (may && moves && accept_edit(self))
        return true;
    for (int i = 0; i < count; i++)
        at[vertices[i]] = before[i];
    return false;
}

/* Moves `count` corners of a triangle together, from the half-edge's start on. */
static bool try_moves(Untangler *self, uint32_t half_edge, int count, uint32_t other)
{
    uint32_t vertices[3];
    begin_edit(self);
    for (uint32_t i = 0, edge = half_edge; i < (uint32_t)count; i++, edge = sv_half_edge_next(edge)) {
        vertices[i] = sv_half_edge_from(self->mesh, edge);
        include_fan(self, edge);
    }
    list_pairs(self, 4 * (self->step + self->job->rounding), NULL);

    const SvVec3 normals[2] = {sv_vec3_unit(sv_mesh_triangle_normal(self->mesh, other)),
                               sv_vec3_unit(sv_mesh_triangle_normal(self->mesh, half_edge / 3))};
    const SvVec3 ways[] = {sv_shells_fan_direction(self->shells, half_edge), normals[0],
                           sv_vec3_scale(normals[0], -1), sv_vec3_scale(normals[1], -1), normals[1]};
    for (size_t i = 0; i < G_N_ELEMENTS(ways) && !self->takes_ties; i++)
        if (try_shift(self, vertices, count, ways[i]))
            return true;
    for (int i = 0; i < RANDOM_MOVES; i++)
        if (try_shift(self, vertices, count, sv_solid_job_random(self->job, self->draws++)))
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

static void run_pass(Untangler *self, bool takes_ties)
{
    SvClashes *clashes = &self->inspection.clashes;
    self->remaining.count = 0;
    SV_ARRAY_EACH (clash, clashes) {
        SV_ARRAY_ADD(&self->remaining, *clash);
        self->takes_ties = false;
        if (!is_clash(self, *clash) || !sv_solid_job_is_sound(self->job) || mend(self, *clash))
            continue;
        self->takes_ties = true;
        if (takes_ties)
            mend(self, *clash);
    }
    sv_sort(self->remaining.items, self->remaining.count, sizeof(SvClash), compare_clashes);
    clashes->count = 0;
    uint64_t last = UINT64_MAX;
    SV_ARRAY_EACH (clash, &self->remaining) {
        if (sv_edge_key(clash->one, clash->other) != last && is_clash(self, *clash))
            SV_ARRAY_ADD(clashes, *clash);
        last = sv_edge_key(clash->one, clash->other);
    }
}

static void search(Untangler *self)
{
    const SvClashes *clashes = &self->inspection.clashes;
    self->homes = g_memdup2(self->mesh->vertices, self->mesh->vertex_count * sizeof *self->homes);
    self->stamps = g_new0(uint32_t, self->mesh->triangle_count);
    size_t fewest = clashes->count;
    for (int pass = 0, level = 0, idle = 0;
         pass < MOST_PASSES && idle < HOPELESS_PASSES && clashes->count > 0; pass++) {
        self->step = self->job->rounding * MIN(1 << level / PASSES_PER_DOUBLING, LONGEST_STEP);
        run_pass(self, idle > 1);
        idle = clashes->count < fewest ? 0 : idle + 1;
        fewest = MIN(fewest, clashes->count);
        level = (level + (idle > 0 ? 2 : 1)) % (6 * PASSES_PER_DOUBLING);
    }
    g_free(self->homes);
    g_free(self->stamps);
    g_free(self->edited.items);
    g_free(self->pairs.items);
    g_free(self->found.items);
    g_free(self->remaining.items);
}

bool sv_shells_untangle(SvShells *shells, SvSolidJob *job)
{
    Untangler self = {
        .shells = shells, .mesh = shells->mesh, .job = job, .inspection = sv_mesh_inspect(shells->mesh, job)};
    const SvClashes *clashes = &self.inspection.clashes;
    if (clashes->count > 0 && sv_solid_job_is_sound(job))
        search(&self);
    if (clashes->count > 0)
        sv_solid_job_fail(job, SV_FLAW_CROSSING,
                          self.mesh->vertices[self.mesh->triangles[clashes->items->one].corner[0]]);
    sv_inspection_clear(&self.inspection);
    sv_shells_drop_collapsed(shells);
    return sv_solid_job_is_sound(job);
}
