/* A part is a tree over the same leaves. Of a union's operands, halved, it is
 *
 *     (the part of the earlier half - the rivals in the later half) + the part of the later half
 *
 * where a rival is material of another colour and the same opacity. What is more opaque is taken from the
 * whole at the end. Halving keeps the tree shallow, and repeats a leaf only log n times when colours
 * alternate. */
#include "scene/colour-parts.h"

#include "base/error.h"
#include "scene/scene-builder.h"

/* What a leaf's material is to the part. */
typedef enum {
    OWN,
    RIVAL,
    MORE_OPAQUE,
    ANY,
    PARTY_COUNT,
} Party;

typedef struct {
    uint32_t of[PARTY_COUNT];
} Tally;

typedef struct {
    const SvScene *scene;
    SvSceneBuilder *builder;
    Tally *before; /* for each node and for the end: the leaves before it that give material */
    uint32_t last_copied;
} Division;

/* Operands of one node, in order. */
typedef struct {
    const uint32_t *nodes;
    size_t count;
} Operands;

/* The first leaf from `node` on that gives material, or the end. No leaf below a negation does. */
static uint32_t next_giver(const SvScene *scene, uint32_t node)
{
    while (node < scene->node_count && (scene->nodes[node].negated || scene->nodes[node].leaf == SV_NO_INDEX))
        node = scene->nodes[node].negated ? scene->nodes[node].end : node + 1;
    return node;
}

GArray *sv_scene_list_colours(const SvScene *scene)
{
    GArray *colours = g_array_new(FALSE, FALSE, sizeof(SvColour));
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (uint32_t i = next_giver(scene, 0); i < scene->node_count; i = next_giver(scene, i + 1)) {
        const SvColour colour = scene->leaves[scene->nodes[i].leaf].colour;
        if (g_hash_table_add(seen, GUINT_TO_POINTER(sv_colour_pack(colour))))
            g_array_append_val(colours, colour);
    }
    return colours;
}

static Tally *count_parties(const SvScene *scene, uint32_t own)
{
    Tally *before = g_new0(Tally, scene->node_count + 1);
    for (uint32_t i = 0, giver = next_giver(scene, 0); i < scene->node_count; i++) {
        Tally *tally = &before[i + 1];
        *tally = before[i];
        if (i != giver)
            continue;
        const uint32_t colour = sv_colour_pack(scene->leaves[scene->nodes[i].leaf].colour);
        tally->of[OWN] += colour == own;
        tally->of[RIVAL] += colour != own && (uint8_t)colour == (uint8_t)own;
        tally->of[MORE_OPAQUE] += (uint8_t)colour > (uint8_t)own;
        tally->of[ANY]++;
        giver = next_giver(scene, i + 1);
    }
    return before;
}

static uint32_t count_leaves(const Division *division, Party party, Operands operands)
{
    const uint32_t end = division->scene->nodes[operands.nodes[operands.count - 1]].end;
    return division->before[end].of[party] - division->before[operands.nodes[0]].of[party];
}

static bool add_copy(Division *division, uint32_t index, SvSlot slot)
{
    const SvSceneNode *nodes = division->scene->nodes, *node = &nodes[index];
    if (node->operation == SV_OPERATOR_LEAF) {
        SvLeaf leaf = division->scene->leaves[node->leaf];
        leaf.repeat &= division->last_copied + 1 == node->leaf;
        division->last_copied = node->leaf;
        sv_surface_ref(leaf.surface);
        return sv_scene_builder_add_leaf(division->builder, slot, &leaf, sv_vec3(0, 0, 0));
    }
    const SvOpenGroup group = sv_scene_builder_open(division->builder, slot, node->operation);
    bool filled = false;
    for (uint32_t child = index + 1; child < node->end; child = nodes[child].end)
        filled |= add_copy(division, child, nodes[child].negated ? sv_slot_negated(group.slot) : group.slot);
    return sv_scene_builder_close(division->builder, &group, filled);
}

static bool add_united(Division *division, Party party, Operands operands, SvBounds within, SvSlot slot);

/* Adds where the node's material is the party's, as far as that matters `within` these bounds. Like the
 * functions below, it returns false when it has added nothing. */
