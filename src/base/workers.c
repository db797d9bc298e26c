#include "base/workers.h"

#include <stdatomic.h>
#include <stdbool.h>

/* A frame is a few batches of about a millisecond, and waking a thread costs a tenth of that, so a thread
 * polls for this long before it sleeps. */
enum {
    POLL_MICROSECONDS = 150
};

typedef struct {
    SvWorkers *team;
    GThread *thread;
    int index;
} Worker;

struct SvWorkers {
    Worker *workers;
    int count;

    GMutex lock;
    GCond changed;
    atomic_uint batch; /* counts the calls of sv_workers_run() */
    atomic_int busy;   /* threads that have joined the batch and not left it */
    bool open;         /* whether a thread may still join */
    bool stopping;

    SvTaskFunc run;
    gpointer job;
    size_t task_count;
    atomic_size_t next_task;
};

static void take_tasks(SvWorkers *team, int worker)
{
    for (size_t task; (task = atomic_fetch_add(&team->next_task, 1)) < team->task_count;)
        team->run(task, worker, team->job);
}

static gpointer serve(gpointer data)
{
    const Worker *worker = data;
    SvWorkers *team = worker->team;

    for (unsigned seen = 0;;) {
        const gint64 deadline = g_get_monotonic_time() + POLL_MICROSECONDS;
        while (team->batch == seen && g_get_monotonic_time() < deadline)
            continue;

        g_mutex_lock(&team->lock);
        while (team->batch == seen && !team->stopping)
            g_cond_wait(&team->changed, &team->lock);
        const bool stopping = team->stopping, joined = team->open;
        seen = team->batch;
        team->busy += joined;
        g_mutex_unlock(&team->lock);

        if (stopping)
            return NULL;
        if (!joined)
            continue;
        take_tasks(team, worker->index);

        g_mutex_lock(&team->lock);
        team->busy--;
        g_cond_broadcast(&team->changed);
        g_mutex_unlock(&team->lock);
    }
}

SvWorkers *sv_workers_new(int count)
{
    SvWorkers *team = g_new0(SvWorkers, 1);
    team->count = count > 0 ? count : (int)g_get_num_processors();
    team->workers = g_new0(Worker, team->count);
    g_mutex_init(&team->lock);
    g_cond_init(&team->changed);
    for (int i = 1; i < team->count; i++) {
        team->workers[i] = (Worker){.team = team, .index = i};
        team->workers[i].thread = g_thread_new("worker", serve, &team->workers[i]);
    }
    return team;
}

void sv_workers_free(SvWorkers *workers)
{
    g_mutex_lock(&workers->lock);
    workers->stopping = true;
    g_cond_broadcast(&workers->changed);
    g_mutex_unlock(&workers->lock);
    for (int i = 1; i < workers->count; i++)
        g_thread_join(workers->workers[i].thread);
    g_cond_clear(&workers->changed);
    g_mutex_clear(&workers->lock);
    g_free(workers->workers);
    g_free(workers);
}

int sv_workers_count(const SvWorkers *workers)
{
    return workers->count;
}

void sv_workers_run(SvWorkers *workers, size_t task_count, SvTaskFunc run, gpointer job)
{
    g_mutex_lock(&workers->lock);
    workers->run = run;
    workers->job = job;
    workers->task_count = task_count;
    workers->next_task = 0;
    workers->open = true;
    workers->batch++;
    g_cond_broadcast(&workers->changed);
    g_mutex_unlock(&workers->lock);

    take_tasks(workers, 0);

    const gint64 deadline = g_get_monotonic_time() + POLL_MICROSECONDS;
    while (workers->busy > 0 && g_get_monotonic_time() < deadline)
        continue;
    g_mutex_lock(&workers->lock);
    workers->open = false;
    while (workers->busy > 0)
        g_cond_wait(&workers->changed, &workers->lock);
    g_mutex_unlock(&workers->lock);
}
