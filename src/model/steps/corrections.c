#include "model/steps/corrections.h"

#include "geometry/overlap/excerpt.h"
#include "geometry/overlap/winding.h"
#include "geometry/shapes/primitives.h"

/* A mark's box is wider than its doubt by these shares of the doubt's size and of the sweep's, so that no
 * face of it is flush with another. */
#define BOX_MARGIN 0.02
#define LEAST_MARGIN 1e-4

/* A mark joins a correction that it meets, unless their box would be this many times the size of the smaller.
 */
#define LOOSEST_FIT 2.5

enum {
    MOST_MARKS = 8 /* in one correction; each nests the tree two deeper */
};

typedef enum {
    LOST,
    GAINED,
    SIGN_COUNT,
} Sign;

/* The last thing that happened to a correction. It is constant, and counted by reference. */
typedef struct Correction {
    struct Correction *earlier; /* NULL at its first mark */
    SvPiece piece;              /* which unites a mark, or subtracts what a later step wore away */
    Sign sign;
    SvBounds box; /* of all its marks */
    int mark_count;
} Correction;

static void release_correction(gpointer correction);

static void clear_correction(gpointer data)
{
    Correction *correction = data;
    g_clear_pointer(&correction->earlier, release_correction);
    sv_piece_clear(&correction->piece);
}

static void release_correction(gpointer correction)
{
    g_atomic_rc_box_release_full(correction, clear_correction);
}

GPtrArray *sv_corrections_new(void)
{
    return g_ptr_array_new_with_free_func(release_correction);
}

typedef struct {
    SvBounds box;
    SvSurface *surface;
} Excerpt;

typedef struct {
    const SvCorrectedStep *step;
    GPtrArray *corrections;
    GArray *excerpts; /* of the sweep, made so far */
} Update;

static void clear_excerpt(gpointer data)
{
    sv_surface_unref(((Excerpt *)data)->surface);
}

static bool holds_box(SvBounds outer, SvBounds inner)
{
    const SvBounds both = sv_bounds_unite(outer, inner);
    return sv_vec3_equal(both.min, outer.min) && sv_vec3_equal(both.max, outer.max);
}

static const SvSurface *sweep_within(const Update *update, SvBounds box)
{
    for (size_t i = 0; i < update->excerpts->len; i++) {
        const Excerpt *known = &g_array_index(update->excerpts, Excerpt, i);
        if (holds_box(known->box, box) &&
            sv_bounds_diagonal(known->box) < LOOSEST_FIT * sv_bounds_diagonal(box))
            return known->surface;
    }
    const Excerpt excerpt = {box, sv_surface_excerpt(update->step->sweep.surface, box)};
    g_array_append_val(update->excerpts, excerpt);
    return excerpt.surface;
}

/* Finds the rule by which the sweep holds what the step gains, or loses. Returns false when that is nothing.
 */
