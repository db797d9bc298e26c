#include "render/gl/draws.h"

#include "render/gl/culling.h"

enum {
    /* A driver resets a GPU that spends some seconds on one submission. These take a slow one a tenth of
     * that. */
    TRIANGLES_AT_ONCE = 1 << 20,
    FRAGMENTS_AT_ONCE = 1 << 26,
    CONCAVE_LAYERS = 16, /* how often a leaf that is not convex is reckoned to cover its rectangle */

    /* llvmpipe shades nothing until it is flushed, and sets triangles up on one thread. */
    SOFTWARE_TRIANGLES_AT_ONCE = 1 << 13,

    GRAIN = 32,           /* a run of this many triangles is cheaper to draw than to divide */
    FEW_TRIANGLES = 1024, /* a surface with no more is drawn whole */
};

/* As glMultiDrawElementsIndirect() reads it, and then the fragments that it is reckoned to make. */
typedef struct {
    GLuint index_count, instance_count, first_index, base_vertex, first_instance;
    GLuint fragments;
} Command;

/* An attribute of face.vert. */
typedef struct {
    GLuint slot, first_face;
} Instance;

SvGlDraws *sv_gl_draws_new(const SvGlScene *gl_scene, SvEngineStats *stats)
{
    SvGlDraws *draws = g_new0(SvGlDraws, 1);
    draws->gl_scene = gl_scene;
    draws->stats = stats;
    draws->commands = g_array_new(FALSE, FALSE, sizeof(Command));
    draws->instances = g_array_new(FALSE, FALSE, sizeof(Instance));
    draws->fronts = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)sv_front_free);

    glGenVertexArrays(1, &draws->vertex_array);
    glBindVertexArray(draws->vertex_array);
    glVertexAttribFormat(0, 3, GL_FLOAT, GL_FALSE, 0);
    glVertexAttribIFormat(1, 2, GL_UNSIGNED_INT, 0);
    glVertexBindingDivisor(1, 1);
    glEnableVertexAttribArray(0);
    glEnableVertexAttribArray(1);
    return draws;
}

void sv_gl_draws_free(SvGlDraws *draws)
{
    g_array_unref(draws->commands);
    g_array_unref(draws->instances);
    g_hash_table_unref(draws->fronts);
    g_free(draws);
}

size_t sv_gl_triangles_at_once(const SvGlScene *gl_scene)
{
    return gl_scene->software ? SOFTWARE_TRIANGLES_AT_ONCE : TRIANGLES_AT_ONCE;
}

static size_t count_triangles(const Command *command)
{
    return (size_t)command->index_count / 3 * command->instance_count;
}

static bool fit_at_once(const SvGlDraws *draws, size_t triangles, size_t fragments)
{
    return triangles <= sv_gl_triangles_at_once(draws->gl_scene) && fragments <= FRAGMENTS_AT_ONCE;
}

/* Extends the batch's last command by one more instance, if it can. */
static void add_command(SvGlDraws *draws, SvGlBatch *batch, Command command)
{
    Command *last =
        batch->end > batch->first ? &g_array_index(draws->commands, Command, batch->end - 1) : NULL;
    if (last && last->first_index == command.first_index && last->index_count == command.index_count &&
        fit_at_once(draws, count_triangles(last) + count_triangles(&command),
                    (size_t)last->fragments + command.fragments)) {
        last->instance_count++;
        last->fragments += command.fragments;
    } else {
        g_array_append_val(draws->commands, command);
        batch->end++;
    }
}

static void add_run(SvGlDraws *draws, SvGlBatch *batch, uint32_t slot, SvTriangleRange run, SvRect rect)
{
    const SvGlPlacement placement = draws->gl_scene->slots[slot].placement;
    const SvSurface *surface = sv_gl_scene_leaf(draws->gl_scene, slot)->surface;
    const double fragments_each = (double)sv_rect_width(rect) * sv_rect_height(rect) *
                                  (surface->polytope ? 2 : CONCAVE_LAYERS) / (double)surface->triangle_count;
    const uint32_t at_once = sv_gl_triangles_at_once(draws->gl_scene), end = run.first + run.count;
    for (uint32_t first = run.first; first < end; first += at_once) {
        const uint32_t count = MIN(end - first, at_once);
        add_command(draws, batch,
                    (Command){.index_count = 3 * count,
                              .instance_count = 1,
                              .first_index = 4 * placement.indices + 3 * first,
                              .base_vertex = placement.vertices,
                              .first_instance = draws->instances->len,
                              .fragments = (GLuint)fmin(fragments_each * count, FRAGMENTS_AT_ONCE)});
        g_array_append_vals(draws->instances, &(Instance){slot, placement.faces + SV_GL_FACE_TEXELS * first},
                            1);
    }
}

static SvFront *find_front(SvGlDraws *draws, uint32_t slot)
{
    SvFront *front = g_hash_table_lookup(draws->fronts, GUINT_TO_POINTER(slot));
    if (!front || !sv_gl_scene_uses(draws->gl_scene, SV_TECHNIQUE_RENDER_FRONT)) {
        front = sv_front_new(sv_gl_scene_leaf(draws->gl_scene, slot)->surface, GRAIN);
        g_hash_table_insert(draws->fronts, GUINT_TO_POINTER(slot), front);
    }
    return front;
}

