#include "app/timeline/lane-painting.h"

#include "app/deform/step-labels.h"
#include "app/timeline/player.h"
#include "app/tree/node-labels.h"
#include "base/error.h"
#include "model/quantity.h"
#include "model/step-edit.h"

#define RIGHT_MARGIN 12.0
#define LEAST_TICK_SPACE 44.0
#define KEY_SIZE 5.5

typedef struct {
    cairo_t *cr;
    PangoLayout *layout;
    SvSession *session;
    SvTimeScale scale;
    GdkRGBA ink, paper, accent, on_accent;
} Canvas;

SvTimeScale sv_time_scale_fit(SvSession *session, double width)
{
    const double used = fmax(sv_session_duration(session), sv_session_finite_time(session) - 1);
    return (SvTimeScale){fmax(5, ceil(1.15 * used + 1)), width};
}

static double pixels_per_second(SvTimeScale scale)
{
    return fmax(1, scale.width - SV_LANE_TITLE_WIDTH - RIGHT_MARGIN) / scale.seconds;
}

double sv_time_scale_x(SvTimeScale scale, double time)
{
    return SV_LANE_TITLE_WIDTH + time * pixels_per_second(scale);
}

double sv_time_scale_time(SvTimeScale scale, double x)
{
    return CLAMP((x - SV_LANE_TITLE_WIDTH) / pixels_per_second(scale), 0, scale.seconds);
}

static void set_colour(const Canvas *canvas, GdkRGBA colour, double alpha)
{
    cairo_set_source_rgba(canvas->cr, colour.red, colour.green, colour.blue, colour.alpha * alpha);
}

static void fill_box(const Canvas *canvas, GdkRGBA colour, double alpha, double x, double y, double width,
                     double height)
{
    set_colour(canvas, colour, alpha);
    cairo_rectangle(canvas->cr, round(x), round(y), fmax(1, round(x + width) - round(x)), height);
    cairo_fill(canvas->cr);
}

static void paint_text(const Canvas *canvas, const char *text, double x, double middle, double width)
{
    if (width < 14)
        return;
    int height;
    pango_layout_set_text(canvas->layout, text, -1);
    pango_layout_set_width(canvas->layout, (int)(width * PANGO_SCALE));
    pango_layout_get_pixel_size(canvas->layout, NULL, &height);
    cairo_move_to(canvas->cr, round(x), round(middle - height / 2.0));
    pango_cairo_show_layout(canvas->cr, canvas->layout);
    cairo_new_path(canvas->cr);
}

static void paint_ruler(const Canvas *canvas, double top)
{
    const SvTimeScale scale = canvas->scale;
    fill_box(canvas, canvas->paper, 1, 0, top, scale.width, SV_RULER_HEIGHT);
    fill_box(canvas, canvas->ink, 0.15, SV_LANE_TITLE_WIDTH, top + SV_RULER_HEIGHT - 1, scale.width, 1);
    fill_box(canvas, canvas->accent, 0.5, SV_LANE_TITLE_WIDTH, top + SV_RULER_HEIGHT - 3,
             sv_session_duration(canvas->session) * pixels_per_second(scale), 3);

    const double least = LEAST_TICK_SPACE / pixels_per_second(scale), power = pow(10, ceil(log10(least)));
    const double space = power / 5 >= least ? power / 5 : power / 2 >= least ? power / 2 : power;
    for (int tick = 0; tick * space <= scale.seconds; tick++) {
        const double x = sv_time_scale_x(scale, tick * space);
        g_autofree char *number = sv_quantity_format(tick * space, 6);
        fill_box(canvas, canvas->ink, 0.3, x, top + 5, 1, SV_RULER_HEIGHT - 5);
        set_colour(canvas, canvas->ink, 0.7);
        paint_text(canvas, number, x + 4, top + SV_RULER_HEIGHT / 2.0 - 1,
                   fmin(LEAST_TICK_SPACE, scale.width - x - 4));
    }
}