static bool find_rule(const SvCorrectedStep *step, Sign sign, SvRule *rule)
{
    if (step->rule == SV_STEP_ADD || step->rule == SV_STEP_SUBTRACT) {
        *rule = SV_RULE_NONZERO;
        return (step->rule == SV_STEP_ADD) == (sign == GAINED);
    }
    *rule = sign == GAINED ? SV_RULE_POSITIVE : SV_RULE_NEGATIVE;
    return sign == GAINED ? step->sweep.gains : step->sweep.loses;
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

/* Keeps what the step leaves of the correction. */
static void wear(const Update *update, Correction *before)
{
    const Reach reach = reach_of(&update->step->sweep, before->box);
    if (reach == COVERS_BOX)
        return;
    Correction *after = g_atomic_rc_box_acquire(before);
    SvRule rule;
    if (reach == CUTS_BOX && find_rule(update->step, before->sign == GAINED ? LOST : GAINED, &rule)) {
        after = g_atomic_rc_box_dup(sizeof *before, before);
        after->earlier = before;
        after->piece = (SvPiece){.surface = sv_surface_ref(sweep_within(update, before->box)),
                                 .rule = rule,
                                 .operation = SV_PIECE_SUBTRACT};
    }
    g_ptr_array_add(update->corrections, after);
}

static bool has_room(const Correction *correction, Sign sign, SvBounds box)
{
    return correction->sign == sign && correction->mark_count < MOST_MARKS &&
           sv_bounds_meet(correction->box, box) &&
           sv_bounds_diagonal(sv_bounds_unite(correction->box, box)) <
               LOOSEST_FIT * fmin(sv_bounds_diagonal(correction->box), sv_bounds_diagonal(box));
}

/* Takes over `mark`. */
static void add_mark(GPtrArray *corrections, GArray *mark, Sign sign, SvBounds box)
{
    Correction *after = g_atomic_rc_box_new(Correction);
    *after = (Correction){NULL, {.inner = mark, .operation = SV_PIECE_UNITE}, sign, box, 1};
    for (guint i = corrections->len; i-- > 0 && !after->earlier;)
        if (has_room(corrections->pdata[i], sign, box)) {
            after->earlier = g_ptr_array_steal_index(corrections, i);
            after->box = sv_bounds_unite(box, after->earlier->box);
            after->mark_count += after->earlier->mark_count;
        }
    g_ptr_array_add(corrections, after);
}

static SvSurface *walls_of(SvBounds box)
{
    g_autoptr(SvMesh) walls = sv_mesh_new_box(sv_bounds_size(box), false);
    for (size_t i = 0; i < walls->vertex_count; i++)
        walls->vertices[i] = sv_vec3_add(walls->vertices[i], box.min);
    return sv_surface_new(walls, NULL);
}

/* With `before`, only its overlaps are marked. They come ahead of the sweep in a mark, since most rays miss
 * them and then look no further. */
static void mark_doubt(const Update *update, SvBounds doubt, SvDeformedMesh *before)
{
    const SvSweep *sweep = &update->step->sweep;
    if (reach_of(sweep, doubt) == MISSES_BOX)
        return;
    doubt = sv_bounds_intersect(doubt, sweep->surface->bounds);
    const double margin =
        BOX_MARGIN * sv_bounds_diagonal(doubt) + LEAST_MARGIN * sv_bounds_diagonal(sweep->surface->bounds);
    const SvBounds box = sv_bounds_grow(doubt, sv_vec3(margin, margin, margin));
    g_autoptr(SvSurface) walls = walls_of(box);
    g_autoptr(SvSurface) shape =
        before ? sv_mesh_excerpt(before->mesh, (const SvPackedNormal *)before->normals->data,
                                 sv_deformed_mesh_blocks(before), box)
               : NULL;
    for (Sign sign = 0; sign < SIGN_COUNT; sign++) {
        SvRule rule;
        if (!find_rule(update->step, sign, &rule))
            continue;
        GArray *mark = sv_pieces_new();
        sv_pieces_add_surface(mark, walls, SV_RULE_POSITIVE, SV_PIECE_UNITE);
        if (shape)
            sv_pieces_add_surface(mark, shape, sign == GAINED ? SV_RULE_NEGATIVE : SV_RULE_MULTIPLE,
                                  SV_PIECE_INTERSECT);
        sv_pieces_add_surface(mark, sweep_within(update, box), rule, SV_PIECE_INTERSECT);
        add_mark(update->corrections, mark, sign, box);
    }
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

GPtrArray *sv_corrections_new_after(const GPtrArray *corrections, const SvCorrectedStep *step)
{
    const SvSweep *sweep = &step->sweep;
    if (!sweep->surface)
        return g_ptr_array_ref((GPtrArray *)corrections);
    g_autoptr(GArray) excerpts = g_array_new(FALSE, FALSE, sizeof(Excerpt));
    g_array_set_clear_func(excerpts, clear_excerpt);
    const Update update = {step, sv_corrections_new(), excerpts};
    for (size_t i = 0; i < corrections->len; i++)
        wear(&update, corrections->pdata[i]);

    if ((step->rule == SV_STEP_ADD && sweep->loses) || (step->rule == SV_STEP_SUBTRACT && sweep->gains))
        mark_doubt(&update, sweep->surface->bounds, NULL);
    else
        for (size_t i = 0; i < step->doubts->len; i++)
            mark_doubt(&update, g_array_index(step->doubts, SvBounds, i), step->before);
    return update.corrections;
}

static void list_pieces(const Correction *correction, GArray *pieces)
{
    if (correction->earlier)
        list_pieces(correction->earlier, pieces);
    sv_pieces_add(pieces, correction->piece);
}

void sv_corrections_add_pieces(const GPtrArray *corrections, GArray *pieces)
{
    g_autoptr(GArray) lost = sv_pieces_new(), gained = sv_pieces_new();
    for (size_t i = 0; i < corrections->len; i++) {
        const Correction *correction = corrections->pdata[i];
        g_autoptr(GArray) own = sv_pieces_new();
        list_pieces(correction, own);
        sv_pieces_add_inner(correction->sign == GAINED ? gained : lost, own, SV_PIECE_UNITE);
    }
    sv_pieces_add_inner(pieces, lost, SV_PIECE_SUBTRACT);
    sv_pieces_add_inner(pieces, gained, SV_PIECE_UNITE);
}
