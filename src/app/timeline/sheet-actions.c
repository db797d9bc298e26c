#include "app/timeline/sheet-actions.h"

#include "base/error.h"
#include "interaction/timeline/sheet-edit.h"
#include "model/steps/step.h"

#define SV_TYPE_SHEET_ACTIONS (sv_sheet_actions_get_type())
G_DECLARE_FINAL_TYPE(SvSheetActions, sv_sheet_actions, SV, SHEET_ACTIONS, GSimpleActionGroup)

struct _SvSheetActions {
    GSimpleActionGroup parent_instance;
    SvSessionSheet *sheet;
    SvSession *session;
    GdkClipboard *clipboard;
};

G_DEFINE_FINAL_TYPE(SvSheetActions, sv_sheet_actions, G_TYPE_SIMPLE_ACTION_GROUP)

GType sv_dope_sheet_get_type(void);
G_DEFINE_BOXED_TYPE(SvDopeSheet, sv_dope_sheet, sv_dope_sheet_copy, sv_dope_sheet_free)

static SvDopeSheet *sheet_of(SvSheetActions *self)
{
    return sv_session_sheet_get(self->sheet);
}

static bool clipboard_has_keys(GdkClipboard *clipboard)
{
    return gdk_clipboard_is_local(clipboard) &&
           gdk_content_formats_contain_gtype(gdk_clipboard_get_formats(clipboard), sv_dope_sheet_get_type());
}

static void on_copy(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, gpointer data)
{
    SvSheetActions *self = data;
    gdk_clipboard_set(self->clipboard, sv_dope_sheet_get_type(), sheet_of(self));
}

static void on_delete(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, gpointer data)
{
    SvSheetActions *self = data;
    const SvSheetSelection selection = sv_dope_sheet_survey(sheet_of(self));
    const char *label = selection.key_count == 0
                            ? (selection.step_count == 1 ? _("Delete Step") : _("Delete Steps"))
                        : selection.step_count > 0 ? _("Delete Steps and Keyframes")
                        : selection.key_count == 1 ? _("Delete Keyframe")
                                                   : _("Delete Keyframes");
    sv_session_sheet_commit(self->sheet,
                            sv_dope_sheet_delete(sheet_of(self), sv_session_get_time(self->session)), label);
    if (selection.step_count > 0)
        sv_session_set_time(self->session, INFINITY);
}

static void on_cut(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    on_copy(action, parameter, data);
    on_delete(action, parameter, data);
}

static void on_paste(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, gpointer data)
{
    SvSheetActions *self = data;
    g_auto(GValue) copied = G_VALUE_INIT;
    g_autoptr(GError) error = NULL;
    g_value_init(&copied, sv_dope_sheet_get_type());
    const double time = sv_session_finite_time(self->session);
    SvDopeSheet *edited = NULL;
    if (gdk_content_provider_get_value(gdk_clipboard_get_content(self->clipboard), &copied, &error))
        edited = sv_dope_sheet_paste(g_value_get_boxed(&copied), sv_session_get_document(self->session),
                                     sv_session_get_selected_node(self->session), time, &error);
    if (!edited) {
        sv_session_notify(self->session, error->message);
        return;
    }
    sv_session_sheet_commit(self->sheet, edited, _("Paste Keyframes"));
    sv_session_set_time(self->session, time);
}

static void on_select_all(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                          gpointer data)
{
    SvSheetActions *self = data;
    sv_dope_sheet_select_all(sheet_of(self), true);
    sv_session_sheet_announce(self->sheet);
}

static void on_easing(GSimpleAction *action G_GNUC_UNUSED, GVariant *name, gpointer data)
{
    SvSheetActions *self = data;
    SvEasing easing;
    if (sv_easing_parse(g_variant_get_string(name, NULL), &easing))
        sv_session_sheet_commit(self->sheet, sv_dope_sheet_set_easing(sheet_of(self), easing),
                                _("Change Easing"));
}

static void on_orbit(GSimpleAction *action G_GNUC_UNUSED, GVariant *orbits, gpointer data)
{
    SvSheetActions *self = data;
    const SvKeyPath path = g_variant_get_boolean(orbits) ? SV_PATH_ORBIT : SV_PATH_STRAIGHT;
    sv_session_sheet_commit(self->sheet, sv_dope_sheet_set_path(sheet_of(self), path),
                            _("Change Camera Path"));
}

static void on_turn(GSimpleAction *action G_GNUC_UNUSED, GVariant *turns, gpointer data)
{
    SvSheetActions *self = data;
    sv_session_sheet_commit(self->sheet, sv_dope_sheet_add_turns(sheet_of(self), g_variant_get_int32(turns)),
                            _("Change Camera Path"));
}

/* The name of the easing that all the selected items have, or else an empty one. */
static const char *shared_easing(const SvDopeSheet *sheet)
{
    const char *shared = NULL;
    for (size_t r = 0; r < sheet->row_count; r++) {
        const SvChannel *channel = &sheet->rows[r].channel;
        for (size_t i = 0; i < sheet->rows[r].count; i++) {
            if (!sheet->rows[r].selected[i])
                continue;
            const char *name =
                sv_easing_name(channel->track ? channel->track->keys[i].easing
                                              : sv_steps_get(channel->subject.node->steps, i)->easing);
            shared = !shared || shared == name ? name : "";
        }
    }
    return shared ? shared : "";
}

