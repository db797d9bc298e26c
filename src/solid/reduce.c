#include "solid/reduce.h"

#include "base/sort.h"
#include "solid/box-tree.h"
#include "solid/solve.h"

/* An operand that is this many times larger than the solid is left alone. It would set a coarse resolution.
 */
#define HUGE_OPERAND 32

enum {
    FAN_IN = 4, /* the most operands in one group */
};

/* A problem that is being written. */
typedef struct {
    SvProblem problem;
    size_t gate_capacity;
} Builder;

/* Some operands that become one. */
typedef struct {
    Builder builder;
    SvIndices materials; /* rising: those of the new operand's leaves */
    size_t operand;      /* its place in the next round */
    SvSolid *solid;
} Group;

/* A child of the gate in hand. */
typedef struct {
    uint32_t gate, weight; /* the second counts its operands */
    bool negated, may_join;
    SvMaterial material;
    SvBounds bounds;
} Child;

typedef struct {
    SvProblem *old;
    SvSolidJob *job;
    uint32_t *operands;      /* of the old leaves */
    uint32_t *leaves_before; /* for each old gate, and the end */
    Builder next;
    SV_ARRAY(Group) groups;
    bool has_one_thread_each;
} Round;

static uint32_t open_gate(Builder *builder, SvGate gate)
{
    SvFormula *formula = &builder->problem.formula;
    if (formula->count == builder->gate_capacity) {
        builder->gate_capacity = 2 * builder->gate_capacity + 16;
        formula->gates = g_renew(SvGate, formula->gates, builder->gate_capacity);
    }
    gate.leaf = gate.operation == SV_OPERATOR_LEAF ? builder->problem.leaf_count++ : SV_NO_INDEX;
    gate.end = formula->count + 1;
    formula->gates[formula->count] = gate;
    return formula->count++;
}

static void close_gate(Builder *builder, uint32_t gate)
{
    builder->problem.formula.gates[gate].end = builder->problem.formula.count;
}

/* Moves a subtree and its operands. */
static void move_subtree(const Round *self, Builder *builder, uint32_t root)
{
    const SvGate *gates = self->old->formula.gates;
    for (uint32_t i = root; i < gates[root].end; i++) {
        SvOperand *operand =
            gates[i].leaf == SV_NO_INDEX ? NULL : &self->old->operands.items[self->operands[gates[i].leaf]];
        if (operand && operand->first_leaf == gates[i].leaf) {
            SvOperand moved = *operand;
            moved.first_leaf = builder->problem.leaf_count;
            operand->solid = NULL;
            SV_ARRAY_ADD(&builder->problem.operands, moved);
        }
        const uint32_t added = open_gate(builder, gates[i]);
        builder->problem.formula.gates[added].end = added + gates[i].end - i;
    }
}

static Child describe(const Round *self, uint32_t index)
{
    const SvGate *gates = self->old->formula.gates;
    const uint32_t first = self->leaves_before[index], end = self->leaves_before[gates[index].end];
    const SvOperand *low = &self->old->operands.items[self->operands[first]],
                    *high = &self->old->operands.items[self->operands[end - 1]];
    Child child = {index, (uint32_t)(high - low) + 1, gates[index].negated, .bounds = sv_bounds_empty()};
    if (child.weight > FAN_IN || low->first_leaf != first || high->first_leaf + high->leaf_count != end)
        return child;
    for (const SvOperand *operand = low; operand <= high; operand++)
        child.bounds = sv_bounds_unite(child.bounds, operand->bounds);
    for (uint32_t i = index; i < gates[index].end; i++)
        if (gates[i].material != 0)
            child.material = child.material == 0 || child.material == gates[i].material ? gates[i].material
                                                                                        : SV_MIXED_MATERIALS;
    const double size = sv_bounds_diagonal(child.bounds);
    child.may_join = size > 0 && size <= HUGE_OPERAND * sv_bounds_diagonal(self->old->bounds);
    return child;
}

static int compare_numbers(gconstpointer first, gconstpointer second)
{
    const uint32_t a = *(const uint32_t *)first, b = *(const uint32_t *)second;
    return (a > b) - (a < b);
}

static int compare_materials(gconstpointer first, gconstpointer second)
{
    const SvGate *a = first, *b = second;
    return a->material != b->material ? (a->material > b->material) - (a->material < b->material)
                                      : compare_numbers(&a->rank, &b->rank);
}

