/* What dragging a dimension of each parametric example costs, in orbit frames. It fails when the enclosure's
 * width costs more than three. */
#include "bench/measure.h"

#include <stdio.h>

static const struct {
    const char *name, *variation;
    double most;
} parts[] = {
    {"enclosure.selvage", "width=70:110", 3},
    {"bracket.selvage", "length=40:70", INFINITY},
    {"pulley.selvage", "diameter=45:65", INFINITY},
};

int main(void)
{
    bool is_within = true;
    printf("%-20s %-16s %8s %8s %7s\n", "model", "parameter", "orbit ms", "drag ms", "ratio");
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        g_autofree char *path = sv_bench_find_file(parts[i].name);
        if (!path)
            continue;
        const SvDragCost cost = sv_bench_drag(path, parts[i].variation);
        printf("%-20s %-16s %8.2f %8.2f %6.2fx\n", parts[i].name, parts[i].variation, cost.orbit, cost.drag,
               cost.drag / cost.orbit);
        is_within &= cost.drag <= parts[i].most * cost.orbit;
    }
    return !is_within;
}
