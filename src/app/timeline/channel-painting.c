#include "app/timeline/channel-painting.h"

#include "app/deform/step-labels.h"
#include "app/timeline/channel-labels.h"
#include "app/timeline/sheet-picking.h"
#include "model/quantity.h"
#include "model/steps/step-edit.h"

/* In pixels. */
#define LEAST_TICK_SPACE 52.0
#define LEAST_PARTED_STEP 4.0
#define KEY_SIZE 5.5

typedef struct {
    cairo_t *cr;
    PangoLayout *layout;
    SvSession *session;
    SvTimeScale scale;
    GdkRGBA foreground, background, accent, on_accent;
} Painter;

/* Cairo's coordinates have few bits, so a time that is out of sight is put just past the edge. */
static double x_of(const Painter *painter, double time)
{
    const double x = sv_time_scale_x(painter->scale, time);
    return CLAMP(x, SV_CHANNEL_TITLE_WIDTH - 2 * SV_TIME_MARGIN, painter->scale.width + 2 * SV_TIME_MARGIN);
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
    const double zero = x_of(painter, 0), space = sv_time_scale_unit(scale, LEAST_TICK_SPACE);
    fill_box(painter, painter->foreground, 0.15, zero, top + SV_RULER_HEIGHT - 1, scale.width, 1);
    fill_box(painter, painter->accent, 0.5, zero, top + SV_RULER_HEIGHT - 3,
             x_of(painter, sv_session_duration(painter->session)) - zero, 3);
    const double first = ceil(scale.span.start / space);
    for (int tick = 0; (first + tick) * space <= scale.span.end && tick < scale.width; tick++) {
        const double x = x_of(painter, (first + tick) * space);
        g_autofree char *number = sv_quantity_format((first + tick) * space, 9);
        fill_box(painter, painter->foreground, 0.3, x, top + 5, 1, SV_RULER_HEIGHT - 5);
        set_colour(painter, painter->foreground, 0.7);
        if (x + LEAST_TICK_SPACE / 2 < scale.width)
            paint_text(painter, number, x + 4, top + SV_RULER_HEIGHT / 2.0 - 1, 2 * LEAST_TICK_SPACE);
    }
}

/* Steps too narrow to tell apart run together. */
static void paint_steps(const Painter *painter, const SvSheetRow *row, bool selected, size_t current)
{
    double painted_to[SV_MAX_LANES] = {0};
    for (size_t i = 0; i < row->count; i++) {
        if (row->selected[i] != selected)
            continue;
        const SvSpan span = sv_channel_item_span(&row->channel, i);
        const double start = round(x_of(painter, span.start)),
                     top = sv_lane_top(row->first_lane + row->lanes[i]);
        const double right = fmax(round(x_of(painter, span.end)), start + 1);
        if (span.start == span.end && start >= painted_to[row->lanes[i]] - 1)
            fill_box(painter, selected ? painter->accent : painter->foreground, selected ? 1 : 0.7, start - 1,
                     top, 3, SV_CHANNEL_HEIGHT);
        const double left = fmax(start + (right - start >= LEAST_PARTED_STEP), painted_to[row->lanes[i]]);
        if (left >= right)
            continue;
        painted_to[row->lanes[i]] = right;
        fill_box(painter, painter->accent,
                 selected       ? 1
                 : i == current ? 0.5
                                : 0.25,
                 left, top + 2, right - left, SV_CHANNEL_HEIGHT - 4);
        const double text_left = fmax(left, SV_CHANNEL_TITLE_WIDTH) + 4;
        set_colour(painter, selected ? painter->on_accent : painter->foreground, 1);
        paint_text(painter, sv_step_label(sv_steps_get(row->channel.subject.node->steps, i)), text_left,
                   top + SV_CHANNEL_HEIGHT / 2.0, right - text_left - 2);
    }
}

static void paint_keys(const Painter *painter, const SvSheetRow *row, bool selected)
{
    const double middle = sv_lane_top(row->first_lane) + SV_CHANNEL_HEIGHT / 2.0;
    const double size = selected ? KEY_SIZE + 1 : KEY_SIZE;
    double last = 0;
    set_colour(painter, selected ? painter->accent : painter->foreground, 1);
    for (size_t i = 0; i < row->count; i++) {
        const double x = round(x_of(painter, row->channel.track->keys[i].time));
        if (row->selected[i] != selected || x == last)
            continue;
        last = x;
        cairo_move_to(painter->cr, x - size, middle);
        cairo_line_to(painter->cr, x, middle - size);
        cairo_line_to(painter->cr, x + size, middle);
        cairo_line_to(painter->cr, x, middle + size);
        cairo_fill(painter->cr);
    }
}

