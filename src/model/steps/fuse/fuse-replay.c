#include "model/steps/fuse/fuse-replay.h"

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
