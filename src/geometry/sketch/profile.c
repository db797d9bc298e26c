#include "geometry/sketch/profile.h"

#include "base/error.h"
#include "geometry/disjoint-sets.h"
#include "geometry/planar/offset.h"
#include "geometry/sketch/loops.h"
#include "geometry/sketch/solve.h"

typedef struct {
    SvRegion *region; /* resolved */
    uint32_t figure;
    SvBounds bounds;
    double area;
    int depth; /* how many pieces lie around it, one within another */
} Piece;

/* Once `error` is set, each step gives nothing. */
typedef struct {
    const SvSketch *sketch;
    SvFineness fineness;
    const SvProgress *progress;
    SvStrands *strands;
    uint32_t *figures; /* disjoint sets of the ends: a figure is all that is joined */
    GArray *pieces;
    GError *error;
} Builder;

#define NO_FIGURE UINT32_MAX
#define SLACK                                                                                                \
    1e-6 /* by which the bounds of a piece may reach past those of one that it touches from within */

static Piece *piece_at(const Builder *builder, guint index)
{
    return &g_array_index(builder->pieces, Piece, index);
}

static void clear_piece(gpointer piece)
{
    sv_region_free(((Piece *)piece)->region);
}

/* Takes over `region`, which may be NULL. */
static void add_piece(const Builder *builder, SvRegion *region, uint32_t figure)
{
    if (region)
        g_array_append_vals(builder->pieces,
                            &(Piece){region, figure, sv_region_bounds(region), sv_region_area(region), 0}, 1);
}

static GPtrArray *new_region_array(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)sv_region_free);
}

static SvRegion *combine(Builder *builder, SvRegionOperation operation, const GPtrArray *regions)
{
    SvRegion *result = NULL;
    if (regions->len == 1)
        result = sv_region_ref(regions->pdata[0]);
    else if (regions->len > 1 && !builder->error)
        result = sv_region_new_boolean(operation, (const SvRegion *const *)regions->pdata, regions->len,
                                       builder->progress, &builder->error);
    return result ? result : sv_region_new();
}

static void add_loops(Builder *builder)
{
    builder->figures = sv_sets_new(builder->strands->end_count + 1);
    for (guint i = 0; i < builder->strands->all->len; i++) {
        const SvStrand *strand = sv_strand(builder->strands, i);
        if (!strand->is_guide)
            sv_sets_unite(builder->figures, strand->ends[0], strand->ends[1]);
    }
    g_autoptr(GArray) enclosures = sv_strands_enclose(builder->strands, builder->progress, &builder->error);
    for (guint i = 0; enclosures && i < enclosures->len; i++) {
        const SvEnclosure *enclosure = &g_array_index(enclosures, SvEnclosure, i);
        add_piece(builder, sv_region_ref(enclosure->region), sv_sets_find(builder->figures, enclosure->end));
    }
}

static SvRegion *new_drawing(const SvSketch *sketch, const SvEntity *drawing)
{
    const SvVec2 at = sv_sketch_place(sketch, drawing, 0);
    const double scale =
        drawing->dimensions[SV_SKETCH_WIDTH] / sv_bounds_size(sv_region_bounds(drawing->outlines)).x;
    SvRegion *region = sv_region_copy(drawing->outlines);
    sv_region_transform(region, &(SvAffine){{{scale, 0, 0, at.x}, {0, scale, 0, at.y}, {0, 0, 1, 0}}});
    region->error = sv_vec3_scale(drawing->outlines->error, scale);
    return region;
}

/* A circle's or a drawing's figure is numbered by the entity, and any other by its first point. */
static uint32_t figure_of(const Builder *builder, const SvEntity *curve)
{
    const bool alone = curve->type == SV_ENTITY_CIRCLE || curve->type == SV_ENTITY_DRAWING;
    return sv_sets_find(builder->figures,
                        sv_sketch_index(builder->sketch, alone ? curve->id : sv_entity_part(curve, 0)));
}

