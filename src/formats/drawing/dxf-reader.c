#include "formats/drawing/dxf-curves.h"
#include "formats/drawing/dxf-joining.h"

static void warn_of_gaps(const SvReading *reading, const SvPath *path)
{
    for (guint i = 0; i < path->chains->len; i++) {
        const SvChain chain = sv_path_chain(path, i);
        if (!chain.closed && chain.count > 2) {
            const SvVec2 end = sv_path_points(path, chain)[0];
            sv_reading_warn(reading, _("an outline is open at (%g, %g), and is closed with a straight line"),
                            end.x, end.y);
            return;
        }
    }
}

SvRegion *sv_dxf_parse(const SvReading *reading, char *text, GError **error)
{
    const SvDrawingOptions *options = reading->options;
    g_autoptr(SvDxfFile) file = sv_dxf_file_new(reading, text, error);
    g_autoptr(SvPath) curves = file ? sv_dxf_draw(reading, file, error) : NULL;
    if (!curves)
        return NULL;
    g_autoptr(SvPath) outlines = sv_path_new_joined(curves, !options->as_drawn);
    warn_of_gaps(reading, outlines);
    SvRegion *region = sv_path_fill(outlines, SV_FILL_EVEN_ODD, reading->progress, error);
    if (!region)
        sv_reading_blame(reading, 0, error);
    else if (region->points->len == 0 && sv_is_named(options->layer))
        sv_reading_warn(reading, _("there is no outline on the layer “%s”"), options->layer);
    else if (region->points->len == 0)
        sv_reading_warn(reading, _("there is no outline in the drawing"));
    else if (options->centred)
        sv_region_centre_on(region, (SvVec2){0, 0});
    return region;
}
