#include "base/parallel.h"
#include "tests/support/suite.h"

#include <stdatomic.h>

enum {
    ROWS = 37,
    COLUMNS = 101,
};

typedef struct {
    atomic_int visits[ROWS][COLUMNS];
} Table;

static void visit_cells(size_t first, size_t end, gpointer data)
{
    atomic_int *row = data;
    for (size_t i = first; i < end; i++)
        row[i]++;
}

static void visit_rows(size_t first, size_t end, gpointer data)
{
    Table *table = data;
    for (size_t i = first; i < end; i++)
        sv_parallel_for(COLUMNS, 7, visit_cells, table->visits[i]);
}

static gpointer visit_table(gpointer table)
{
    sv_parallel_for(ROWS, 2, visit_rows, table);
    return NULL;
}

START_TEST(nested_and_rival_loops_do_each_item_once)
{
    static Table table;
    GThread *rival = g_thread_new("rival", visit_table, &table);
    visit_table(&table);
    g_thread_join(rival);
    for (int row = 0; row < ROWS; row++)
        for (int column = 0; column < COLUMNS; column++)
            ck_assert_int_eq(table.visits[row][column], 2);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("parallel", &tests);
    tcase_add_test(tests, nested_and_rival_loops_do_each_item_once);
    return suite;
}
