#include "app/window.h"

#include "app/documents/alert.h"
#include "app/documents/autosave.h"
#include "app/documents/messages.h"
#include "app/documents/paths.h"
#include "app/documents/progress-card.h"
#include "app/documents/recent.h"
#include "app/documents/saver.h"
#include "app/documents/welcome.h"
#include "app/faces/follower.h"
#include "app/inspector/number-field.h"
#include "app/parameters/override-question.h"
#include "app/preferences.h"
#include "app/shortcuts-window.h"
#include "app/window-size.h"
#include "app/workspace.h"
#include "base/error.h"
#include "base/resources.h"

struct _SvWindow {
    AdwApplicationWindow parent_instance;
    AdwWindowTitle *title;
    AdwToastOverlay *toasts;
    AdwToast *toast; /* weak; a newer message replaces it */
    AdwBin *page;
    AdwSplitButton *open_button;
    GtkWidget *undo_button, *redo_button, *history_buttons, *save_button, *tree_button, *inspector_button;
    GtkMenuButton *menu_button;
    GMenu *document_menu, *workspace_section;
    SvMessages *messages;
    SvProgressCard *progress;

    SvSession *session;
    SvLoader *loader;
    SvAutosave *autosave;
    GtkWidget *workspace; /* NULL until there is a document */
    SvDraft *recovering;
    bool saving, closing;
};

G_DEFINE_FINAL_TYPE(SvWindow, sv_window, ADW_TYPE_APPLICATION_WINDOW)

static void update_title(SvWindow *self)
{
    const char *path = sv_session_get_path(self->session);
    g_autofree char *name = sv_session_title(self->session);
    g_autofree char *marked = g_strconcat(sv_session_is_modified(self->session) ? "• " : "", name, NULL);
    g_autofree char *folder = path ? sv_path_folder_title(path) : NULL;
    g_autofree char *full = g_strdup_printf(_("%s – Selvage"), marked);
    adw_window_title_set_title(self->title, marked);
    adw_window_title_set_subtitle(self->title, folder);
    gtk_window_set_title(GTK_WINDOW(self), full);
}

static void update_actions(SvWindow *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    const char *undo = sv_session_undo_label(self->session), *redo = sv_session_redo_label(self->session);
    g_autofree char *undo_tip = undo ? g_strdup_printf(_("Undo “%s”"), undo) : g_strdup(_("Undo"));
    g_autofree char *redo_tip = redo ? g_strdup_printf(_("Redo “%s”"), redo) : g_strdup(_("Redo"));
    gtk_widget_set_tooltip_text(self->undo_button, undo_tip);
    gtk_widget_set_tooltip_text(self->redo_button, redo_tip);
    gtk_widget_action_set_enabled(widget, "win.undo", undo != NULL);
    gtk_widget_action_set_enabled(widget, "win.redo", redo != NULL);
    gtk_widget_action_set_enabled(widget, "win.save", self->workspace && !self->saving);
    gtk_widget_action_set_enabled(widget, "win.save-as", self->workspace && !self->saving);
    gtk_widget_action_set_enabled(widget, "win.reload", sv_session_get_path(self->session) != NULL);
}

static void show_workspace(SvWindow *self)
{
    self->workspace = sv_workspace_new(GTK_WINDOW(self), self->loader, self->workspace_section);
    adw_bin_set_child(self->page, self->workspace);
    gtk_widget_grab_focus(self->workspace);
    gtk_menu_button_set_menu_model(self->menu_button, G_MENU_MODEL(self->document_menu));
    gtk_widget_show(self->history_buttons);
    gtk_widget_show(self->save_button);
    gtk_widget_show(self->tree_button);
    gtk_widget_show(self->inspector_button);
}

static void on_state_changed(SvWindow *self)
{
    if (!self->workspace)
        show_workspace(self);
    update_title(self);
    update_actions(self);
}

static void on_notified(SvWindow *self, const char *message)
{
    g_autofree char *valid = g_utf8_make_valid(message, -1);
    g_autofree char *markup = g_markup_escape_text(valid, -1);
    if (self->toast)
        adw_toast_dismiss(self->toast);
    g_set_weak_pointer(&self->toast, adw_toast_new(markup));
    adw_toast_overlay_add_toast(
        self->workspace ? sv_workspace_get_toasts(SV_WORKSPACE(self->workspace)) : self->toasts, self->toast);
}

