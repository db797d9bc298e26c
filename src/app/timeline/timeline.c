#include "app/timeline/timeline.h"

#include "app/inspector/number-field.h"
#include "app/timeline/channel-editor.h"
#include "app/timeline/player.h"
#include "app/timeline/sheet-actions.h"
#include "app/timeline/time-scale.h"
#include "app/tree/commands.h"
#include "base/error.h"
#include "base/resources.h"
#include "interaction/step-site.h"
#include "interaction/timeline/sheet-edit.h"
#include "model/keying.h"

#define ZOOM_STEP 2.0

static const SvFieldSpec time_spec = {
    N_("Time in seconds"), SV_QUANTITY_NUMBER, 0, SV_LATEST_TIME, 0.1, false};

struct _SvTimeline {
    GtkBox parent_instance;
    GtkWidget *transport, *play, *loop, *keyed_camera, *channel_area;
    GtkBox *time_slot;
    GtkLabel *duration;
    GtkScrolledWindow *scroller;
    GtkScrollbar *time_scrollbar;
    GMenuModel *sheet_menu;
    SvSession *session;
    SvPlayer *player;
    SvNumberField *time;
    SvSessionSheet *sheet;
    SvTimeZoom *zoom;
};

G_DEFINE_FINAL_TYPE(SvTimeline, sv_timeline, GTK_TYPE_BOX)

static void present(SvTimeline *self)
{
    if (!self->session)
        return;
    const double duration = sv_session_duration(self->session);
    g_autofree char *number = sv_quantity_format(sv_round_to(duration, 0.01), 8);
    /* Translators: follows the present time, and gives the whole length in seconds. */
    g_autofree char *text = g_strdup_printf(_("of %s s"), number);
    gtk_label_set_text(self->duration, text);
    sv_number_field_set_value(self->time, sv_round_to(sv_session_finite_time(self->session), 0.01));
    gtk_button_set_icon_name(GTK_BUTTON(self->play), sv_player_is_playing(self->player)
                                                         ? "media-playback-pause-symbolic"
                                                         : "media-playback-start-symbolic");

    /* Channels that appeared during a gesture would move the picture under the pointer. */
    if (sv_session_is_previewing(self->session))
        return;
    const bool is_animated = duration > 0 || sv_session_sheet_get(self->sheet)->row_count > 0;
    gtk_widget_set_visible(self->channel_area, is_animated);
    gtk_widget_set_visible(self->keyed_camera,
                           sv_session_get_document(self->session)->viewpoint_track != NULL);
    gtk_widget_set_sensitive(self->transport, is_animated);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "timeline.key-selection",
                                  sv_session_get_selected_node(self->session) != NULL);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "timeline.key-sections",
                                  sv_session_get_document(self->session)->sections.count > 0);
}

static void follow_zoom(SvTimeline *self)
{
    gtk_widget_set_visible(GTK_WIDGET(self->time_scrollbar), !sv_time_zoom_shows_all(self->zoom));
}

static void on_time_edited(SvTimeline *self)
{
    sv_player_seek(self->player, sv_number_field_get_value(self->time));
}

GtkWidget *sv_timeline_new(SvSession *session)
{
    static const char *const signals[] = {"document-changed", "time-changed", "selection-changed",
                                          "state-changed"};
    SvTimeline *self = g_object_new(SV_TYPE_TIMELINE, NULL);
    self->session = g_object_ref(session);
    self->player = sv_player_new(session, GTK_WIDGET(self));
    self->sheet = sv_session_sheet_new(session);
    self->zoom = sv_time_zoom_new(session);
    sv_sheet_actions_install(GTK_WIDGET(self), self->sheet);
    gtk_scrolled_window_set_child(self->scroller,
                                  sv_channel_editor_new(self->sheet, self->zoom,
                                                        gtk_scrolled_window_get_vadjustment(self->scroller),
                                                        self->sheet_menu));
    gtk_viewport_set_scroll_to_focus(GTK_VIEWPORT(gtk_scrolled_window_get_child(self->scroller)), FALSE);
    gtk_scrollbar_set_adjustment(self->time_scrollbar, GTK_ADJUSTMENT(self->zoom));
    gtk_widget_set_margin_start(GTK_WIDGET(self->time_scrollbar), SV_CHANNEL_TITLE_WIDTH);
    g_signal_connect_object(self->zoom, "changed", G_CALLBACK(follow_zoom), self, G_CONNECT_SWAPPED);
    for (size_t i = 0; i < G_N_ELEMENTS(signals); i++)
        g_signal_connect_object(session, signals[i], G_CALLBACK(present), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->player, "notify::playing", G_CALLBACK(present), self, G_CONNECT_SWAPPED);
    g_object_bind_property(self->loop, "active", self->player, "looping", G_BINDING_DEFAULT);
    present(self);
    return GTK_WIDGET(self);
}

