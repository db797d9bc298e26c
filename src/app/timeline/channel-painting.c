#include "app/timeline/channel-painting.h"

#include "app/deform/step-labels.h"
#include "app/timeline/player.h"
#include "app/tree/node-labels.h"
#include "base/error.h"
#include "model/quantity.h"
#include "model/steps/step-edit.h"

#define RIGHT_MARGIN 12.0
#define LEAST_TICK_SPACE 44.0
#define KEY_SIZE 5.5

typedef struct {
    cairo_t *cr;
    PangoLayout *layout;
    SvSession *session;
    SvTimeScale scale;
    GdkRGBA foreground, background, accent, on_accent;
} Painter;

SvTimeScale sv_time_scale_fit(SvSession *session, double width)
{
    const double used = fmax(sv_session_duration(session), sv_session_finite_time(session) - 1);
    return (SvTimeScale){fmax(5, ceil(1.15 * used + 1)), width};
}

static double pixels_per_second(SvTimeScale scale)
{
    return fmax(1, scale.width - SV_CHANNEL_TITLE_WIDTH - RIGHT_MARGIN) / scale.seconds;
}

double sv_time_scale_x(SvTimeScale scale, double time)
{
    return SV_CHANNEL_TITLE_WIDTH + time * pixels_per_second(scale);
}

double sv_time_scale_time(SvTimeScale scale, double x)
{
    return CLAMP((x - SV_CHANNEL_TITLE_WIDTH) / pixels_per_second(scale), 0, scale.seconds);
}

static void set_colour(const Painter *painter, GdkRGBA colour, double alpha)
{
    cairo_set_source_rgba(painter->cr, colour.red, colour.green, colour.blue, colour.alpha * alpha);
}

static void fill_box(const Painter *painter, GdkRGBA colour, double alpha, double x, double y, double width,
                     double height)
{
    set_colour(painter, colour, alpha);
    cairo_rectangle(painter->cr, round(x), round(y), fmax(1, round(x + width) - round(x)), height);
    cairo_fill(painter->cr);
}

static void paint_text(const Painter *painter, const char *text, double x, double middle, double width)
{
    if (width < 14)
        return;
    int height;
    pango_layout_set_text(painter->layout, text, -1);
    pango_layout_set_width(painter->layout, (int)(width * PANGO_SCALE));
    pango_layout_get_pixel_size(painter->layout, NULL, &height);
    cairo_move_to(painter->cr, round(x), round(middle - height / 2.0));
    pango_cairo_show_layout(painter->cr, painter->layout);
    cairo_new_path(painter->cr);
}

static void paint_ruler(const Painter *painter, double top)
{
    const SvTimeScale scale = painter->scale;
    fill_box(painter, painter->background, 1, 0, top, scale.width, SV_RULER_HEIGHT);
    fill_box(painter, painter->foreground, 0.15, SV_CHANNEL_TITLE_WIDTH, top + SV_RULER_HEIGHT - 1,
             scale.width, 1);
    fill_box(painter, painter->accent, 0.5, SV_CHANNEL_TITLE_WIDTH, top + SV_RULER_HEIGHT - 3,
             sv_session_duration(painter->session) * pixels_per_second(scale), 3);

    const double least = LEAST_TICK_SPACE / pixels_per_second(scale), power = pow(10, ceil(log10(least)));
    const double space = power / 5 >= least ? power / 5 : power / 2 >= least ? power / 2 : power;
    for (int tick = 0; tick * space <= scale.seconds; tick++) {
        const double x = sv_time_scale_x(scale, tick * space);
        g_autofree char *number = sv_quantity_format(tick * space, 6);
        fill_box(painter, painter->foreground, 0.3, x, top + 5, 1, SV_RULER_HEIGHT - 5);
        set_colour(painter, painter->foreground, 0.7);
        paint_text(painter, number, x + 4, top + SV_RULER_HEIGHT / 2.0 - 1,
                   fmin(LEAST_TICK_SPACE, scale.width - x - 4));
    }
}