static void notify(GtkWidget *widget, const char *action G_GNUC_UNUSED, GVariant *message)
{
    on_notified(SV_WINDOW(widget), g_variant_get_string(message, NULL));
}

/* The page is left blank while a file from the command line loads, in case that is quick. */
static void show_welcome_if_unused(SvWindow *self)
{
    if (!adw_bin_get_child(self->page) && !sv_loader_is_busy(self->loader))
        adw_bin_set_child(self->page, g_object_new(SV_TYPE_WELCOME, NULL));
}

static SvWindow *another_window(SvWindow *self)
{
    SvWindow *other = sv_window_new(gtk_window_get_application(GTK_WINDOW(self)),
                                    sv_scad_inputs_get_definitions(sv_loader_get_inputs(self->loader)));
    gtk_window_present(GTK_WINDOW(other));
    return other;
}

static SvWindow *free_window(SvWindow *self)
{
    return sv_session_is_modified(self->session) || self->saving ? another_window(self) : self;
}

SvSession *sv_window_get_session(SvWindow *self)
{
    return self->session;
}

void sv_window_open(SvWindow *self, const char *path)
{
    sv_loader_open(free_window(self)->loader, path);
}

void sv_window_open_with_set(SvWindow *self, const char *path, const char *parameter_file,
                             const char *parameter_set)
{
    sv_loader_open_with_set(self->loader, path, parameter_file, parameter_set);
}

void sv_window_open_example(SvWindow *self, const char *name)
{
    sv_loader_open_example(free_window(self)->loader, name);
}

static void on_opened(SvWindow *self G_GNUC_UNUSED, SvLoadJob *job)
{
    sv_recent_add(sv_load_job_get_path(job));
}

static void on_refused(SvWindow *self, SvLoadJob *job)
{
    sv_alert(GTK_WINDOW(self), _("Could Not Open the File"), sv_load_job_get_error(job)->message);
}

static void on_displaced(SvWindow *self, SvLoadJob *job)
{
    if (sv_load_job_get_path(job))
        sv_window_open(self, sv_load_job_get_path(job));
}

static void on_draft_read(SvWindow *self, SvLoadJob *job)
{
    g_autoptr(SvDraft) draft = g_steal_pointer(&self->recovering);
    if (sv_load_job_is_cancelled(job))
        return;
    if (sv_load_job_get_error(job)) {
        on_refused(self, job);
        return;
    }
    SvWindow *target = free_window(self);
    sv_loader_open_recovered(target->loader, sv_load_job_get_document(job), sv_draft_origin(draft));
    sv_autosave_adopt(target->autosave, g_steal_pointer(&draft));
}

void sv_window_recover(SvWindow *self, SvDraft *draft)
{
    const bool same_file = g_strcmp0(sv_draft_origin(draft), sv_session_get_path(self->session)) == 0;
    const bool used = self->recovering || sv_loader_is_busy(self->loader) || (self->workspace && !same_file);
    SvWindow *target = used ? another_window(self) : self;
    target->recovering = draft;
    g_signal_connect_object(sv_loader_read(target->loader, sv_draft_document_path(draft)), "finished",
                            G_CALLBACK(on_draft_read), target, G_CONNECT_SWAPPED);
}

static void finish(SvWindow *self, bool keep_draft)
{
    sv_window_size_remember(GTK_WINDOW(self));
    sv_loader_stop(self->loader);
    sv_autosave_stop(self->autosave, keep_draft);
    gtk_window_destroy(GTK_WINDOW(self));
}

void sv_window_abandon(SvWindow *self)
{
    finish(self, true);
}

static void on_saved(GObject *source, GAsyncResult *result, gpointer data)
{
    SvWindow *self = SV_WINDOW(source);
    const SvSaveMode mode = GPOINTER_TO_INT(data);
    const bool settled = sv_save_finish(result), close = settled && self->closing;
    if (!self->session)
        return;
    self->saving = self->closing = false;
    update_actions(self);
    if (close && mode == SV_SAVE_CLOSING)
        finish(self, false);
    else if (close)
        gtk_window_close(GTK_WINDOW(self));
}

static void save(SvWindow *self, SvSaveMode mode)
{
    sv_number_field_finish_typing(GTK_WIDGET(self));
    self->saving = true;
    update_actions(self);
    sv_save_async(GTK_WINDOW(self), self->loader, mode, on_saved, GINT_TO_POINTER(mode));
}

