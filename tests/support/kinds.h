/* Picks kinds of node from the table, for loops and for random trees. */
#pragma once

#include "model/kinds.h"

static inline int sv_test_count_kinds(SvFamily family)
{
    int count = 0;
    for (SvNodeKind kind = 0; kind < SV_NODE_KIND_COUNT; kind++)
        count += sv_kinds[kind].family == family;
    return count;
}

/* `index` is below the count of that family. */
static inline SvNodeKind sv_test_kind(SvFamily family, int index)
{
    SvNodeKind kind = 0;
    while (sv_kinds[kind].family != family || index-- > 0)
        kind++;
    return kind;
}

static inline SvNodeKind sv_test_random_kind(GRand *random, SvFamily family)
{
    return sv_test_kind(family, g_rand_int_range(random, 0, sv_test_count_kinds(family)));
}
