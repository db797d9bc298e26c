#include "model/view.h"

#include "base/error.h"

#include <string.h>

static const char *const style_names[SV_STYLE_COUNT] = {
    "shaded",      "edges",        "drawing", "hidden-lines", "xray", "wireframe",
    "coplanarity", "interference", "winding", "slices",       "raw",
};

SvLook sv_look_default(void)
{
    return (SvLook){
        .style = SV_STYLE_EDGES,
        .lines = {.widths = {1.5, 1, 1, 1, 1.5}, .ridge_degrees = 32, .valley_degrees = 32},
        .background = {.top = {1, 1, 1, 1}, .bottom = {0.88, 0.9, 0.93, 1}},
        .slice_count = 24,
    };
}

const char *sv_style_name(SvStyle style)
{
    return style_names[style];
}

const char *sv_style_title(SvStyle style)
{
    static const char *const titles[SV_STYLE_COUNT] = {
        N_("Shaded"),       N_("Shaded with Edges"), N_("Drawing"),      N_("Hidden Lines"),    N_("X-Ray"),
        N_("Wireframe"),    N_("Coplanarity"),       N_("Interference"), N_("Winding Numbers"), N_("Slices"),
        N_("Raw Surfaces"),
    };
    return _(titles[style]);
}

bool sv_style_parse(const char *name, SvStyle *style)
{
    for (int i = 0; i < SV_STYLE_COUNT; i++)
        if (strcmp(name, style_names[i]) == 0) {
            *style = (SvStyle)i;
            return true;
        }
    return false;
}

const char *sv_line_kind_name(SvLineKind kind)
{
    static const char *const names[SV_LINE_KIND_COUNT] = {"silhouette", "ridge", "valley", "intersection",
                                                          "cap"};
    return names[kind];
}
