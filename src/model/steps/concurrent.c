#include "model/steps/concurrent.h"

#include "geometry/deform/transfer.h"

SvConcurrent sv_concurrent_new(SvPlayback *playback, SvMoment moment)
{
    const SvDeformedMesh *start = sv_playback_mesh_after(playback, moment.finished);
    return (SvConcurrent){playback, moment.time, moment.finished, sv_deformed_mesh_copy(start),
                          sv_deformed_mesh_copy(start)};
}

void sv_concurrent_clear(SvConcurrent *concurrent)
{
    sv_deformed_mesh_free(concurrent->planned);
    sv_deformed_mesh_free(concurrent->actual);
}

void sv_concurrent_advance(SvConcurrent *concurrent, SvSweep *sweep)
{
    SvPlayback *playback = concurrent->playback;
    const size_t index = concurrent->next++;
    const double fraction = sv_steps_fraction(playback->steps, index, concurrent->time);
    const SvMeshChange *whole = sv_playback_outcome(playback, index + 1)->change;
    g_autoptr(SvMeshChange) partial =
        fraction > 0 && fraction < 1
            ? sv_played_step_change(sv_playback_step(playback, index), fraction, concurrent->planned)
            : NULL;
    g_autoptr(SvMeshChange) change = sv_mesh_change_transfer(
        partial ? partial : whole, concurrent->planned->mesh, concurrent->actual->mesh, fraction > 0);
    if (sweep)
        *sweep = sv_sweep_new(change, concurrent->actual);
    sv_mesh_change_apply(change, concurrent->actual);
    sv_mesh_change_apply(whole, concurrent->planned);
}
