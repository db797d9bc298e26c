#include "model/steps/replay.h"

#include "geometry/deform/lock.h"
#include "model/steps/concurrent.h"
#include "model/steps/fuse/fuse-replay.h"
#include "model/steps/history-solid.h"

GArray *sv_replay_pieces(const SvNode *leaf, const SvPieceParams *params)
{
    g_auto(SvPlayback) playback = sv_playback_begin(leaf, params->pixel_size, params->progress);
    return sv_history_solid(&playback, sv_steps_moment(leaf->steps, params->time), params->rule,
                            params->override_rule);
}

/* The surface at a moment is then its `actual`. */
static SvConcurrent play_until(SvPlayback *playback, SvMoment moment)
{
    sv_playback_play(playback, moment.begun);
    SvConcurrent concurrent = sv_concurrent_new(playback, moment);
    while (concurrent.next < moment.begun)
        sv_concurrent_advance(&concurrent, NULL);
    return concurrent;
}

SvMesh *sv_replay_mesh(const SvNode *leaf, double time)
{
    g_auto(SvPlayback) playback = sv_playback_begin(leaf, 0, NULL);
    g_auto(SvConcurrent) concurrent = play_until(&playback, sv_steps_moment(leaf->steps, time));
    return sv_mesh_ref(concurrent.actual->mesh);
}

SvDeformedMesh *sv_replay_surface(const SvNode *leaf, size_t step_count)
{
    SvDeformedMesh *surface;
    {
        g_auto(SvPlayback) playback = sv_playback_begin(leaf, 0, NULL);
        sv_playback_play(&playback, step_count);
        surface = sv_deformed_mesh_copy(sv_playback_mesh_after(&playback, step_count));
    }
    surface->is_solid_positive = sv_replay_is_positive(leaf, step_count);
    if (surface->mesh->triangle_count > 0) /* the first search of each kind makes its index */
        sv_deformed_mesh_locate(surface, sv_surface_anchor(surface, sv_vec3(0, 0, 0)).rest);
    return surface;
}

static bool may_have_mask(const SvSteps *steps, size_t count)
{
    while (count-- > 0 && sv_steps_get(steps, count)->kind != SV_STEP_CLEAR_MASK)
        if (sv_step_paints_mask(sv_steps_get(steps, count)) ||
            sv_steps_get(steps, count)->kind == SV_STEP_INVERT_MASK)
            return true;
    return false;
}

GArray *sv_replay_mask(const SvNode *leaf, double time)
{
    SvMoment moment = sv_steps_moment(leaf->steps, time);
    if (!may_have_mask(leaf->steps, moment.begun))
        return NULL;

    /* The last step is played on a copy, so that the shared mesh stays where a drag of that step needs it. */
    moment.finished = MIN(moment.finished, moment.begun - 1);
    g_auto(SvPlayback) playback = sv_playback_begin(leaf, 0, NULL);
    g_auto(SvConcurrent) concurrent = play_until(&playback, moment);
    return sv_masked_triangles(concurrent.actual);
}

SvAnchor sv_surface_anchor(SvDeformedMesh *surface, SvVec3 point)
{
    const SvMeshPoint spot =
        sv_mesh_nearest(surface->mesh, surface->mesh->vertices, sv_deformed_mesh_blocks(surface), point);
    return (SvAnchor){sv_deformed_mesh_rest(surface, spot), sv_deformed_mesh_position(surface, spot),
                      sv_deformed_mesh_normal(surface, spot)};
}

bool sv_replay_anchor(const SvNode *leaf, size_t step_count, SvVec3 point, SvAnchor *anchor)
{
    g_auto(SvPlayback) playback = sv_playback_begin(leaf, 0, NULL);
    sv_playback_play(&playback, step_count);
    SvDeformedMesh *deformed = sv_playback_mesh_after(&playback, step_count);
    if (deformed->mesh->triangle_count == 0)
        return false;
    *anchor = sv_surface_anchor(deformed, point);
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
        sv_playback_mesh_after(&playback, index)->mesh->triangle_count == 0)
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
