#include "app/viewport/overlay.h"

#define HINT_HEIGHT 70 /* clear of the view bar */
#define ARROW_LENGTH 15.0
#define ARROW_HALF_WIDTH 5.5

/* Cairo's fixed-point coordinates overflow far outside the picture. */
#define FARTHEST_PIXEL 30000.0

SvOverlayColour sv_overlay_axis_colour(int axis)
{
    return (const SvOverlayColour[]){SV_OVERLAY_X, SV_OVERLAY_Y, SV_OVERLAY_Z}[axis];
}

void sv_overlay_set_colour(cairo_t *cr, SvOverlayColour colour, double alpha)
{
    static const double colours[][3] = {
        [SV_OVERLAY_X] = {0.88, 0.20, 0.24},      [SV_OVERLAY_Y] = {0.20, 0.66, 0.27},
        [SV_OVERLAY_Z] = {0.20, 0.47, 0.92},      [SV_OVERLAY_PLAIN] = {0.24, 0.24, 0.28},
        [SV_OVERLAY_ACCENT] = {0.11, 0.44, 0.85}, [SV_OVERLAY_ACTIVE] = {1.00, 0.47, 0.00},
        [SV_OVERLAY_SNAP] = {0.69, 0.20, 0.76},
    };
    cairo_set_source_rgba(cr, colours[colour][0], colours[colour][1], colours[colour][2], alpha);
}

/* How far inside each side of the space that can be drawn a point is. All five are affine in the point. */
static void measure_margins(const SvCamera *camera, SvVec3 point, double margins[5])
{
    const SvVec3 offset = sv_vec3_sub(point, camera->origin);
    const double t = sv_vec3_dot(offset, camera->forward);
    const double reach = FARTHEST_PIXEL * sv_camera_pixel_size_at(camera, t + camera->distance);
    margins[0] = camera->convergence > 0 ? t - camera->near : 1;
    margins[1] = reach - sv_vec3_dot(offset, camera->right);
    margins[2] = reach + sv_vec3_dot(offset, camera->right);
    margins[3] = reach - sv_vec3_dot(offset, camera->up);
    margins[4] = reach + sv_vec3_dot(offset, camera->up);
}

static bool project_line(const SvCamera *camera, SvVec3 from, SvVec3 to, SvVec3 ends[2])
{
    double before[5], after[5], first = 0, last = 1;
    measure_margins(camera, from, before);
    measure_margins(camera, to, after);
    for (int side = 0; side < 5; side++) {
        if (before[side] < 0 && after[side] < 0)
            return false;
        if (before[side] < 0)
            first = MAX(first, before[side] / (before[side] - after[side]));
        else if (after[side] < 0)
            last = MIN(last, before[side] / (before[side] - after[side]));
    }
    return first <= last && sv_camera_project(camera, sv_vec3_mix(from, to, first), &ends[0]) &&
           sv_camera_project(camera, sv_vec3_mix(from, to, last), &ends[1]);
}

void sv_overlay_trace(cairo_t *cr, const SvCamera *camera, const SvVec3 *points, size_t count, bool closed)
{
    SvVec3 pen = sv_vec3(INFINITY, INFINITY, 0);
    for (size_t i = 0; i + (closed ? 0 : 1) < count; i++) {
        SvVec3 ends[2];
        if (!project_line(camera, points[i], points[(i + 1) % count], ends))
            continue;
        if (hypot(ends[0].x - pen.x, ends[0].y - pen.y) > 0.01)
            cairo_move_to(cr, ends[0].x, ends[0].y);
        pen = ends[1];
        cairo_line_to(cr, pen.x, pen.y);
    }
}

static void draw_halo(cairo_t *cr, double width)
{
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_set_source_rgba(cr, 1, 1, 1, 0.75);
    cairo_set_line_width(cr, width + 2);
    cairo_stroke_preserve(cr);
}

void sv_overlay_stroke(cairo_t *cr, SvOverlayColour colour, double width)
{
    draw_halo(cr, width);
    sv_overlay_set_colour(cr, colour, 1);
    cairo_set_line_width(cr, width);
    cairo_stroke(cr);
}

void sv_overlay_fill(cairo_t *cr, SvOverlayColour colour, double alpha)
{
    if (alpha == 1)
        draw_halo(cr, 0.5);
    sv_overlay_set_colour(cr, colour, alpha);
    cairo_fill(cr);
}

