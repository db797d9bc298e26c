#include "model/style.h"

#include "base/error.h"

#include "shaders/common.h"
#include "shaders/palette.h"
#include "shaders/walk-types.h"

#include <string.h>

#define KEYS(list) .keys = (list), .key_count = G_N_ELEMENTS(list)

static const SvLegendKey interference_keys[] = {
    {SV_COLOUR_OVERLAP, N_("Parts overlap")},
    {SV_COLOUR_TOUCH, N_("Parts touch")},
    {SV_COLOUR_SELF_CROSSING, N_("A surface crosses itself")},
};

static const SvLegendKey raw_keys[] = {
    {SV_COLOUR_RAW_FRONT, N_("Front")},
    {SV_COLOUR_RAW_BACK, N_("Back")},
};

static const SvStyleInfo styles[SV_STYLE_COUNT] = {
    [SV_STYLE_SHADED] = {"shaded", N_("Shaded"), SV_STYLE_GROUP_SURFACE, SV_MODE_OPAQUE,
                         .shows_surface = true},
    [SV_STYLE_EDGES] = {"edges", N_("Shaded with Edges"), SV_STYLE_GROUP_SURFACE, SV_MODE_OPAQUE,
                        .shows_surface = true, .has_lines = true},
    [SV_STYLE_DRAWING] = {"drawing", N_("Drawing"), SV_STYLE_GROUP_SURFACE, SV_MODE_OPAQUE,
                          .shows_surface = true, .is_drawing = true, .has_lines = true},
    [SV_STYLE_HIDDEN_LINES] = {"hidden-lines", N_("Hidden Lines"), SV_STYLE_GROUP_SURFACE, SV_MODE_OPAQUE,
                               .shows_surface = true, .is_drawing = true, .has_lines = true,
                               .has_hidden_lines = true},

    [SV_STYLE_XRAY] = {"xray", N_("X-Ray"), SV_STYLE_GROUP_SEE_THROUGH, .mode = SV_MODE_XRAY},
    [SV_STYLE_WIREFRAME] = {"wireframe", N_("Wireframe"), SV_STYLE_GROUP_SEE_THROUGH,
                            .mode = SV_MODE_WIREFRAME},
    [SV_STYLE_SLICES] = {"slices", N_("Slices"), SV_STYLE_GROUP_SEE_THROUGH, SV_MODE_SLICES,
                         .shows_all_faces = true},
    [SV_STYLE_RAW] = {"raw", N_("Raw Surfaces"), SV_STYLE_GROUP_SEE_THROUGH, SV_MODE_RAW,
                      .shows_all_faces = true, .is_untrimmed = true,
                      .legend = {N_("Raw Surfaces"), KEYS(raw_keys)}},

    [SV_STYLE_COPLANARITY] = {"coplanarity", N_("Coplanarity"), SV_STYLE_GROUP_ANALYSIS, SV_MODE_COPLANARITY,
                              .shows_all_faces = true,
                              .legend = {N_("Coincident Faces"), .scale_colour = sv_coplanarity_colour,
                                         .least = 1, .most = SV_COPLANARITY_MOST},
                              .findings = SV_STYLE_LISTS_FLUSH_PAIRS},
    [SV_STYLE_INTERFERENCE] = {"interference", N_("Interference"), SV_STYLE_GROUP_ANALYSIS,
                               SV_MODE_INTERFERENCE, .shows_all_faces = true,
                               .legend = {N_("Interference"), KEYS(interference_keys)},
                               .findings = SV_STYLE_LISTS_INTERFERENCE},
    [SV_STYLE_WINDING] = {"winding", N_("Winding Numbers"), SV_STYLE_GROUP_ANALYSIS, SV_MODE_WINDING,
                          .shows_all_faces = true,
                          .legend = {N_("Winding Number"),
                                     N_("Shown on section planes, and hatched where the rule makes it solid"),
                                     .scale_colour = sv_winding_colour, .least = SV_WINDING_LEAST,
                                     .most = SV_WINDING_MOST}},
};

const SvStyleInfo *sv_style_info(SvStyle style)
{
    return &styles[style];
}

bool sv_style_parse(const char *name, SvStyle *style)
{
    for (SvStyle candidate = 0; candidate < SV_STYLE_COUNT; candidate++)
        if (strcmp(name, styles[candidate].name) == 0) {
            *style = candidate;
            return true;
        }
    return false;
}

char *sv_legend_scale_label(const SvLegend *legend, int value, const char *gap)
{
    const char *beyond = value == legend->most ? "≥" : value == legend->least && value < 0 ? "≤" : "";
    return g_strdup_printf("%s%s%s%d", beyond, *beyond ? gap : "", value < 0 ? "−" : "", ABS(value));
}