static void on_play(GtkWidget *widget, const char *name G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED)
{
    SvPlayer *player = SV_TIMELINE(widget)->player;
    sv_player_set_playing(player, !sv_player_is_playing(player));
}

/* Space stays with a text field, a menu, and a button that was reached by the keyboard. */
static gboolean on_space(GtkWidget *widget, GVariant *arguments G_GNUC_UNUSED, gpointer data G_GNUC_UNUSED)
{
    GtkWindow *window = GTK_WINDOW(gtk_widget_get_root(widget));
    GtkWidget *focus = gtk_window_get_focus(window);
    if (focus &&
        (GTK_IS_EDITABLE(focus) || gtk_widget_has_css_class(focus, "takes-typing") ||
         gtk_widget_get_native(focus) != GTK_NATIVE(window) ||
         ((GTK_IS_BUTTON(focus) || GTK_IS_CHECK_BUTTON(focus)) && gtk_window_get_focus_visible(window))))
        return FALSE;
    return gtk_widget_activate_action(widget, "timeline.play", NULL);
}

/* The window takes Space for itself before it would bubble to a shortcut. */
static void capture_space(GtkWidget *widget)
{
    GtkEventController *keys = gtk_shortcut_controller_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    gtk_shortcut_controller_set_scope(GTK_SHORTCUT_CONTROLLER(keys), GTK_SHORTCUT_SCOPE_MANAGED);
    gtk_shortcut_controller_add_shortcut(GTK_SHORTCUT_CONTROLLER(keys),
                                         gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_space, 0),
                                                          gtk_callback_action_new(on_space, NULL, NULL)));
    gtk_widget_add_controller(widget, keys);
}

static void on_seek(GtkWidget *widget, const char *name, GVariant *parameter G_GNUC_UNUSED)
{
    SvPlayer *player = SV_TIMELINE(widget)->player;
    if (g_str_has_suffix(name, "frame"))
        sv_player_step(player, g_str_equal(name, "timeline.next-frame") ? 1 : -1);
    else
        sv_player_seek(player, g_str_equal(name, "timeline.end") ? INFINITY : 0);
}

static void on_zoom(GtkWidget *widget, const char *name, GVariant *parameter G_GNUC_UNUSED)
{
    SvTimeline *self = SV_TIMELINE(widget);
    const SvSpan shown = sv_time_zoom_get_span(self->zoom);
    sv_time_zoom_scale(self->zoom, g_str_equal(name, "timeline.zoom-in") ? 1 / ZOOM_STEP : ZOOM_STEP,
                       CLAMP(sv_session_finite_time(self->session), shown.start, shown.end));
}

static void on_show(GtkWidget *widget, const char *name, GVariant *parameter G_GNUC_UNUSED)
{
    SvTimeline *self = SV_TIMELINE(widget);
    const SvSpan span = sv_dope_sheet_survey(sv_session_sheet_get(self->sheet)).span;
    const double margin = fmax(0.1 * (span.end - span.start), span.end > span.start ? 0 : 1);
    const bool shows_selection = g_str_equal(name, "timeline.show-selection") && span.start <= span.end;
    sv_time_zoom_show(self->zoom, shows_selection ? (SvSpan){span.start - margin, span.end + margin}
                                                  : (SvSpan){0, INFINITY});
}

/* A key fixes the time, so that it does not run on when the key makes the document longer. */
static SvDocument *begin_keying(SvTimeline *self, double *time)
{
    *time = sv_session_finite_time(self->session);
    sv_player_seek(self->player, *time);
    return sv_command_draft(self->session);
}

static void on_key_selection(GtkWidget *widget, const char *name G_GNUC_UNUSED,
                             GVariant *parameter G_GNUC_UNUSED)
{
    SvTimeline *self = SV_TIMELINE(widget);
    double time;
    size_t count;
    g_autoptr(SvDocument) draft = begin_keying(self, &time);
    const SvNodeId *ids = sv_session_get_selection(self->session, &count);
    sv_channels_key_nodes(draft, ids, count, time);
    sv_session_commit(self->session, draft, _("Add Keyframe"));
}

static void on_key_sections(GtkWidget *widget, const char *name G_GNUC_UNUSED,
                            GVariant *parameter G_GNUC_UNUSED)
{
    double time;
    g_autoptr(SvDocument) draft = begin_keying(SV_TIMELINE(widget), &time);
    sv_channels_key_sections(draft, time);
    sv_session_commit(SV_TIMELINE(widget)->session, draft, _("Add Keyframe"));
}

