#include "base/pipeline.h"

struct SvPipeline {
    SvConsumeFunc consume;
    gpointer consumer;
    GDestroyNotify free_item;
    GThreadPool *thread; /* NULL once finished */

    GMutex lock; /* over the rest */
    GCond consumed;
    int room;
    GError *error; /* set once, by the thread */
};

static void consume_item(gpointer item, gpointer data)
{
    SvPipeline *pipeline = data;
    GError *error = NULL;
    if (!pipeline->error)
        pipeline->consume(item, pipeline->consumer, &error);
    pipeline->free_item(item);

    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&pipeline->lock);
    if (error)
        pipeline->error = error;
    pipeline->room++;
    g_cond_signal(&pipeline->consumed);
}

SvPipeline *sv_pipeline_new(SvConsumeFunc consume, gpointer consumer, GDestroyNotify free_item, int capacity)
{
    SvPipeline *pipeline = g_new(SvPipeline, 1);
    *pipeline =
        (SvPipeline){.consume = consume, .consumer = consumer, .free_item = free_item, .room = capacity};
    g_mutex_init(&pipeline->lock);
    g_cond_init(&pipeline->consumed);
    pipeline->thread = g_thread_pool_new(consume_item, pipeline, 1, TRUE, NULL);
    return pipeline;
}

static bool check(const SvPipeline *pipeline, GError **error)
{
    if (pipeline->error)
        g_propagate_error(error, g_error_copy(pipeline->error));
    return !pipeline->error;
}

bool sv_pipeline_push(SvPipeline *pipeline, gpointer item, GError **error)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&pipeline->lock);
    while (pipeline->room == 0)
        g_cond_wait(&pipeline->consumed, &pipeline->lock);
    pipeline->room--;
    g_thread_pool_push(pipeline->thread, item, NULL);
    return check(pipeline, error);
}

bool sv_pipeline_finish(SvPipeline *pipeline, GError **error)
{
    if (pipeline->thread)
        g_thread_pool_free(g_steal_pointer(&pipeline->thread), FALSE, TRUE);
    return check(pipeline, error);
}

void sv_pipeline_free(SvPipeline *pipeline)
{
    sv_pipeline_finish(pipeline, NULL);
    g_clear_error(&pipeline->error);
    g_cond_clear(&pipeline->consumed);
    g_mutex_clear(&pipeline->lock);
    g_free(pipeline);
}
