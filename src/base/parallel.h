/* Loops that are shared among the processors, for work that is too brief to start threads for. */
#pragma once

#include <glib.h>

/* Does the items from `first` up to `end`. */
typedef void (*SvRangeFunc)(size_t first, size_t end, gpointer job);

/* Does the items from 0 up to `count`, in ranges of `grain`, and returns when all are done. The process has
 * one team for this. Any thread may call, from within a range too: while the team is at work, others loop
 * alone. */
void sv_parallel_for(size_t count, size_t grain, SvRangeFunc run, gpointer job);