static gboolean sv_window_close_request(GtkWindow *window)
{
    SvWindow *self = SV_WINDOW(window);
    sv_number_field_finish_typing(GTK_WIDGET(self));
    self->closing = true;
    if (!self->saving && sv_session_is_modified(self->session))
        save(self, SV_SAVE_CLOSING);
    else if (!self->saving)
        finish(self, false);
    return GDK_EVENT_STOP;
}

static void on_path_chosen(GObject *self, const char *path)
{
    sv_window_open(SV_WINDOW(self), path);
}

static void act_on_file(GtkWidget *widget, const char *action, GVariant *parameter)
{
    SvWindow *self = SV_WINDOW(widget);
    if (g_str_equal(action, "win.new"))
        sv_loader_open_empty(free_window(self)->loader);
    else if (g_str_equal(action, "win.open"))
        sv_path_choose(GTK_WINDOW(self), _("Open"), sv_session_get_path(self->session), on_path_chosen, self);
    else if (g_str_equal(action, "win.open-path"))
        sv_window_open(self, g_variant_get_bytestring(parameter));
    else if (g_str_equal(action, "win.open-example"))
        sv_window_open_example(self, g_variant_get_string(parameter, NULL));
    else if (g_str_equal(action, "win.reload"))
        sv_loader_reload(self->loader);
    else
        save(self, g_str_equal(action, "win.save") ? SV_SAVE : SV_SAVE_AS);
}

static void undo_or_redo(GtkWidget *widget, const char *action, GVariant *parameter G_GNUC_UNUSED)
{
    SvWindow *self = SV_WINDOW(widget);
    sv_number_field_finish_typing(widget);
    if (g_str_equal(action, "win.undo"))
        sv_session_undo(self->session);
    else
        sv_session_redo(self->session);
}

static gboolean on_drop(SvWindow *self, const GValue *value)
{
    const GSList *files = g_value_get_boxed(value);
    for (const GSList *file = files; file; file = file->next) {
        if (g_file_peek_path(file->data))
            sv_window_open(file == files ? self : another_window(self), g_file_peek_path(file->data));
        else
            on_notified(self, _("Only files on this computer can be opened"));
    }
    return TRUE;
}

static gboolean recover_focus(gpointer data)
{
    SvWindow *self = data;
    GtkWidget *focus = self->session ? gtk_window_get_focus(GTK_WINDOW(self)) : NULL;
    GtkWidget *popover = focus ? gtk_widget_get_ancestor(focus, GTK_TYPE_POPOVER) : NULL;
    if (popover && !gtk_widget_get_visible(popover))
        gtk_widget_grab_focus(self->workspace ? self->workspace : GTK_WIDGET(self->menu_button));
    return G_SOURCE_REMOVE;
}

/* A menu that closes while it shows a submenu turns back to its first page. In GTK 4.8 that takes the focus,
 * and no key reaches the window until the next click. */
static void on_focus_moved(SvWindow *self)
{
    GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(self));
    if (focus && gtk_widget_get_ancestor(focus, GTK_TYPE_POPOVER))
        g_idle_add_full(G_PRIORITY_DEFAULT, recover_focus, g_object_ref(self), g_object_unref);
}

static void follow_openscad_preference(SvWindow *self)
{
    GtkApplication *application = gtk_window_get_application(GTK_WINDOW(self));
    g_autofree char *program = sv_preference_get(G_APPLICATION(application), SV_PREFERENCE_OPENSCAD);
    sv_scad_inputs_set_openscad(sv_loader_get_inputs(self->loader), program);
}

static void connect_swapped(gpointer instance, const char *signal, GCallback callback, SvWindow *self)
{
    g_signal_connect_object(instance, signal, callback, self, G_CONNECT_SWAPPED);
}