/* What lies within `distance` of the strands of a figure that encloses nothing. */
static SvRegion *new_band(Builder *builder, uint32_t figure, double distance)
{
    const SvOffset offset = {distance, SV_JOIN_ROUND, sv_fineness_sides(builder->fineness, distance)};
    g_autoptr(GPtrArray) strokes = new_region_array();
    for (guint i = 0; i < builder->strands->all->len && distance > 0 && !builder->error; i++) {
        const SvStrand *strand = sv_strand(builder->strands, i);
        if (!strand->is_open || sv_sets_find(builder->figures, strand->ends[0]) != figure)
            continue;
        SvRegion *stroke = sv_region_new_stroke(sv_strand_point(strand, 0, 0), strand->points->len, &offset,
                                                SV_CAP_ROUND, builder->progress, &builder->error);
        if (stroke)
            g_ptr_array_add(strokes, stroke);
    }
    return combine(builder, SV_REGION_UNION, strokes);
}

/* `banded` says for each figure whether an offset surrounds its open strands. */
static SvRegion *new_offset(Builder *builder, const SvEntity *entity, bool *banded)
{
    const uint32_t figure = figure_of(builder, sv_sketch_find(builder->sketch, sv_entity_part(entity, 0)));
    const double distance = entity->dimensions[SV_SKETCH_DISTANCE];
    g_autoptr(GPtrArray) regions = new_region_array();
    for (guint i = 0; i < builder->pieces->len; i++)
        if (piece_at(builder, i)->figure == figure)
            g_ptr_array_add(regions, sv_region_ref(piece_at(builder, i)->region));
    if (regions->len == 0) {
        banded[figure] = banded[figure] || distance != 0;
        return new_band(builder, figure, fabs(distance));
    }
    g_autoptr(SvRegion) inside = combine(builder, SV_REGION_UNION, regions);
    return builder->error ? NULL
                          : sv_region_new_offset(inside, &(SvOffset){distance, SV_JOIN_MITRE, 0},
                                                 builder->progress, &builder->error);
}

static void add_drawings_and_offsets(Builder *builder)
{
    const guint drawn_count = builder->strands->all->len;
    g_autofree bool *banded = g_new0(bool, builder->strands->end_count + 1);
    for (guint i = 0; i < builder->sketch->entities->len && !builder->error; i++) {
        const SvEntity *entity = sv_sketch_entity(builder->sketch, i);
        SvRegion *region = entity->type == SV_ENTITY_DRAWING  ? new_drawing(builder->sketch, entity)
                           : entity->type == SV_ENTITY_OFFSET ? new_offset(builder, entity, banded)
                                                              : NULL;
        if (region)
            sv_strands_add_region(builder->strands, entity->id, region);
        add_piece(builder, region, entity->type == SV_ENTITY_DRAWING ? i : NO_FIGURE);
    }
    for (guint i = 0; i < drawn_count; i++) {
        SvStrand *strand = sv_strand(builder->strands, i);
        if (strand->is_open && (banded[sv_sets_find(builder->figures, strand->ends[0])] ||
                                strand->entity == builder->sketch->axis)) {
            strand->is_open = false;
            strand->is_guide = true;
        }
    }
}

static bool lies_within(Builder *builder, const Piece *inner, const Piece *outer)
{
    const SvBounds room = sv_bounds_grow(outer->bounds, sv_vec3(SLACK, SLACK, 1));
    if (inner->area >= outer->area * (1 - 1e-9) || inner->bounds.min.x < room.min.x ||
        inner->bounds.min.y < room.min.y || inner->bounds.max.x > room.max.x ||
        inner->bounds.max.y > room.max.y)
        return false;
    g_autoptr(SvRegion) rest =
        sv_region_new_boolean(SV_REGION_DIFFERENCE, (const SvRegion *[]){inner->region, outer->region}, 2,
                              builder->progress, &builder->error);
    return rest && sv_region_area(rest) <= 1e-9 * inner->area;
}

static int compare_pieces(gconstpointer first, gconstpointer second)
{
    const double a = ((const Piece *)first)->area, b = ((const Piece *)second)->area;
    return (a < b) - (a > b);
}

