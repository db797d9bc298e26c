#include "model/steps/corrections.h"

#include "geometry/overlap/excerpt.h"
#include "geometry/overlap/winding.h"
#include "geometry/shapes/primitives.h"

/* A new box is wider than its doubt by these shares of the doubt's size and of the sweep's. The next doubt
 * there is then likely to fit, and no face of the box is flush with another. */
#define BOX_MARGIN 0.05
#define LEAST_MARGIN 1e-4

/* A new box takes in those that it meets, unless they are this many times its size. */
#define LARGEST_MERGED 2

enum {
    MOST_SWEEPS = 128 /* in one correction; each nests the tree two deeper */
};

typedef struct {
    SvSweep sweep; /* an excerpt, good within the box */
    SvStepRule rule;
} Pass;

/* Counted by reference, and constant once shared. */
typedef struct {
    SvBounds box;
    SvSurface *walls; /* of the box */
    GArray *passes;

    /* The corrections that this one took over from. They lie within its box and hear of no later steps, so
     * they are applied first: their generation is lower. */
    GPtrArray *earlier;
    unsigned generation;
} Correction;

static void clear_pass(gpointer data)
{
    sv_sweep_clear(&((Pass *)data)->sweep);
}

static GArray *passes_new(void)
{
    GArray *passes = g_array_new(FALSE, FALSE, sizeof(Pass));
    g_array_set_clear_func(passes, clear_pass);
    return passes;
}

static void clear_correction(gpointer data)
{
    const Correction *correction = data;
    sv_surface_unref(correction->walls);
    g_array_unref(correction->passes);
    g_ptr_array_unref(correction->earlier);
}

static void release_correction(gpointer correction)
{
    g_atomic_rc_box_release_full(correction, clear_correction);
}

GPtrArray *sv_corrections_new(void)
{
    return g_ptr_array_new_with_free_func(release_correction);
}

/* Takes over `earlier`. */
static Correction *correction_new(SvBounds box, GPtrArray *earlier)
{
    g_autoptr(SvMesh) walls = sv_mesh_new_box(sv_bounds_size(box), false);
    for (size_t i = 0; i < walls->vertex_count; i++)
        walls->vertices[i] = sv_vec3_add(walls->vertices[i], box.min);
    Correction *correction = g_atomic_rc_box_new(Correction);
    *correction = (Correction){box, sv_surface_new(walls, NULL), passes_new(), earlier, 0};
    for (size_t i = 0; i < earlier->len; i++)
        correction->generation =
            MAX(correction->generation, ((const Correction *)earlier->pdata[i])->generation + 1);
    return correction;
}

static Correction *correction_copy(const Correction *original)
{
    Correction *copy = g_atomic_rc_box_new(Correction);
    *copy = (Correction){original->box, sv_surface_ref(original->walls), passes_new(),
                         g_ptr_array_ref(original->earlier), original->generation};
    g_array_append_vals(copy->passes, original->passes->data, original->passes->len);
    for (size_t i = 0; i < copy->passes->len; i++)
        sv_surface_ref(g_array_index(copy->passes, Pass, i).sweep.surface);
    return copy;
}

static Correction *with_pass(Correction *before, const SvSweep *sweep, SvStepRule rule)
{
    Correction *after;
    if (before->passes->len < MOST_SWEEPS) {
        after = correction_copy(before);
    } else {
        GPtrArray *earlier = sv_corrections_new();
        g_ptr_array_add(earlier, g_atomic_rc_box_acquire(before));
        after = correction_new(before->box, earlier);
    }
    const Pass pass = {{sv_surface_excerpt(sweep->surface, after->box), sweep->gains, sweep->loses}, rule};
    g_array_append_val(after->passes, pass);
    return after;
}

typedef enum {
    MISSES_BOX,
    CUTS_BOX,
    COVERS_BOX,
} Reach;

static Reach reach_of(const SvSweep *sweep, SvBounds box)
{
    if (!sv_bounds_meet(sweep->surface->bounds, box))
        return MISSES_BOX;
    if (sv_surface_meets_box(sweep->surface, box))
        return CUTS_BOX;
    return sv_surface_winding(sweep->surface, sv_bounds_centre(box)) != 0 ? COVERS_BOX : MISSES_BOX;
}

static bool holds_box(SvBounds outer, SvBounds inner)
{
    const SvBounds both = sv_bounds_unite(outer, inner);
    return sv_vec3_equal(both.min, outer.min) && sv_vec3_equal(both.max, outer.max);
}

