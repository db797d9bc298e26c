/* The methods that capture every crossing of a tile at once, and then walk them. */
#include "render/gl/tile.h"

static void set_counting_at_near(SvGlTile *tile, bool counting_at_near)
{
    tile->block.counting_at_near = counting_at_near;
    sv_gl_tile_upload_block(tile);
}

/* The leaves that the near plane may cut are drawn a second time, to count their winding numbers there. */
static void draw_crossings(SvGlTile *tile, SvGlSwitches switches)
{
    sv_gl_tile_use(tile, SV_GL_PROGRAM_CAPTURE, switches);
    glBeginQuery(GL_SAMPLES_PASSED, tile->queries[0][0]);
    sv_gl_draws_issue(tile->draws);
    glEndQuery(GL_SAMPLES_PASSED);
    if (!sv_gl_draws_are_empty(tile->starting_draws)) {
        set_counting_at_near(tile, true);
        sv_gl_draws_issue(tile->starting_draws);
        set_counting_at_near(tile, false);
    }
    tile->stats.geometry_passes++;
}

void sv_gl_capture(SvGlTile *tile)
{
    sv_gl_draws_set(tile->draws, tile->gl_scene, tile->rect, SV_GL_DRAW_ALL, 1);
    sv_gl_draws_set(tile->starting_draws, tile->gl_scene, tile->rect, SV_GL_DRAW_AT_NEAR, 1);
    sv_gl_tile_begin_round(tile, 0);
    sv_gl_tile_empty_hold(tile);
    sv_gl_targets_bind(&tile->targets, SV_GL_TARGET_NONE);
    if (tile->plan.method->hold == SV_GL_HOLD_SPANS) {
        draw_crossings(tile, SV_GL_COUNT);
        sv_gl_tile_use(tile, SV_GL_PROGRAM_SPANS, 0);
        sv_gl_tile_cover(tile);
    }
    draw_crossings(tile, 0);

    for (uint32_t round = 1; sv_gl_tile_walk(tile, SV_GL_PROGRAM_WALK_SORTED, 0); round++)
        sv_gl_tile_begin_round(tile, round);
    GLuint fragments = 0;
    glGetQueryObjectuiv(tile->queries[0][0], GL_QUERY_RESULT, &fragments);
    tile->stats.fragments = fragments;
    tile->stats.iterations = 1;
}
