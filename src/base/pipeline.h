/* A thread that consumes items in order while its owner makes the next ones. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct SvPipeline SvPipeline;

/* Runs on the pipeline's thread. After a failure it is not called again. */
typedef bool (*SvConsumeFunc)(gpointer item, gpointer consumer, GError **error);

/* It holds at most `capacity` items, the one being consumed included. */
SvPipeline *sv_pipeline_new(SvConsumeFunc consume, gpointer consumer, GDestroyNotify free_item, int capacity);

/* Takes the item, and waits for room if need be. Fails once an earlier item is known to have. */
bool sv_pipeline_push(SvPipeline *pipeline, gpointer item, GError **error);

/* Waits for every item, and fails if any did. No more may be pushed. */
bool sv_pipeline_finish(SvPipeline *pipeline, GError **error);

/* Waits for every item too. */
void sv_pipeline_free(SvPipeline *pipeline);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvPipeline, sv_pipeline_free)