static bool add_share(Division *division, Party party, uint32_t index, SvBounds within, SvSlot slot)
{
    const SvSceneNode *nodes = division->scene->nodes, *node = &nodes[index];
    const uint32_t count = count_leaves(division, party, (Operands){&index, 1});
    if (count == 0 || sv_bounds_is_empty(sv_bounds_intersect(node->bounds, within)))
        return false;
    if (count == count_leaves(division, ANY, (Operands){&index, 1}))
        return add_copy(division, index, slot);

    g_autoptr(GArray) plain = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (uint32_t child = index + 1; child < node->end; child = nodes[child].end)
        if (!nodes[child].negated)
            g_array_append_val(plain, child);
    const Operands operands = {(const uint32_t *)plain->data, plain->len};
    if (node->operation == SV_OPERATOR_UNION)
        return add_united(division, party, operands, within, slot);

    /* Within an intersection, the material is that of its operands' union. */
    const SvOpenGroup group = sv_scene_builder_open(division->builder, slot, SV_OPERATOR_INTERSECTION);
    const bool filled = add_united(division, party, operands, within, group.slot);
    for (uint32_t child = index + 1; filled && child < node->end; child = nodes[child].end)
        if (nodes[child].negated || operands.count > 1)
            add_copy(division, child, nodes[child].negated ? sv_slot_negated(group.slot) : group.slot);
    return sv_scene_builder_close(division->builder, &group, filled);
}

/* Adds the part of `operands`, less the material that `party` has among `winners`. */
static bool add_remainder(Division *division, Operands operands, Party party, Operands winners, SvSlot slot)
{
    SvBounds within = sv_bounds_empty();
    for (size_t i = 0; i < operands.count; i++)
        if (count_leaves(division, OWN, (Operands){operands.nodes + i, 1}) > 0)
            within = sv_bounds_unite(within, division->scene->nodes[operands.nodes[i]].bounds);
    if (count_leaves(division, party, winners) == 0)
        return add_united(division, OWN, operands, within, slot);

    const SvOpenGroup group = sv_scene_builder_open(division->builder, slot, SV_OPERATOR_INTERSECTION);
    const bool filled = add_united(division, OWN, operands, within, group.slot);
    if (filled)
        add_united(division, party, winners, within, sv_slot_negated(group.slot));
    return sv_scene_builder_close(division->builder, &group, filled);
}

static bool add_united(Division *division, Party party, Operands operands, SvBounds within, SvSlot slot)
{
    if (operands.count == 1)
        return add_share(division, party, operands.nodes[0], within, slot);
    if (count_leaves(division, party, operands) == 0)
        return false;
    const Operands earlier = {operands.nodes, operands.count / 2};
    const Operands later = {operands.nodes + earlier.count, operands.count - earlier.count};
    const SvOpenGroup group = sv_scene_builder_open(division->builder, slot, SV_OPERATOR_UNION);
    bool filled = party == OWN ? add_remainder(division, earlier, RIVAL, later, group.slot)
                               : add_united(division, party, earlier, within, group.slot);
    filled |= add_united(division, party, later, within, group.slot);
    return sv_scene_builder_close(division->builder, &group, filled);
}

SvScene *sv_scene_new_colour_part(const SvScene *scene, SvColour colour, GError **error)
{
    g_autofree Tally *before = count_parties(scene, sv_colour_pack(colour));
    Division division = {.scene = scene, .builder = sv_scene_builder_new(), .before = before};
    const Operands root = {(const uint32_t[]){0}, 1};
    if (scene->node_count > 0)
        add_remainder(&division, root, MORE_OPAQUE, root, SV_ROOT_SLOT);

    const bool is_cut_short = sv_scene_builder_is_full(division.builder);
    g_autoptr(SvScene) part = sv_scene_builder_finish(division.builder);
    if (!is_cut_short)
        return g_steal_pointer(&part);
    g_set_error(error, SV_ERROR, SV_ERROR_LIMIT, _("dividing the model by colour needs more than %d leaves"),
                SV_MAX_LEAVES);
    return NULL;
}
