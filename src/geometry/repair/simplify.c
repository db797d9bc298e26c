/* Half-edge collapses, in passes. A vertex takes part in one collapse a pass, so triangles grow evenly and
 * the stars need finding only once for each. The allowance rises by stages, so the harmless ones come first.
 */
#include "geometry/repair/simplify.h"

#include "geometry/repair/flips.h"
#include "geometry/repair/weld.h"
#include "geometry/stars.h"

#include <string.h>

static const double stage_shares[] = {1.0 / 4096, 1.0 / 16, 1.0 / 4, 1, 1};

/* A triangle lower than this share of the tolerance has no normal to speak of. */
#define SLIVER_SHARE 0.01

/* The cosine of the furthest that a collapse may turn a triangle. */
#define LEAST_AGREEMENT 0.3

/* A triangle of the star in hand: its centre, then these. */
typedef struct {
    uint32_t next, last, label;
    SvVec3 to_next, to_last;
    SvVec3 normal; /* as long as twice the area */
    double size;
    bool sliver;
} Wedge;

typedef struct {
    SvMesh *mesh;
    uint32_t *labels;
    double allowance, sliver_height;
    SvStars stars;
    float *drift;    /* for each vertex, how far the surface about it has moved */
    bool *grown;     /* it absorbed another in this pass, so its star is out of date */
    bool *settled;   /* it cannot go, and its star has not changed since that was found */
    uint32_t *marks; /* equal to `mark` for the neighbours of the vertex in hand */
    uint32_t mark;

    Wedge *wedges;
    uint32_t wedge_count, wedge_capacity;
    bool several_labels;
} Simplifier;

static bool is_gone(const SvMesh *mesh, uint32_t triangle)
{
    const uint32_t *corner = mesh->triangles[triangle].corner;
    return corner[0] == corner[1] || corner[1] == corner[2] || corner[2] == corner[0];
}

static bool is_sliver(const Simplifier *self, SvVec3 a, SvVec3 b, double size)
{
    const double longest = MAX(sv_vec3_dot(a, a), sv_vec3_dot(b, b));
    return size * size <= self->sliver_height * self->sliver_height * longest;
}

/* Returns false where the surface is not a manifold. */
static bool load_star(Simplifier *self, uint32_t vertex)
{
    const SvMesh *mesh = self->mesh;
    const uint32_t first = self->stars.first[vertex], end = self->stars.first[vertex + 1];
    if (end - first > self->wedge_capacity) {
        self->wedge_capacity = 2 * (end - first);
        self->wedges = g_renew(Wedge, self->wedges, self->wedge_capacity);
    }
    self->wedge_count = 0;
    self->several_labels = false;
    self->mark++;
    for (uint32_t i = first; i < end; i++) {
        const uint32_t corner = self->stars.corners[i];
        if (is_gone(mesh, corner / 3))
            continue;
        Wedge *wedge = &self->wedges[self->wedge_count++];
        wedge->next = sv_corner_vertex(mesh, corner, 1);
        wedge->last = sv_corner_vertex(mesh, corner, 2);
        if (self->marks[wedge->next] == self->mark)
            return false;
        self->marks[wedge->next] = self->mark;
        wedge->label = self->labels[corner / 3];
        wedge->to_next = sv_vec3_sub(mesh->vertices[wedge->next], mesh->vertices[vertex]);
        wedge->to_last = sv_vec3_sub(mesh->vertices[wedge->last], mesh->vertices[vertex]);
        wedge->normal = sv_vec3_cross(wedge->to_next, wedge->to_last);
        wedge->size = sv_vec3_length(wedge->normal);
        wedge->sliver = is_sliver(self, wedge->to_next, wedge->to_last, wedge->size);
        self->several_labels |= wedge->label != self->wedges->label;
    }
    return self->wedge_count > 0;
}

static bool agrees(const Wedge *wedge, SvVec3 normal, double size)
{
    return !wedge->sliver && sv_vec3_dot(wedge->normal, normal) > LEAST_AGREEMENT * wedge->size * size;
}

/* A sliver may become any triangle that faces the way of one in the star, but nothing may become a sliver. */
static bool stays_upright(const Simplifier *self, const Wedge *wedge, SvVec3 normal, double size, bool sliver)
{
    if (!wedge->sliver || sliver)
        return sliver ? wedge->sliver : agrees(wedge, normal, size);
    for (uint32_t i = 0; i < self->wedge_count; i++)
        if (agrees(&self->wedges[i], normal, size))
            return true;
    return false;
}

/* How far the borders between labels would move. */
static double border_shift(const Simplifier *self, const Wedge *target)
{
    double shift = 0;
    for (const Wedge *wedge = self->wedges; wedge != self->wedges + self->wedge_count; wedge++)
        for (const Wedge *other = self->wedges; other != self->wedges + self->wedge_count; other++)
            if (other->last == wedge->next && other->label != wedge->label && wedge != target) {
                const double swept = sv_vec3_length(sv_vec3_cross(wedge->to_next, target->to_next));
                const double length = sv_vec3_distance(wedge->to_next, target->to_next);
                shift = fmax(shift, swept / fmax(length, sv_vec3_length(wedge->to_next)));
            }
    return shift;
}

/* How far the surface would move if the vertex went to the target's `next`; INFINITY for more than `most`.
 * Each triangle sweeps a tetrahedron, whose height is taken over the larger of its old and new places. */
