/* Peeling from the front or from both ends: Vasilakis and Fudos, "Depth-fighting Aware Methods for
 * Multi-fragment Rendering". A round holds the layers that the last one found, finds the next, and walks. */
#include "render/gl/tile.h"

/* Section 3.3: a batch that had no fragment left to peel in the last round has none now, and the GPU skips it
 * without asking us. A skipped batch passes no samples, so it stays skipped. */
static void draw_unpeeled(SvGlTile *tile, SvGlSwitches switches)
{
    const uint32_t round = tile->block.round;
    const bool culling = tile->gl_scene->culls;
    sv_gl_tile_use(tile, SV_GL_PROGRAM_PEEL, switches);
    for (int batch = 0; batch < tile->draws->batch_count; batch++) {
        if (sv_gl_draws_batch_is_empty(tile->draws, batch))
            continue;
        if (culling && round > 0)
            glBeginConditionalRender(tile->queries[(round - 1) % 2][batch], GL_QUERY_WAIT);
        if (culling && switches & SV_GL_SEEK)
            glBeginQuery(GL_SAMPLES_PASSED, tile->queries[round % 2][batch]);
        sv_gl_draws_issue_batch(tile->draws, batch);
        if (culling && switches & SV_GL_SEEK)
            glEndQuery(GL_SAMPLES_PASSED);
        if (culling && round > 0)
            glEndConditionalRender();
    }
    tile->stats.geometry_passes++;
}

static void draw_round(SvGlTile *tile)
{
    const SvGlMethod *method = tile->plan.method;
    sv_gl_tile_empty_hold(tile);
    sv_gl_targets_bind(&tile->targets, SV_GL_TARGET_NONE);
    if (tile->block.round > 0 && method->hold == SV_GL_HOLD_PAIR)
        draw_unpeeled(tile, SV_GL_COUNT);
    if (tile->block.round > 0 && method->seeks_apart)
        draw_unpeeled(tile, SV_GL_PUT);

    sv_gl_targets_bind(&tile->targets, SV_GL_TARGET_FOUND);
    glClearBufferfv(GL_COLOR, 0, (GLfloat[4]){SV_FAR, SV_FAR});
    glEnable(GL_BLEND);
    glBlendEquation(GL_MIN);
    draw_unpeeled(tile, method->seeks_apart ? SV_GL_SEEK : SV_GL_SEEK | SV_GL_PUT);
    glDisable(GL_BLEND);
}

void sv_gl_peel(SvGlTile *tile)
{
    sv_gl_draws_set(tile->draws, tile->gl_scene, tile->rect, SV_GL_DRAW_ALL,
                    tile->gl_scene->culls ? SV_GL_MOST_BATCHES : 1);
    sv_gl_tile_begin_peeling(tile);
    for (;;) {
        draw_round(tile);
        if (!sv_gl_tile_walk(tile, SV_GL_PROGRAM_WALK_LAYERS, 0))
            return;
        sv_gl_tile_begin_round(tile, ++tile->stats.iterations);
    }
}