static void paint_steps(const Painter *painter, const SvNode *leaf, double top)
{
    const bool is_selected = leaf == sv_session_get_selected_node(painter->session);
    const size_t current =
        MAX(1, sv_steps_insertion_index(leaf->steps, sv_session_get_time(painter->session))) - 1;
    double start = 0;
    for (size_t i = 0; i < sv_steps_count(leaf->steps); i++) {
        const SvStep *step = sv_steps_get(leaf->steps, i);
        const double x = sv_time_scale_x(painter->scale, start),
                     width = step->seconds * pixels_per_second(painter->scale);
        const bool is_current = is_selected && i == current;
        fill_box(painter, painter->accent, is_current ? 1 : 0.25, x + 1, top + 2, width - 1,
                 SV_CHANNEL_HEIGHT - 4);
        set_colour(painter, is_current ? painter->on_accent : painter->foreground, 1);
        paint_text(painter, sv_step_label(step), x + 5, top + SV_CHANNEL_HEIGHT / 2.0, width - 7);
        start += step->seconds;
    }
}

static void paint_keys(const Painter *painter, const SvTrack *track, double top)
{
    const double middle = top + SV_CHANNEL_HEIGHT / 2.0,
                 first = sv_time_scale_x(painter->scale, track->keys[0].time);
    fill_box(painter, painter->foreground, 0.25, first, middle - 1,
             sv_time_scale_x(painter->scale, sv_track_duration(track)) - first, 2);
    for (size_t i = 0; i < track->key_count; i++) {
        const double x = round(sv_time_scale_x(painter->scale, track->keys[i].time));
        const bool is_current = track->keys[i].time == sv_session_finite_time(painter->session);
        cairo_move_to(painter->cr, x - KEY_SIZE, middle);
        cairo_line_to(painter->cr, x, middle - KEY_SIZE);
        cairo_line_to(painter->cr, x + KEY_SIZE, middle);
        cairo_line_to(painter->cr, x, middle + KEY_SIZE);
        set_colour(painter, is_current ? painter->accent : painter->foreground, 1);
        cairo_fill(painter->cr);
    }
}

static char *channel_title(const SvChannel *channel)
{
    if (channel->node)
        return channel->node->name ? g_strdup(channel->node->name) : sv_node_default_title(channel->node);
    return channel->kind == SV_CHANNEL_CAMERA ? g_strdup(_("Camera"))
                                              : g_strdup_printf(_("Plane %d"), channel->section + 1);
}

static void paint_channel(const Painter *painter, const SvChannel *channel, double top)
{
    g_autofree char *title = channel_title(channel);
    set_colour(painter, painter->foreground, 0.85);
    paint_text(painter, title, 10, top + SV_CHANNEL_HEIGHT / 2.0, SV_CHANNEL_TITLE_WIDTH - 18);
    if (channel->kind == SV_CHANNEL_STEPS)
        paint_steps(painter, channel->node, top);
    else
        paint_keys(painter, sv_channel_track(channel, sv_session_get_document(painter->session)), top);
}

void sv_channels_paint(GtkWidget *widget, cairo_t *cr, SvSession *session, const GArray *channels,
                       SvTimeScale scale, double ruler_top)
{
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(widget, NULL);
    pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
    pango_layout_set_single_paragraph_mode(layout, TRUE);
    Painter painter = {.cr = cr, .layout = layout, .session = session, .scale = scale};
    GtkStyleContext *style = gtk_widget_get_style_context(widget);
    gtk_style_context_get_color(style, &painter.foreground);
    gtk_style_context_lookup_color(style, "window_bg_color", &painter.background);
    gtk_style_context_lookup_color(style, "accent_bg_color", &painter.accent);
    gtk_style_context_lookup_color(style, "accent_fg_color", &painter.on_accent);

    double left, top, right, bottom;
    cairo_clip_extents(cr, &left, &top, &right, &bottom);
    for (guint i = 0; i < channels->len; i++) {
        const double channel_top = SV_RULER_HEIGHT + (double)i * SV_CHANNEL_HEIGHT;
        if (channel_top + SV_CHANNEL_HEIGHT > top && channel_top < bottom)
            paint_channel(&painter, &g_array_index(channels, SvChannel, i), channel_top);
    }
    paint_ruler(&painter, ruler_top);
    fill_box(&painter, painter.foreground, 0.9, sv_time_scale_x(scale, sv_session_finite_time(session)) - 1,
             top, 2, bottom - top);
}
