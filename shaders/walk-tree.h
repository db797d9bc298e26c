/* The walk's knowledge of the tree: whether the ray is in the solid, and in what. See walk.h. */
#ifndef SV_WALK_TREE_H
#define SV_WALK_TREE_H

/* What fills a stretch of the ray. */
SV_STRUCT(SvMedium)
{
    uint colour;
    uint part; /* SV_NONE outside the solid */
    int winding;
    uint marks;
};

#define SV_MARK_OVERLAP 1u
#define SV_MARK_SELF_CROSSING 2u
#define SV_MARK_RULED_OUT 4u /* a leaf winds round the point, and yet its rule leaves the point out */

SV_FUNCTION SvMedium sv_no_medium(void)
{
    SvMedium medium;
    medium.colour = 0u;
    medium.part = SV_NONE;
    medium.winding = 0;
    medium.marks = 0u;
    return medium;
}

SV_FUNCTION bool sv_is_solid(SvMedium medium)
{
    return medium.part != SV_NONE;
}

/* A leaf's count is its winding number, and a group's is its balance. */
SV_FUNCTION int sv_node_state(SvWalkNode node, int count)
{
    uint rule = node.flags & SV_NODE_RULE;
    return ((node.flags & SV_NODE_GROUP) != 0u ? count >= node.needed : SV_RULE_HOLDS(rule, count)) ? 1 : 0;
}

/* Adds to a node's count. Returns 1 if that takes the node in, -1 if it takes it out, and otherwise 0. */
SV_FUNCTION int sv_change_count(SvHost host, uint index, SvWalkNode node, int change)
{
    /* A convex leaf changes state at every crossing, so it needs a count only for sv_find_medium() to find
     * it. */
    if ((node.flags & SV_NODE_CONVEX) != 0u &&
        ((node.flags & SV_NODE_CUTTER) != 0u || sv_host_has_one_material(host)))
        return change;
    int count = sv_host_add(host, index, change);
    return sv_node_state(node, count) - sv_node_state(node, count - change);
}

/* Carries a node's change of state upward while it changes something, and returns the root's. */
SV_FUNCTION int sv_carry(SvHost host, SvWalkNode node, int turn)
{
    while (turn != 0 && node.parent != SV_NONE) {
        uint index = node.parent;
        int change = (node.flags & SV_NODE_NEGATED) != 0u ? -turn : turn;
        node = sv_host_node(host, index);
        turn = sv_change_count(host, index, node, change);
    }
    return turn;
}

/* Whether a node is in, along with everything above it. */
SV_FUNCTION bool sv_gives_material(SvHost host, SvWalkNode node, int count)
{
    bool inside = (node.flags & SV_NODE_CUTTER) == 0u && sv_node_state(node, count) == 1;
    while (inside && node.parent != SV_NONE) {
        uint index = node.parent;
        node = sv_host_node(host, index);
        inside = sv_node_state(node, sv_host_count(host, index)) == 1;
    }
    return inside;
}

SV_FUNCTION uint sv_winding_marks(int winding)
{
    return winding < 0 || winding > 1 ? SV_MARK_SELF_CROSSING : 0u;
}

/* Of the leaves that give material here, the last in the tree gives the colour, except that glass never
 * hides something more opaque that is set in it. */
SV_FUNCTION SvMedium sv_find_medium(SvHost host, int root_state)
{
    SvMedium medium = sv_no_medium();
    if (sv_host_has_one_material(host)) {
        medium.colour = SV_SETTING(host, only_colour);
        medium.part = root_state > 0 ? 0u : SV_NONE;
        return medium;
    }
    uint best = 0u;
    int history = 0;
    for (uint place = 0u; place < sv_host_tally_size(host); place++) {
        uint index = sv_host_tally_node(host, place);
        if (index == SV_NONE)
            continue;
        SvWalkNode node = sv_host_node(host, index);
        if ((node.flags & SV_NODE_GROUP) != 0u)
            continue;

        int winding = sv_host_count(host, index);
        if ((node.flags & SV_NODE_HISTORY) != 0u) {
            history += winding;
        } else if ((node.flags & (SV_NODE_CUTTER | SV_NODE_DEFORMED)) == 0u) {
            medium.winding += winding;
            medium.marks |= sv_winding_marks(winding);
            medium.marks |= winding != 0 && sv_node_state(node, winding) == 0 ? SV_MARK_RULED_OUT : 0u;
        }
        if (!sv_gives_material(host, node, winding))
            continue;

        SvWalkMaterial material = sv_host_material(host, index);
        uint rank = (material.colour & 0xff000000u) | index;
        medium.marks |= sv_is_solid(medium) && material.part != medium.part ? SV_MARK_OVERLAP : 0u;
        if (rank >= best) {
            best = rank;
            medium.colour = material.colour;
            medium.part = material.part;
        }
    }
    medium.winding += history;
    medium.marks |= sv_winding_marks(history) | (history != 0 ? SV_MARK_RULED_OUT : 0u);
    return medium;
}

#endif
