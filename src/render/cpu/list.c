#include "render/cpu/list.h"

#include "base/sort.h"
#include "render/paint/pixel.h"

static int compare_crossings(const void *a, const void *b)
{
    const SvWalkCrossing *first = a, *second = b;
    return (first->near > second->near) - (first->near < second->near);
}

SvSample sv_walk_list(SvWalker *walker, int x, int y, SvWalkCrossing *crossings, size_t count,
                      SvPixel backdrop)
{
    sv_sort(crossings, count, sizeof *crossings, compare_crossings);
    SvSample sample = sv_walker_walk(walker, x, y, crossings, count);
    sample.colour = sv_pixel_over(sample.colour, backdrop);
    return sample;
}
