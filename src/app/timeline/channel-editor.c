#include "app/timeline/channel-editor.h"

#include "app/timeline/channel-labels.h"
#include "app/timeline/channel-painting.h"
#include "app/timeline/sheet-drag.h"
#include "app/timeline/timing-popover.h"
#include "base/error.h"

/* For each click of a wheel. */
#define ZOOM_STEP 1.4
#define SCROLL_SHARE 0.1

/* Of a touchpad's scrolling. */
#define PIXELS_PER_CLICK 30.0

/* For the scrollbar. */
#define BOTTOM_MARGIN 8

struct _SvChannelEditor {
    GtkWidget parent_instance;
    SvSessionSheet *sheet;
    SvSession *session;
    SvTimeZoom *zoom;
    GtkAdjustment *scroll;
    GtkWidget *menu, *timing;
    SvSheetDrag *drag; /* NULL while the primary button is up */
    bool is_scrubbing;
    SvVec2 pointer;
    SvSpan panned; /* what showed when the middle button went down */
};

G_DEFINE_FINAL_TYPE(SvChannelEditor, sv_channel_editor, GTK_TYPE_WIDGET)

static SvTimeScale current_scale(SvChannelEditor *self)
{
    return (SvTimeScale){sv_time_zoom_get_span(self->zoom), gtk_widget_get_width(GTK_WIDGET(self))};
}

static SvSheetPick pick(SvChannelEditor *self, double x, double y)
{
    return sv_dope_sheet_pick(sv_session_sheet_get(self->sheet), current_scale(self),
                              gtk_adjustment_get_value(self->scroll), (SvVec2){x, y});
}

static SvSheetSelection survey(SvChannelEditor *self)
{
    return sv_dope_sheet_survey(sv_session_sheet_get(self->sheet));
}

/* Delete and the like go to what is selected here, and otherwise to the selected nodes. Scrubbing does not
 * take them back. */
static void settle_focus(SvChannelEditor *self)
{
    const bool has_selection = sv_sheet_selection_count(survey(self)) > 0;
    if (has_selection && !self->is_scrubbing)
        gtk_widget_grab_focus(GTK_WIDGET(self));
    else if (!has_selection && gtk_widget_is_focus(GTK_WIDGET(self)))
        gtk_widget_activate_action(GTK_WIDGET(self), "workspace.focus-viewport", NULL);
}

static void end_drag(SvChannelEditor *self, void (*end)(SvSheetDrag *drag))
{
    if (!self->drag)
        return;
    end(g_steal_pointer(&self->drag));
    sv_time_zoom_hold(self->zoom, false);
    settle_focus(self);
    self->is_scrubbing = false;
}

static void on_drag_begin(SvChannelEditor *self, double x, double y, GtkEventController *gesture)
{
    if (self->drag || sv_session_is_previewing(self->session))
        return;
    sv_time_zoom_hold(self->zoom, true);
    const SvSheetPick found = pick(self, x, y);
    self->is_scrubbing = found.part == SV_PART_RULER;
    self->drag = sv_sheet_drag_begin(self->sheet, found, current_scale(self), (SvVec2){x, y},
                                     gtk_event_controller_get_current_event_state(gesture));
    settle_focus(self);
}

static void on_drag_update(SvChannelEditor *self, double across, double down, GtkGestureDrag *gesture)
{
    double x, y;
    gtk_gesture_drag_get_start_point(gesture, &x, &y);
    if (self->drag)
        sv_sheet_drag_move(self->drag, current_scale(self), (SvVec2){x + across, y + down});
}

static void on_drag_end(SvChannelEditor *self)
{
    end_drag(self, sv_sheet_drag_release);
}

static void on_pan_begin(SvChannelEditor *self)
{
    self->panned = sv_time_zoom_get_span(self->zoom);
}

static void on_pan_update(SvChannelEditor *self, double across)
{
    const SvTimeScale scale = current_scale(self);
    const double shift = sv_time_scale_time(scale, 0) - sv_time_scale_time(scale, across);
    sv_time_zoom_show(self->zoom, (SvSpan){self->panned.start + shift, self->panned.end + shift});
}