/* The new operand is a union with a leaf for each material. They do not overlap, so their ranks matter only
 * against leaves outside the group, which are all before it or after it, or have the same material. */
static void add_new_leaves(Round *self, Group *group, bool negated)
{
    SvFormula *formula = &group->builder.problem.formula;
    SV_ARRAY(SvGate) leaves = {0};
    for (const SvGate *gate = formula->gates; gate != formula->gates + formula->count; gate++)
        if (gate->material != 0)
            SV_ARRAY_ADD(&leaves, (SvGate){SV_OPERATOR_LEAF, SV_RULE_POSITIVE, .colours = true,
                                           .material = gate->material, .rank = gate->rank});
    if (leaves.count == 0) {
        /* It is part of a cutter, and any material will do to make it. */
        formula->gates->material = 1;
        SV_ARRAY_ADD(&leaves, (SvGate){SV_OPERATOR_LEAF, SV_RULE_POSITIVE, .colours = false});
    }
    sv_sort(leaves.items, leaves.count, sizeof(SvGate), compare_materials);

    const uint32_t holder = open_gate(
        &self->next, (SvGate){SV_OPERATOR_UNION, .negated = negated, .colours = leaves.items->colours});
    SV_ARRAY_EACH (leaf, &leaves)
        if (leaf == leaves.items || leaf[-1].material != leaf->material) {
            open_gate(&self->next, *leaf);
            SV_ARRAY_ADD(&group->materials, (uint32_t)MAX(leaf->material, 1) - 1);
        }
    close_gate(&self->next, holder);
    g_free(leaves.items);
}

static void add_group(Round *self, const Child *children, size_t count, SvOperator operation)
{
    Group group = {.builder.problem = {.scene = self->old->scene,
                                       .origin = self->old->origin,
                                       .bounds = sv_bounds_empty()},
                   .operand = self->next.problem.operands.count};
    SvProblem *problem = &group.builder.problem;
    const uint32_t root = open_gate(
        &group.builder, (SvGate){children->negated ? SV_OPERATOR_UNION : operation, .colours = true});
    for (size_t i = 0; i < count; i++) {
        const uint32_t gate = problem->formula.count;
        move_subtree(self, &group.builder, children[i].gate);
        problem->formula.gates[gate].negated = false;
        problem->bounds = sv_bounds_unite(problem->bounds, children[i].bounds);
    }
    close_gate(&group.builder, root);

    const uint32_t first_leaf = self->next.problem.leaf_count;
    add_new_leaves(self, &group, children->negated);
    SV_ARRAY_ADD(&self->next.problem.operands, (SvOperand){.first_leaf = first_leaf,
                                                           .leaf_count = (uint32_t)group.materials.count,
                                                           .bounds = problem->bounds});
    SV_ARRAY_ADD(&self->groups, group);
}

/* Puts children that are near each other next to each other. */
static void sort_by_place(Child *children, size_t count)
{
    g_autofree SvBox *boxes = g_new(SvBox, count);
    g_autofree Child *given = g_memdup2(children, count * sizeof *children);
    for (size_t i = 0; i < count; i++)
        boxes[i] = sv_box_around(sv_vec3_sub(sv_bounds_centre(given[i].bounds), given->bounds.min), 0);
    g_auto(SvBoxTree) tree = sv_box_tree_build(boxes, count);
    for (size_t i = 0; i < count; i++)
        children[i] = given[tree.order[i]];
}

static bool may_group(const Child *a, const Child *b)
{
    return a->may_join && b->may_join && a->negated == b->negated;
}

static void rebuild(Round *self, uint32_t index)
{
    const SvGate *gates = self->old->formula.gates;
    SV_ARRAY(Child) list = {0};
    for (uint32_t child = index + 1; child < gates[index].end; child = gates[child].end)
        SV_ARRAY_ADD(&list, describe(self, child));
    Child *children = list.items;

    /* The order of different materials says which shows. */
    for (size_t first = 0, end = 1; first < list.count; first = end++) {
        while (end < list.count && may_group(&children[first], &children[end]) &&
               children[end].material == children[first].material &&
               children[end].material != SV_MIXED_MATERIALS)
            end++;
        if (end - first > FAN_IN)
            sort_by_place(children + first, end - first);
    }

    const uint32_t gate = open_gate(&self->next, gates[index]);
    for (size_t first = 0, end = 1; first < list.count; first = end++) {
        uint32_t weight = children[first].weight;
        while (end < list.count && may_group(&children[first], &children[end]) &&
               weight + children[end].weight <= FAN_IN)
            weight += children[end++].weight;
        if (weight > FAN_IN)
            rebuild(self, children[first].gate);
        else if (weight > 1 && children[first].may_join)
            add_group(self, children + first, end - first, gates[index].operation);
        else
            move_subtree(self, &self->next, children[first].gate);
    }
    close_gate(&self->next, gate);
    g_free(list.items);
}

