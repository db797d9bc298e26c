#include "app/application.h"

#include "app/documents/recovery.h"
#include "app/preferences-dialog.h"
#include "app/preferences.h"
#include "app/theme.h"
#include "app/window.h"
#include "base/error.h"
#include "base/resources.h"

#include <glib-unix.h>
#include <gtksourceview/gtksource.h>
#include <signal.h>

/* These work wherever the focus is. Keys that a text field needs are the workspace's, which come after it. */
static const struct {
    const char *action;
    const char *keys[3];
} accelerators[] = {
    {"app.new-window", {"<Control><Shift>n"}},
    {"app.preferences", {"<Control>comma"}},
    {"app.quit", {"<Control>q"}},
    {"win.show-help-overlay", {"<Control>question"}},
    {"window.close", {"<Control>w"}},
    {"win.new", {"<Control>n"}},
    {"win.open", {"<Control>o"}},
    {"win.reload", {"F5"}},
    {"win.save", {"<Control>s"}},
    {"win.save-as", {"<Control><Shift>s"}},
    {"win.undo", {"<Control>z"}},
    {"win.redo", {"<Control><Shift>z", "<Control>y"}},
};

static void new_window(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                       gpointer application)
{
    gtk_window_present(GTK_WINDOW(sv_window_new(application, NULL)));
}

static void show_preferences(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                             gpointer application)
{
    sv_preferences_dialog_present(application);
}

static void show_about(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                       gpointer application)
{
    adw_show_about_window(
        gtk_application_get_active_window(application), "application-name", _("Selvage"), "application-icon",
        SV_APPLICATION_ID, "version", PACKAGE_VERSION, "comments",
        _("A solid modeller whose picture is the exact solid: booleans of meshes, live, with "
          "flush faces and self-crossing surfaces."),
        "license-type", GTK_LICENSE_GPL_3_0, NULL);
}

/* The application's list changes as windows close. */
static void for_each_window(GtkApplication *application, void (*act)(SvWindow *window))
{
    g_autoptr(GPtrArray) windows = g_ptr_array_new_with_free_func(g_object_unref);
    for (const GList *link = gtk_application_get_windows(application); link; link = link->next)
        if (SV_IS_WINDOW(link->data))
            g_ptr_array_add(windows, g_object_ref(link->data));
    for (guint i = 0; i < windows->len; i++)
        act(windows->pdata[i]);
}

static void close_window(SvWindow *window)
{
    gtk_window_close(GTK_WINDOW(window));
}

static void quit(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, gpointer application)
{
    for_each_window(application, close_window);
}

static gboolean on_terminated(gpointer application)
{
    for_each_window(application, sv_window_abandon);
    g_application_quit(application);
    return G_SOURCE_REMOVE;
}

static void start_up(GtkApplication *application)
{
    static const GActionEntry actions[] = {
        {.name = "new-window", .activate = new_window},
        {.name = "preferences", .activate = show_preferences},
        {.name = "about", .activate = show_about},
        {.name = "quit", .activate = quit},
    };
    g_action_map_add_action_entries(G_ACTION_MAP(application), actions, G_N_ELEMENTS(actions), application);
    for (size_t i = 0; i < G_N_ELEMENTS(accelerators); i++)
        gtk_application_set_accels_for_action(application, accelerators[i].action, accelerators[i].keys);

    gtk_source_init();
    sv_preferences_install(G_APPLICATION(application));
    sv_theme_install(application);
    g_unix_signal_add(SIGTERM, on_terminated, application);
    g_unix_signal_add(SIGINT, on_terminated, application);
    g_unix_signal_add(SIGHUP, on_terminated, application);
}

static void activate(GtkApplication *application, const SvWindowArguments *arguments)
{
    if (arguments->openscad)
        sv_preference_override(G_APPLICATION(application), SV_PREFERENCE_OPENSCAD, arguments->openscad);
    SvWindow *window = sv_window_new(application, (const char *const *)arguments->definitions->pdata);
    if (arguments->path)
        sv_window_open_with_set(window, arguments->path, arguments->parameter_file, arguments->parameter_set);
    else if (arguments->example)
        sv_window_open_example(window, arguments->example);
    gtk_window_present(GTK_WINDOW(window));
    sv_recovery_offer(window);
}

SvExitStatus sv_application_main(const SvWindowArguments *arguments)
{
    g_set_prgname("selvage");
    g_set_application_name(_("Selvage"));
    if (!gtk_init_check()) {
        g_printerr("selvage: %s\n", _("there is no display to open a window on; “selvage render FILE -o "
                                      "OUT.png” needs none"));
        return SV_EXIT_FAILURE;
    }

    /* Each start is a process of its own, so it needs no session bus and keeps its own -D values. */
    g_resources_register(sv_ui_get_resource());
    g_autoptr(AdwApplication) application = adw_application_new(SV_APPLICATION_ID, G_APPLICATION_NON_UNIQUE);
    g_signal_connect(application, "startup", G_CALLBACK(start_up), NULL);
    g_signal_connect(application, "activate", G_CALLBACK(activate), (gpointer)arguments);
    return g_application_run(G_APPLICATION(application), 0, NULL) == 0 ? SV_EXIT_SUCCESS : SV_EXIT_FAILURE;
}
