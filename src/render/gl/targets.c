#include "render/gl/targets.h"

enum {
    PLANE_COLOUR,
    PLANE_DEPTH,
    PLANE_NORMALS,
    PLANE_LEAVES,
    PLANE_HINTS
};

/* Every plane has four bytes a pixel. */
static char *frame_plane(const SvFrame *frame, int plane)
{
    void *const planes[SV_GL_SAMPLE_PLANES] = {frame->colour, frame->depth, frame->normals, frame->leaves,
                                               frame->hints};
    return planes[plane];
}

GLuint sv_gl_texture_new(SvGlUnit unit, GLenum format, int width, int height)
{
    GLuint texture;
    glGenTextures(1, &texture);
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexStorage2D(GL_TEXTURE_2D, 1, format, width, height);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    return texture;
}

static void resize(SvGlTargets *targets, int width, int height)
{
    glDeleteFramebuffers(SV_GL_TARGET_COUNT, targets->framebuffers);
    glDeleteTextures(SV_GL_SAMPLE_PLANES, targets->planes);
    glDeleteTextures(1, &targets->found);
    glDeleteTextures(1, &targets->found_depth);
    glDeleteTextures(1, &targets->slices);
    *targets = (SvGlTargets){.width = width, .height = height};
    glGenFramebuffers(SV_GL_TARGET_COUNT, targets->framebuffers);
    glBindFramebuffer(GL_FRAMEBUFFER, targets->framebuffers[SV_GL_TARGET_NONE]);
    glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_WIDTH, width);
    glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_HEIGHT, height);
}

void sv_gl_targets_begin(SvGlTargets *targets, SvRect tile, const SvFrame *frame)
{
    const int width = sv_rect_width(tile), height = sv_rect_height(tile);
    if (width > targets->width || height > targets->height)
        resize(targets, MAX((width + 63) & ~63, targets->width), MAX((height + 63) & ~63, targets->height));
    glViewport(0, 0, width, height);

    glBindFramebuffer(GL_FRAMEBUFFER, targets->framebuffers[SV_GL_TARGET_SAMPLES]);
    GLenum written[SV_GL_SAMPLE_PLANES];
    for (int plane = 0; plane < SV_GL_SAMPLE_PLANES; plane++) {
        const bool wanted = frame_plane(frame, plane) || (frame->lines && plane != PLANE_COLOUR);
        written[plane] = wanted ? GL_COLOR_ATTACHMENT0 + plane : GL_NONE;
        if (written[plane] != GL_NONE && !targets->planes[plane]) {
            targets->planes[plane] =
                sv_gl_texture_new(SV_GL_UNIT_SCRATCH, plane == PLANE_DEPTH ? GL_R32F : GL_R32UI,
                                  targets->width, targets->height);
            glFramebufferTexture(GL_FRAMEBUFFER, written[plane], targets->planes[plane], 0);
        }
    }
    glDrawBuffers(SV_GL_SAMPLE_PLANES, written);
    glClearBufferuiv(GL_COLOR, PLANE_COLOUR, (GLuint[4]){0});
    glClearBufferfv(GL_COLOR, PLANE_DEPTH, (GLfloat[4]){0});
    glClearBufferuiv(GL_COLOR, PLANE_NORMALS, (GLuint[4]){0});
    glClearBufferuiv(GL_COLOR, PLANE_LEAVES, (GLuint[4]){SV_LEAF_NONE});
}

static void make_found(SvGlTargets *targets)
{
    targets->found = sv_gl_texture_new(SV_GL_UNIT_FOUND, GL_RGBA32F, targets->width, targets->height);
    targets->found_depth =
        sv_gl_texture_new(SV_GL_UNIT_FOUND_DEPTH, GL_DEPTH32F_STENCIL8, targets->width, targets->height);
    glBindFramebuffer(GL_FRAMEBUFFER, targets->framebuffers[SV_GL_TARGET_FOUND]);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, targets->found, 0);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, targets->found_depth, 0);
    glBindFramebuffer(GL_FRAMEBUFFER, targets->framebuffers[SV_GL_TARGET_DEPTH]);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, targets->found_depth, 0);
    glDrawBuffer(GL_NONE);
}

void sv_gl_targets_bind(SvGlTargets *targets, SvGlTarget target)
{
    if ((target == SV_GL_TARGET_FOUND || target == SV_GL_TARGET_DEPTH) && !targets->found)
        make_found(targets);
    glBindFramebuffer(GL_FRAMEBUFFER, targets->framebuffers[target]);
    if (target == SV_GL_TARGET_SLICES && !targets->slices) {
        targets->slices = sv_gl_texture_new(SV_GL_UNIT_SLICES, GL_RGBA32F, targets->width, targets->height);
        glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, targets->slices, 0);
    }
}

void sv_gl_targets_read(SvGlTargets *targets, SvGlReadback *readback, SvRect tile, SvFrame *frame, int x,
                        int y)
{
    sv_gl_targets_bind(targets, SV_GL_TARGET_SAMPLES);
    const size_t first = (size_t)(tile.y0 - y) * frame->width + (tile.x0 - x);
    for (int plane = 0; plane < SV_GL_SAMPLE_PLANES; plane++) {
        if (!frame_plane(frame, plane))
            continue;
        glReadBuffer(GL_COLOR_ATTACHMENT0 + plane);
        sv_gl_readback_pixels(readback,
                              (SvGlPixels){.format = plane == PLANE_DEPTH ? GL_RED : GL_RED_INTEGER,
                                           .type = plane == PLANE_DEPTH ? GL_FLOAT : GL_UNSIGNED_INT,
                                           .width = sv_rect_width(tile),
                                           .height = sv_rect_height(tile),
                                           .destination = frame_plane(frame, plane) + 4 * first,
                                           .stride = frame->width});
    }
}
