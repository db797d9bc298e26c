/* All that a frame reads back from the driver. It is gathered in one buffer while the frame is drawn, so the
 * GPU never waits for the processor, and the processor waits once. */
#pragma once

#include "render/gl/buffer.h"

typedef struct SvGlReadback SvGlReadback;

SvGlReadback *sv_gl_readback_new(void);
void sv_gl_readback_free(SvGlReadback *readback);

/* Starts a frame that will read at most `size` bytes. Every destination must last until it is finished. */
void sv_gl_readback_begin(SvGlReadback *readback, size_t size);

/* Pixels of one byte or of four, as glReadPixels() takes them, and where they are to go. */
typedef struct {
    GLenum format, type;
    int width, height;
    void *destination;
    int stride; /* in pixels */
} SvGlPixels;

/* From the origin of the framebuffer that is bound for reading. */
void sv_gl_readback_pixels(SvGlReadback *readback, SvGlPixels pixels);
void sv_gl_readback_buffer(SvGlReadback *readback, const SvGlBuffer *buffer, void *destination, size_t size);

/* Begins a query, for the caller to end. Its result will be added to `sum`. */
void sv_gl_readback_query(SvGlReadback *readback, GLenum target, uint64_t *sum);

/* Waits for the frame, and writes the destinations. */
bool sv_gl_readback_finish(SvGlReadback *readback, SvGlContext *context, GError **error);
