#include "output/view-sheet.h"

#include "base/error.h"
#include "output/lettering.h"
#include "output/picture-spec.h"
#include "render/extent.h"
#include "render/paint/backdrop.h"
#include "render/paint/coverage.h"
#include "render/paint/pixel.h"

enum {
    PANELS = 4,
    ISOMETRIC = 1,
};

/* In heights of a panel. */
#define LABEL_SIZE 0.034
#define LABEL_INSET 0.025

/* The views are drawn this much smaller than a fit, which keeps them clear of the labels. */
#define ROOM 1.1

/* Labels and rules are a grey that shows on any background. */
#define LABEL_COLOUR ((SvColour){0.42, 0.44, 0.48, 1})
#define RULE_COVERAGE 70

static const struct {
    const char *view, *label;
} layout[PANELS] = {
    {"top", N_("Top")},
    {"isometric", N_("Isometric")},
    {"front", N_("Front")},
    {"right", N_("Right")},
};

typedef struct {
    SvPicture picture;
    int x, y;
    cairo_surface_t *label; /* coverage, from the panel's corner */
} Panel;

struct SvViewSheet {
    int width, rule_width;
    SvPixel *backdrop;
    Panel panels[PANELS];
};

static cairo_surface_t *label_new(PangoLayout *lines, const char *text, const SvPicture *picture)
{
    const double inset = round(LABEL_INSET * MIN(picture->height, picture->width));
    pango_layout_set_text(lines, text, -1);

    int width, height;
    pango_layout_get_pixel_size(lines, &width, &height);
    cairo_surface_t *label =
        cairo_image_surface_create(CAIRO_FORMAT_A8, MIN(width + 2 * (int)inset, picture->width),
                                   MIN(height + (int)inset, picture->height));
    cairo_t *cairo = cairo_create(label);
    cairo_move_to(cairo, 1.3 * inset, inset);
    pango_cairo_show_layout(cairo, lines);
    cairo_destroy(cairo);
    cairo_surface_flush(label);
    return label;
}

static void aim_panels(SvViewSheet *sheet, const SvPicture *whole)
{
    g_autoptr(GArray) extent = g_array_new(FALSE, FALSE, sizeof(SvVec3));
    sv_extent_sample(whole->scene, &whole->sections, extent);

    double pixel_size = 0;
    for (int i = 0; i < PANELS; i++) {
        SvPicture *picture = &sheet->panels[i].picture;
        SvAim aim;
        sv_aim_standard(layout[i].view, &aim);
        picture->viewpoint = sv_aim_resolve(&aim, extent, (double)picture->width / picture->height, false);
        picture->viewpoint.ortho_height *= ROOM;
        if (i != ISOMETRIC)
            pixel_size = MAX(pixel_size, picture->viewpoint.ortho_height / picture->height);
    }
    for (int i = 0; i < PANELS; i++)
        if (i != ISOMETRIC)
            sheet->panels[i].picture.viewpoint.ortho_height = pixel_size * sheet->panels[i].picture.height;
}

SvViewSheet *sv_view_sheet_new(const SvPicture *whole)
{
    g_return_val_if_fail(MIN(whole->width, whole->height) >= SV_VIEW_SHEET_LEAST_SIDE, NULL);

    SvViewSheet *sheet = g_new(SvViewSheet, 1);
    sheet->width = whole->width;
    sheet->rule_width = CLAMP((int)whole->scale, 1, MIN(whole->width, whole->height) / 2);
    sheet->backdrop = sv_backdrop_new(&whole->look, whole->height);

    g_autoptr(PangoLayout) lines =
        sv_lettering_new(MAX(LABEL_SIZE * MIN(whole->width, whole->height) / 2, 9));
    for (int i = 0; i < PANELS; i++) {
        Panel *panel = &sheet->panels[i];
        *panel = (Panel){*whole, i % 2 * (whole->width / 2), i / 2 * (whole->height / 2), NULL};
        panel->picture.width = (whole->width + i % 2) / 2;
        panel->picture.height = (whole->height + i / 2) / 2;
        panel->picture.look.background.kind = SV_BACKGROUND_NONE;
        panel->label = label_new(lines, _(layout[i].label), &panel->picture);
    }
    aim_panels(sheet, whole);
    return sheet;
}

void sv_view_sheet_free(SvViewSheet *sheet)
{
    for (int i = 0; i < PANELS; i++)
        cairo_surface_destroy(sheet->panels[i].label);
    g_free(sheet->backdrop);
    g_free(sheet);
}

/* Writes row `y` of a panel to the sheet, with its label, and rules along the sides that have a panel before.
 */
static void place_row(const SvViewSheet *sheet, const Panel *panel, int y, const SvPixel *from, SvPixel *to)
{
    const SvPixel colour = sv_pixel_from_colour(LABEL_COLOUR), rule = sv_pixel_fade(colour, RULE_COVERAGE);
    const int width = panel->picture.width;
    const int ruled = panel->y > 0 && y < sheet->rule_width ? width : panel->x > 0 ? sheet->rule_width : 0;
    for (int x = 0; x < width; x++)
        to[x] =
            sv_pixel_over(x < ruled ? sv_pixel_over(rule, from[x]) : from[x], sheet->backdrop[panel->y + y]);

    cairo_surface_t *label = panel->label;
    if (y < cairo_image_surface_get_height(label))
        sv_coverage_lay(cairo_image_surface_get_data(label) +
                            (size_t)y * cairo_image_surface_get_stride(label),
                        colour, to, cairo_image_surface_get_width(label));
}

bool sv_view_sheet_paint(const SvViewSheet *sheet, SvPainter *painter, int first_row, int row_count,
                         SvPixel *pixels, GError **error)
{
    for (const Panel *panel = sheet->panels; panel < sheet->panels + PANELS; panel++) {
        const SvPicture *picture = &panel->picture;
        const int first = MAX(first_row - panel->y, 0),
                  end = MIN(first_row + row_count - panel->y, picture->height);
        if (first >= end)
            continue;
        g_autofree SvPixel *part = g_new(SvPixel, (size_t)picture->width * (end - first));
        if (!sv_painter_paint(painter, picture, first, end - first, part, error))
            return false;
        for (int y = first; y < end; y++)
            place_row(sheet, panel, y, part + (size_t)(y - first) * picture->width,
                      pixels + (size_t)(panel->y + y - first_row) * sheet->width + panel->x);
    }
    return true;
}