SvWindow *sv_window_new(GtkApplication *application, const char *const *definitions)
{
    SvWindow *self = g_object_new(SV_TYPE_WINDOW, "application", application, NULL);
    sv_window_size_restore(GTK_WINDOW(self));
    self->session = sv_session_new();
    sv_follow_faces_in(self->session);
    self->loader = sv_loader_new(self->session, definitions);
    self->autosave = sv_autosave_new(self->session);

    connect_swapped(self->session, "state-changed", G_CALLBACK(on_state_changed), self);
    connect_swapped(self->session, "notified", G_CALLBACK(on_notified), self);
    g_signal_connect_object(self->session, "overriding", G_CALLBACK(sv_ask_about_overrides), self, 0);
    connect_swapped(self->session, "failed", G_CALLBACK(sv_alert), self);
    connect_swapped(self->loader, "opened", G_CALLBACK(on_opened), self);
    connect_swapped(self->loader, "refused", G_CALLBACK(on_refused), self);
    connect_swapped(self->loader, "displaced", G_CALLBACK(on_displaced), self);
    connect_swapped(self->loader, "changed", G_CALLBACK(show_welcome_if_unused), self);
    connect_swapped(self, "show", G_CALLBACK(show_welcome_if_unused), self);
    connect_swapped(self, "notify::focus-widget", G_CALLBACK(on_focus_moved), self);
    connect_swapped(application, "action-state-changed::" SV_PREFERENCE_OPENSCAD,
                    G_CALLBACK(follow_openscad_preference), self);
    follow_openscad_preference(self);
    sv_messages_follow(self->messages, self->loader);
    sv_progress_card_follow(self->progress, self->loader);
    update_actions(self);
    return self;
}

static void sv_window_dispose(GObject *object)
{
    SvWindow *self = SV_WINDOW(object);
    g_clear_weak_pointer(&self->toast);
    g_clear_pointer(&self->recovering, sv_draft_free);
    g_clear_object(&self->autosave);
    g_clear_object(&self->loader);
    g_clear_object(&self->session);
    G_OBJECT_CLASS(sv_window_parent_class)->dispose(object);
}

static void install_actions(GtkWidgetClass *class)
{
    gtk_widget_class_install_action(class, "win.new", NULL, act_on_file);
    gtk_widget_class_install_action(class, "win.open", NULL, act_on_file);
    gtk_widget_class_install_action(class, "win.open-path", "ay", act_on_file);
    gtk_widget_class_install_action(class, "win.open-example", "s", act_on_file);
    gtk_widget_class_install_action(class, "win.reload", NULL, act_on_file);
    gtk_widget_class_install_action(class, "win.save", NULL, act_on_file);
    gtk_widget_class_install_action(class, "win.save-as", NULL, act_on_file);
    gtk_widget_class_install_action(class, "win.undo", NULL, undo_or_redo);
    gtk_widget_class_install_action(class, "win.redo", NULL, undo_or_redo);
    gtk_widget_class_install_action(class, "win.notify", "s", notify);
}

static void sv_window_class_init(SvWindowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = sv_window_dispose;
    GTK_WINDOW_CLASS(class)->close_request = sv_window_close_request;
    install_actions(widget_class);

    g_type_ensure(SV_TYPE_MESSAGES);
    g_type_ensure(SV_TYPE_PROGRESS_CARD);
    gtk_widget_class_set_template_from_resource(widget_class, SV_RESOURCE_ROOT "/window.ui");
    gtk_widget_class_bind_template_child(widget_class, SvWindow, title);
    gtk_widget_class_bind_template_child(widget_class, SvWindow, toasts);
    gtk_widget_class_bind_template_child(widget_class, SvWindow, page);
    gtk_widget_class_bind_template_child(widget_class, SvWindow, open_button);
    gtk_widget_class_bind_template_child(widget_class, SvWindow, undo_button);
    gtk_widget_class_bind_template_child(widget_class, SvWindow, redo_button);
    gtk_widget_class_bind_template_child(widget_class, SvWindow, history_buttons);
    gtk_widget_class_bind_template_child(widget_class, SvWindow, save_button);
    gtk_widget_class_bind_template_child(widget_class, SvWindow, tree_button);
    gtk_widget_class_bind_template_child(widget_class, SvWindow, inspector_button);
    gtk_widget_class_bind_template_child(widget_class, SvWindow, menu_button);
    gtk_widget_class_bind_template_child(widget_class, SvWindow, document_menu);
    gtk_widget_class_bind_template_child(widget_class, SvWindow, workspace_section);
    gtk_widget_class_bind_template_child(widget_class, SvWindow, messages);
    gtk_widget_class_bind_template_child(widget_class, SvWindow, progress);
}

static void sv_window_init(SvWindow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_application_window_set_help_overlay(GTK_APPLICATION_WINDOW(self), sv_shortcuts_window_new());

    g_autoptr(GMenuModel) recent = sv_recent_menu_new();
    g_menu_prepend_section(G_MENU(adw_split_button_get_menu_model(self->open_button)), NULL, recent);

    GtkDropTarget *drop = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);
    g_signal_connect_swapped(drop, "drop", G_CALLBACK(on_drop), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(drop));
}
