#include "output/snapshot.h"

#include "base/atomic-file.h"
#include "base/error.h"
#include "output/bands.h"

#include <string.h>

/* What a snapshot is painted with. */
typedef struct {
    SvScene *scene;
    SvViewSheet *sheet;
    SvLegendCard *legend;
    SvPicture picture;
    SvBands bands;
} Studio;

static void studio_clear(Studio *studio)
{
    g_clear_pointer(&studio->bands.painter, sv_painter_free);
    g_clear_pointer(&studio->sheet, sv_view_sheet_free);
    g_clear_pointer(&studio->legend, sv_legend_card_free);
    g_clear_pointer(&studio->scene, sv_scene_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Studio, studio_clear)

static bool studio_open(Studio *studio, const SvSnapshot *snapshot, const SvProgress *progress,
                        GError **error)
{
    SvPictureSpec spec = snapshot->spec;
    if (snapshot->sheet && MIN(spec.width, spec.height) < SV_VIEW_SHEET_LEAST_SIDE) {
        g_set_error_literal(error, SV_ERROR, SV_ERROR_USAGE, _("a sheet is at least 2 pixels on each side"));
        return false;
    }
    SvPainter *painter = sv_painter_new(&spec.engine, error);
    if (!painter)
        return false;

    /* Adaptive tessellation needs a camera, so it gets one like the sheet's. */
    if (snapshot->sheet) {
        spec.document_camera = false;
        sv_aim_standard("isometric", &spec.aim);
    }
    studio->scene = sv_picture_spec_prepare(&spec, &studio->picture);
    studio->sheet = snapshot->sheet ? sv_view_sheet_new(&studio->picture) : NULL;
    studio->legend = snapshot->legend ? sv_legend_card_new(&studio->picture) : NULL;
    studio->bands = (SvBands){painter, &studio->picture, studio->sheet, studio->legend, progress, .count = 1};
    return true;
}

bool sv_snapshot_save(const SvSnapshot *snapshot, const char *path, const SvProgress *progress,
                      GPtrArray *warnings, GError **error)
{
    g_auto(Studio) studio = {0};
    if (!studio_open(&studio, snapshot, progress, error))
        return false;

    g_autoptr(SvAtomicFile) depths = NULL;
    if (snapshot->depth_path) {
        studio.bands.count = 2;
        depths = sv_atomic_file_new(snapshot->depth_path, error);
        if (!depths || !sv_bands_write_depths(&studio.bands, sv_atomic_file_stream(depths), error))
            return false;
        studio.bands.number = 1;
    }
    if (!sv_bands_save(&studio.bands, path, error))
        return false;
    sv_add_painter_warnings(studio.bands.painter, warnings);
    return !depths || sv_atomic_file_commit(depths, error);
}

typedef struct {
    SvPixel *next;
    size_t width;
} Cursor;

static bool keep_band(gpointer receiver, const SvPixel *pixels, int row_count, GError **error G_GNUC_UNUSED)
{
    Cursor *cursor = receiver;
    memcpy(cursor->next, pixels, cursor->width * row_count * sizeof *pixels);
    cursor->next += cursor->width * row_count;
    return true;
}

GBytes *sv_snapshot_paint(const SvSnapshot *snapshot, const SvProgress *progress, GPtrArray *warnings,
                          GError **error)
{
    const size_t count = (size_t)snapshot->spec.width * snapshot->spec.height;
    g_autofree SvPixel *pixels = g_try_new(SvPixel, count);
    if (!pixels) {
        g_set_error_literal(error, SV_ERROR, SV_ERROR_LIMIT,
                            _("a picture of this size does not fit in memory"));
        return NULL;
    }
    g_auto(Studio) studio = {0};
    if (!studio_open(&studio, snapshot, progress, error) ||
        !sv_bands_deliver(&studio.bands, keep_band, &(Cursor){pixels, snapshot->spec.width}, error))
        return NULL;
    sv_add_painter_warnings(studio.bands.painter, warnings);
    return g_bytes_new_take(g_steal_pointer(&pixels), count * sizeof(SvPixel));
}
