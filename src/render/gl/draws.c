#include "render/gl/draws.h"

typedef struct {
    GLuint vertex_count, instance_count, first_vertex, first_instance;
} Command;

SvGlDraws *sv_gl_draws_new(void)
{
    SvGlDraws *draws = g_new0(SvGlDraws, 1);
    draws->commands = g_array_new(FALSE, FALSE, sizeof(Command));
    draws->instances = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    return draws;
}

void sv_gl_draws_free(SvGlDraws *draws)
{
    g_array_unref(draws->commands);
    g_array_unref(draws->instances);
    g_free(draws);
}

static size_t batch_start(const SvGlDraws *draws, int batch)
{
    return batch > 0 ? draws->batch_ends[batch - 1] : 0;
}

/* Draws a run of the pool's triangles for the last instance, as one more of the last command if it can. */
static void add_run(SvGlDraws *draws, int batch, uint32_t first, uint32_t count)
{
    const Command command = {3 * count, 1, 3 * first, draws->instances->len - 1};
    if (draws->commands->len > batch_start(draws, batch)) {
        Command *last = &g_array_index(draws->commands, Command, draws->commands->len - 1);
        if (last->first_vertex == command.first_vertex && last->vertex_count == command.vertex_count &&
            last->first_instance + last->instance_count == command.first_instance) {
            last->instance_count++;
            return;
        }
    }
    g_array_append_val(draws->commands, command);
}

static bool is_selected(const SvGlSighting *sighting, SvGlSelection selection)
{
    return selection == SV_GL_DRAW_ALL || sighting->meets_near ||
           (selection == SV_GL_DRAW_AT_START && sighting->meets_section);
}

static int choose_batch(const SvGlStage *stage, const SvGlSighting *sighting, int batch_count)
{
    const float share = sighting->far * stage->block.depth_map[0] + stage->block.depth_map[1];
    return (int)CLAMP(share * batch_count, 0, batch_count - 1);
}

static void upload(SvGlDraws *draws)
{
    sv_gl_buffer_set(&draws->command_buffer, draws->commands->data, draws->commands->len * sizeof(Command));
    sv_gl_buffer_set(&draws->instance_buffer, draws->instances->data,
                     draws->instances->len * sizeof(uint32_t));
    if (!draws->vertex_array)
        glGenVertexArrays(1, &draws->vertex_array);
    glBindVertexArray(draws->vertex_array);
    glBindBuffer(GL_ARRAY_BUFFER, draws->instance_buffer.name);
    glEnableVertexAttribArray(0);
    glVertexAttribIPointer(0, 1, GL_UNSIGNED_INT, 0, NULL);
    glVertexAttribDivisor(0, 1);
}

void sv_gl_draws_set(SvGlDraws *draws, const SvGlStage *stage, SvGlRect tile, SvGlSelection selection,
                     int batch_count)
{
    const SvScene *scene = stage->pass->scene;
    g_array_set_size(draws->commands, 0);
    g_array_set_size(draws->instances, 0);
    draws->batch_count = batch_count;
    for (int batch = 0; batch < batch_count; batch++) {
        for (size_t i = 0; i < scene->leaf_count; i++) {
            const uint32_t leaf = stage->by_surface[i];
            const SvGlSighting *sighting = &stage->sightings[leaf];
            if (!is_selected(sighting, selection) || choose_batch(stage, sighting, batch_count) != batch ||
                sv_gl_rect_is_empty(sv_gl_rect_intersect(sighting->rect, tile)))
                continue;
            g_array_append_val(draws->instances, leaf);
            add_run(draws, batch, stage->starts[leaf], scene->leaves[leaf].surface->triangle_count);
        }
        draws->batch_ends[batch] = draws->commands->len;
    }
    if (!sv_gl_draws_are_empty(draws))
        upload(draws);
}

static void issue_commands(const SvGlDraws *draws, size_t first, size_t end)
{
    if (first == end)
        return;
    glBindVertexArray(draws->vertex_array);
    glBindBuffer(GL_DRAW_INDIRECT_BUFFER, draws->command_buffer.name);
    glMultiDrawArraysIndirect(GL_TRIANGLES, GSIZE_TO_POINTER(first * sizeof(Command)), (GLsizei)(end - first),
                              0);
}

bool sv_gl_draws_batch_is_empty(const SvGlDraws *draws, int batch)
{
    return batch_start(draws, batch) == draws->batch_ends[batch];
}

void sv_gl_draws_issue_batch(const SvGlDraws *draws, int batch)
{
    issue_commands(draws, batch_start(draws, batch), draws->batch_ends[batch]);
}

void sv_gl_draws_issue(const SvGlDraws *draws)
{
    issue_commands(draws, 0, draws->commands->len);
}
