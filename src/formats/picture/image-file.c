#include "formats/picture/image-file.h"

#include "base/error.h"
#include "formats/format.h"
#include "formats/picture/image-encoder.h"

#include <errno.h>

struct SvImageFile {
    char *name;
    SvAtomicFile *file;
    SvImageEncoder *encoder;
    int width;
    bool alpha;
    uint8_t *row;
};

void sv_pixels_to_straight(const uint32_t *pixels, size_t count, uint8_t *bytes)
{
    memcpy(bytes, pixels, 4 * count);
    for (uint8_t *pixel = bytes; pixel < bytes + 4 * count; pixel += 4) {
        const unsigned alpha = pixel[3];
        if (alpha > 0 && alpha < 255)
            for (int channel = 0; channel < 3; channel++)
                pixel[channel] = MIN((pixel[channel] * 255 + alpha / 2) / alpha, 255);
    }
}

void sv_pixels_to_opaque(const uint32_t *pixels, size_t count, uint8_t *bytes)
{
    const uint8_t *pixel = (const uint8_t *)pixels;
    for (size_t i = 0; i < count; i++, pixel += 4)
        for (int channel = 0; channel < 3; channel++)
            *bytes++ = MIN(pixel[channel], pixel[3]) + 255 - pixel[3];
}

/* The libraries say no more than "write error", so the system's reason is the better one. */
static bool report_failure(const SvImageFile *file, GError **error)
{
    const int reason = errno;
    const bool system = ferror(sv_atomic_file_stream(file->file));
    g_set_error(error, SV_ERROR, SV_ERROR_FAILED, _("%s: cannot be written: %s"), file->name,
                system ? g_strerror(reason) : file->encoder->message);
    return false;
}

SvImageFile *sv_image_file_new(const char *path, int width, int height, bool opaque, GError **error)
{
    const SvFormat *format = sv_format_require(SV_FORMAT_PICTURE, path, error);
    SvAtomicFile *target = format ? sv_atomic_file_new(path, error) : NULL;
    if (!target)
        return NULL;

    SvImageEncoder *encoder = format->new_encoder();
    g_autoptr(SvImageFile) file = g_new(SvImageFile, 1);
    *file = (SvImageFile){
        .name = g_filename_display_name(path),
        .file = target,
        .encoder = encoder,
        .width = width,
        .alpha = !opaque && encoder->keeps_alpha,
        .row = g_malloc_n(width, 4),
    };
    if (!encoder->start(encoder, sv_atomic_file_stream(target), width, height, file->alpha)) {
        report_failure(file, error);
        return NULL;
    }
    return g_steal_pointer(&file);
}

bool sv_image_file_write(SvImageFile *file, const uint32_t *pixels, int row_count, GError **error)
{
    for (int y = 0; y < row_count; y++, pixels += file->width) {
        (file->alpha ? sv_pixels_to_straight : sv_pixels_to_opaque)(pixels, file->width, file->row);
        if (!file->encoder->add_row(file->encoder, file->row))
            return report_failure(file, error);
    }
    return true;
}

bool sv_image_file_commit(SvImageFile *file, GError **error)
{
    if (!file->encoder->finish(file->encoder))
        return report_failure(file, error);
    return sv_atomic_file_commit(file->file, error);
}

void sv_image_file_free(SvImageFile *file)
{
    file->encoder->free(file->encoder);
    sv_atomic_file_free(file->file);
    g_free(file->row);
    g_free(file->name);
    g_free(file);
}
