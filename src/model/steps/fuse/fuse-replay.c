#include "model/steps/fuse/fuse-replay.h"

#include "geometry/overlap/crossing-pairs.h"
#include "model/steps/fuse/fused.h"
#include "model/steps/history-solid.h"

static void clear_state(gpointer state)
{
    g_clear_pointer(&((SvFuseState *)state)->fusion, sv_fusion_unref);
}

GArray *sv_replay_fuses(const SvNode *node, size_t count, const SvProgress *progress)
{
    g_autoptr(GArray) states = g_array_new(FALSE, FALSE, sizeof(SvFuseState));
    g_array_set_clear_func(states, clear_state);
    if (!sv_steps_have_fuse(node->steps, count) || !(node->mesh || sv_node_is_fused_group(node)))
        return g_steal_pointer(&states);

    g_auto(SvPlayback) playback = sv_playback_begin(node, 0, progress);
    for (size_t i = 0; i < count; i++) {
        if (!sv_steps_get(node->steps, i)->fuse)
            continue;
        if (!sv_playback_play(&playback, i + 1))
            return NULL;
        const SvStepOutcome *outcome = sv_playback_outcome(&playback, i + 1);
        const SvFuseState state = {i, outcome->signature,
                                   outcome->fusion ? sv_fusion_ref(outcome->fusion) : NULL};
        g_array_append_val(states, state);
        if (!state.fusion || state.fusion->fault)
            break;
    }
    return g_steal_pointer(&states);
}

GArray *sv_replay_solid_after(const SvNode *leaf, size_t count)
{
    g_auto(SvPlayback) playback = sv_playback_begin(leaf, 0, NULL);
    sv_playback_play(&playback, count);
    return sv_history_solid_after(&playback, count);
}

static bool leaves_solid_alone(const SvStep *step)
{
    return step->rule == SV_STEP_CONFLUENT &&
           (sv_step_paints_mask(step) || step->kind == SV_STEP_INVERT_MASK ||
            step->kind == SV_STEP_CLEAR_MASK);
}

bool sv_replay_is_positive(const SvNode *leaf, size_t count)
{
    while (count > 0 && leaves_solid_alone(sv_steps_get(leaf->steps, count - 1)))
        count--;
    if (count == 0)
        return leaf->rule == SV_RULE_NONZERO || leaf->rule == SV_RULE_POSITIVE;
    if (sv_step_rule_is_static(sv_steps_get(leaf->steps, count - 1)->rule))
        return sv_steps_get(leaf->steps, count - 1)->rule == SV_STEP_POSITIVE;
    g_autoptr(GArray) pieces = sv_replay_solid_after(leaf, count);
    return pieces->len == 1 && g_array_index(pieces, SvPiece, 0).rule == SV_RULE_POSITIVE;
}

bool sv_replay_makes_crossing(const SvNode *leaf, size_t first, size_t count)
{
    g_auto(SvPlayback) playback = sv_playback_begin(leaf, 0, NULL);
    sv_playback_play(&playback, count);
    SvDeformedMesh *after = sv_playback_mesh_after(&playback, count);
    g_autofree bool *has_moved = g_new0(bool, after->mesh->triangle_count);
    SvBounds bounds = sv_bounds_empty();
    for (size_t i = count; i > first && !sv_steps_get(leaf->steps, i - 1)->fuse; i--) {
        const SvMeshChange *change = sv_playback_outcome(&playback, i)->change;
        bounds = sv_bounds_unite(bounds, change->bounds);
        for (size_t k = 0; k < change->triangle_count; k++)
            has_moved[change->places[k]] = true;
    }
    if (sv_bounds_is_empty(bounds))
        return false;
    g_autoptr(GArray) near = sv_mesh_triangles_in_box(after->mesh, sv_deformed_mesh_blocks(after), bounds);
    g_autoptr(GArray) pairs = sv_mesh_find_crossing_pairs(after->mesh, near, has_moved);
    return pairs->len > 0;
}
