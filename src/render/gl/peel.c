/* Peeling from the front or from both ends: Vasilakis and Fudos, "Depth-fighting Aware Methods for
 * Multi-fragment Rendering". A round holds the layers that the last one found, finds the next, and walks. */
#include "render/gl/tile.h"

static bool culls_geometry(const SvGlTile *tile)
{
    return tile->gl_scene->culls && sv_gl_scene_uses(tile->gl_scene, SV_TECHNIQUE_GEOMETRY_CULLING);
}

/* Section 3.3: the GPU skips a batch whose bounding box is wholly peeled, without asking us. */
static void draw_unpeeled(SvGlTile *tile, SvGlSwitches switches)
{
    sv_gl_tile_begin_pass(tile, SV_GL_PROGRAM_PEEL, switches);
    for (int batch = 0; batch < tile->draws->batch_count; batch++) {
        sv_gl_tile_if_remaining(tile, culls_geometry(tile) ? batch : SV_GL_WHOLE_TILE);
        sv_gl_draws_issue_batch(tile->draws, batch);
        sv_gl_tile_end_if(tile);
    }
    sv_gl_tile_end_pass(tile);
}

/* Section 3.1.1, F2B-3P: with the layer's end in the depth buffer, the fragments behind it are rejected
 * before they are shaded. */
static void hold_with_early_depth(SvGlTile *tile)
{
    sv_gl_targets_bind(&tile->targets, SV_GL_TARGET_DEPTH);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
    sv_gl_tile_use(tile, SV_GL_PROGRAM_REMAINING, SV_GL_EARLY_DEPTH);
    sv_gl_tile_if_remaining(tile, SV_GL_WHOLE_TILE);
    sv_gl_tile_cover(tile);
    sv_gl_tile_end_if(tile);

    glDepthFunc(sv_gl_scene_uses(tile->gl_scene, SV_TECHNIQUE_EARLY_DEPTH) ? GL_LEQUAL : GL_ALWAYS);
    glDepthMask(GL_FALSE);
    if (tile->counts_work)
        sv_gl_readback_query(tile->readback, GL_SAMPLES_PASSED, &tile->stats->shaded_fragments);
    draw_unpeeled(tile, SV_GL_COUNT | SV_GL_EARLY_DEPTH);
    draw_unpeeled(tile, SV_GL_PUT | SV_GL_EARLY_DEPTH);
    if (tile->counts_work)
        glEndQuery(GL_SAMPLES_PASSED);
    glDepthMask(GL_TRUE);
    glDisable(GL_DEPTH_TEST);
}

static void draw_round(SvGlTile *tile)
{
    const SvGlMethod *method = tile->plan.method;
    sv_gl_tile_empty_hold(tile);
    if (tile->block.round > 0 && method->seeks_apart)
        hold_with_early_depth(tile);
    else if (tile->block.round > 0 && method->hold == SV_GL_HOLD_PAIR)
        draw_unpeeled(tile, SV_GL_COUNT);

    sv_gl_targets_bind(&tile->targets, SV_GL_TARGET_FOUND);
    sv_gl_tile_if_remaining(tile, SV_GL_WHOLE_TILE);
    glClearBufferfv(GL_COLOR, 0, (GLfloat[4]){SV_FAR, SV_FAR});
    sv_gl_tile_end_if(tile);
    glEnable(GL_BLEND);
    glBlendEquation(GL_MIN);
    draw_unpeeled(tile, method->seeks_apart ? SV_GL_SEEK : SV_GL_SEEK | SV_GL_PUT);
    glDisable(GL_BLEND);
}

void sv_gl_peel(SvGlTile *tile)
{
    sv_gl_draws_set(tile->draws, tile->report->rect, 0, culls_geometry(tile) ? SV_GL_MOST_BATCHES : 1);
    sv_gl_tile_begin_peeling(tile);
    for (int round = 0; round < tile->plan.rounds; round++) {
        sv_gl_tile_begin_round(tile, round, culls_geometry(tile));
        draw_round(tile);
        sv_gl_tile_walk(tile, SV_GL_PROGRAM_WALK_LAYERS, 0);
    }
}
