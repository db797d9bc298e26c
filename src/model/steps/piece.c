#include "model/steps/piece.h"

#include "geometry/overlap/winding.h"
#include "shaders/common.h"
#include "shaders/crossing.h"

void sv_piece_clear(SvPiece *piece)
{
    g_clear_pointer(&piece->surface, sv_surface_unref);
    g_clear_pointer(&piece->inner, g_array_unref);
}

GArray *sv_pieces_new(void)
{
    GArray *pieces = g_array_new(FALSE, FALSE, sizeof(SvPiece));
    g_array_set_clear_func(pieces, (GDestroyNotify)sv_piece_clear);
    return pieces;
}

void sv_pieces_add(GArray *pieces, SvPiece piece)
{
    if (pieces->len == 0 && piece.operation != SV_PIECE_UNITE)
        return;
    if (piece.surface)
        sv_surface_ref(piece.surface);
    else
        g_array_ref(piece.inner);
    g_array_append_val(pieces, piece);
}

void sv_pieces_add_surface(GArray *pieces, const SvSurface *surface, SvRule rule, SvPieceOperation operation)
{
    const bool repeat = pieces->len > 0 && g_array_index(pieces, SvPiece, pieces->len - 1).surface == surface;
    sv_pieces_add(pieces, (SvPiece){(SvSurface *)surface, rule, operation, repeat, NULL});
}

void sv_pieces_add_inner(GArray *pieces, GArray *inner, SvPieceOperation operation)
{
    if (inner->len > 0)
        sv_pieces_add(pieces, (SvPiece){.operation = operation, .inner = inner});
    else if (operation == SV_PIECE_INTERSECT)
        g_array_set_size(pieces, 0);
}

void sv_pieces_add_sweep(GArray *pieces, const SvSweep *sweep, SvStepRule rule)
{
    if (!sweep->surface) {
        if (rule == SV_STEP_INTERSECT)
            g_array_set_size(pieces, 0);
    } else if (rule == SV_STEP_CONFLUENT || rule == SV_STEP_HOMOGENEOUS) {
        if (sweep->gains)
            sv_pieces_add_surface(pieces, sweep->surface, SV_RULE_POSITIVE, SV_PIECE_UNITE);
        if (sweep->loses)
            sv_pieces_add_surface(pieces, sweep->surface, SV_RULE_NEGATIVE, SV_PIECE_SUBTRACT);
    } else {
        sv_pieces_add_surface(pieces, sweep->surface, SV_RULE_NONZERO,
                              rule == SV_STEP_ADD        ? SV_PIECE_UNITE
                              : rule == SV_STEP_SUBTRACT ? SV_PIECE_SUBTRACT
                                                         : SV_PIECE_INTERSECT);
    }
}

/* Goes back from the last piece, to the first one that settles the matter. */
bool sv_pieces_contain(const GArray *pieces, SvVec3 point)
{
    for (size_t i = pieces->len; i-- > 0;) {
        const SvPiece *piece = &g_array_index(pieces, SvPiece, i);
        const int winding = piece->surface ? sv_surface_winding(piece->surface, point) : 0;
        const bool holds =
            piece->inner ? sv_pieces_contain(piece->inner, point) : SV_RULE_HOLDS(piece->rule, winding);
        if (piece->operation == SV_PIECE_INTERSECT ? !holds : holds)
            return piece->operation == SV_PIECE_UNITE;
    }
    return false;
}
