#include "solid/job.h"

typedef struct {
    SvSolidJob *job;
    size_t count, grain;
    SvBatchFunc run;
    gpointer data;
} Loop;

void sv_solid_job_fail(SvSolidJob *job, SvFlaw flaw, SvVec3 place)
{
    if (atomic_exchange(&job->has_failed, true))
        return;
    job->flaw = flaw;
    job->flaw_place = place;
}

bool sv_solid_job_is_sound(SvSolidJob *job)
{
    if (sv_progress_is_cancelled(job->progress))
        sv_solid_job_fail(job, SV_FLAW_CANCELLED, sv_vec3(0, 0, 0));
    return !job->has_failed;
}

bool sv_solid_job_report(SvSolidJob *job, double fraction)
{
    if (fraction > job->reported) {
        job->reported = fraction;
        sv_progress_update(job->progress, fraction, NULL);
    }
    return sv_solid_job_is_sound(job);
}

bool sv_solid_job_waste(SvSolidJob *job, size_t pairs)
{
    if (job->patience > 0 && atomic_fetch_add(&job->waste, pairs) + pairs > job->patience)
        sv_solid_job_fail(job, SV_FLAW_CROWDED, sv_vec3(0, 0, 0));
    return sv_solid_job_is_sound(job);
}

static void run_batch(size_t task, int worker, gpointer data)
{
    const Loop *loop = data;
    const size_t first = task * loop->grain;
    if (sv_solid_job_is_sound(loop->job))
        loop->run((SvBatch){first, MIN(first + loop->grain, loop->count), task, worker}, loop->data);
}

bool sv_solid_job_run(SvSolidJob *job, size_t count, size_t grain, SvBatchFunc run, gpointer data)
{
    Loop loop = {job, count, grain, run, data};
    if (count > grain)
        sv_workers_run(job->workers, sv_batch_count(count, grain), run_batch, &loop);
    else if (count > 0)
        run_batch(0, 0, &loop);
    return sv_solid_job_is_sound(job);
}

SvVec3 sv_solid_job_random(const SvSolidJob *job, uint64_t key)
{
    const uint64_t bits = sv_scramble(key + ((uint64_t)job->attempt << 56));
    SvVec3 point;
    for (int axis = 0; axis < 3; axis++)
        point.at[axis] = (double)(bits >> 21 * axis & 0x1fffff) * 0x1p-20 - 1;
    return point;
}
