#include "render/gl/draws.h"

#include "render/gl/culling.h"

enum {
    /* After this many vertices the GPU is told to start, so that it shades while the driver sets up more. */
    FLUSH_VERTICES = 3 << 13,
    GRAIN = 256, /* a run of this many triangles is cheaper to draw than to divide */
};

typedef struct {
    GLuint vertex_count, instance_count, first_vertex, first_instance;
} Command;

SvGlDraws *sv_gl_draws_new(void)
{
    SvGlDraws *draws = g_new0(SvGlDraws, 1);
    draws->commands = g_array_new(FALSE, FALSE, sizeof(Command));
    draws->fronts = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)sv_front_free);
    return draws;
}

void sv_gl_draws_free(SvGlDraws *draws)
{
    g_array_unref(draws->commands);
    g_hash_table_unref(draws->fronts);
    g_free(draws);
}

static size_t batch_start(const SvGlDraws *draws, int batch)
{
    return batch > 0 ? draws->batch_ends[batch - 1] : 0;
}

/* Extends the last command, by one more instance, if it can. */
static void add_command(SvGlDraws *draws, int batch, Command command)
{
    if (draws->commands->len > batch_start(draws, batch)) {
        Command *last = &g_array_index(draws->commands, Command, draws->commands->len - 1);
        const bool same_run =
            last->first_vertex == command.first_vertex && last->vertex_count == command.vertex_count;
        const bool has_room =
            last->vertex_count * last->instance_count + command.vertex_count <= FLUSH_VERTICES;
        if (has_room && same_run && last->first_instance + last->instance_count == command.first_instance) {
            last->instance_count++;
            return;
        }
    }
    g_array_append_val(draws->commands, command);
}

static void add_run(SvGlDraws *draws, int batch, uint32_t slot, uint32_t first, uint32_t count)
{
    for (uint32_t done = 0; done < 3 * count; done += FLUSH_VERTICES)
        add_command(draws, batch,
                    (Command){MIN(3 * count - done, FLUSH_VERTICES), 1, 3 * first + done, slot});
}

static void add_leaf(SvGlDraws *draws, int batch, const SvGlScene *gl_scene, uint32_t slot, SvRect rect)
{
    const SvSurface *surface = sv_gl_scene_leaf(gl_scene, slot)->surface;
    const uint32_t start = gl_scene->slots[slot].start;
    if (!gl_scene->culls || surface->triangle_count <= 4 * GRAIN) {
        add_run(draws, batch, slot, start, surface->triangle_count);
        return;
    }
    SvFront *front = g_hash_table_lookup(draws->fronts, GUINT_TO_POINTER(slot));
    if (!front) {
        front = sv_front_new(surface, GRAIN);
        g_hash_table_insert(draws->fronts, GUINT_TO_POINTER(slot), front);
    }
    const GArray *runs = sv_gl_cull_segments(front, gl_scene, slot, rect);
    for (guint i = 0; i < runs->len; i++) {
        const SvTriangleRange run = g_array_index(runs, SvTriangleRange, i);
        add_run(draws, batch, slot, start + run.first, run.count);
    }
}

static bool is_selected(const SvGlLeafBounds *bounds, SvGlSelection selection)
{
    return selection == SV_GL_DRAW_ALL || bounds->meets_near ||
           (selection == SV_GL_DRAW_AT_START && bounds->meets_section);
}

static int choose_batch(const SvGlScene *gl_scene, const SvGlLeafBounds *bounds, int batch_count)
{
    const float share = bounds->far * gl_scene->block.depth_map[0] + gl_scene->block.depth_map[1];
    return (int)CLAMP(share * batch_count, 0, batch_count - 1);
}

void sv_gl_draws_set(SvGlDraws *draws, const SvGlScene *gl_scene, SvRect tile, SvGlSelection selection,
                     int batch_count)
{
    g_array_set_size(draws->commands, 0);
    if (draws->generation != gl_scene->generation)
        g_hash_table_remove_all(draws->fronts);
    draws->generation = gl_scene->generation;
    draws->batch_count = batch_count;
    draws->vertex_array = gl_scene->vertex_array;
    for (int batch = 0; batch < batch_count; batch++) {
        for (uint32_t slot = 0; slot < gl_scene->slot_count; slot++) {
            const SvGlLeafBounds *bounds = &gl_scene->leaf_bounds[slot];
            const SvRect rect = sv_rect_intersect(bounds->rect, tile);
            if (!sv_rect_is_empty(rect) && is_selected(bounds, selection) &&
                choose_batch(gl_scene, bounds, batch_count) == batch)
                add_leaf(draws, batch, gl_scene, slot, bounds->clipped ? rect : tile);
        }
        draws->batch_ends[batch] = draws->commands->len;
    }
    if (!sv_gl_draws_are_empty(draws))
        sv_gl_buffer_set(&draws->command_buffer, draws->commands->data,
                         draws->commands->len * sizeof(Command));
}

static void issue_commands(const SvGlDraws *draws, size_t first, size_t end)
{
    if (first == end)
        return;
    glBindVertexArray(draws->vertex_array);
    glBindBuffer(GL_DRAW_INDIRECT_BUFFER, draws->command_buffer.name);
    size_t vertices = 0;
    for (size_t next = first; next < end;) {
        const Command *command = &g_array_index(draws->commands, Command, next++);
        vertices += (size_t)command->vertex_count * command->instance_count;
        if (vertices < FLUSH_VERTICES && next < end)
            continue;
        glMultiDrawArraysIndirect(GL_TRIANGLES, GSIZE_TO_POINTER(first * sizeof(Command)),
                                  (GLsizei)(next - first), 0);
        if (next < end)
            glFlush();
        first = next;
        vertices = 0;
    }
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