/* Up and down is left to the scrolled window, while it has rows to scroll and the pointer is on them. */
static gboolean on_scroll(SvChannelEditor *self, double across, double down,
                          GtkEventControllerScroll *controller)
{
    const GdkModifierType modifiers =
        gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(controller));
    const double clicks =
        gtk_event_controller_scroll_get_unit(controller) == GDK_SCROLL_UNIT_WHEEL ? 1 : 1 / PIXELS_PER_CLICK;
    const bool scrolls_rows =
        gtk_adjustment_get_page_size(self->scroll) < gtk_adjustment_get_upper(self->scroll) &&
        pick(self, self->pointer.x, self->pointer.y).part != SV_PART_RULER;
    const SvTimeScale scale = current_scale(self);
    if ((modifiers & GDK_SHIFT_MASK) || fabs(across) > fabs(down)) {
        const double shift = (across + down) * clicks * SCROLL_SHARE * (scale.span.end - scale.span.start);
        sv_time_zoom_show(self->zoom, (SvSpan){scale.span.start + shift, scale.span.end + shift});
    } else if ((modifiers & GDK_CONTROL_MASK) || !scrolls_rows) {
        sv_time_zoom_scale(self->zoom, pow(ZOOM_STEP, down * clicks),
                           fmax(scale.span.start, sv_time_scale_time(scale, self->pointer.x)));
    } else {
        return GDK_EVENT_PROPAGATE;
    }
    return GDK_EVENT_STOP;
}

static void on_motion(SvChannelEditor *self, double x, double y)
{
    self->pointer = (SvVec2){x, y};
    if (self->drag)
        return;
    const SvSheetPart part = pick(self, x, y).part;
    gtk_widget_set_cursor_from_name(
        GTK_WIDGET(self), sv_sheet_part_is_start(part) || sv_sheet_part_is_end(part) ? "ew-resize" : NULL);
}

static gboolean on_query_tooltip(SvChannelEditor *self, int x, int y, gboolean by_keyboard,
                                 GtkTooltip *tooltip)
{
    const SvSheetPick found = pick(self, x, y);
    if (by_keyboard || self->drag || gtk_widget_get_visible(self->menu) || !found.row)
        return FALSE;
    g_autofree char *text = found.part == SV_PART_TITLE ? sv_channel_title(&found.row->channel)
                            : sv_sheet_part_is_item(found.part)
                                ? sv_channel_describe_item(&found.row->channel, found.index)
                                : NULL;
    gtk_tooltip_set_text(tooltip, text);
    return text != NULL;
}

static void pop_up(SvChannelEditor *self, GtkWidget *popover, double x, double y)
{
    const int width = gtk_widget_get_width(GTK_WIDGET(self));
    gtk_popover_set_pointing_to(GTK_POPOVER(popover),
                                &(GdkRectangle){(int)CLAMP(x, 0, width - 1), (int)y, 1, 1});
    gtk_popover_popup(GTK_POPOVER(popover));
}

static void on_secondary_press(SvChannelEditor *self, int presses G_GNUC_UNUSED, double x, double y)
{
    if (self->drag)
        return;
    const SvSheetPick found = pick(self, x, y);
    if (sv_sheet_part_is_item(found.part) && !found.row->selected[found.index]) {
        sv_dope_sheet_select_all(sv_session_sheet_get(self->sheet), false);
        found.row->selected[found.index] = true;
        sv_session_sheet_announce(self->sheet);
    }
    settle_focus(self);
    pop_up(self, self->menu, x, y);
}

static void pop_up_at_selection(GtkWidget *widget, const char *name, GVariant *parameter G_GNUC_UNUSED)
{
    SvChannelEditor *self = SV_CHANNEL_EDITOR(widget);
    const SvSpan span = survey(self).span;
    pop_up(self, g_str_equal(name, "channels.timing") ? self->timing : self->menu,
           span.start <= span.end ? sv_time_scale_x(current_scale(self), (span.start + span.end) / 2) : 0,
           gtk_adjustment_get_value(self->scroll));
}