static GSimpleAction *find(SvSheetActions *self, const char *name)
{
    return G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), name));
}

/* No way leads to the first key. */
static void follow_camera_keys(SvSheetActions *self, bool can_edit)
{
    const SvSheetRow *row = sv_dope_sheet_find_row(sheet_of(self), &(SvChannel){.kind = SV_CHANNEL_CAMERA});
    bool has_way = false, all_orbit = true;
    for (size_t i = 1; row && i < row->count; i++) {
        has_way |= row->selected[i];
        all_orbit &= !row->selected[i] || row->channel.track->keys[i].path == SV_PATH_ORBIT;
    }
    g_simple_action_set_enabled(find(self, "orbit"), can_edit && has_way);
    g_simple_action_set_enabled(find(self, "turn"), can_edit && has_way);
    g_simple_action_set_state(find(self, "orbit"), g_variant_new_boolean(all_orbit));
}

static void follow_sheet(SvSheetActions *self)
{
    const SvSheetSelection selection = sv_dope_sheet_survey(sheet_of(self));
    const bool is_free = !sv_session_is_previewing(self->session);
    const bool can_edit = is_free && sv_sheet_selection_count(selection) > 0;
    g_simple_action_set_enabled(find(self, "copy"), selection.key_count > 0);
    g_simple_action_set_enabled(find(self, "cut"), can_edit && selection.step_count == 0);
    g_simple_action_set_enabled(find(self, "paste"), is_free && clipboard_has_keys(self->clipboard));
    g_simple_action_set_enabled(find(self, "delete"), can_edit);
    g_simple_action_set_enabled(find(self, "select-all"), is_free && sheet_of(self)->row_count > 0);
    g_simple_action_set_enabled(find(self, "easing"), can_edit);
    g_simple_action_set_state(find(self, "easing"), g_variant_new_string(shared_easing(sheet_of(self))));
    follow_camera_keys(self, can_edit);
}

/* It comes before the window's own Paste, which is for nodes. */
static gboolean on_paste_key(GtkWidget *widget, GVariant *arguments G_GNUC_UNUSED,
                             gpointer data G_GNUC_UNUSED)
{
    GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(widget));
    return clipboard_has_keys(gtk_widget_get_clipboard(widget)) && !(focus && GTK_IS_EDITABLE(focus)) &&
           gtk_widget_activate_action(widget, "sheet.paste", NULL);
}

void sv_sheet_actions_install(GtkWidget *widget, SvSessionSheet *sheet)
{
    static const GActionEntry entries[] = {
        {.name = "cut", .activate = on_cut},
        {.name = "copy", .activate = on_copy},
        {.name = "paste", .activate = on_paste},
        {.name = "delete", .activate = on_delete},
        {.name = "select-all", .activate = on_select_all},
        {.name = "easing", .activate = on_easing, .parameter_type = "s", .state = "''"},
        {.name = "orbit", .state = "false", .change_state = on_orbit},
        {.name = "turn", .activate = on_turn, .parameter_type = "i"},
    };
    g_autoptr(SvSheetActions) self = g_object_new(SV_TYPE_SHEET_ACTIONS, NULL);
    self->sheet = g_object_ref(sheet);
    self->session = sv_session_sheet_get_session(sheet);
    self->clipboard = gtk_widget_get_clipboard(widget);
    g_action_map_add_action_entries(G_ACTION_MAP(self), entries, G_N_ELEMENTS(entries), self);
    g_signal_connect_object(sheet, "changed", G_CALLBACK(follow_sheet), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->clipboard, "changed", G_CALLBACK(follow_sheet), self, G_CONNECT_SWAPPED);
    follow_sheet(self);
    gtk_widget_insert_action_group(widget, "sheet", G_ACTION_GROUP(self));

    GtkEventController *keys = gtk_shortcut_controller_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    gtk_shortcut_controller_set_scope(GTK_SHORTCUT_CONTROLLER(keys), GTK_SHORTCUT_SCOPE_MANAGED);
    gtk_shortcut_controller_add_shortcut(GTK_SHORTCUT_CONTROLLER(keys),
                                         gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_v, GDK_CONTROL_MASK),
                                                          gtk_callback_action_new(on_paste_key, NULL, NULL)));
    gtk_widget_add_controller(widget, keys);
}

static void sv_sheet_actions_finalize(GObject *object)
{
    g_object_unref(SV_SHEET_ACTIONS(object)->sheet);
    G_OBJECT_CLASS(sv_sheet_actions_parent_class)->finalize(object);
}

static void sv_sheet_actions_class_init(SvSheetActionsClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_sheet_actions_finalize;
}

static void sv_sheet_actions_init(SvSheetActions *self G_GNUC_UNUSED)
{
}
