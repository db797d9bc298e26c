#include "model/piece.h"

#include "geometry/deform/winding.h"
#include "shaders/common.h"
#include "shaders/crossing.h"

static void clear_piece(gpointer data)
{
    sv_surface_unref(((SvPiece *)data)->surface);
}

static void add_piece(GArray *pieces, const SvSurface *surface, SvRule rule, SvPieceOperation operation)
{
    if (pieces->len == 0 && operation != SV_PIECE_UNITE)
        return;
    const bool repeat = pieces->len > 0 && g_array_index(pieces, SvPiece, pieces->len - 1).surface == surface;
    const SvPiece piece = {sv_surface_ref(surface), rule, operation, repeat};
    g_array_append_val(pieces, piece);
}

GArray *sv_pieces_new(const SvSurface *surface, SvRule rule)
{
    GArray *pieces = g_array_new(FALSE, FALSE, sizeof(SvPiece));
    g_array_set_clear_func(pieces, clear_piece);
    add_piece(pieces, surface, rule, SV_PIECE_UNITE);
    return pieces;
}

void sv_pieces_add_sweep(GArray *pieces, const SvSweep *sweep, SvStepRule rule)
{
    if (!sweep->surface) {
        if (rule == SV_STEP_INTERSECT)
            g_array_set_size(pieces, 0);
    } else if (rule == SV_STEP_CONFLUENT || rule == SV_STEP_HOMOGENEOUS) {
        if (sweep->gains)
            add_piece(pieces, sweep->surface, SV_RULE_POSITIVE, SV_PIECE_UNITE);
        if (sweep->loses)
            add_piece(pieces, sweep->surface, SV_RULE_NEGATIVE, SV_PIECE_SUBTRACT);
    } else {
        add_piece(pieces, sweep->surface, SV_RULE_NONZERO,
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
        const int winding = sv_surface_winding(piece->surface, point);
        const bool holds = SV_RULE_HOLDS(piece->rule, winding);
        if (piece->operation == SV_PIECE_INTERSECT ? !holds : holds)
            return piece->operation == SV_PIECE_UNITE;
    }
    return false;
}
