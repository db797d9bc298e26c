#include "render/gl/buffer.h"

void sv_gl_buffer_set(SvGlBuffer *buffer, const void *data, size_t size)
{
    if (!buffer->name)
        glGenBuffers(1, &buffer->name);
    glBindBuffer(GL_COPY_WRITE_BUFFER, buffer->name);
    glBufferData(GL_COPY_WRITE_BUFFER, (GLsizeiptr)size, data, data ? GL_STREAM_DRAW : GL_DYNAMIC_COPY);
    buffer->size = size;
}

void sv_gl_buffer_clear(const SvGlBuffer *buffer, size_t size)
{
    if (size == 0)
        return;
    glBindBuffer(GL_COPY_WRITE_BUFFER, buffer->name);
    glClearBufferSubData(GL_COPY_WRITE_BUFFER, GL_R32UI, 0, (GLsizeiptr)size, GL_RED_INTEGER, GL_UNSIGNED_INT,
                         NULL);
}

void sv_gl_buffer_bind_texture(SvGlBuffer *buffer, SvGlUnit unit, GLenum format)
{
    if (!buffer->texture)
        glGenTextures(1, &buffer->texture);
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(GL_TEXTURE_BUFFER, buffer->texture);
    glTexBuffer(GL_TEXTURE_BUFFER, format, buffer->name);
}

void sv_gl_buffer_bind_image(const SvGlBuffer *buffer, GLuint unit, GLenum format)
{
    glBindImageTexture(unit, buffer->texture, 0, GL_FALSE, 0, GL_READ_WRITE, format);
}
