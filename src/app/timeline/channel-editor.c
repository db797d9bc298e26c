#include "app/timeline/channel-editor.h"

#include "app/deform/step-labels.h"
#include "app/timeline/channel-painting.h"
#include "app/timeline/player.h"
#include "base/error.h"
#include "interaction/step-site.h"
#include "model/edit.h"
#include "model/steps/step-edit.h"

/* In pixels. */
#define KEY_REACH 7.0
#define END_REACH 4.0
#define LEAST_DRAG 4.0

#define SHORTEST_STEP 0.05

enum {
    MOST_CHANNELS = 500
};

typedef enum {
    PART_NONE, /* the ruler, or the space in a channel */
    PART_TITLE,
    PART_KEY,
    PART_STEP,
    PART_STEP_END,
} Part;

struct _SvChannelEditor {
    GtkWidget parent_instance;
    SvSession *session;
    GtkAdjustment *scroll;
    GArray *channels; /* of the session's document */
    GtkWidget *menu;

    /* What was pressed last. The channel is one of `document`. */
    SvDocument *document;
    Part part;
    SvChannel channel;
    size_t index;
    SvTimeScale scale; /* it holds still during a drag */
    bool is_pressed, is_dragging;
};

G_DEFINE_FINAL_TYPE(SvChannelEditor, sv_channel_editor, GTK_TYPE_WIDGET)

static SvTimeScale current_scale(SvChannelEditor *self)
{
    return self->is_pressed ? self->scale
                            : sv_time_scale_fit(self->session, gtk_widget_get_width(GTK_WIDGET(self)));
}

static Part find_in_steps(SvChannelEditor *self, const SvSteps *steps, double x)
{
    double end = 0;
    for (self->index = 0; self->index < sv_steps_count(steps); self->index++) {
        const double start = sv_time_scale_x(self->scale, end);
        end += sv_steps_get(steps, self->index)->seconds;
        const double edge = sv_time_scale_x(self->scale, end);
        if (fabs(x - edge) < fmin(END_REACH, (edge - start) / 4))
            return PART_STEP_END;
        if (x < edge)
            return PART_STEP;
    }
    return PART_NONE;
}

static Part find_in_keys(SvChannelEditor *self, const SvTrack *track, double x)
{
    double least = KEY_REACH;
    for (size_t i = 0; i < track->key_count; i++) {
        const double distance = fabs(sv_time_scale_x(self->scale, track->keys[i].time) - x);
        if (distance < least) {
            least = distance;
            self->index = i;
        }
    }
    return least < KEY_REACH ? PART_KEY : PART_NONE;
}

static void find_part(SvChannelEditor *self, double x, double y)
{
    g_clear_pointer(&self->document, sv_document_unref);
    self->document = sv_document_ref(sv_session_get_document(self->session));
    self->scale = current_scale(self);
    self->part = PART_NONE;
    const double row = (y - SV_RULER_HEIGHT) / SV_CHANNEL_HEIGHT;
    if (y - gtk_adjustment_get_value(self->scroll) < SV_RULER_HEIGHT || row >= self->channels->len)
        return;
    self->channel = g_array_index(self->channels, SvChannel, (guint)row);
    if (x < SV_CHANNEL_TITLE_WIDTH - KEY_REACH)
        self->part = PART_TITLE;
    else if (self->channel.kind == SV_CHANNEL_STEPS)
        self->part = find_in_steps(self, self->channel.node->steps, x);
    else
        self->part = find_in_keys(self, sv_channel_track(&self->channel, self->document), x);
}

static bool is_on_item(const SvChannelEditor *self)
{
    return self->part != PART_NONE && self->part != PART_TITLE;
}

static SvKey pressed_key(SvChannelEditor *self)
{
    return sv_channel_track(&self->channel, self->document)->keys[self->index];
}

static void on_drag_begin(SvChannelEditor *self, double x, double y)
{
    find_part(self, x, y);
    self->is_pressed = true;
    self->is_dragging = false;
    /* Delete goes to a step or a key that was clicked, and otherwise to the selection. */
    if (is_on_item(self))
        gtk_widget_grab_focus(GTK_WIDGET(self));
    else if (gtk_widget_is_focus(GTK_WIDGET(self)))
        gtk_widget_activate_action(GTK_WIDGET(self), "workspace.focus-viewport", NULL);
    if (self->part != PART_NONE && self->channel.node)
        sv_session_set_selection(self->session, &self->channel.node->id, 1);
    if (self->part == PART_NONE)
        sv_session_set_time(self->session, sv_nearest_frame(sv_time_scale_time(self->scale, x)));
    else if (self->part == PART_KEY)
        sv_session_set_time(self->session, pressed_key(self).time);
    else if (self->part != PART_TITLE)
        sv_session_set_time(self->session, sv_step_end_time(self->document, self->channel.node, self->index));
}