static gboolean on_escape(GtkWidget *widget, GVariant *arguments G_GNUC_UNUSED, gpointer data G_GNUC_UNUSED)
{
    SvChannelEditor *self = SV_CHANNEL_EDITOR(widget);
    if (self->drag) {
        end_drag(self, sv_sheet_drag_cancel);
    } else {
        sv_dope_sheet_select_all(sv_session_sheet_get(self->sheet), false);
        sv_session_sheet_announce(self->sheet);
        settle_focus(self);
    }
    return GDK_EVENT_STOP;
}

/* The key stops here even when the action is disabled, or it would go on to the selected nodes. */
static gboolean on_edit_key(GtkWidget *widget, GVariant *action, gpointer data G_GNUC_UNUSED)
{
    SvChannelEditor *self = SV_CHANNEL_EDITOR(widget);
    const SvSheetSelection selection = survey(self);
    const char *name = g_variant_get_string(action, NULL);
    if (sv_sheet_selection_count(selection) == 0)
        sv_session_notify(self->session, _("Select steps or keyframes first"));
    else if (selection.step_count > 0 && !g_str_equal(name, "sheet.delete"))
        sv_session_notify(self->session, _("Keyframes can be copied, but steps cannot"));
    gtk_widget_activate_action(widget, name, NULL);
    return GDK_EVENT_STOP;
}

/* A height that changed during a gesture would move the picture, or the rows, under the pointer. */
static void on_sheet_changed(SvChannelEditor *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    const int height = (int)sv_lane_top(sv_session_sheet_get(self->sheet)->lane_count) + BOTTOM_MARGIN;
    if (self->drag || !sv_session_is_previewing(self->session))
        gtk_widget_set_size_request(widget, -1, height);
    gtk_widget_action_set_enabled(widget, "channels.timing", sv_sheet_selection_count(survey(self)) > 0);
    gtk_widget_queue_draw(widget);
}

GtkWidget *sv_channel_editor_new(SvSessionSheet *sheet, SvTimeZoom *zoom, GtkAdjustment *scroll,
                                 GMenuModel *menu)
{
    SvChannelEditor *self = g_object_new(SV_TYPE_CHANNEL_EDITOR, NULL);
    self->sheet = g_object_ref(sheet);
    self->session = sv_session_sheet_get_session(sheet);
    self->zoom = g_object_ref(zoom);
    self->scroll = g_object_ref(scroll);
    self->menu = gtk_popover_menu_new_from_model(menu);
    self->timing = sv_timing_popover_new(sheet);
    gtk_popover_set_position(GTK_POPOVER(self->menu), GTK_POS_TOP);
    gtk_popover_set_has_arrow(GTK_POPOVER(self->menu), FALSE);
    gtk_widget_set_parent(self->menu, GTK_WIDGET(self));
    gtk_widget_set_parent(self->timing, GTK_WIDGET(self));
    const GCallback redraw = G_CALLBACK(gtk_widget_queue_draw);
    g_signal_connect_object(sheet, "changed", G_CALLBACK(on_sheet_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->session, "time-changed", redraw, self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->session, "selection-changed", redraw, self, G_CONNECT_SWAPPED);
    g_signal_connect_object(scroll, "value-changed", redraw, self, G_CONNECT_SWAPPED);
    g_signal_connect_object(zoom, "value-changed", redraw, self, G_CONNECT_SWAPPED);
    g_signal_connect_object(zoom, "changed", redraw, self, G_CONNECT_SWAPPED);
    on_sheet_changed(self);
    return GTK_WIDGET(self);
}

static void sv_channel_editor_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    SvChannelEditor *self = SV_CHANNEL_EDITOR(widget);
    graphene_rect_t band;
    const SvChannelPicture picture = {
        .session = self->session,
        .sheet = sv_session_sheet_get(self->sheet),
        .scale = current_scale(self),
        .ruler_top = gtk_adjustment_get_value(self->scroll),
        .band = self->drag && sv_sheet_drag_get_band(self->drag, &band) ? &band : NULL,
    };
    const graphene_rect_t shown = GRAPHENE_RECT_INIT(0, picture.ruler_top, picture.scale.width,
                                                     gtk_adjustment_get_page_size(self->scroll));
    cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &shown);
    sv_channels_paint(widget, cr, &picture);
    cairo_destroy(cr);
}

