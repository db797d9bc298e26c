/* A team of threads that share out numbered tasks. */
#pragma once

#include <glib.h>

typedef struct SvWorkers SvWorkers;

/* `worker` is below sv_workers_count(), and no two tasks run with the same one at once. */
typedef void (*SvTaskFunc)(size_t task, int worker, gpointer job);

/* `count` includes the calling thread; 0 means one for each processor. */
SvWorkers *sv_workers_new(int count);
void sv_workers_free(SvWorkers *workers);
int sv_workers_count(const SvWorkers *workers);

/* Runs tasks 0 to `task_count` - 1 and returns when all are done. One caller at a time. */
void sv_workers_run(SvWorkers *workers, size_t task_count, SvTaskFunc run, gpointer job);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvWorkers, sv_workers_free)