/* Returns when the step now ends. */
static double move_step_end(SvChannelEditor *self, SvDocument *draft, double time)
{
    SvNode *leaf = sv_edit_node(draft, self->channel.node->id);
    g_auto(SvStep) step = sv_step_copy(sv_steps_get(leaf->steps, self->index));
    const double twentieths = round((time - sv_steps_start(leaf->steps, self->index)) * 20);
    step.seconds = CLAMP(twentieths / 20, SHORTEST_STEP, SV_MAX_STEP_SECONDS);
    sv_node_replace_step(leaf, self->index, &step);
    return sv_step_end_time(draft, leaf, self->index);
}

static void on_drag_update(SvChannelEditor *self, double across, double down G_GNUC_UNUSED,
                           GtkGestureDrag *gesture)
{
    double x, y;
    gtk_gesture_drag_get_start_point(gesture, &x, &y);
    self->is_dragging |= fabs(across) >= LEAST_DRAG || self->part == PART_NONE;
    if (!self->is_dragging || self->part == PART_TITLE)
        return;
    double time = sv_nearest_frame(sv_time_scale_time(self->scale, x + across));
    if (self->part == PART_KEY || self->part == PART_STEP_END) {
        g_autoptr(SvDocument) draft = sv_document_copy(self->document);
        if (self->part == PART_KEY) {
            SvKey key = pressed_key(self);
            key.time = time;
            sv_channel_replace_key(&self->channel, draft, self->index, &key);
        } else {
            time = move_step_end(self, draft, time);
        }
        sv_session_preview(self->session, draft);
    }
    sv_session_set_time(self->session, time);
}

static void on_drag_end(SvChannelEditor *self)
{
    self->is_pressed = false;
    gtk_widget_queue_draw(GTK_WIDGET(self));
    if (!self->is_dragging || (self->part != PART_KEY && self->part != PART_STEP_END) ||
        !sv_session_is_previewing(self->session))
        return;
    g_autoptr(SvDocument) draft = sv_document_ref(sv_session_get_document(self->session));
    sv_session_commit(self->session, draft, self->part == PART_KEY ? _("Move Keyframe") : _("Change Step"));
}

static void change_key(SvChannelEditor *self, const SvKey *key, const char *label)
{
    if (self->document != sv_session_get_document(self->session))
        return;
    g_autoptr(SvDocument) draft = sv_document_copy(self->document);
    sv_channel_replace_key(&self->channel, draft, self->index, key);
    sv_session_commit(self->session, draft, label);
}

static void on_easing(GSimpleAction *action G_GNUC_UNUSED, GVariant *easing, gpointer self)
{
    SvKey key = pressed_key(self);
    key.easing = (SvEasing)g_variant_get_int32(easing);
    change_key(self, &key, _("Change Easing"));
}

static void delete_item(SvChannelEditor *self)
{
    if (!is_on_item(self) || self->is_pressed || self->document != sv_session_get_document(self->session)) {
        sv_session_notify(self->session, _("Click the step or the keyframe to delete"));
    } else if (self->part == PART_KEY) {
        change_key(self, NULL, _("Delete Keyframe"));
    } else {
        g_autoptr(SvDocument) draft = sv_document_copy(self->document);
        sv_node_remove_step(sv_edit_node(draft, self->channel.node->id), self->index);
        sv_session_commit(self->session, draft, _("Delete Step"));
        sv_session_set_time(self->session, INFINITY);
    }
}

static void on_delete(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, gpointer self)
{
    delete_item(self);
}

static gboolean on_delete_key(GtkWidget *widget, GVariant *arguments G_GNUC_UNUSED,
                              gpointer data G_GNUC_UNUSED)
{
    delete_item(SV_CHANNEL_EDITOR(widget));
    return GDK_EVENT_STOP;
}

static GMenuModel *create_menu(bool for_key)
{
    GMenu *menu = g_menu_new();
    g_autoptr(GMenu) easings = g_menu_new();
    for (int i = 0; for_key && i < SV_EASING_COUNT; i++) {
        g_autofree char *action = g_strdup_printf("channel.easing(%d)", i);
        g_menu_append(easings, _(sv_easing_labels[i]), action);
    }
    g_menu_append_section(menu, NULL, G_MENU_MODEL(easings));
    g_menu_append(menu, for_key ? _("_Delete Keyframe") : _("Delete Step"), "channel.delete");
    return G_MENU_MODEL(menu);
}

