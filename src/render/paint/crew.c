#include "render/paint/crew.h"

enum {
    LEAST_STRIP_ROWS = 16,
    ROWS_FOR_APRON_ROW = 14,
};

typedef struct {
    const SvCrew *crew;
    SvArea rect;
    int rows;
    SvStripFunc run;
    gconstpointer job;
} Batch;

SvCrew sv_crew_new(SvWorkers *workers)
{
    return (SvCrew){workers, g_new0(SvInk, sv_workers_count(workers))};
}

void sv_crew_clear(SvCrew *crew)
{
    for (int i = 0; i < sv_workers_count(crew->workers); i++)
        sv_ink_clear(&crew->inks[i]);
    g_clear_pointer(&crew->inks, g_free);
}

static void run_strip(size_t task, int worker, gpointer data)
{
    const Batch *batch = data;
    const SvArea rows = {batch->rect.x, batch->rect.y + (int)task * batch->rows, batch->rect.width,
                         batch->rows};
    batch->run(batch->job, sv_area_intersect(rows, batch->rect), &batch->crew->inks[worker]);
}

void sv_crew_run(const SvCrew *crew, SvArea rect, int apron, SvStripFunc run, gconstpointer job)
{
    const int even_share = rect.height / sv_workers_count(crew->workers) + 1;
    Batch batch = {crew, rect, MAX(LEAST_STRIP_ROWS, MIN(ROWS_FOR_APRON_ROW * apron, even_share)), run, job};
    sv_workers_run(crew->workers, (rect.height + batch.rows - 1) / batch.rows, run_strip, &batch);
}
