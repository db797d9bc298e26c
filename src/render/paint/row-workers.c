#include "render/paint/row-workers.h"

enum {
    LEAST_STRIP_ROWS = 16,
    ROWS_FOR_APRON_ROW = 14,
};

typedef struct {
    const SvRowWorkers *row_workers;
    SvRect rect;
    int rows;
    SvStripFunc run;
    gconstpointer job;
} Batch;

SvRowWorkers sv_row_workers_new(SvWorkers *workers)
{
    return (SvRowWorkers){workers, g_new0(SvCoverage, sv_workers_count(workers))};
}

void sv_row_workers_clear(SvRowWorkers *row_workers)
{
    for (int i = 0; i < sv_workers_count(row_workers->workers); i++)
        sv_coverage_clear(&row_workers->inks[i]);
    g_clear_pointer(&row_workers->inks, g_free);
}

static void run_strip(size_t task, int worker, gpointer data)
{
    const Batch *batch = data;
    const SvRect rows = sv_rect(batch->rect.x0, batch->rect.y0 + (int)task * batch->rows,
                                sv_rect_width(batch->rect), batch->rows);
    batch->run(batch->job, sv_rect_intersect(rows, batch->rect), &batch->row_workers->inks[worker]);
}

void sv_row_workers_run(const SvRowWorkers *row_workers, SvRect rect, int apron, SvStripFunc run,
                        gconstpointer job)
{
    const int even_share = sv_rect_height(rect) / sv_workers_count(row_workers->workers) + 1;
    Batch batch = {row_workers, rect, MAX(LEAST_STRIP_ROWS, MIN(ROWS_FOR_APRON_ROW * apron, even_share)), run,
                   job};
    sv_workers_run(row_workers->workers, (sv_rect_height(rect) + batch.rows - 1) / batch.rows, run_strip,
                   &batch);
}
