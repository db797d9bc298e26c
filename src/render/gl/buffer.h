/* A buffer that grows, and that shaders can also read as a texture. It lasts as long as its context. */
#pragma once

#include "render/gl/blocks.h"
#include "render/gl/context.h"

typedef struct {
    GLuint name, texture;
    size_t size;
} SvGlBuffer;

/* Gives it exactly `size` bytes, copied from `data` unless that is NULL. */
void sv_gl_buffer_set(SvGlBuffer *buffer, const void *data, size_t size);

/* Zeroes the first `size` bytes, a multiple of 4. */
void sv_gl_buffer_clear(const SvGlBuffer *buffer, size_t size);

void sv_gl_buffer_bind_texture(SvGlBuffer *buffer, SvGlUnit unit, GLenum format);

/* After it has been bound as a texture. */
void sv_gl_buffer_bind_image(const SvGlBuffer *buffer, GLuint unit, GLenum format);
