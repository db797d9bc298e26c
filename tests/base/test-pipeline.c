#include "base/error.h"
#include "base/pipeline.h"
#include "tests/support/suite.h"

enum {
    CAPACITY = 3,
    ITEMS = 200,
};

typedef struct {
    int consumed;      /* atomic */
    int failing;       /* the item that fails, or -1 */
    GAsyncQueue *gate; /* when not NULL, each item waits for a token from it */
} Consumer;

static bool consume(gpointer item, gpointer data, GError **error)
{
    Consumer *consumer = data;
    const int number = *(const int *)item;
    if (consumer->gate)
        g_async_queue_pop(consumer->gate);
    g_assert_true(number == g_atomic_int_add(&consumer->consumed, 1));
    if (number == consumer->failing)
        g_set_error(error, SV_ERROR, SV_ERROR_FAILED, "item %d", number);
    return number != consumer->failing;
}

static bool push(SvPipeline *pipeline, int number, GError **error)
{
    return sv_pipeline_push(pipeline, g_memdup2(&number, sizeof number), error);
}

START_TEST(the_owner_runs_ahead_but_no_further_than_the_capacity)
{
    g_autoptr(GAsyncQueue) gate = g_async_queue_new();
    Consumer consumer = {.failing = -1, .gate = gate};
    g_autoptr(SvPipeline) pipeline = sv_pipeline_new(consume, &consumer, g_free, CAPACITY);
    for (int i = 0; i < ITEMS + CAPACITY; i++) {
        if (i >= CAPACITY)
            g_async_queue_push(gate, gate);
        if (i < ITEMS) {
            ck_assert(push(pipeline, i, NULL));
            ck_assert_int_eq(g_atomic_int_get(&consumer.consumed), MAX(i + 1 - CAPACITY, 0));
        }
    }
    ck_assert(sv_pipeline_finish(pipeline, NULL));
    ck_assert_int_eq(consumer.consumed, ITEMS);
}
END_TEST

START_TEST(a_failure_ends_the_work_and_reaches_the_owner)
{
    Consumer consumer = {.failing = _i ? ITEMS - 1 : 5};
    g_autoptr(SvPipeline) pipeline = sv_pipeline_new(consume, &consumer, g_free, CAPACITY);
    g_autoptr(GError) error = NULL;
    int pushed = 0;
    while (pushed < ITEMS && push(pipeline, pushed, &error))
        pushed++;
    ck_assert_int_le(pushed, consumer.failing + CAPACITY);
    ck_assert(error || !sv_pipeline_finish(pipeline, &error));
    ck_assert_str_eq(error->message, _i ? "item 199" : "item 5");
    ck_assert_int_eq(g_atomic_int_get(&consumer.consumed), consumer.failing + 1);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("pipeline", &tests);
    tcase_add_test(tests, the_owner_runs_ahead_but_no_further_than_the_capacity);
    tcase_add_loop_test(tests, a_failure_ends_the_work_and_reaches_the_owner, 0, 2);
    return suite;
}
