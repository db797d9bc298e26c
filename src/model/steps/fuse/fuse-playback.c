#include "model/steps/fuse/fuse-playback.h"

/* The surface tells nearly all. But the solid also depends on the rules, and on the way that the surface
 * took, which a morph or an opposite move can undo. */
SvSignature sv_playback_sign(SvPlayback *playback, size_t count)
{
    SvSignature signature = sv_playback_outcome(playback, 0)->signature;
    sv_signature_add_string(&signature, sv_rule_name(playback->leaf->rule));
    for (size_t i = 0; i < count; i++) {
        const SvStep *step = sv_steps_get(playback->steps, i);
        sv_signature_add_string(&signature, sv_step_rule_name(step->rule));
        if (step->kind == SV_STEP_MAGNET || step->kind == SV_STEP_CONTROL)
            sv_signature_add_numbers(&signature, step->offset.at, 3);
        else if (step->kind == SV_STEP_WARP)
            sv_signature_add_numbers(&signature, &step->warp.amount, 1);
        else if (step->kind == SV_STEP_MORPH && !sv_step_rule_is_static(step->rule))
            sv_signature_add_mesh(&signature, sv_playback_mesh_after(playback, i)->mesh);
    }
    sv_signature_add_mesh(&signature, sv_playback_mesh_after(playback, count)->mesh);
    return signature;
}

void sv_playback_fuse(SvPlayback *playback, size_t index, SvStepOutcome *outcome)
{
    SvFuse *fuse = sv_steps_get(playback->steps, index)->fuse;
    outcome->signature = sv_playback_sign(playback, index);
    if (sv_fuse_shard_fate(fuse) == SV_SHARDS_DROPPED)
        sv_signature_add_string(&outcome->signature, "tidy");
    g_autoptr(SvFusion) fusion = sv_fuse_find(fuse, &outcome->signature);
    if (fusion &&
        (fusion->fault || sv_splice_fits(fusion->splice, sv_playback_mesh_after(playback, index)->mesh)))
        outcome->fusion = g_steal_pointer(&fusion);
    outcome->change = sv_mesh_change_new_splice(outcome->fusion ? outcome->fusion->splice : NULL);
}

bool sv_outcome_is_superseded(const SvStepOutcome *outcome, const SvStep *step)
{
    g_autoptr(SvFusion) fusion =
        step->fuse && !outcome->fusion ? sv_fuse_find(step->fuse, &outcome->signature) : NULL;
    return fusion != NULL;
}
