#include "render/gl/lines.h"

#include "render/paint/marks.h"

/* The first four are the planes of a tile after its colour. */
enum {
    DEPTHS,
    NORMALS,
    LEAVES,
    HINTS,
    MARKS,
    COVERAGE
};

enum {
    PRESS_BYTES = 8,
    WIDEST = 256, /* samples */
};

typedef struct {
    float widths[8];
    float ridge[2], valley[2];
    float intersection_cosine, smooth_chord;
    uint32_t quads, traps;
} Block;

/* Returns the widest line. */
static double upload_block(SvGlLines *lines, const SvGlScene *gl_scene)
{
    const SvLines *wanted = &gl_scene->pass->look.lines;
    const SvMarker marker = sv_marker_new(wanted, &gl_scene->pass->camera, 1, false);
    const float ridge = marker.cosines[SV_LINE_RIDGE], valley = marker.cosines[SV_LINE_VALLEY];
    Block block = {.ridge = {ridge, sqrtf(1 - ridge * ridge)},
                   .valley = {valley, sqrtf(1 - valley * valley)},
                   .intersection_cosine = marker.cosines[SV_LINE_INTERSECTION],
                   .smooth_chord = marker.smooth_chord};
    block.quads = sv_gl_scene_uses(gl_scene, SV_TECHNIQUE_WIDENED_BACKS) << SV_LINE_SILHOUETTE |
                  sv_gl_scene_uses(gl_scene, SV_TECHNIQUE_RIDGE_FINS) << SV_LINE_RIDGE |
                  sv_gl_scene_uses(gl_scene, SV_TECHNIQUE_VALLEY_FINS) << SV_LINE_VALLEY;
    block.traps = sv_gl_scene_uses(gl_scene, SV_TECHNIQUE_TRAP);
    lines->has_quads = block.quads != 0;
    double widest = 0;
    for (int kind = 0; kind < SV_LINE_KIND_COUNT; kind++) {
        block.widths[kind] = CLAMP(wanted->widths[kind] * gl_scene->block.settings.scale, 0, WIDEST);
        widest = fmax(widest, block.widths[kind]);
    }
    sv_gl_buffer_set(&lines->block_buffer, &block, sizeof block);
    glBindBufferBase(GL_UNIFORM_BUFFER, SV_GL_BLOCK_LINES, lines->block_buffer.name);
    return widest;
}

static void resize(SvGlLines *lines, int width, int height)
{
    static const struct {
        SvGlUnit unit;
        GLenum format;
    } textures[SV_GL_LINE_TEXTURES] = {
        [DEPTHS] = {SV_GL_UNIT_LINES, GL_R32F},       [NORMALS] = {SV_GL_UNIT_LINES + 1, GL_R32UI},
        [LEAVES] = {SV_GL_UNIT_LINES + 2, GL_R32UI},  [HINTS] = {SV_GL_UNIT_HINTS, GL_R32UI},
        [MARKS] = {SV_GL_UNIT_LINES + 3, GL_RGBA32F}, [COVERAGE] = {SV_GL_UNIT_SCRATCH, GL_R8},
    };
    lines->width = width;
    lines->height = height;
    glDeleteTextures(SV_GL_LINE_TEXTURES, lines->textures);
    for (int i = 0; i < SV_GL_LINE_TEXTURES; i++)
        lines->textures[i] = sv_gl_texture_new(textures[i].unit, textures[i].format, width, height);
    if (!lines->framebuffer)
        glGenFramebuffers(1, &lines->framebuffer);

    /* A pixel has two steps, and each at most one press. */
    sv_gl_buffer_set(&lines->presses, NULL, (size_t)width * height * 2 * PRESS_BYTES);
    sv_gl_buffer_bind_texture(&lines->presses, SV_GL_UNIT_PRESSES, GL_RG32UI);
    sv_gl_buffer_bind_image(&lines->presses, SV_GL_IMAGE_PRESSES, GL_RG32UI);
}

static void draw_into(const SvGlLines *lines, int texture)
{
    glBindFramebuffer(GL_FRAMEBUFFER, lines->framebuffer);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, lines->textures[texture], 0);
    if (texture == NORMALS || texture == LEAVES || texture == HINTS)
        glClearBufferuiv(GL_COLOR, 0, (GLuint[4]){texture == LEAVES ? SV_LEAF_NONE : 0});
    else
        glClearBufferfv(GL_COLOR, 0, (GLfloat[4]){0});
}

