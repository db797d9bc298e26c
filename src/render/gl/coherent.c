/* Coherent layer peeling: Carr, Mech and Miller, "Coherent Layer Peeling for Transparent
 * High-Depth-Complexity Scenes". A round finds how far each pixel's fragments come in order, and peels them
 * all.
 *
 * The paper then blends that run as it is drawn. A walk cannot be blended, and OpenGL does not order a
 * shader's stores, so the run is held in a list for the walk. */
#include "render/gl/tile.h"

static void draw_sorted(SvGlTile *tile, SvGlSwitches switches)
{
    sv_gl_tile_begin_pass(tile, SV_GL_PROGRAM_COHERENT, switches | SV_GL_SORTED_TRIANGLES);
    glBindVertexArray(tile->empty_vertex_array);
    sv_gl_triangle_order_draw(tile->order, sv_gl_triangles_at_once(tile->gl_scene));
    sv_gl_tile_end_pass(tile);
}

/* Section 6: each fragment that is the nearest so far moves the one before it from alpha to red. */
static void find_first(SvGlTile *tile)
{
    sv_gl_targets_bind(&tile->targets, SV_GL_TARGET_FOUND);
    glClearBufferfv(GL_COLOR, 0, (GLfloat[4]){1, 1, 1, 1});
    glClearBufferfi(GL_DEPTH_STENCIL, 0, 1, 0);
    glDepthFunc(GL_LESS);
    glEnable(GL_BLEND);
    glBlendEquation(GL_FUNC_ADD);
    glBlendFuncSeparate(GL_DST_ALPHA, GL_ZERO, GL_ONE, GL_ZERO);
    draw_sorted(tile, SV_GL_FIND_FIRST);
    glDisable(GL_BLEND);
}

/* Passes 3 and 4: the stencil counts the fragments that come in order, and is inverted by the first that does
 * not. Counting on to 255 then skips just those, and the depth test finds the nearest of the rest. A run that
 * reaches the end of the count is broken there. */
static void find_break(SvGlTile *tile)
{
    sv_gl_targets_bind(&tile->targets, SV_GL_TARGET_DEPTH);
    glEnable(GL_STENCIL_TEST);
    glClearBufferfi(GL_DEPTH_STENCIL, 0, 0, 0);
    glDepthFunc(GL_GREATER);
    glStencilFunc(GL_GREATER, 128, 0xff);
    glStencilOp(GL_KEEP, GL_INVERT, GL_INCR);
    draw_sorted(tile, SV_GL_FIND_BREAK);

    glClearBufferfv(GL_DEPTH, 0, (GLfloat[1]){1});
    glDepthFunc(GL_LESS);
    glStencilFunc(GL_EQUAL, 255, 0xff);
    glStencilOp(GL_INCR, GL_KEEP, GL_KEEP);
    draw_sorted(tile, SV_GL_FIND_BREAK);
    glDisable(GL_STENCIL_TEST);
}

void sv_gl_peel_coherently(SvGlTile *tile)
{
    sv_gl_triangle_order_update(tile->order, tile->gl_scene);
    sv_gl_tile_begin_peeling(tile);
    for (int round = 0; round < tile->plan.rounds; round++) {
        sv_gl_tile_begin_round(tile, round, false);
        sv_gl_tile_empty_hold(tile);
        sv_gl_tile_if_remaining(tile, SV_GL_WHOLE_TILE);
        glEnable(GL_DEPTH_TEST);
        find_first(tile);
        find_break(tile);
        glDisable(GL_DEPTH_TEST);
        sv_gl_targets_bind(&tile->targets, SV_GL_TARGET_NONE);
        draw_sorted(tile, SV_GL_PUT);
        sv_gl_tile_end_if(tile);
        sv_gl_tile_walk(tile, SV_GL_PROGRAM_WALK_SORTED, SV_GL_RUNS);
    }
}