static void sv_channel_editor_size_allocate(GtkWidget *widget, int width G_GNUC_UNUSED,
                                            int height G_GNUC_UNUSED, int baseline G_GNUC_UNUSED)
{
    gtk_popover_present(GTK_POPOVER(SV_CHANNEL_EDITOR(widget)->menu));
    gtk_popover_present(GTK_POPOVER(SV_CHANNEL_EDITOR(widget)->timing));
}

static void sv_channel_editor_dispose(GObject *object)
{
    SvChannelEditor *self = SV_CHANNEL_EDITOR(object);
    g_clear_pointer(&self->drag, sv_sheet_drag_cancel);
    g_clear_pointer(&self->menu, gtk_widget_unparent);
    g_clear_pointer(&self->timing, gtk_widget_unparent);
    G_OBJECT_CLASS(sv_channel_editor_parent_class)->dispose(object);
}

static void sv_channel_editor_finalize(GObject *object)
{
    SvChannelEditor *self = SV_CHANNEL_EDITOR(object);
    g_object_unref(self->scroll);
    g_object_unref(self->zoom);
    g_object_unref(self->sheet);
    G_OBJECT_CLASS(sv_channel_editor_parent_class)->finalize(object);
}

static void sv_channel_editor_class_init(SvChannelEditorClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = sv_channel_editor_dispose;
    G_OBJECT_CLASS(class)->finalize = sv_channel_editor_finalize;
    widget_class->snapshot = sv_channel_editor_snapshot;
    widget_class->size_allocate = sv_channel_editor_size_allocate;
    gtk_widget_class_install_action(widget_class, "channels.timing", NULL, pop_up_at_selection);
    gtk_widget_class_install_action(widget_class, "channels.menu", NULL, pop_up_at_selection);
    gtk_widget_class_add_binding(widget_class, GDK_KEY_Escape, 0, on_escape, NULL);
    gtk_widget_class_add_binding(widget_class, GDK_KEY_Delete, 0, on_edit_key, "s", "sheet.delete");
    gtk_widget_class_add_binding(widget_class, GDK_KEY_c, GDK_CONTROL_MASK, on_edit_key, "s", "sheet.copy");
    gtk_widget_class_add_binding(widget_class, GDK_KEY_x, GDK_CONTROL_MASK, on_edit_key, "s", "sheet.cut");
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_a, GDK_CONTROL_MASK, "sheet.select-all", NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Return, 0, "channels.timing", NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Menu, 0, "channels.menu", NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_F10, GDK_SHIFT_MASK, "channels.menu", NULL);
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
}

static gpointer add_controller(SvChannelEditor *self, gpointer controller)
{
    gtk_widget_add_controller(GTK_WIDGET(self), controller);
    return controller;
}

static void sv_channel_editor_init(SvChannelEditor *self)
{
    GtkGestureSingle *drag = add_controller(self, gtk_gesture_drag_new());
    GtkGestureSingle *pan = add_controller(self, gtk_gesture_drag_new());
    GtkGestureSingle *secondary = add_controller(self, gtk_gesture_click_new());
    gtk_gesture_single_set_button(pan, GDK_BUTTON_MIDDLE);
    gtk_gesture_single_set_button(secondary, GDK_BUTTON_SECONDARY);
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), self);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), self);
    g_signal_connect_swapped(pan, "drag-begin", G_CALLBACK(on_pan_begin), self);
    g_signal_connect_swapped(pan, "drag-update", G_CALLBACK(on_pan_update), self);
    g_signal_connect_swapped(secondary, "pressed", G_CALLBACK(on_secondary_press), self);
    g_signal_connect_swapped(add_controller(self, gtk_event_controller_motion_new()), "motion",
                             G_CALLBACK(on_motion), self);
    g_signal_connect_swapped(
        add_controller(self, gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES)),
        "scroll", G_CALLBACK(on_scroll), self);
    g_signal_connect(self, "query-tooltip", G_CALLBACK(on_query_tooltip), NULL);
    g_object_set(self, "focusable", TRUE, "has-tooltip", TRUE, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("Steps and keyframes"), -1);
}
