/* The strands are the edges of a graph in the plane, and its faces are found in the usual way: each strand is
 * two half-edges, and a face goes on from each half-edge along the one that turns most to the left. A strand
 * with the same face on both sides encloses nothing. Without those, each figure has one face that runs
 * around its outside, and the others are its loops. */
#include "geometry/sketch/loops.h"

#include "geometry/disjoint-sets.h"
#include "geometry/planar/vec2.h"

/* Half-edge 2 s + e leaves the end e of strand s. */
typedef struct {
    uint32_t half_edge, end;
    double degrees;
} Spoke;

static int compare_spokes(gconstpointer first, gconstpointer second)
{
    const Spoke *a = first, *b = second;
    return a->end != b->end ? (a->end > b->end) - (a->end < b->end)
                            : (a->degrees > b->degrees) - (a->degrees < b->degrees);
}

static bool takes_part(const SvStrand *strand)
{
    return !strand->is_guide && !strand->is_open;
}

/* For each half-edge, the next of its face. */
static uint32_t *link_half_edges(const SvStrands *strands)
{
    g_autoptr(GArray) sorted = g_array_new(false, false, sizeof(Spoke));
    for (uint32_t i = 0; i < 2 * strands->all->len; i++) {
        const SvStrand *strand = sv_strand(strands, i / 2);
        const SvVec2 way =
            sv_vec2_sub(*sv_strand_point(strand, i % 2, 1), *sv_strand_point(strand, i % 2, 0));
        if (takes_part(strand))
            g_array_append_vals(sorted, &(Spoke){i, strand->ends[i % 2], sv_vec2_degrees(way)}, 1);
    }
    g_array_sort(sorted, compare_spokes);
    const Spoke *spokes = (const Spoke *)sorted->data;
    uint32_t *next = g_new0(uint32_t, 2 * strands->all->len + 1);
    for (guint first = 0, i = 0; i < sorted->len; i++) {
        const bool is_last = i + 1 == sorted->len || spokes[i + 1].end != spokes[i].end;
        next[spokes[is_last ? first : i + 1].half_edge ^ 1] = spokes[i].half_edge;
        first = is_last ? i + 1 : first;
    }
    return next;
}

static void mark_open(SvStrands *strands)
{
    g_autofree uint32_t *next = link_half_edges(strands);
    g_autofree uint32_t *faces = sv_sets_new(2 * strands->all->len + 1);
    for (uint32_t i = 0; i < 2 * strands->all->len; i++)
        if (takes_part(sv_strand(strands, i / 2)))
            sv_sets_unite(faces, i, next[i]);
    for (uint32_t i = 0; i < strands->all->len; i++)
        sv_strand(strands, i)->is_open = sv_sets_find(faces, 2 * i) == sv_sets_find(faces, 2 * i + 1);
}

uint32_t *sv_strands_find_figures(const SvStrands *strands, bool with_open)
{
    uint32_t *figures = sv_sets_new(strands->end_count + 1);
    for (guint i = 0; i < strands->all->len; i++) {
        const SvStrand *strand = sv_strand(strands, i);
        if (takes_part(strand) || (strand->is_open && with_open))
            sv_sets_unite(figures, strand->ends[0], strand->ends[1]);
    }
    return figures;
}

static SvSketchLoop trace_face(const SvStrands *strands, const uint32_t *next, uint32_t first, bool *traced)
{
    g_autoptr(GArray) points = g_array_new(false, false, sizeof(SvVec2));
    for (uint32_t at = first; !traced[at]; at = next[at]) {
        const SvStrand *strand = sv_strand(strands, at / 2);
        for (guint i = 0; i + 1 < strand->points->len; i++)
            g_array_append_vals(points, sv_strand_point(strand, at % 2, i), 1);
        traced[at] = true;
    }
    const SvSketchLoop loop = {sv_region_new(), sv_strand(strands, first / 2)->ends[0]};
    sv_region_add_loop(loop.outline, (const SvVec2 *)points->data, points->len);
    return loop;
}

static void clear_loop(gpointer loop)
{
    g_clear_pointer(&((SvSketchLoop *)loop)->outline, sv_region_free);
}

GArray *sv_strands_find_loops(SvStrands *strands)
{
    mark_open(strands);
    g_autofree uint32_t *next = link_half_edges(strands);
    g_autofree uint32_t *figures = sv_strands_find_figures(strands, false);
    g_autofree bool *traced = g_new0(bool, 2 * strands->all->len + 1);
    g_autofree SvSketchLoop *outsides = g_new0(SvSketchLoop, strands->end_count + 1);
    GArray *loops = g_array_new(false, false, sizeof(SvSketchLoop));
    g_array_set_clear_func(loops, clear_loop);
    for (uint32_t i = 0; i < 2 * strands->all->len; i++) {
        if (traced[i] || !takes_part(sv_strand(strands, i / 2)))
            continue;
        /* The outside runs clockwise, so it is the face with the least area. */
        const SvSketchLoop face = trace_face(strands, next, i, traced);
        SvSketchLoop *outside = &outsides[sv_sets_find(figures, face.end)];
        const bool is_least =
            !outside->outline || sv_region_area(face.outline) < sv_region_area(outside->outline);
        if (outside->outline)
            g_array_append_vals(loops, is_least ? outside : &face, 1);
        if (is_least)
            *outside = face;
    }
    for (uint32_t i = 0; i < strands->end_count; i++)
        clear_loop(&outsides[i]);
    return loops;
}
