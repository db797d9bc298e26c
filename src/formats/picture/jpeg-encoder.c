#include "formats/picture/image-encoder.h"

#include <glib.h>
#include <jpeglib.h>
#include <setjmp.h>

enum {
    QUALITY = 93
};

typedef struct {
    SvImageEncoder base;
    struct jpeg_compress_struct jpeg;
    struct jpeg_error_mgr errors;
    jmp_buf escape;
} JpegEncoder;

G_STATIC_ASSERT(sizeof((SvImageEncoder *)NULL)->message >= JMSG_LENGTH_MAX);

static void fail(j_common_ptr jpeg)
{
    JpegEncoder *self = jpeg->client_data;
    jpeg->err->format_message(jpeg, self->base.message);
    longjmp(self->escape, 1);
}

static bool start(SvImageEncoder *encoder, FILE *stream, int width, int height, bool alpha G_GNUC_UNUSED)
{
    JpegEncoder *self = (JpegEncoder *)encoder;
    if (setjmp(self->escape))
        return false;
    jpeg_create_compress(&self->jpeg);
    jpeg_stdio_dest(&self->jpeg, stream);
    self->jpeg.image_width = width;
    self->jpeg.image_height = height;
    self->jpeg.input_components = 3;
    self->jpeg.in_color_space = JCS_RGB;
    jpeg_set_defaults(&self->jpeg);
    jpeg_set_quality(&self->jpeg, QUALITY, TRUE);

    /* Colour at half the resolution would bleed across thin lines. */
    self->jpeg.comp_info[0].h_samp_factor = self->jpeg.comp_info[0].v_samp_factor = 1;
    jpeg_start_compress(&self->jpeg, TRUE);
    return true;
}

static bool add_row(SvImageEncoder *encoder, uint8_t *row)
{
    JpegEncoder *self = (JpegEncoder *)encoder;
    if (setjmp(self->escape))
        return false;
    jpeg_write_scanlines(&self->jpeg, &row, 1);
    return true;
}

static bool finish(SvImageEncoder *encoder)
{
    JpegEncoder *self = (JpegEncoder *)encoder;
    if (setjmp(self->escape))
        return false;
    jpeg_finish_compress(&self->jpeg);
    return true;
}

static void free_encoder(SvImageEncoder *encoder)
{
    JpegEncoder *self = (JpegEncoder *)encoder;
    jpeg_destroy_compress(&self->jpeg);
    g_free(self);
}

SvImageEncoder *sv_jpeg_encoder_new(void)
{
    JpegEncoder *self = g_new0(JpegEncoder, 1);
    self->base = (SvImageEncoder){start, add_row, finish, free_encoder, .keeps_alpha = false};
    self->jpeg.err = jpeg_std_error(&self->errors);
    self->jpeg.client_data = self;
    self->errors.error_exit = fail;
    return &self->base;
}
