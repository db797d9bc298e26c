#include "model/steps/replay.h"

#include "geometry/deform/lock.h"
#include "model/steps/concurrent.h"
#include "model/steps/history-solid.h"

GArray *sv_replay_pieces(const SvNode *leaf, const SvPieceParams *params)
{
    g_auto(SvPlayback) playback = sv_playback_begin(leaf, params->pixel_size, params->progress);
    return sv_history_solid(&playback, sv_steps_moment(leaf->steps, params->time), params->rule,
                            params->override_rule);
}

SvMesh *sv_replay_mesh(const SvNode *leaf, double time)
{
    const SvMoment moment = sv_steps_moment(leaf->steps, time);
    g_auto(SvPlayback) playback = sv_playback_begin(leaf, 0, NULL);
    sv_playback_play(&playback, moment.begun);
    g_auto(SvConcurrent) concurrent = sv_concurrent_new(&playback, moment);
    while (concurrent.next < moment.begun)
        sv_concurrent_advance(&concurrent, NULL);
    return sv_mesh_ref(concurrent.actual->mesh);
}

bool sv_replay_anchor(const SvNode *leaf, size_t step_count, SvVec3 point, SvAnchor *anchor)
{
    g_auto(SvPlayback) playback = sv_playback_begin(leaf, 0, NULL);
    if (playback.first_mesh->triangle_count == 0)
        return false;
    sv_playback_play(&playback, step_count);
    SvDeformedMesh *deformed = sv_playback_mesh_after(&playback, step_count);
    const SvMeshPoint spot =
        sv_mesh_nearest(deformed->mesh, deformed->mesh->vertices, sv_deformed_mesh_blocks(deformed), point);
    *anchor = (SvAnchor){sv_deformed_mesh_rest(deformed, spot), sv_deformed_mesh_position(deformed, spot),
                         sv_deformed_mesh_normal(deformed, spot)};
    return true;
}

SvImprint *sv_replay_imprint(const SvNode *leaf, size_t index)
{
    const SvStep *step = sv_steps_get(leaf->steps, index);
    g_auto(SvPlayback) playback = sv_playback_begin(leaf, 0, NULL);
    sv_playback_play(&playback, index + 1);
    SvImprint *imprint = g_new(SvImprint, 1);
    *imprint =
        (SvImprint){g_array_new(FALSE, FALSE, sizeof(SvVec3)), g_array_new(FALSE, FALSE, sizeof(SvVec3)),
                    g_array_copy(sv_playback_step(&playback, index)->locked)};
    if ((step->kind != SV_STEP_MAGNET && step->kind != SV_STEP_SMOOTH) ||
        playback.first_mesh->triangle_count == 0)
        return imprint;

    const SvPatch *patch = sv_playback_patch(&playback, index);
    sv_brush_outline(patch, step->brush.radius, imprint->rim);
    sv_brush_outline(patch, step->brush.core * step->brush.radius, imprint->core);
    if (step->passes == 0 && sv_vec3_equal(step->offset, sv_vec3(0, 0, 0)))
        sv_patch_list_trimmed(patch, &step->brush, imprint->locked);
    return imprint;
}

void sv_imprint_free(SvImprint *imprint)
{
    g_array_unref(imprint->rim);
    g_array_unref(imprint->core);
    g_array_unref(imprint->locked);
    g_free(imprint);
}
