#include "scene/pieces.h"

static void clear_piece(gpointer data)
{
    sv_surface_unref(((SvPiece *)data)->surface);
}

GArray *sv_leaf_pieces(const SvNode *leaf, const SvPieceParams *params)
{
    GArray *pieces = g_array_new(FALSE, FALSE, sizeof(SvPiece));
    g_array_set_clear_func(pieces, clear_piece);
    const SvPiece base = {.surface = sv_mesh_get_surface(leaf->mesh), .rule = params->rule};
    g_array_append_val(pieces, base);
    return pieces;
}
