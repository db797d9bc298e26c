#include "formats/drawing/drawing.h"

#include "base/suffix.h"
#include "formats/drawing/reading.h"
#include "formats/text.h"

bool sv_path_is_drawing(const char *path)
{
    return sv_path_has_suffix(path, ".svg") || sv_path_has_suffix(path, ".dxf");
}

static bool starts_with(GBytes *bytes, const char *prefix)
{
    return g_bytes_get_size(bytes) >= strlen(prefix) &&
           memcmp(g_bytes_get_data(bytes, NULL), prefix, strlen(prefix)) == 0;
}

static const char *find_refusal(GBytes *bytes, const char *path)
{
    if (!sv_path_is_drawing(path))
        return _("the name of a drawing must end in .svg or .dxf");
    if (starts_with(bytes, "AutoCAD Binary DXF"))
        return _("this is a binary DXF; save it as an ASCII DXF");
    if (starts_with(bytes, "\x1F\x8B"))
        return _("the drawing is compressed; save it without compression");
    return NULL;
}

SvRegion *sv_drawing_parse(GBytes *bytes, const char *path, const SvDrawingOptions *options,
                           GPtrArray *warnings, const SvProgress *progress, GError **error)
{
    const char *refusal = find_refusal(bytes, path);
    if (refusal) {
        sv_file_error(error, SV_ERROR_INVALID, path, 0, "%s", refusal);
        return NULL;
    }
    const SvReading reading = {path, options, warnings, progress};
    g_autofree char *text = sv_reading_decode(&reading, bytes, error);
    if (!text)
        return NULL;
    return sv_path_has_suffix(path, ".svg") ? sv_svg_parse(&reading, text, error)
                                            : sv_dxf_parse(&reading, text, error);
}

SvRegion *sv_drawing_read(const char *path, const SvDrawingOptions *options, GPtrArray *warnings,
                          const SvProgress *progress, GError **error)
{
    g_autoptr(GBytes) bytes = sv_file_read(path, error);
    return bytes ? sv_drawing_parse(bytes, path, options, warnings, progress, error) : NULL;
}
