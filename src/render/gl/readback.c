#include "render/gl/readback.h"

/* Rows that lie together in the buffer. */
typedef struct {
    size_t offset, row_size, row_count;
    char *destination;
    size_t stride;
} Copy;

typedef struct {
    GLuint name;
    uint64_t *sum;
} Query;

struct SvGlReadback {
    SvGlBuffer buffer;
    size_t used;
    GArray *copies;
    GArray *queries; /* their names are kept for the next frame */
    guint query_count;
};

SvGlReadback *sv_gl_readback_new(void)
{
    SvGlReadback *readback = g_new0(SvGlReadback, 1);
    readback->copies = g_array_new(FALSE, FALSE, sizeof(Copy));
    readback->queries = g_array_new(FALSE, TRUE, sizeof(Query));
    return readback;
}

void sv_gl_readback_free(SvGlReadback *readback)
{
    g_array_unref(readback->copies);
    g_array_unref(readback->queries);
    g_free(readback);
}

void sv_gl_readback_begin(SvGlReadback *readback, size_t size)
{
    SvGlBuffer *buffer = &readback->buffer;
    if (!buffer->name)
        glGenBuffers(1, &buffer->name);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer->name);
    if (size > buffer->size) {
        buffer->size = size + size / 4;
        glBufferData(GL_PIXEL_PACK_BUFFER, (GLsizeiptr)buffer->size, NULL, GL_STREAM_READ);
    }
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    readback->used = readback->query_count = 0;
    g_array_set_size(readback->copies, 0);
}

/* Returns where in the buffer the rows go. */
static size_t add_copy(SvGlReadback *readback, Copy copy)
{
    copy.offset = readback->used;
    readback->used += copy.row_size * copy.row_count;
    g_array_append_val(readback->copies, copy);
    return copy.offset;
}

void sv_gl_readback_pixels(SvGlReadback *readback, SvGlPixels pixels)
{
    const size_t size = pixels.type == GL_UNSIGNED_BYTE ? 1 : 4;
    const size_t offset = add_copy(readback, (Copy){.row_size = size * pixels.width,
                                                    .row_count = pixels.height,
                                                    .destination = pixels.destination,
                                                    .stride = size * pixels.stride});
    glReadPixels(0, 0, pixels.width, pixels.height, pixels.format, pixels.type, GSIZE_TO_POINTER(offset));
}

void sv_gl_readback_buffer(SvGlReadback *readback, const SvGlBuffer *buffer, void *destination, size_t size)
{
    const size_t offset =
        add_copy(readback, (Copy){.row_size = size, .row_count = 1, .destination = destination});
    glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
    glBindBuffer(GL_COPY_READ_BUFFER, buffer->name);
    glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_PIXEL_PACK_BUFFER, 0, (GLintptr)offset, (GLsizeiptr)size);
}

void sv_gl_readback_query(SvGlReadback *readback, GLenum target, uint64_t *sum)
{
    if (readback->query_count == readback->queries->len)
        g_array_set_size(readback->queries, readback->query_count + 1);
    Query *query = &g_array_index(readback->queries, Query, readback->query_count++);
    if (!query->name)
        glGenQueries(1, &query->name);
    query->sum = sum;
    glBeginQuery(target, query->name);
}

bool sv_gl_readback_finish(SvGlReadback *readback, SvGlContext *context, GError **error)
{
    if (!sv_gl_context_finish(context, error))
        return false;
    const char *bytes =
        glMapBufferRange(GL_PIXEL_PACK_BUFFER, 0, (GLsizeiptr)readback->used, GL_MAP_READ_BIT);
    for (guint i = 0; bytes && i < readback->copies->len; i++) {
        const Copy *copy = &g_array_index(readback->copies, Copy, i);
        for (size_t row = 0; row < copy->row_count; row++)
            memcpy(copy->destination + row * copy->stride, bytes + copy->offset + row * copy->row_size,
                   copy->row_size);
    }
    if (!bytes || !glUnmapBuffer(GL_PIXEL_PACK_BUFFER)) {
        g_set_error_literal(error, SV_ERROR, SV_ERROR_FAILED, _("The OpenGL driver lost the picture"));
        return false;
    }
    for (guint i = 0; i < readback->query_count; i++) {
        const Query *query = &g_array_index(readback->queries, Query, i);
        GLuint64 result = 0;
        glGetQueryObjectui64v(query->name, GL_QUERY_RESULT, &result);
        *query->sum += result;
    }
    return true;
}