static double collapse_cost(const Simplifier *self, const Wedge *target, double most)
{
    double cost = 0, growth = 0, perimeter = 0;
    bool upright = true;
    for (const Wedge *wedge = self->wedges; wedge != self->wedges + self->wedge_count; wedge++) {
        growth -= wedge->size;
        if (wedge == target || wedge->last == target->next)
            continue;
        const SvVec3 a = sv_vec3_sub(wedge->to_next, target->to_next),
                     b = sv_vec3_sub(wedge->to_last, target->to_next);
        const SvVec3 normal = sv_vec3_cross(a, b);
        const double size = sv_vec3_length(normal), swept = fabs(sv_vec3_dot(wedge->normal, target->to_next));
        const bool sliver = is_sliver(self, a, b, size);
        if (!(sliver && wedge->sliver))
            cost = MAX(cost, swept / MAX(size, wedge->size));
        if (cost > most)
            return INFINITY;
        upright = upright && stays_upright(self, wedge, normal, size, sliver);
        growth += size;
        perimeter += sv_vec3_distance(a, b);
    }

    /* Where the surface is folded flat on itself, a collapse sweeps no volume. Its area tells whether it
     * pulls the fold out further, or undoes it, for which triangles must turn over. */
    if (!upright && growth >= -(2 * cost + self->sliver_height) * perimeter)
        return INFINITY;
    cost = fmax(cost, growth / perimeter);
    if (self->several_labels)
        cost = fmax(cost, border_shift(self, target));
    return cost <= most ? cost : INFINITY;
}

/* The link condition: the ends of the edge have only its two opposite vertices as common neighbours. */
static bool keeps_topology(const Simplifier *self, uint32_t target)
{
    uint32_t common = 0, valence = 0;
    for (uint32_t i = self->stars.first[target]; i < self->stars.first[target + 1]; i++) {
        const uint32_t corner = self->stars.corners[i];
        if (is_gone(self->mesh, corner / 3))
            continue;
        valence++;
        common += self->marks[sv_corner_vertex(self->mesh, corner, 1)] == self->mark;
    }
    return common == 2 && valence + self->wedge_count > 6;
}

static void collapse(Simplifier *self, uint32_t vertex, uint32_t target, double cost)
{
    for (uint32_t i = self->stars.first[vertex]; i < self->stars.first[vertex + 1]; i++) {
        const uint32_t corner = self->stars.corners[i];
        if (!is_gone(self->mesh, corner / 3))
            self->mesh->triangles[corner / 3].corner[corner % 3] = target;
    }
    for (uint32_t i = 0; i < self->wedge_count; i++)
        self->settled[self->wedges[i].next] = false;
    self->drift[target] = fmaxf(self->drift[target], self->drift[vertex] + (float)cost);
    self->grown[target] = true;
}

/* Takes the shortest edge that will do. Returns false when another pass would find nothing new here. */
static bool try_vertex(Simplifier *self, uint32_t vertex)
{
    if (!load_star(self, vertex))
        return false;
    const Wedge *best = NULL;
    double best_length = INFINITY, best_cost = 0;
    for (const Wedge *wedge = self->wedges; wedge != self->wedges + self->wedge_count; wedge++) {
        const double length = sv_vec3_dot(wedge->to_next, wedge->to_next);
        if (length >= best_length)
            continue;
        const double cost = collapse_cost(self, wedge, self->allowance - self->drift[vertex]);
        if (cost < INFINITY && (self->grown[wedge->next] || keeps_topology(self, wedge->next))) {
            best = wedge;
            best_length = length;
            best_cost = cost;
        }
    }
    if (best && !self->grown[best->next])
        collapse(self, vertex, best->next, best_cost);
    return best != NULL;
}

static void drop_gone(Simplifier *self)
{
    SvMesh *mesh = self->mesh;
    size_t kept = 0;
    for (uint32_t i = 0; i < mesh->triangle_count; i++)
        if (!is_gone(mesh, i)) {
            self->labels[kept] = self->labels[i];
            mesh->triangles[kept++] = mesh->triangles[i];
        }
    mesh->triangle_count = kept;
}

/* Returns whether anything changed. */
static bool run_pass(Simplifier *self)
{
    const size_t before = self->mesh->triangle_count;
    self->stars = sv_stars_find(self->mesh);
    memset(self->grown, 0, self->mesh->vertex_count * sizeof(bool));
    for (uint32_t vertex = 0; vertex < self->mesh->vertex_count; vertex++)
        if (!self->settled[vertex] && !self->grown[vertex])
            self->settled[vertex] = !try_vertex(self, vertex);
    sv_stars_clear(&self->stars);
    drop_gone(self);
    return self->mesh->triangle_count < before;
}

bool sv_mesh_simplify(SvMesh *mesh, uint32_t *labels, double tolerance, const SvProgress *progress,
                      GError **error)
{
    if (mesh->triangle_count == 0)
        return true;
    const size_t count = mesh->vertex_count;
    g_autofree float *drift = g_new0(float, count);
    g_autofree bool *grown = g_new(bool, count), *settled = g_new(bool, count);
    g_autofree uint32_t *marks = g_new0(uint32_t, count);
    Simplifier self = {.mesh = mesh,
                       .sliver_height = SLIVER_SHARE * tolerance,
                       .drift = drift,
                       .grown = grown,
                       .settled = settled,
                       .marks = marks};
    self.labels = labels;

    const double at_first = (double)mesh->triangle_count;
    bool going = true;
    for (size_t stage = 0; stage < G_N_ELEMENTS(stage_shares) && going; stage++) {
        self.allowance = stage_shares[stage] * tolerance;
        memset(settled, 0, count * sizeof(bool));
        while (going && run_pass(&self))
            going = sv_progress_update(progress, 1 - (double)mesh->triangle_count / at_first, error);

        /* Long, thin triangles hold vertices in place that the next stage can then remove. */
        if (going)
            sv_mesh_flip_flat_edges(mesh, labels, self.sliver_height);
    }
    g_free(self.wedges);
    sv_mesh_drop_unused(mesh);
    return going;
}
