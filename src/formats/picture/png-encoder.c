#include "formats/picture/image-encoder.h"

#include <glib.h>
#include <png.h>

/* Renderings are mostly flat, so a quick setting packs them nearly as well as a slow one. */
enum {
    COMPRESSION_LEVEL = 4
};

typedef struct {
    SvImageEncoder base;
    png_structp png;
    png_infop info;
} PngEncoder;

static void fail(png_structp png, png_const_charp message)
{
    SvImageEncoder *encoder = png_get_error_ptr(png);
    g_strlcpy(encoder->message, message, sizeof encoder->message);
    png_longjmp(png, 1);
}

static bool start(SvImageEncoder *encoder, FILE *stream, int width, int height, bool alpha)
{
    const PngEncoder *self = (PngEncoder *)encoder;
    if (setjmp(png_jmpbuf(self->png)))
        return false;
    png_init_io(self->png, stream);
    png_set_IHDR(self->png, self->info, width, height, 8, alpha ? PNG_COLOR_TYPE_RGBA : PNG_COLOR_TYPE_RGB,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_sRGB(self->png, self->info, PNG_sRGB_INTENT_PERCEPTUAL);
    png_set_compression_level(self->png, COMPRESSION_LEVEL);
    png_set_filter(self->png, PNG_FILTER_TYPE_BASE, PNG_FILTER_SUB);
    png_write_info(self->png, self->info);
    return true;
}

static bool add_row(SvImageEncoder *encoder, uint8_t *row)
{
    const PngEncoder *self = (PngEncoder *)encoder;
    if (setjmp(png_jmpbuf(self->png)))
        return false;
    png_write_row(self->png, row);
    return true;
}

static bool finish(SvImageEncoder *encoder)
{
    const PngEncoder *self = (PngEncoder *)encoder;
    if (setjmp(png_jmpbuf(self->png)))
        return false;
    png_write_end(self->png, NULL);
    return true;
}

static void free_encoder(SvImageEncoder *encoder)
{
    PngEncoder *self = (PngEncoder *)encoder;
    png_destroy_write_struct(&self->png, &self->info);
    g_free(self);
}

SvImageEncoder *sv_png_encoder_new(void)
{
    PngEncoder *self = g_new0(PngEncoder, 1);
    self->base = (SvImageEncoder){start, add_row, finish, free_encoder, .keeps_alpha = true};
    self->png = png_create_write_struct(PNG_LIBPNG_VER_STRING, &self->base, fail, NULL);
    self->info = png_create_info_struct(self->png);
    if (!self->info)
        g_error("libpng could not start");
    return &self->base;
}