/* Returns the greatest depth. */
static int nest_pieces(Builder *builder)
{
    g_array_sort(builder->pieces, compare_pieces);
    int deepest = 0;
    for (guint i = 0; i < builder->pieces->len; i++) {
        Piece *piece = piece_at(builder, i);
        for (guint j = i; j-- > 0 && piece->area > 0 && !builder->error;)
            if (piece_at(builder, j)->depth >= piece->depth &&
                lies_within(builder, piece, piece_at(builder, j)))
                piece->depth = piece_at(builder, j)->depth + 1;
        deepest = MAX(deepest, piece->depth);
    }
    return deepest;
}

static SvRegion *combine_pieces(Builder *builder)
{
    const int deepest = nest_pieces(builder);
    SvRegion *result = NULL;
    for (int depth = 0; depth <= deepest; depth++) {
        g_autoptr(GPtrArray) regions = new_region_array();
        if (result)
            g_ptr_array_add(regions, result);
        for (guint i = 0; i < builder->pieces->len; i++)
            if (piece_at(builder, i)->depth == depth)
                g_ptr_array_add(regions, sv_region_ref(piece_at(builder, i)->region));
        result = combine(builder, depth % 2 ? SV_REGION_DIFFERENCE : SV_REGION_UNION, regions);
    }
    return result;
}

static SvProfile *new_solved(const SvSketch *sketch, SvFineness fineness, GError **error)
{
    g_autoptr(SvProfile) profile = g_new0(SvProfile, 1);
    profile->solved = sv_sketch_copy(sketch);
    profile->is_contradictory = !sv_sketch_solve(profile->solved, NULL, 0);
    profile->strands = sv_strands_new(profile->solved, fineness, error);
    return profile->strands ? g_steal_pointer(&profile) : NULL;
}

SvProfile *sv_profile_new_unfilled(const SvSketch *sketch, SvFineness fineness, GError **error)
{
    SvProfile *profile = new_solved(sketch, fineness, error);
    if (!profile)
        return NULL;
    sv_strands_mark_open(profile->strands);
    for (guint i = 0; i < profile->solved->entities->len; i++) {
        const SvEntity *entity = sv_sketch_entity(profile->solved, i);
        g_autoptr(SvRegion) drawing = entity->outlines ? new_drawing(profile->solved, entity) : NULL;
        if (drawing)
            sv_strands_add_region(profile->strands, entity->id, drawing);
    }
    return profile;
}

SvProfile *sv_profile_new(const SvSketch *sketch, SvFineness fineness, const SvProgress *progress,
                          GError **error)
{
    g_autoptr(SvProfile) profile = new_solved(sketch, fineness, error);
    if (!profile)
        return NULL;
    g_autoptr(GArray) pieces = g_array_new(false, false, sizeof(Piece));
    g_array_set_clear_func(pieces, clear_piece);
    Builder builder = {profile->solved, fineness, progress, profile->strands, .pieces = pieces};
    add_loops(&builder);
    add_drawings_and_offsets(&builder);
    profile->region = combine_pieces(&builder);
    g_free(builder.figures);
    if (builder.error) {
        g_propagate_error(error, builder.error);
        return NULL;
    }
    for (guint i = 0; i < profile->strands->all->len; i++)
        profile->open_count += sv_strand(profile->strands, i)->is_open;
    return g_steal_pointer(&profile);
}

void sv_profile_free(SvProfile *profile)
{
    g_clear_pointer(&profile->region, sv_region_free);
    g_clear_pointer(&profile->strands, sv_strands_free);
    sv_sketch_unref(profile->solved);
    g_free(profile);
}

const char *sv_profile_flaw(const SvProfile *profile)
{
    if (profile->is_contradictory)
        return _("the dimensions of the sketch contradict each other");
    if (profile->strands->unrounded->len > 0)
        return _("a rounding does not fit its corner, which stays sharp");
    return profile->open_count > 0 ? _("an outline is not closed, and is left out") : NULL;
}