static void on_key_camera(GtkWidget *widget, const char *name G_GNUC_UNUSED,
                          GVariant *parameter G_GNUC_UNUSED)
{
    SvTimeline *self = SV_TIMELINE(widget);
    SvViewpoint viewpoint;
    if (!sv_session_get_viewpoint(self->session, &viewpoint))
        return;
    double time;
    g_autoptr(SvDocument) draft = begin_keying(self, &time);
    sv_document_key_viewpoint(draft, time, &viewpoint);
    sv_session_commit(self->session, draft, _("Add Keyframe"));
    gtk_widget_activate_action(widget, "viewport.follow-keys", NULL);
}

static void on_remove_keys(GtkWidget *widget, const char *name G_GNUC_UNUSED,
                           GVariant *parameter G_GNUC_UNUSED)
{
    SvTimeline *self = SV_TIMELINE(widget);
    const double time = sv_session_finite_time(self->session);
    sv_player_seek(self->player, time);
    g_autoptr(SvDopeSheet) sheet = sv_dope_sheet_new(sv_session_get_document(self->session), NULL);
    sv_dope_sheet_select_keys_at(sheet, time);
    if (sv_dope_sheet_survey(sheet).key_count > 0)
        sv_session_sheet_commit(self->sheet, sv_dope_sheet_delete(sheet, time), _("Delete Keyframes"));
    else
        sv_session_notify(self->session, _("There is no keyframe at this time"));
}

static void sv_timeline_dispose(GObject *object)
{
    SvTimeline *self = SV_TIMELINE(object);
    g_clear_object(&self->session);
    if (self->player)
        sv_player_set_playing(self->player, false);
    g_clear_object(&self->player);
    G_OBJECT_CLASS(sv_timeline_parent_class)->dispose(object);
}

static void sv_timeline_finalize(GObject *object)
{
    g_object_unref(SV_TIMELINE(object)->zoom);
    g_object_unref(SV_TIMELINE(object)->sheet);
    G_OBJECT_CLASS(sv_timeline_parent_class)->finalize(object);
}

static void sv_timeline_class_init(SvTimelineClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = sv_timeline_dispose;
    G_OBJECT_CLASS(class)->finalize = sv_timeline_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, SV_RESOURCE_ROOT "/timeline.ui");
    gtk_widget_class_bind_template_child(widget_class, SvTimeline, transport);
    gtk_widget_class_bind_template_child(widget_class, SvTimeline, play);
    gtk_widget_class_bind_template_child(widget_class, SvTimeline, loop);
    gtk_widget_class_bind_template_child(widget_class, SvTimeline, keyed_camera);
    gtk_widget_class_bind_template_child(widget_class, SvTimeline, time_slot);
    gtk_widget_class_bind_template_child(widget_class, SvTimeline, duration);
    gtk_widget_class_bind_template_child(widget_class, SvTimeline, scroller);
    gtk_widget_class_bind_template_child(widget_class, SvTimeline, channel_area);
    gtk_widget_class_bind_template_child(widget_class, SvTimeline, time_scrollbar);
    gtk_widget_class_bind_template_child(widget_class, SvTimeline, sheet_menu);
    gtk_widget_class_install_action(widget_class, "timeline.zoom-in", NULL, on_zoom);
    gtk_widget_class_install_action(widget_class, "timeline.zoom-out", NULL, on_zoom);
    gtk_widget_class_install_action(widget_class, "timeline.show-all", NULL, on_show);
    gtk_widget_class_install_action(widget_class, "timeline.show-selection", NULL, on_show);
    gtk_widget_class_install_action(widget_class, "timeline.play", NULL, on_play);
    gtk_widget_class_install_action(widget_class, "timeline.start", NULL, on_seek);
    gtk_widget_class_install_action(widget_class, "timeline.end", NULL, on_seek);
    gtk_widget_class_install_action(widget_class, "timeline.previous-frame", NULL, on_seek);
    gtk_widget_class_install_action(widget_class, "timeline.next-frame", NULL, on_seek);
    gtk_widget_class_install_action(widget_class, "timeline.key-selection", NULL, on_key_selection);
    gtk_widget_class_install_action(widget_class, "timeline.key-sections", NULL, on_key_sections);
    gtk_widget_class_install_action(widget_class, "timeline.key-camera", NULL, on_key_camera);
    gtk_widget_class_install_action(widget_class, "timeline.remove-keys", NULL, on_remove_keys);
}

static void sv_timeline_init(SvTimeline *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    capture_space(GTK_WIDGET(self));
    self->time = sv_number_field_new(&time_spec, -1);
    gtk_widget_add_css_class(GTK_WIDGET(self->time), "bar-field");
    gtk_box_prepend(self->time_slot, GTK_WIDGET(self->time));
    g_signal_connect_swapped(self->time, "edited", G_CALLBACK(on_time_edited), self);
}