/* Among the thousands of groups that a scan's pieces make, a few have faces at the very border of being
 * flush, which no shake untangles. Another border does. */
static SvSolid *solve_group(const Group *group, SvSolidJob *job, double flush_rounding)
{
    static const double factors[] = {1, 0.25, 3, 0.02};
    SvSolid *solid = NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(factors) && !solid && job->flaw != SV_FLAW_CANCELLED; i++) {
        job->flush_rounding = factors[i] * flush_rounding;
        solid = sv_problem_solve(&group->builder.problem, job);
    }
    return solid;
}

static void solve_groups(SvBatch batch, gpointer data)
{
    const Round *self = data;
    g_autoptr(SvWorkers) alone = self->has_one_thread_each ? sv_workers_new(1) : NULL;
    const SvProgress silent = {.cancellable = self->job->progress ? self->job->progress->cancellable : NULL};
    for (Group *group = self->groups.items + batch.first; group != self->groups.items + batch.end; group++) {
        SvSolidJob job = {
            .workers = alone ? alone : self->job->workers, .progress = &silent, .goal = SV_GOAL_OPERAND};
        group->solid = solve_group(group, &job, self->job->flush_rounding);
        if (!group->solid) {
            sv_solid_job_fail(self->job, job.flaw, job.flaw_place);
            return;
        }
        for (size_t i = 0; i < group->solid->mesh->triangle_count; i++) {
            uint32_t *material = &group->solid->sources[i].material;
            const uint32_t *found = bsearch(material, group->materials.items, group->materials.count,
                                            sizeof *found, compare_numbers);
            *material = (uint32_t)(found - group->materials.items);
        }
    }
}

static void index_leaves(Round *self)
{
    const SvProblem *old = self->old;
    for (uint32_t i = 0; i < old->operands.count; i++)
        for (uint32_t k = 0; k < old->operands.items[i].leaf_count; k++)
            self->operands[old->operands.items[i].first_leaf + k] = i;
    for (uint32_t i = 0; i < old->formula.count; i++)
        self->leaves_before[i + 1] =
            self->leaves_before[i] + (old->formula.gates[i].operation == SV_OPERATOR_LEAF);
}

/* Returns whether it found any group. */
static bool run_round(SvProblem *problem, SvSolidJob *job)
{
    g_autofree uint32_t *operands = g_new0(uint32_t, problem->leaf_count);
    g_autofree uint32_t *leaves_before = g_new0(uint32_t, problem->formula.count + 1);
    Round self = {problem, job, operands, leaves_before,
                  .next.problem = {.scene = problem->scene,
                                   .origin = problem->origin,
                                   .bounds = problem->bounds,
                                   .keeps_paint = problem->keeps_paint}};
    index_leaves(&self);
    rebuild(&self, 0);
    self.next.problem.repeats = problem->repeats;
    problem->repeats.items = NULL;
    sv_problem_clear(problem);
    *problem = self.next.problem;

    const size_t count = self.groups.count;
    self.has_one_thread_each = count >= 2 * (size_t)sv_workers_count(job->workers);
    sv_solid_job_run(job, count, self.has_one_thread_each ? 1 : count, solve_groups, &self);
    SV_ARRAY_EACH (group, &self.groups) {
        problem->operands.items[group->operand].solid = group->solid;
        sv_problem_clear(&group->builder.problem);
        g_free(group->materials.items);
    }
    g_free(self.groups.items);
    return count > 0;
}

bool sv_problem_reduce(SvProblem *problem, SvSolidJob *job)
{
    const double from = job->reported, at_first = log((double)problem->operands.count);
    job->has_failed = false;
    while (problem->operands.count > FAN_IN && run_round(problem, job))
        if (!sv_solid_job_report(job, 0.8 - (0.8 - from) * log((double)problem->operands.count) / at_first))
            return false;
    return true;
}
