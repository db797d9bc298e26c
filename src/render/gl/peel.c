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
    if (tile->block.round > 0 && method->extra == SV_GL_SEEKS_APART)
        hold_with_early_depth(tile);
    else if (tile->block.round > 0 && method->hold == SV_GL_HOLD_PAIR)
        draw_unpeeled(tile, SV_GL_COUNT);

    sv_gl_targets_bind(&tile->targets, SV_GL_TARGET_FOUND);
    sv_gl_tile_if_remaining(tile, SV_GL_WHOLE_TILE);
    glClearBufferfv(GL_COLOR, 0, (GLfloat[4]){SV_FAR, SV_FAR});
    sv_gl_tile_end_if(tile);
    glEnable(GL_BLEND);
    glBlendEquation(GL_MIN);
    draw_unpeeled(tile, method->extra == SV_GL_SEEKS_APART ? SV_GL_SEEK : SV_GL_SEEK | SV_GL_PUT);
    glDisable(GL_BLEND);
}

static void place_slices(const SvGlScene *gl_scene)
{
    const SvWalkSettings *settings = &gl_scene->block.settings;
    const SvCamera *camera = &gl_scene->pass->camera;
    const SvAffine to_camera = sv_camera_transform(camera);

    /* The quads' own edges stay well clear of the solid. */
    const SvBounds bounds = gl_scene->pass->scene->bounds;
    const SvVec3 size = sv_bounds_size(bounds);
    const double margin = 0.01 * sv_bounds_diagonal(bounds) + camera->pixel_size,
                 step = size.z / settings->slice_count;
    const vec3s corner = sv_vec3_to_floats(
        sv_affine_point(&to_camera, sv_vec3_add(bounds.min, sv_vec3(-margin, -margin, step / 2))));
    glUniform3fv(0, 1, corner.raw);
    glUniform3f(1, (float)(size.x + 2 * margin), (float)(size.y + 2 * margin), (float)step);

    const double eye_depth = camera->convergence > 0 ? -camera->distance : -SV_FAR;
    const double eye_height = settings->slices.t * eye_depth - settings->slices.offset;
    glUniform1i(2, (GLint)CLAMP(ceil(eye_height), 0, settings->slice_count));
}

/* Hybrid layer peeling: see shaders/slices.frag. Each slice is blended under those before it. */
static void blend_slices(SvGlTile *tile)
{
    sv_gl_targets_bind(&tile->targets, SV_GL_TARGET_SLICES);
    sv_gl_tile_use(tile, SV_GL_PROGRAM_SLICES, 0);
    place_slices(tile->gl_scene);
    glBindVertexArray(tile->empty_vertex_array);
    sv_gl_clip_to_leaves(false);
    glEnable(GL_BLEND);
    glBlendEquation(GL_FUNC_ADD);
    glBlendFunc(GL_ONE_MINUS_DST_ALPHA, GL_ONE);
    sv_gl_tile_if_remaining(tile, SV_GL_WHOLE_TILE);
    glClearBufferfv(GL_COLOR, 0, (GLfloat[4]){0});
    if (tile->block.round > 0)
        glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, tile->gl_scene->block.settings.slice_count);
    sv_gl_tile_end_if(tile);
    glDisable(GL_BLEND);
    sv_gl_clip_to_leaves(true);
}

void sv_gl_peel(SvGlTile *tile)
{
    sv_gl_draws_set(tile->draws, tile->report->rect, 0, culls_geometry(tile) ? SV_GL_MOST_BATCHES : 1);
    sv_gl_tile_begin_peeling(tile);
    const bool has_slices = tile->plan.method->extra == SV_GL_HYBRID &&
                            tile->gl_scene->block.settings.mode == SV_MODE_SLICES &&
                            sv_gl_scene_uses(tile->gl_scene, SV_TECHNIQUE_HYBRID_PEELING);
    for (int round = 0; round < tile->plan.rounds; round++) {
        sv_gl_tile_begin_round(tile, round, culls_geometry(tile));
        draw_round(tile);
        if (has_slices)
            blend_slices(tile);
        sv_gl_tile_walk(tile, SV_GL_PROGRAM_WALK_LAYERS, has_slices ? SV_GL_SLICES : 0);
    }
}
