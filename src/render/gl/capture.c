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
    sv_gl_tile_begin_pass(tile, SV_GL_PROGRAM_CAPTURE, switches);
    if (switches & SV_GL_COUNT) {
        sv_gl_draws_issue(tile->draws);
    } else {
        sv_gl_readback_query(tile->readback, GL_SAMPLES_PASSED, &tile->stats->fragments);
        sv_gl_draws_issue(tile->draws);
        glEndQuery(GL_SAMPLES_PASSED);
    }
    if (!sv_gl_draws_are_empty(tile->starting_draws)) {
        set_counting_at_near(tile, true);
        sv_gl_draws_issue(tile->starting_draws);
        set_counting_at_near(tile, false);
    }
    sv_gl_tile_end_pass(tile);
}

void sv_gl_capture_crossings(SvGlTile *tile, SvGlSelection selection)
{
    sv_gl_draws_set(tile->draws, tile->report->rect, selection, 1);
    sv_gl_draws_set(tile->starting_draws, tile->report->rect, selection | SV_GL_DRAW_AT_NEAR, 1);
    sv_gl_tile_empty_hold(tile);
    sv_gl_targets_bind(&tile->targets, SV_GL_TARGET_NONE);
    if (tile->plan.method->hold == SV_GL_HOLD_SPANS) {
        draw_crossings(tile, SV_GL_COUNT);
        sv_gl_tile_use(tile, SV_GL_PROGRAM_SPANS, 0);
        sv_gl_tile_cover(tile);
    }
    draw_crossings(tile, 0);
}

void sv_gl_capture(SvGlTile *tile)
{
    sv_gl_capture_crossings(tile, 0);
    for (int round = 0; round < tile->plan.rounds; round++) {
        sv_gl_tile_begin_round(tile, round, false);
        sv_gl_tile_walk(tile, SV_GL_PROGRAM_WALK_SORTED, 0);
    }
}