static void add_leaf(SvGlDraws *draws, SvGlBatch *batch, uint32_t slot, SvRect rect, bool with_backs)
{
    const SvGlLeafBounds *bounds = &draws->gl_scene->leaf_bounds[slot];
    batch->rect = batch->end > batch->first ? sv_rect_unite(batch->rect, rect) : rect;
    batch->near = MIN(batch->near, bounds->near);
    batch->far = MAX(batch->far, bounds->far);

    const uint32_t count = sv_gl_scene_leaf(draws->gl_scene, slot)->surface->triangle_count;
    if (!draws->gl_scene->culls || count <= FEW_TRIANGLES) {
        add_run(draws, batch, slot, (SvTriangleRange){0, count}, rect);
        return;
    }
    /* A rectangle that ends where the leaf does would leave the segments along its sides undecided. */
    SvFront *front = find_front(draws, slot);
    const GArray *runs =
        sv_gl_cull_segments(front, draws->gl_scene, slot, bounds->clipped ? rect : draws->tile, with_backs);
    draws->stats->tested_segments += sv_front_count_tests(front);
    draws->stats->culled_triangles += count;
    for (guint i = 0; i < runs->len; i++) {
        const SvTriangleRange run = g_array_index(runs, SvTriangleRange, i);
        add_run(draws, batch, slot, run, rect);
        draws->stats->culled_triangles -= run.count;
    }
}

static bool is_selected(const SvGlScene *gl_scene, uint32_t slot, SvGlSelection selection)
{
    const SvGlLeafBounds *bounds = &gl_scene->leaf_bounds[slot];
    if (selection & SV_GL_DRAW_NO_INTERVALS && sv_gl_scene_is_interval(gl_scene, slot))
        return false;
    if (selection & SV_GL_DRAW_AT_START)
        return bounds->meets_near || bounds->meets_section;
    return bounds->meets_near || !(selection & SV_GL_DRAW_AT_NEAR);
}

static int choose_batch(const SvGlScene *gl_scene, const SvGlLeafBounds *bounds, int count)
{
    const float share = bounds->far * gl_scene->block.depth_map[0] + gl_scene->block.depth_map[1];
    return (int)CLAMP(share * count, 0, count - 1);
}

static void upload(SvGlDraws *draws)
{
    sv_gl_buffer_set(&draws->command_buffer, draws->commands->data, draws->commands->len * sizeof(Command));
    sv_gl_buffer_set(&draws->instance_buffer, draws->instances->data,
                     draws->instances->len * sizeof(Instance));
    glBindVertexArray(draws->vertex_array);
    sv_gl_pool_bind(draws->gl_scene->pool);
    glBindVertexBuffer(1, draws->instance_buffer.name, 0, sizeof(Instance));
}

void sv_gl_draws_set(SvGlDraws *draws, SvRect tile, SvGlSelection selection, int most_batches)
{
    const SvGlScene *gl_scene = draws->gl_scene;
    g_array_set_size(draws->commands, 0);
    g_array_set_size(draws->instances, 0);
    if (draws->generation != gl_scene->generation)
        g_hash_table_remove_all(draws->fronts);
    draws->generation = gl_scene->generation;
    draws->tile = tile;
    draws->batch_count = 0;
    for (int i = 0; i < most_batches; i++) {
        SvGlBatch batch = {draws->commands->len, draws->commands->len, .near = INFINITY, .far = -INFINITY};
        for (uint32_t slot = 0; slot < gl_scene->slot_count; slot++) {
            const SvGlLeafBounds *bounds = &gl_scene->leaf_bounds[slot];
            const SvRect rect = sv_rect_intersect(bounds->rect, tile);
            if (!sv_rect_is_empty(rect) && is_selected(gl_scene, slot, selection) &&
                choose_batch(gl_scene, bounds, most_batches) == i)
                add_leaf(draws, &batch, slot, rect, selection & SV_GL_DRAW_WITH_BACKS);
        }
        if (batch.end > batch.first)
            draws->batches[draws->batch_count++] = batch;
    }
    if (!sv_gl_draws_are_empty(draws))
        upload(draws);
}

static void issue_commands(const SvGlDraws *draws, size_t first, size_t end)
{
    glBindVertexArray(draws->vertex_array);
    glBindBuffer(GL_DRAW_INDIRECT_BUFFER, draws->command_buffer.name);
    while (first < end) {
        size_t next = first, triangles = 0, fragments = 0;
        for (; next < end; next++) {
            const Command *command = &g_array_index(draws->commands, Command, next);
            triangles += count_triangles(command);
            fragments += command->fragments;
            if (next > first && !fit_at_once(draws, triangles, fragments))
                break;
        }
        glMultiDrawElementsIndirect(GL_TRIANGLES, GL_UNSIGNED_INT, GSIZE_TO_POINTER(first * sizeof(Command)),
                                    (GLsizei)(next - first), sizeof(Command));
        if (next < end)
            glFlush();
        first = next;
    }
}

void sv_gl_draws_issue_batch(const SvGlDraws *draws, int batch)
{
    issue_commands(draws, draws->batches[batch].first, draws->batches[batch].end);
}

void sv_gl_draws_issue(const SvGlDraws *draws)
{
    issue_commands(draws, 0, draws->commands->len);
}
