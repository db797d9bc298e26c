#include "base/parallel.h"

#include "base/workers.h"

#include <stdatomic.h>

typedef struct {
    size_t count, grain;
    SvRangeFunc run;
    gpointer job;
} Loop;

static void run_range(size_t task, int worker G_GNUC_UNUSED, gpointer data)
{
    const Loop *loop = data;
    const size_t first = task * loop->grain;
    loop->run(first, MIN(first + loop->grain, loop->count), loop->job);
}

void sv_parallel_for(size_t count, size_t grain, SvRangeFunc run, gpointer job)
{
    static atomic_flag is_taken = ATOMIC_FLAG_INIT;
    static SvWorkers *team; /* belongs to whoever set `is_taken` */
    if (count <= grain || atomic_flag_test_and_set(&is_taken)) {
        run(0, count, job);
        return;
    }
    if (!team)
        team = sv_workers_new(0);
    sv_workers_run(team, (count + grain - 1) / grain, run_range, &(Loop){count, grain, run, job});
    atomic_flag_clear(&is_taken);
}