void sv_overlay_line(cairo_t *cr, const SvCamera *camera, SvVec3 from, SvVec3 to, SvOverlayColour colour,
                     double width)
{
    sv_overlay_trace(cr, camera, (SvVec3[]){from, to}, 2, false);
    sv_overlay_stroke(cr, colour, width);
}

void sv_overlay_arrow(cairo_t *cr, const SvCamera *camera, SvVec3 from, SvVec3 to, SvOverlayColour colour)
{
    SvVec3 ends[2];
    if (!project_line(camera, from, to, ends))
        return;
    const double dx = ends[1].x - ends[0].x, dy = ends[1].y - ends[0].y;
    const double head = MIN(ARROW_LENGTH, hypot(dx, dy));
    cairo_save(cr);
    cairo_translate(cr, ends[1].x, ends[1].y);
    cairo_rotate(cr, atan2(dy, dx));
    cairo_move_to(cr, -hypot(dx, dy), 0);
    cairo_line_to(cr, -head, 0);
    sv_overlay_stroke(cr, colour, 2.5);
    cairo_move_to(cr, 0, 0);
    cairo_line_to(cr, -head, ARROW_HALF_WIDTH);
    cairo_line_to(cr, -head, -ARROW_HALF_WIDTH);
    cairo_close_path(cr);
    sv_overlay_fill(cr, colour, 1);
    cairo_restore(cr);
}

void sv_overlay_dot(cairo_t *cr, const SvCamera *camera, SvVec3 point, SvOverlayColour colour, double radius)
{
    SvVec3 ends[2];
    if (!project_line(camera, point, point, ends))
        return;
    cairo_new_sub_path(cr);
    cairo_arc(cr, ends[0].x, ends[0].y, radius, 0, 2 * G_PI);
    sv_overlay_fill(cr, colour, 1);
}

void sv_overlay_square(cairo_t *cr, const SvCamera *camera, SvVec3 point, SvOverlayColour colour,
                       double radius)
{
    SvVec3 ends[2];
    if (!project_line(camera, point, point, ends))
        return;
    cairo_rectangle(cr, ends[0].x - radius, ends[0].y - radius, 2 * radius, 2 * radius);
    sv_overlay_fill(cr, colour, 1);
}

static void trace_plate(cairo_t *cr, double x, double y, double width, double height)
{
    const double radius = 6;
    cairo_new_sub_path(cr);
    cairo_arc(cr, x + width - radius, y + radius, radius, -G_PI_2, 0);
    cairo_arc(cr, x + width - radius, y + height - radius, radius, 0, G_PI_2);
    cairo_arc(cr, x + radius, y + height - radius, radius, G_PI_2, G_PI);
    cairo_arc(cr, x + radius, y + radius, radius, G_PI, 3 * G_PI_2);
    cairo_close_path(cr);
}

void sv_overlay_label(cairo_t *cr, const SvCamera *camera, SvVec2 at, SvOverlayColour colour,
                      const char *text)
{
    g_autofree char *font_name = NULL;
    g_object_get(gtk_settings_get_default(), "gtk-font-name", &font_name, NULL);
    g_autoptr(PangoFontDescription) font = pango_font_description_from_string(font_name);
    pango_font_description_set_absolute_size(font, 12.5 * PANGO_SCALE);
    pango_font_description_set_weight(font, PANGO_WEIGHT_SEMIBOLD);
    g_autoptr(PangoLayout) layout = pango_cairo_create_layout(cr);
    pango_layout_set_font_description(layout, font);
    pango_layout_set_text(layout, text, -1);
    /* Clear of the tool bar, even when it is centred. */
    pango_layout_set_width(layout, MAX(100, camera->width - 120) * PANGO_SCALE);

    int width, height;
    pango_layout_get_pixel_size(layout, &width, &height);
    const double x = round(MAX(10, MIN(at.x - width / 2.0, camera->width - width - 10)));
    const double y = round(MAX(7, MIN(at.y - height / 2.0, camera->height - height - 7)));
    trace_plate(cr, x - 7, y - 3, width + 14, height + 6);
    sv_overlay_fill(cr, colour, 1);
    cairo_set_source_rgb(cr, 1, 1, 1);
    cairo_move_to(cr, x, y);
    pango_cairo_show_layout(cr, layout);
    cairo_new_path(cr);
}

void sv_overlay_hint(cairo_t *cr, const SvCamera *camera, const char *text)
{
    sv_overlay_label(cr, camera, (SvVec2){camera->width / 2.0, camera->height - HINT_HEIGHT},
                     SV_OVERLAY_PLAIN, text);
}