/* Sees to it that some correction holds the part of the box that the sweep reaches. */
static void cover_doubt(GPtrArray *corrections, SvBounds doubt, const SvSweep *sweep)
{
    if (reach_of(sweep, doubt) == MISSES_BOX)
        return;
    doubt = sv_bounds_intersect(doubt, sweep->surface->bounds);
    for (size_t i = 0; i < corrections->len; i++)
        if (holds_box(((const Correction *)corrections->pdata[i])->box, doubt))
            return;

    const double margin =
        BOX_MARGIN * sv_bounds_diagonal(doubt) + LEAST_MARGIN * sv_bounds_diagonal(sweep->surface->bounds);
    SvBounds box = sv_bounds_grow(doubt, sv_vec3(margin, margin, margin));
    GPtrArray *earlier = sv_corrections_new();
    for (guint i = corrections->len; i-- > 0;) {
        const Correction *other = corrections->pdata[i];
        if (sv_bounds_meet(other->box, doubt) &&
            sv_bounds_diagonal(other->box) <= LARGEST_MERGED * sv_bounds_diagonal(box)) {
            box = sv_bounds_unite(box, other->box);
            g_ptr_array_add(earlier, g_ptr_array_steal_index(corrections, i));
        }
    }
    g_ptr_array_add(corrections, correction_new(box, earlier));
}

bool sv_corrections_are_near(const GPtrArray *corrections, const GArray *doubts, SvBounds bounds)
{
    for (size_t i = 0; i < corrections->len; i++)
        if (sv_bounds_meet(((const Correction *)corrections->pdata[i])->box, bounds))
            return true;
    for (size_t i = 0; i < doubts->len; i++)
        if (sv_bounds_meet(g_array_index(doubts, SvBounds, i), bounds))
            return true;
    return false;
}

GPtrArray *sv_corrections_new_after(const GPtrArray *before, const GArray *doubts, const SvSweep *sweep,
                                    SvStepRule rule)
{
    if (!sweep->surface)
        return g_ptr_array_ref((GPtrArray *)before);
    GPtrArray *after = sv_corrections_new();
    for (size_t i = 0; i < before->len; i++)
        if (reach_of(sweep, ((const Correction *)before->pdata[i])->box) != COVERS_BOX)
            g_ptr_array_add(after, g_atomic_rc_box_acquire(before->pdata[i]));

    if ((rule == SV_STEP_ADD && sweep->loses) || (rule == SV_STEP_SUBTRACT && sweep->gains))
        cover_doubt(after, sweep->surface->bounds, sweep);
    for (size_t i = 0; i < doubts->len; i++)
        cover_doubt(after, g_array_index(doubts, SvBounds, i), sweep);

    for (size_t i = 0; i < after->len; i++) {
        Correction *correction = after->pdata[i];
        if (reach_of(sweep, correction->box) != MISSES_BOX) {
            after->pdata[i] = with_pass(correction, sweep, rule);
            release_correction(correction);
        }
    }
    return after;
}

/* What the corrections of one generation take away, and what they then add. */
typedef struct {
    GArray *losses, *gains;
} Generation;

static void add_within_box(GArray *pieces, GArray *solid, const Correction *correction)
{
    sv_pieces_add_surface(solid, correction->walls, SV_RULE_POSITIVE, SV_PIECE_INTERSECT);
    sv_pieces_add_inner(pieces, solid, SV_PIECE_UNITE);
}

/* Whatever was ever lost is taken away, and what was gained last is put back. */
static void add_correction(const Correction *correction, GArray *generations)
{
    for (size_t i = 0; i < correction->earlier->len; i++)
        add_correction(correction->earlier->pdata[i], generations);
    while (generations->len <= correction->generation)
        g_array_append_vals(generations, &(Generation){sv_pieces_new(), sv_pieces_new()}, 1);

    g_autoptr(GArray) lost = sv_pieces_new(), gained = sv_pieces_new();
    for (size_t i = 0; i < correction->passes->len; i++) {
        const Pass *pass = &g_array_index(correction->passes, Pass, i);
        if (pass->rule == SV_STEP_SUBTRACT)
            sv_pieces_add_surface(lost, pass->sweep.surface, SV_RULE_NONZERO, SV_PIECE_UNITE);
        else if (pass->rule != SV_STEP_ADD && pass->sweep.loses)
            sv_pieces_add_surface(lost, pass->sweep.surface, SV_RULE_NEGATIVE, SV_PIECE_UNITE);
        sv_pieces_add_sweep(gained, &pass->sweep, pass->rule);
    }
    const Generation *generation = &g_array_index(generations, Generation, correction->generation);
    add_within_box(generation->losses, lost, correction);
    add_within_box(generation->gains, gained, correction);
}

void sv_corrections_add_pieces(const GPtrArray *corrections, GArray *pieces)
{
    g_autoptr(GArray) generations = g_array_new(FALSE, FALSE, sizeof(Generation));
    for (size_t i = 0; i < corrections->len; i++)
        add_correction(corrections->pdata[i], generations);
    for (size_t i = 0; i < generations->len; i++) {
        g_autoptr(GArray) losses = g_array_index(generations, Generation, i).losses;
        g_autoptr(GArray) gains = g_array_index(generations, Generation, i).gains;
        sv_pieces_add_inner(pieces, losses, SV_PIECE_SUBTRACT);
        sv_pieces_add_inner(pieces, gains, SV_PIECE_UNITE);
    }
}
