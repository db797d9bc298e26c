#include "output/bands.h"

#include "base/error.h"
#include "formats/picture/image-file.h"
#include "formats/picture/pfm.h"

/* A band is short enough that a cancel is prompt, and tall beside the rows that lines need about it. */
enum {
    BAND_SAMPLES = 4 << 20,
    GL_BAND_SAMPLES = 1 << 19, /* a software driver can take seconds for so many */
    LEAST_BAND_ROWS = 48,
};

static int band_height(const SvBands *bands)
{
    const SvPicture *picture = bands->picture;
    const int samples =
        sv_painter_engine(bands->painter)->kind == SV_ENGINE_GL ? GL_BAND_SAMPLES : BAND_SAMPLES;
    return MIN(MAX(samples / (picture->width * picture->samples), LEAST_BAND_ROWS), picture->height);
}

static bool report(const SvBands *bands, int rows_done, GError **error)
{
    return sv_progress_update(
        bands->progress, (bands->number + (double)rows_done / bands->picture->height) / bands->count, error);
}

static bool paint(const SvBands *bands, int first_row, int row_count, SvPixel *pixels, GError **error)
{
    const bool painted =
        bands->sheet ? sv_view_sheet_paint(bands->sheet, bands->painter, first_row, row_count, pixels, error)
                     : sv_painter_paint(bands->painter, bands->picture, first_row, row_count, pixels, error);
    if (painted && bands->legend)
        sv_legend_card_paint(bands->legend, first_row, row_count, pixels);
    return painted;
}

bool sv_bands_deliver(const SvBands *bands, SvBandFunc receive, gpointer receiver, GError **error)
{
    const SvPicture *picture = bands->picture;
    const int band = band_height(bands);
    g_autofree SvPixel *pixels = g_new(SvPixel, (size_t)band * picture->width);
    for (int y = 0; y < picture->height; y += band) {
        const int rows = MIN(band, picture->height - y);
        if (!report(bands, y, error) || !paint(bands, y, rows, pixels, error) ||
            !receive(receiver, pixels, rows, error))
            return false;
    }
    return report(bands, picture->height, error);
}

static bool write_band(gpointer file, const SvPixel *pixels, int row_count, GError **error)
{
    return sv_image_file_write(file, pixels, row_count, error);
}

bool sv_bands_save(const SvBands *bands, const char *path, GError **error)
{
    const SvPicture *picture = bands->picture;
    g_autoptr(SvImageFile) file =
        sv_image_file_new(path, picture->width, picture->height, sv_picture_is_opaque(picture), error);
    return file && sv_bands_deliver(bands, write_band, file, error) && sv_image_file_commit(file, error);
}

bool sv_bands_write_depths(const SvBands *bands, FILE *stream, GError **error)
{
    const SvPicture *picture = bands->picture;
    const int band = band_height(bands);
    g_autofree float *depths = g_new(float, (size_t)band * picture->width);
    sv_pfm_write_header(stream, picture->width, picture->height);
    for (int end = picture->height; end > 0 && !ferror(stream); end -= band) {
        const int rows = MIN(band, end);
        if (!report(bands, picture->height - end, error) ||
            !sv_painter_measure(bands->painter, picture, end - rows, rows, depths, error))
            return false;
        sv_pfm_write_band(stream, depths, picture->width, rows);
    }
    return true;
}

void sv_add_painter_warnings(SvPainter *painter, GPtrArray *warnings)
{
    char *notice = sv_painter_take_notice(painter);
    if (notice)
        g_ptr_array_add(warnings, notice);
    const unsigned long lost = sv_painter_take_lost_fragments(painter);
    if (lost > 0)
        g_ptr_array_add(
            warnings,
            g_strdup_printf(ngettext("the method “%s” dropped %lu fragment, so the picture may be wrong",
                                     "the method “%s” dropped %lu fragments, so the picture may be wrong",
                                     lost),
                            sv_painter_engine(painter)->method, lost));
}