static void paint_steps(const Canvas *canvas, const SvNode *leaf, double top)
{
    const bool is_selected = leaf == sv_session_get_selected_node(canvas->session);
    const size_t current =
        MAX(1, sv_steps_insertion_index(leaf->steps, sv_session_get_time(canvas->session))) - 1;
    double start = 0;
    for (size_t i = 0; i < sv_steps_count(leaf->steps); i++) {
        const SvStep *step = sv_steps_get(leaf->steps, i);
        const double x = sv_time_scale_x(canvas->scale, start),
                     width = step->seconds * pixels_per_second(canvas->scale);
        const bool is_current = is_selected && i == current;
        fill_box(canvas, canvas->accent, is_current ? 1 : 0.25, x + 1, top + 2, width - 1,
                 SV_LANE_HEIGHT - 4);
        set_colour(canvas, is_current ? canvas->on_accent : canvas->ink, 1);
        paint_text(canvas, sv_step_label(step), x + 5, top + SV_LANE_HEIGHT / 2.0, width - 7);
        start += step->seconds;
    }
}

static void paint_keys(const Canvas *canvas, const SvTrack *track, double top)
{
    const double middle = top + SV_LANE_HEIGHT / 2.0,
                 first = sv_time_scale_x(canvas->scale, track->keys[0].time);
    fill_box(canvas, canvas->ink, 0.25, first, middle - 1,
             sv_time_scale_x(canvas->scale, sv_track_duration(track)) - first, 2);
    for (size_t i = 0; i < track->key_count; i++) {
        const double x = round(sv_time_scale_x(canvas->scale, track->keys[i].time));
        const bool is_current = track->keys[i].time == sv_session_finite_time(canvas->session);
        cairo_move_to(canvas->cr, x - KEY_SIZE, middle);
        cairo_line_to(canvas->cr, x, middle - KEY_SIZE);
        cairo_line_to(canvas->cr, x + KEY_SIZE, middle);
        cairo_line_to(canvas->cr, x, middle + KEY_SIZE);
        set_colour(canvas, is_current ? canvas->accent : canvas->ink, 1);
        cairo_fill(canvas->cr);
    }
}

static char *lane_title(const SvLane *lane)
{
    if (lane->node)
        return lane->node->name ? g_strdup(lane->node->name) : sv_node_default_title(lane->node);
    return lane->kind == SV_LANE_CAMERA ? g_strdup(_("Camera"))
                                        : g_strdup_printf(_("Plane %d"), lane->section + 1);
}

static void paint_lane(const Canvas *canvas, const SvLane *lane, double top)
{
    g_autofree char *title = lane_title(lane);
    set_colour(canvas, canvas->ink, 0.85);
    paint_text(canvas, title, 10, top + SV_LANE_HEIGHT / 2.0, SV_LANE_TITLE_WIDTH - 18);
    if (lane->kind == SV_LANE_STEPS)
        paint_steps(canvas, lane->node, top);
    else
        paint_keys(canvas, sv_lane_track(lane, sv_session_get_document(canvas->session)), top);
}

void sv_lanes_paint(GtkWidget *widget, cairo_t *cr, SvSession *session, const GArray *lanes,
                    SvTimeScale scale, double ruler_top)
{
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(widget, NULL);
    pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
    pango_layout_set_single_paragraph_mode(layout, TRUE);
    Canvas canvas = {.cr = cr, .layout = layout, .session = session, .scale = scale};
    GtkStyleContext *style = gtk_widget_get_style_context(widget);
    gtk_style_context_get_color(style, &canvas.ink);
    gtk_style_context_lookup_color(style, "window_bg_color", &canvas.paper);
    gtk_style_context_lookup_color(style, "accent_bg_color", &canvas.accent);
    gtk_style_context_lookup_color(style, "accent_fg_color", &canvas.on_accent);

    double left, top, right, bottom;
    cairo_clip_extents(cr, &left, &top, &right, &bottom);
    for (guint i = 0; i < lanes->len; i++) {
        const double lane_top = SV_RULER_HEIGHT + (double)i * SV_LANE_HEIGHT;
        if (lane_top + SV_LANE_HEIGHT > top && lane_top < bottom)
            paint_lane(&canvas, &g_array_index(lanes, SvLane, i), lane_top);
    }
    paint_ruler(&canvas, ruler_top);
    fill_box(&canvas, canvas.ink, 0.9, sv_time_scale_x(scale, sv_session_finite_time(session)) - 1, top, 2,
             bottom - top);
}
