#include "model/view.h"

#include "geometry/mesh.h"

#include <glib.h>

SvLook sv_look_default(void)
{
    return (SvLook){
        .style = SV_STYLE_EDGES,
        .lines = {.widths = {[SV_LINE_SILHOUETTE] = 1.5,
                             [SV_LINE_RIDGE] = 1,
                             [SV_LINE_VALLEY] = 1,
                             [SV_LINE_INTERSECTION] = 1,
                             [SV_LINE_CAP] = 1.5},
                  .ridge_degrees = 32,
                  .valley_degrees = 32},
        .background = {.top = {1, 1, 1, 1}, .bottom = {0.88, 0.9, 0.93, 1}},
        .slice_count = 24,
    };
}

const char *sv_line_kind_name(SvLineKind kind)
{
    static const char *const names[SV_LINE_KIND_COUNT] = {
        [SV_LINE_SILHOUETTE] = "silhouette",     [SV_LINE_RIDGE] = "ridge", [SV_LINE_VALLEY] = "valley",
        [SV_LINE_INTERSECTION] = "intersection", [SV_LINE_CAP] = "cap",
    };
    return names[kind];
}

SvBearing sv_viewpoint_bearing(const SvViewpoint *viewpoint)
{
    const SvVec3 back = sv_vec3_unit(sv_vec3_sub(viewpoint->eye, viewpoint->target));
    const double level = hypot(back.x, back.y);
    return (SvBearing){level > 1e-12 ? atan2(back.x, -back.y) * 180 / G_PI : 0,
                       atan2(back.z, level) * 180 / G_PI};
}

SvVec3 sv_bearing_direction(SvBearing bearing)
{
    const double level = sv_cos_degrees(bearing.upward);
    return sv_vec3(level * sv_sin_degrees(bearing.around), -level * sv_cos_degrees(bearing.around),
                   sv_sin_degrees(bearing.upward));
}

double sv_viewpoint_range(const SvViewpoint *viewpoint)
{
    return sv_vec3_distance(viewpoint->eye, viewpoint->target);
}

double sv_viewpoint_height(const SvViewpoint *viewpoint)
{
    return viewpoint->ortho_height > 0
               ? viewpoint->ortho_height
               : sv_viewpoint_range(viewpoint) * (2 * tan(viewpoint->fov * G_PI / 360));
}

SvColour sv_colour_unpack(uint32_t rgba)
{
    return (SvColour){(rgba >> 24) / 255.0, (rgba >> 16 & 255) / 255.0, (rgba >> 8 & 255) / 255.0,
                      (rgba & 255) / 255.0};
}

uint32_t sv_colour_pack(SvColour colour)
{
    return sv_rgba_pack(colour.red, colour.green, colour.blue, colour.alpha);
}

bool sv_colour_equal(SvColour a, SvColour b)
{
    return a.red == b.red && a.green == b.green && a.blue == b.blue && a.alpha == b.alpha;
}

bool sv_viewpoint_equal(const SvViewpoint *a, const SvViewpoint *b)
{
    return sv_vec3_equal(a->eye, b->eye) && sv_vec3_equal(a->target, b->target) && a->fov == b->fov &&
           a->ortho_height == b->ortho_height;
}

bool sv_sections_equal(const SvSections *a, const SvSections *b)
{
    bool same = a->count == b->count && a->cutaway == b->cutaway;
    for (int i = 0; same && i < a->count; i++)
        same = sv_vec3_equal(a->planes[i].normal, b->planes[i].normal) &&
               a->planes[i].offset == b->planes[i].offset && a->planes[i].disabled == b->planes[i].disabled;
    return same;
}

static bool lines_equal(const SvLines *a, const SvLines *b)
{
    bool same = a->ridge_degrees == b->ridge_degrees && a->valley_degrees == b->valley_degrees;
    for (int kind = 0; kind < SV_LINE_KIND_COUNT; kind++)
        same &= a->widths[kind] == b->widths[kind];
    return same;
}

bool sv_look_equal(const SvLook *a, const SvLook *b)
{
    return a->style == b->style && lines_equal(&a->lines, &b->lines) &&
           a->background.kind == b->background.kind &&
           sv_colour_equal(a->background.top, b->background.top) &&
           sv_colour_equal(a->background.bottom, b->background.bottom) && a->slice_count == b->slice_count &&
           a->tint_cuts == b->tint_cuts && a->show_trimmed == b->show_trimmed &&
           a->occlusion == b->occlusion && a->ground_shadow == b->ground_shadow;
}
