#include "solid/formula.h"

#include "shaders/common.h"
#include "shaders/crossing.h"

typedef enum {
    OUT,
    VARIES,
    IN,
} Verdict;

/* What a gate comes to in a cell. */
typedef struct {
    Verdict verdict;
    SvMaterial material;
    uint32_t rank;
} Summary;

typedef struct {
    const SvGate *gates;
    const int32_t *windings;
    const Summary *summaries;
    SvFormula pruned;
} Pruning;

bool sv_gate_holds(const SvGate *gate, int32_t winding)
{
    return SV_RULE_HOLDS(gate->rule, winding);
}

static guint hash_colour(gconstpointer key)
{
    const SvColour *colour = key;
    return (guint)(int64_t)(((colour->red * 257 + colour->green) * 257 + colour->blue) * 257 +
                            colour->alpha * 99);
}

static gboolean is_same_colour(gconstpointer a, gconstpointer b)
{
    return sv_colour_equal(*(const SvColour *)a, *(const SvColour *)b);
}

/* As in the picture, the last leaf gives the colour, but glass never hides what is more opaque. */
static void assign_materials(const SvScene *scene, SvFormula *formula)
{
    G_STATIC_ASSERT(SV_MAX_LEAVES < 1 << 24);
    g_autoptr(GHashTable) materials = g_hash_table_new(hash_colour, is_same_colour);
    for (SvGate *gate = formula->gates; gate != formula->gates + formula->count; gate++) {
        if (gate->operation != SV_OPERATOR_LEAF || !gate->colours)
            continue;
        SvColour *colour = &scene->leaves[gate->leaf].colour;
        gate->material = GPOINTER_TO_INT(g_hash_table_lookup(materials, colour));
        if (gate->material == 0) {
            gate->material = (SvMaterial)gate->leaf + 1;
            g_hash_table_insert(materials, colour, GINT_TO_POINTER(gate->material));
        }
        gate->rank = (uint32_t)lround(255 * CLAMP(colour->alpha, 0, 1)) << 24 | (gate->leaf + 1);
    }
}

SvFormula sv_formula_new(const SvScene *scene, uint32_t section_count, bool cutaway)
{
    SvFormula formula = {.count = (uint32_t)scene->node_count + 1 + (section_count > 0) + section_count};
    SvGate *gates = formula.gates = g_new(SvGate, formula.count);
    gates[0] = (SvGate){
        .operation = SV_OPERATOR_INTERSECTION, .colours = true, .end = formula.count, .leaf = SV_NO_INDEX};
    for (size_t i = 0; i < scene->node_count; i++) {
        const SvSceneNode *node = &scene->nodes[i];
        gates[i + 1] = (SvGate){
            .operation = node->operation,
            .rule = node->leaf == SV_NO_INDEX ? SV_RULE_NONZERO : scene->leaves[node->leaf].rule,
            .negated = node->negated,
            .colours = !node->negated && (i == 0 || gates[node->parent + 1].colours),
            .end = node->end + 1,
            .leaf = node->leaf,
        };
    }

    const uint32_t removed = (uint32_t)scene->node_count + 1;
    if (section_count > 0)
        gates[removed] = (SvGate){.operation = cutaway ? SV_OPERATOR_INTERSECTION : SV_OPERATOR_UNION,
                                  .negated = true,
                                  .end = formula.count,
                                  .leaf = SV_NO_INDEX};
    for (uint32_t i = 0; i < section_count; i++)
        gates[removed + 1 + i] = (SvGate){.operation = SV_OPERATOR_LEAF,
                                          .rule = SV_RULE_NONZERO,
                                          .end = removed + 2 + i,
                                          .leaf = (uint32_t)scene->leaf_count + i};
    assign_materials(scene, &formula);
    return formula;
}

static Summary summarize_group(const SvGate *gates, const Summary *summaries, uint32_t group)
{
    const Verdict decisive = gates[group].operation == SV_OPERATOR_UNION ? IN : OUT;
    Summary summary = {decisive == IN ? OUT : IN, gates[group].material, gates[group].rank};
    for (uint32_t child = group + 1; child < gates[group].end; child = gates[child].end) {
        const Summary *part = &summaries[child];
        if (part->verdict != VARIES && (part->verdict == decisive) != gates[child].negated)
            summary.verdict = decisive;
        else if (part->verdict == VARIES && summary.verdict != decisive)
            summary.verdict = VARIES;

        /* A subtree's leaves are consecutive, so any of their ranks will do for all. */
        if (gates[child].colours && part->verdict != OUT) {
            summary.material = summary.material == 0 || summary.material == part->material
                                   ? part->material
                                   : SV_MIXED_MATERIALS;
            summary.rank = part->rank;
        }
    }
    return summary;
}