bool sv_gl_lines_begin(SvGlLines *lines, const SvGlScene *gl_scene, SvRect frame, GError **error)
{
    const int reach = (int)ceil(upload_block(lines, gl_scene) / 2) + 2;
    const SvRect solid = gl_scene->rect;
    lines->rect = sv_rect_intersect(frame, sv_rect_grow(solid, reach));
    const int width = sv_rect_width(lines->rect), height = sv_rect_height(lines->rect);
    GLint longest;
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &longest);
    if (MAX(width, height) > longest) {
        g_set_error(error, SV_ERROR, SV_ERROR_LIMIT,
                    _("The OpenGL driver draws lines on at most %d pixels a side at once"), longest);
        return false;
    }
    if (width > lines->width || height > lines->height)
        resize(lines, MAX((width + 63) & ~63, lines->width), MAX((height + 63) & ~63, lines->height));
    for (int texture = DEPTHS; texture <= HINTS; texture++)
        draw_into(lines, texture);
    return true;
}

void sv_gl_lines_gather(const SvGlLines *lines, const SvGlTile *tile)
{
    const SvRect rect = tile->report->rect;
    for (int texture = DEPTHS; texture <= HINTS; texture++)
        glCopyImageSubData(tile->targets.planes[1 + texture], GL_TEXTURE_2D, 0, 0, 0, 0,
                           lines->textures[texture], GL_TEXTURE_2D, 0, rect.x0 - lines->rect.x0,
                           rect.y0 - lines->rect.y0, 0, sv_rect_width(rect), sv_rect_height(rect), 1);
}

static void mark_fins(const SvGlLines *lines, SvGlTile *tile)
{
    draw_into(lines, MARKS);
    if (!lines->has_quads)
        return;
    sv_gl_draws_set(tile->line_draws, lines->rect, SV_GL_DRAW_WITH_BACKS, 1);
    sv_gl_programs_use(tile->programs, (SvGlVariant){.program = SV_GL_PROGRAM_FINS});
    sv_gl_draws_issue(tile->line_draws);
}

/* The trap counts the pen's vertices into an indirect command, so nothing is read back in between. */
static void trap_and_ink(SvGlLines *lines, SvGlTile *tile)
{
    sv_gl_buffer_set(&lines->command, (GLuint[4]){0, 1, 0, 0}, 4 * sizeof(GLuint));
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, SV_GL_STORAGE_PEN, lines->command.name);
    draw_into(lines, COVERAGE);
    glBindVertexArray(tile->empty_vertex_array);
    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    sv_gl_programs_use(tile->programs, (SvGlVariant){.program = SV_GL_PROGRAM_TRAP});
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);

    glMemoryBarrier(GL_COMMAND_BARRIER_BIT | GL_TEXTURE_FETCH_BARRIER_BIT);
    sv_gl_programs_use(tile->programs, (SvGlVariant){.program = SV_GL_PROGRAM_PEN});
    glBindBuffer(GL_DRAW_INDIRECT_BUFFER, lines->command.name);
    glDrawArraysIndirect(GL_TRIANGLES, NULL);
}

void sv_gl_lines_draw(SvGlLines *lines, SvGlTile *tile, SvFrame *frame)
{
    const SvRect rect = lines->rect;
    const int width = sv_rect_width(rect), height = sv_rect_height(rect);
    tile->block = (SvGlTileBlock){.origin = {rect.x0, rect.y0}, .size = {width, height}};
    sv_gl_tile_upload_block(tile);
    glViewport(0, 0, width, height);
    sv_gl_clip_to_leaves(false);
    glEnable(GL_BLEND);
    glBlendEquation(GL_MAX);
    mark_fins(lines, tile);
    trap_and_ink(lines, tile);
    glDisable(GL_BLEND);
    sv_gl_clip_to_leaves(true);

    const SvPass *pass = tile->gl_scene->pass;
    uint8_t *first = frame->lines + (size_t)(rect.y0 - pass->y) * frame->width + (rect.x0 - pass->x);
    sv_gl_readback_pixels(tile->readback,
                          (SvGlPixels){GL_RED, GL_UNSIGNED_BYTE, width, height, first, frame->width});
}
