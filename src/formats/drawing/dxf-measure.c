#include "formats/drawing/dxf-measure.h"

#include "formats/drawing/dxf-curves.h"
#include "formats/drawing/dxf-joining.h"
#include "formats/text.h"
#include "geometry/planar/vec2.h"

/* The low bits of a DIMENSION's flags. */
typedef enum {
    DIMENSION_ROTATED = 0,
    DIMENSION_ALIGNED = 1,
    DIMENSION_ANGLE = 2,
    DIMENSION_DIAMETER = 3,
    DIMENSION_RADIUS = 4,
    DIMENSION_ORDINATE = 6,
} DimensionKind;

enum {
    FLAGS_KIND = 7,
    FLAG_X_ORDINATE = 64,
    CODE_FEATURE = 13,
    CODE_SECOND_FEATURE = 14,
    CODE_LEADER = 15,
};

static char *read_text(const SvReading *reading, GError **error)
{
    g_autoptr(GBytes) bytes = sv_file_read(reading->path, error);
    return bytes ? sv_reading_decode(reading, bytes, error) : NULL;
}

static SvVec2 point_of(const SvDxfRecord *record, int code, const SvDrawingOptions *options)
{
    return sv_vec2_scale(sv_vec2_sub(sv_dxf_point(record, code), options->origin), options->scale);
}

static bool measure(const SvReading *reading, const SvDxfRecord *record, double *value, GError **error)
{
    const SvVec2 feature = point_of(record, CODE_FEATURE, reading->options);
    const SvVec2 span = sv_vec2_sub(point_of(record, CODE_SECOND_FEATURE, reading->options), feature);
    const SvVec2 arm = sv_vec2_sub(point_of(record, SV_DXF_POINT, reading->options),
                                   point_of(record, CODE_LEADER, reading->options));
    const double angle = sv_dxf_number(record, SV_DXF_ANGLE, 0);
    const int flags = sv_dxf_integer(record, SV_DXF_FLAGS);
    switch ((DimensionKind)(flags & FLAGS_KIND)) {
    case DIMENSION_ROTATED:
        *value = fabs(span.x * sv_cos_degrees(angle) + span.y * sv_sin_degrees(angle));
        return true;
    case DIMENSION_ALIGNED:
        *value = sv_vec2_length(span);
        return true;
    case DIMENSION_ANGLE:
        *value = fabs(atan2(arm.x, arm.y) - atan2(span.x, span.y)) * 180 / G_PI;
        return true;
    case DIMENSION_DIAMETER:
    case DIMENSION_RADIUS:
        *value = sv_vec2_length(arm);
        return true;
    case DIMENSION_ORDINATE:
        *value = flags & FLAG_X_ORDINATE ? feature.x : feature.y;
        return true;
    }
    return sv_file_error(error, SV_ERROR_INVALID, reading->path, record->line,
                         _("this kind of dimension cannot be read"));
}

bool sv_dxf_dimension(const char *path, const SvDrawingOptions *options, const char *name, double *value,
                      GError **error)
{
    const SvReading reading = {.path = path, .options = options};
    g_autofree char *text = read_text(&reading, error);
    g_autoptr(SvDxfFile) file = text ? sv_dxf_file_new(&reading, text, error) : NULL;
    if (!file)
        return false;
    for (const SvDxfRecord *record = file->entities.first; record != file->entities.end; record++)
        if (sv_dxf_is(record, "DIMENSION") && sv_dxf_is_chosen(record, options) &&
            (!sv_is_named(name) || strcmp(sv_dxf_text(record, SV_DXF_TEXT), name) == 0))
            return measure(&reading, record, value, error);
    return sv_file_error(error, SV_ERROR_INVALID, path, 0, _("there is no dimension “%s” on the layer “%s”"),
                         name ? name : "", options->layer ? options->layer : "");
}

static bool find_cross(const SvPath *path, SvVec2 *point)
{
    const SvVec2 *lines[2];
    size_t count = 0;
    for (guint i = 0; i < path->chains->len && count < 2; i++)
        if (sv_path_chain(path, i).count == 2)
            lines[count++] = sv_path_points(path, sv_path_chain(path, i));
    if (count < 2)
        return false;
    const double before = sv_vec2_turn(lines[1][0], lines[1][1], lines[0][0]);
    const double after = sv_vec2_turn(lines[1][0], lines[1][1], lines[0][1]);
    if (before != after)
        *point = sv_vec2_mix(lines[0][0], lines[0][1], before / (before - after));
    return before != after;
}

bool sv_dxf_cross(const char *path, const SvDrawingOptions *options, SvVec2 *point, GError **error)
{
    const SvReading reading = {.path = path, .options = options};
    g_autofree char *text = read_text(&reading, error);
    g_autoptr(SvDxfFile) file = text ? sv_dxf_file_new(&reading, text, error) : NULL;
    g_autoptr(SvPath) curves = file ? sv_dxf_draw(&reading, file, error) : NULL;
    if (!curves)
        return false;
    g_autoptr(SvPath) joined = sv_path_new_joined(curves, !options->as_drawn);
    return find_cross(joined, point) ||
           sv_file_error(error, SV_ERROR_INVALID, path, 0, _("there is no cross on the layer “%s”"),
                         options->layer ? options->layer : "");
}
