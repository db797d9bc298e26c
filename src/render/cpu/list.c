#include "render/cpu/list.h"

#include "render/paint/pixel.h"

static int compare_crossings(const void *a, const void *b)
{
    const SvWalkCrossing *first = a, *second = b;
    return (first->near > second->near) - (first->near < second->near);
}

static void sort_crossings(SvWalkCrossing *crossings, size_t count)
{
    if (count > 48) {
        qsort(crossings, count, sizeof *crossings, compare_crossings);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        const SvWalkCrossing crossing = crossings[i];
        size_t place = i;
        for (; place > 0 && crossings[place - 1].near > crossing.near; place--)
            crossings[place] = crossings[place - 1];
        crossings[place] = crossing;
    }
}

SvSample sv_walk_list(SvWalker *walker, int x, int y, SvWalkCrossing *crossings, size_t count,
                      SvPixel backdrop)
{
    sort_crossings(crossings, count);
    SvSample sample = sv_walker_walk(walker, x, y, crossings, count);
    sample.colour = sv_pixel_over(sample.colour, backdrop);
    return sample;
}
