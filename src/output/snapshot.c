#include "output/snapshot.h"

#include "base/error.h"
#include "formats/image-file.h"
#include "formats/pfm.h"

enum {
    BAND_PIXELS = 4 << 20
};

void sv_warn_of_lost_fragments(SvPainter *painter, GPtrArray *warnings)
{
    const unsigned long lost = sv_painter_take_lost_fragments(painter);
    if (lost > 0)
        g_ptr_array_add(
            warnings,
            g_strdup_printf(ngettext("the method “%s” dropped %lu fragment, so the picture may be wrong",
                                     "the method “%s” dropped %lu fragments, so the picture may be wrong",
                                     lost),
                            sv_painter_engine(painter)->method, lost));
}

static int band_height(const SvPicture *picture)
{
    return MIN(BAND_PIXELS / picture->width, picture->height);
}

static bool write_colours(SvPainter *painter, const SvPicture *picture, SvImageFile *file,
                          const SvProgress *progress, GError **error)
{
    const int band = band_height(picture);
    g_autofree SvPixel *pixels = g_new(SvPixel, (size_t)band * picture->width);
    for (int y = 0; y < picture->height; y += band) {
        const int rows = MIN(band, picture->height - y);
        if (!sv_painter_paint(painter, picture, y, rows, pixels, error) ||
            !sv_image_file_write(file, pixels, rows, error) ||
            !sv_progress_update(progress, (double)(y + rows) / picture->height, error))
            return false;
    }
    return true;
}

static bool write_depths(SvPainter *painter, const SvPicture *picture, FILE *stream,
                         const SvProgress *progress, GError **error)
{
    const int band = band_height(picture);
    g_autofree float *depths = g_new(float, (size_t)band * picture->width);
    sv_pfm_write_header(stream, picture->width, picture->height);
    for (int end = picture->height; end > 0; end -= band) {
        const int rows = MIN(band, end);
        if (!sv_progress_update(progress, 0, error) ||
            !sv_painter_measure(painter, picture, end - rows, rows, depths, error))
            return false;
        sv_pfm_write_band(stream, depths, picture->width, rows);
    }
    return true;
}

bool sv_snapshot_save(const SvSnapshot *snapshot, const char *path, const SvProgress *progress,
                      GPtrArray *warnings, GError **error)
{
    g_autoptr(SvPainter) painter = sv_painter_new(&snapshot->shot.engine, error);
    if (!painter)
        return false;
    SvPicture picture;
    g_autoptr(SvScene) scene = sv_shot_stage(&snapshot->shot, false, &picture);
    g_autoptr(SvImageFile) file =
        sv_image_file_new(path, picture.width, picture.height, sv_picture_is_opaque(&picture), error);
    if (!file)
        return false;

    g_autoptr(SvAtomicFile) depths = NULL;
    if (snapshot->depth_path) {
        depths = sv_atomic_file_new(snapshot->depth_path, error);
        if (!depths || !write_depths(painter, &picture, sv_atomic_file_stream(depths), progress, error))
            return false;
    }
    if (!write_colours(painter, &picture, file, progress, error))
        return false;
    sv_warn_of_lost_fragments(painter, warnings);
    return (!depths || sv_atomic_file_commit(depths, error)) && sv_image_file_commit(file, error);
}
