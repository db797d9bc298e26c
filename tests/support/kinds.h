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

/* A kind of the first format version, which the plain ray caster knows too. */
static inline SvNodeKind sv_test_random_plain_kind(GRand *random, SvFamily family)
{
    SvNodeKind kinds[SV_NODE_KIND_COUNT];
    int count = 0;
    for (SvNodeKind kind = 0; kind < SV_NODE_KIND_COUNT; kind++)
        if (sv_kinds[kind].family == family && !sv_kinds[kind].since_version_2)
            kinds[count++] = kind;
    return kinds[g_rand_int_range(random, 0, count)];
}

static inline SvNodeKind sv_test_random_kind(GRand *random, SvFamily family)
{
    return sv_test_kind(family, g_rand_int_range(random, 0, sv_test_count_kinds(family)));
}