/* Until some are selected, the step that the inspector shows stands out. */
static size_t current_step(const Painter *painter, const SvSheetRow *row)
{
    const SvNode *node = row->channel.subject.node, *shown = sv_session_get_selected_node(painter->session);
    if (!shown || shown->id != node->id || sv_sheet_row_count_selected(row) > 0)
        return row->count;
    return MAX(1, sv_steps_insertion_index(node->steps, sv_session_get_time(painter->session))) - 1;
}

static void paint_items(const Painter *painter, const SvSheetRow *row)
{
    const SvTrack *track = row->channel.track;
    if (track) {
        const double first = x_of(painter, track->keys[0].time);
        fill_box(painter, painter->foreground, 0.25, first,
                 sv_lane_top(row->first_lane) + SV_CHANNEL_HEIGHT / 2.0 - 1,
                 x_of(painter, sv_track_duration(track)) - first, 2);
        paint_keys(painter, row, false);
        paint_keys(painter, row, true);
    } else {
        paint_steps(painter, row, false, current_step(painter, row));
        paint_steps(painter, row, true, row->count);
    }
}

static void paint_handles(const Painter *painter, SvSheetSelection selection)
{
    const double top = sv_lane_top(selection.first_lane) + 1,
                 height = sv_lane_top(selection.last_lane + 1) - 1 - top;
    const double left = x_of(painter, selection.span.start) - SV_HANDLE_GAP,
                 right = x_of(painter, selection.span.end) + SV_HANDLE_GAP;
    fill_box(painter, painter->accent, 0.12, left, top, right - left, height);
    fill_box(painter, painter->foreground, 0.6, left - SV_HANDLE_WIDTH + 1, top, SV_HANDLE_WIDTH - 2, height);
    fill_box(painter, painter->foreground, 0.6, right + 1, top, SV_HANDLE_WIDTH - 2, height);
}

static void paint_title(const Painter *painter, const SvSheetRow *row)
{
    g_autofree char *title = sv_channel_title(&row->channel);
    set_colour(painter, painter->foreground, 0.85);
    pango_layout_set_ellipsize(painter->layout, PANGO_ELLIPSIZE_MIDDLE);
    paint_text(painter, title, 10, sv_lane_top(row->first_lane) + SV_CHANNEL_HEIGHT / 2.0,
               SV_CHANNEL_TITLE_WIDTH - 12);
    pango_layout_set_ellipsize(painter->layout, PANGO_ELLIPSIZE_END);
}

static void paint_rows(const Painter *painter, const SvDopeSheet *sheet,
                       void (*paint)(const Painter *, const SvSheetRow *))
{
    double left, top, right, bottom;
    cairo_clip_extents(painter->cr, &left, &top, &right, &bottom);
    for (size_t i = 0; i < sheet->row_count; i++) {
        const SvSheetRow *row = &sheet->rows[i];
        if (sv_lane_top(row->first_lane + row->lane_count) > top && sv_lane_top(row->first_lane) < bottom)
            paint(painter, row);
    }
}

void sv_channels_paint(GtkWidget *widget, cairo_t *cr, const SvChannelPicture *picture)
{
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(widget, NULL);
    pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
    g_autoptr(PangoAttrList) small = pango_attr_list_new();
    pango_attr_list_insert(small, pango_attr_scale_new(PANGO_SCALE_SMALL));
    pango_layout_set_attributes(layout, small);
    pango_layout_set_single_paragraph_mode(layout, TRUE);
    Painter painter = {.cr = cr, .layout = layout, .session = picture->session, .scale = picture->scale};
    GtkStyleContext *style = gtk_widget_get_style_context(widget);
    gtk_style_context_get_color(style, &painter.foreground);
    gtk_style_context_lookup_color(style, "window_bg_color", &painter.background);
    gtk_style_context_lookup_color(style, "accent_bg_color", &painter.accent);
    gtk_style_context_lookup_color(style, "accent_fg_color", &painter.on_accent);

    const double top = picture->ruler_top, height = gtk_widget_get_height(widget) - top;
    const SvSheetSelection selection = sv_dope_sheet_survey(picture->sheet);
    const graphene_rect_t *band = picture->band;
    paint_rows(&painter, picture->sheet, paint_title);
    fill_box(&painter, painter.background, 1, 0, top, SV_CHANNEL_TITLE_WIDTH, SV_RULER_HEIGHT);
    cairo_rectangle(cr, SV_CHANNEL_TITLE_WIDTH, top, picture->scale.width, height);
    cairo_clip(cr);
    paint_rows(&painter, picture->sheet, paint_items);
    if (band)
        fill_box(&painter, painter.accent, 0.25, band->origin.x, band->origin.y, band->size.width,
                 band->size.height);
    else if (sv_sheet_selection_has_handles(selection))
        paint_handles(&painter, selection);
    fill_box(&painter, painter.background, 1, 0, top, picture->scale.width, SV_RULER_HEIGHT);
    paint_ruler(&painter, top);
    fill_box(&painter, painter.foreground, 0.9, x_of(&painter, sv_session_finite_time(picture->session)) - 1,
             top, 2, height);
}
