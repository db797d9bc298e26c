#include "scene/meshing/lattice.h"

enum {
    PLANES_PER_LEAF = 3,
    SPARE_PLANES = 256, /* may be added along an axis, besides as many as it has already */
};

/* Shares of a step that no model's round numbers will match, so that planes do not run along faces. */
static const double offsets[3] = {0.41421356, 0.57721566, 0.46692016};

typedef struct {
    double from, to;
} Span;

static int by_length(gconstpointer first, gconstpointer second)
{
    const Span *a = first, *b = second;
    const double difference = (a->to - a->from) - (b->to - b->from);
    return (difference > 0) - (difference < 0);
}

/* Thinnest first. */
static GArray *thin_spans(const SvScene *scene, int axis, double limit)
{
    GArray *spans = g_array_new(FALSE, FALSE, sizeof(Span));
    for (size_t i = 0; i < scene->leaf_count; i++) {
        const SvBounds bounds =
            sv_bounds_intersect(scene->nodes[scene->leaves[i].node].bounds, scene->bounds);
        const Span span = {bounds.min.at[axis], bounds.max.at[axis]};
        if (span.to > span.from && span.to - span.from < limit)
            g_array_append_val(spans, span);
    }
    g_array_sort(spans, by_length);
    return spans;
}

static unsigned first_above(const GArray *planes, double position)
{
    unsigned low = 0, high = planes->len;
    while (low < high) {
        const unsigned middle = (low + high) / 2;
        if (g_array_index(planes, double, middle) > position)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

/* Gives each of the span's equal parts a plane, unless it has one. */
static void cover(GArray *planes, Span span, double offset)
{
    const double part = (span.to - span.from) / PLANES_PER_LEAF;
    for (int i = 0; i < PLANES_PER_LEAF; i++) {
        const double from = span.from + i * part, plane = from + offset * part;
        const unsigned place = first_above(planes, from);
        if (g_array_index(planes, double, place) > from + part)
            g_array_insert_val(planes, place, plane);
    }
}

SvLattice sv_lattice_new(const SvScene *scene, double spacing)
{
    SvLattice lattice = {.spacing = spacing};
    for (int axis = 0; axis < 3; axis++) {
        const double start = scene->bounds.min.at[axis] - offsets[axis] * spacing;
        const unsigned count = (unsigned)ceil((scene->bounds.max.at[axis] - start) / spacing + 0.01) + 1;
        GArray *planes = g_array_new(FALSE, FALSE, sizeof(double));
        for (unsigned i = 0; i < count; i++)
            g_array_append_vals(planes, &(double){start + i * spacing}, 1);

        g_autoptr(GArray) spans = thin_spans(scene, axis, PLANES_PER_LEAF * spacing);
        for (unsigned i = 0; i < spans->len && planes->len < 2 * count + SPARE_PLANES; i++)
            cover(planes, g_array_index(spans, Span, i), offsets[axis]);
        lattice.counts[axis] = (int)planes->len;
        lattice.planes[axis] = (double *)g_array_free(planes, FALSE);
    }
    return lattice;
}

void sv_lattice_clear(SvLattice *lattice)
{
    for (int axis = 0; axis < 3; axis++)
        g_clear_pointer(&lattice->planes[axis], g_free);
}