static bool matters(const Pruning *self, uint32_t gate, bool for_colour)
{
    const Verdict verdict = self->summaries[gate].verdict;
    return verdict == VARIES || (verdict == IN && for_colour && self->gates[gate].colours);
}

/* Adds a gate and those below it that matter. `role` says how it stands to its parent, which may be further
 * up. */
static void keep(Pruning *self, uint32_t index, SvGate role)
{
    const SvGate *gate = &self->gates[index];
    const Summary *summary = &self->summaries[index];
    if (role.colours && role.material == 0 && summary->material != SV_MIXED_MATERIALS) {
        role.material = summary->material;
        role.rank = summary->rank;
    }
    const bool is_mixed = role.colours && role.material == 0;
    uint32_t children = 0, only = 0;
    for (uint32_t child = index + 1; child < gate->end && children < 2; child = self->gates[child].end)
        if (matters(self, child, is_mixed) && (is_mixed || summary->verdict == VARIES)) {
            children++;
            only = child;
        }
    if (children == 1 && !self->gates[only].negated) {
        keep(self, only, role);
        return;
    }

    SvGate *kept = &self->pruned.gates[self->pruned.count++];
    *kept = role;
    kept->operation =
        children == 0 && gate->operation == SV_OPERATOR_UNION ? SV_OPERATOR_INTERSECTION : gate->operation;
    kept->rule = gate->rule;
    kept->leaf = gate->leaf;
    kept->winding = self->windings[index];
    for (uint32_t child = index + 1; child < gate->end && children > 0; child = self->gates[child].end)
        if (matters(self, child, is_mixed))
            keep(self, child,
                 (SvGate){.negated = self->gates[child].negated,
                          .colours = is_mixed && self->gates[child].colours});
    kept->end = self->pruned.count;
}

SvFormula sv_formula_prune(const SvFormula *formula, const int32_t *windings, const bool *crossed)
{
    g_autofree Summary *summaries = g_new(Summary, formula->count);
    size_t most = 0;
    Summary summary = {OUT, 0, 0};
    for (uint32_t i = formula->count; i-- > 0;) {
        const SvGate *gate = &formula->gates[i];
        if (gate->operation != SV_OPERATOR_LEAF)
            summary = summarize_group(formula->gates, summaries, i);
        else
            summary = (Summary){crossed[i]                         ? VARIES
                                : sv_gate_holds(gate, windings[i]) ? IN
                                                                   : OUT,
                                gate->material, gate->rank};
        summaries[i] = summary;
        most += summary.verdict != OUT;
    }
    if (summary.verdict == OUT || (summary.verdict == IN && summary.material != SV_MIXED_MATERIALS))
        return (SvFormula){0};
    Pruning pruning = {formula->gates, windings, summaries, {g_new(SvGate, most), 0}};
    keep(&pruning, 0, (SvGate){.colours = true});
    return pruning.pruned;
}

/* A leaf gives material where it is in, and so are all the gates above it. */
static void choose_materials(const SvFormula *formula, uint8_t *inside, SvMaterial materials[8])
{
    uint32_t ranks[8] = {0};
    for (uint32_t i = 0; i < formula->count;) {
        const SvGate *gate = &formula->gates[i];
        if (!gate->colours || inside[i] == 0) {
            i = gate->end;
            continue;
        }
        for (uint32_t child = i + 1; child < gate->end; child = formula->gates[child].end)
            inside[child] &= inside[i];
        for (int point = 0; point < 8; point++)
            if (inside[i] >> point & 1 && gate->rank > ranks[point]) {
                ranks[point] = gate->rank;
                materials[point] = gate->material;
            }
        i++;
    }
}

void sv_formula_evaluate(const SvFormula *formula, uint8_t *inside, SvMaterial materials[8])
{
    const SvGate *gates = formula->gates;
    for (uint32_t i = formula->count; i-- > 0;) {
        if (gates[i].operation == SV_OPERATOR_LEAF)
            continue;
        uint8_t any = 0, all = 0xff;
        for (uint32_t child = i + 1; child < gates[i].end; child = gates[child].end) {
            any |= inside[child];
            all &= gates[child].negated ? ~inside[child] : inside[child];
        }
        inside[i] = gates[i].operation == SV_OPERATOR_UNION ? any : all;
    }
    for (int point = 0; point < 8; point++)
        materials[point] = inside[0] >> point & 1 ? gates->material : 0;
    if (gates->material == 0)
        choose_materials(formula, inside, materials);
}