static void on_secondary_press(SvChannelEditor *self, int presses G_GNUC_UNUSED, double x, double y)
{
    static const GActionEntry entries[] = {
        {.name = "easing", .activate = on_easing, .parameter_type = "i", .state = "0"},
        {.name = "delete", .activate = on_delete},
    };
    if (self->is_pressed)
        return;
    find_part(self, x, y);
    if (!is_on_item(self))
        return;
    g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
    g_action_map_add_action_entries(G_ACTION_MAP(actions), entries, G_N_ELEMENTS(entries), self);
    if (self->part == PART_KEY)
        g_action_group_change_action_state(G_ACTION_GROUP(actions), "easing",
                                           g_variant_new_int32((gint32)pressed_key(self).easing));
    gtk_widget_insert_action_group(GTK_WIDGET(self), "channel", G_ACTION_GROUP(actions));
    g_autoptr(GMenuModel) model = create_menu(self->part == PART_KEY);
    gtk_popover_menu_set_menu_model(GTK_POPOVER_MENU(self->menu), model);
    gtk_popover_set_pointing_to(GTK_POPOVER(self->menu), &(GdkRectangle){(int)x, (int)y, 1, 1});
    gtk_popover_popup(GTK_POPOVER(self->menu));
}

static void on_document_changed(SvChannelEditor *self)
{
    g_clear_pointer(&self->channels, g_array_unref);
    self->channels = sv_channels_list(sv_session_get_document(self->session));
    g_array_set_size(self->channels, MIN(self->channels->len, MOST_CHANNELS));
    gtk_widget_set_size_request(GTK_WIDGET(self), -1,
                                SV_RULER_HEIGHT + (int)self->channels->len * SV_CHANNEL_HEIGHT + 3);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

GtkWidget *sv_channel_editor_new(SvSession *session, GtkAdjustment *scroll)
{
    SvChannelEditor *self = g_object_new(SV_TYPE_CHANNEL_EDITOR, NULL);
    self->session = g_object_ref(session);
    self->scroll = g_object_ref(scroll);
    const GCallback redraw = G_CALLBACK(gtk_widget_queue_draw);
    g_signal_connect_object(session, "document-changed", G_CALLBACK(on_document_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "time-changed", redraw, self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "selection-changed", redraw, self, G_CONNECT_SWAPPED);
    g_signal_connect_object(scroll, "value-changed", redraw, self, G_CONNECT_SWAPPED);
    on_document_changed(self);
    return GTK_WIDGET(self);
}

bool sv_channel_editor_has_channels(SvChannelEditor *self)
{
    return self->channels->len > 0;
}

static void sv_channel_editor_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    SvChannelEditor *self = SV_CHANNEL_EDITOR(widget);
    const double top = gtk_adjustment_get_value(self->scroll);
    const graphene_rect_t shown =
        GRAPHENE_RECT_INIT(0, top, gtk_widget_get_width(widget), gtk_adjustment_get_page_size(self->scroll));
    cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &shown);
    sv_channels_paint(widget, cr, self->session, self->channels, current_scale(self), top);
    cairo_destroy(cr);
}

static void sv_channel_editor_size_allocate(GtkWidget *widget, int width G_GNUC_UNUSED,
                                            int height G_GNUC_UNUSED, int baseline G_GNUC_UNUSED)
{
    gtk_popover_present(GTK_POPOVER(SV_CHANNEL_EDITOR(widget)->menu));
}

static void sv_channel_editor_dispose(GObject *object)
{
    g_clear_pointer(&SV_CHANNEL_EDITOR(object)->menu, gtk_widget_unparent);
    G_OBJECT_CLASS(sv_channel_editor_parent_class)->dispose(object);
}

static void sv_channel_editor_finalize(GObject *object)
{
    SvChannelEditor *self = SV_CHANNEL_EDITOR(object);
    g_clear_pointer(&self->document, sv_document_unref);
    g_array_unref(self->channels);
    g_object_unref(self->scroll);
    g_object_unref(self->session);
    G_OBJECT_CLASS(sv_channel_editor_parent_class)->finalize(object);
}

static void sv_channel_editor_class_init(SvChannelEditorClass *class)
{
    G_OBJECT_CLASS(class)->dispose = sv_channel_editor_dispose;
    G_OBJECT_CLASS(class)->finalize = sv_channel_editor_finalize;
    GTK_WIDGET_CLASS(class)->snapshot = sv_channel_editor_snapshot;
    GTK_WIDGET_CLASS(class)->size_allocate = sv_channel_editor_size_allocate;
    gtk_widget_class_add_binding(GTK_WIDGET_CLASS(class), GDK_KEY_Delete, 0, on_delete_key, NULL);
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_GROUP);
}

static void sv_channel_editor_init(SvChannelEditor *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    GtkGesture *drag = gtk_gesture_drag_new(), *secondary = gtk_gesture_click_new();
    gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(secondary), GDK_BUTTON_SECONDARY);
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), self);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), self);
    g_signal_connect_swapped(secondary, "pressed", G_CALLBACK(on_secondary_press), self);
    gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(drag));
    gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(secondary));
    self->menu = gtk_popover_menu_new_from_model(NULL);
    gtk_popover_set_position(GTK_POPOVER(self->menu), GTK_POS_TOP);
    gtk_widget_set_parent(self->menu, widget);
    gtk_widget_set_focusable(widget, TRUE);
    gtk_widget_add_css_class(widget, "caption");
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("Steps and keyframes"), -1);
}
