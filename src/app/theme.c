#include "app/theme.h"

#include "base/resources.h"

#define SETTINGS_GROUP "Window"
#define SCHEME_KEY "colour-scheme"

static void load_style_sheets(const char *folder)
{
    g_auto(GStrv) names = g_resource_enumerate_children(sv_ui_get_resource(), folder, 0, NULL);
    for (size_t i = 0; names && names[i]; i++) {
        g_autofree char *path = g_strconcat(folder, names[i], NULL);
        if (g_str_has_suffix(path, "/")) {
            load_style_sheets(path);
        } else if (g_str_has_suffix(path, ".css")) {
            g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();
            gtk_css_provider_load_from_resource(provider, path);
            gtk_style_context_add_provider_for_display(gdk_display_get_default(),
                                                       GTK_STYLE_PROVIDER(provider),
                                                       GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
        }
    }
}

static char *settings_path(void)
{
    return g_build_filename(g_get_user_config_dir(), "selvage", "settings.ini", NULL);
}

static GKeyFile *read_settings(void)
{
    g_autofree char *path = settings_path();
    GKeyFile *settings = g_key_file_new();
    g_key_file_load_from_file(settings, path, G_KEY_FILE_KEEP_COMMENTS, NULL);
    return settings;
}

static void remember_scheme(const char *scheme)
{
    g_autofree char *path = settings_path();
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(GKeyFile) settings = read_settings();
    g_autoptr(GError) error = NULL;
    g_key_file_set_string(settings, SETTINGS_GROUP, SCHEME_KEY, scheme);
    g_mkdir_with_parents(folder, 0700);
    if (!g_key_file_save_to_file(settings, path, &error))
        g_printerr("selvage: %s\n", error->message);
}

static void apply_scheme(const char *scheme)
{
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(),
                                       g_str_equal(scheme, "dark")    ? ADW_COLOR_SCHEME_FORCE_DARK
                                       : g_str_equal(scheme, "light") ? ADW_COLOR_SCHEME_FORCE_LIGHT
                                                                      : ADW_COLOR_SCHEME_DEFAULT);
}

static void change_scheme(GSimpleAction *action, GVariant *state)
{
    g_simple_action_set_state(action, state);
    apply_scheme(g_variant_get_string(state, NULL));
    remember_scheme(g_variant_get_string(state, NULL));
}

void sv_theme_install(GtkApplication *application)
{
    load_style_sheets(SV_RESOURCE_ROOT "/");
    gtk_window_set_default_icon_name(SV_APPLICATION_ID);

    g_autoptr(GKeyFile) settings = read_settings();
    g_autofree char *stored = g_key_file_get_string(settings, SETTINGS_GROUP, SCHEME_KEY, NULL);
    const char *scheme = stored ? stored : "system";
    apply_scheme(scheme);

    g_autoptr(GSimpleAction) action =
        g_simple_action_new_stateful(SCHEME_KEY, G_VARIANT_TYPE_STRING, g_variant_new_string(scheme));
    g_signal_connect(action, "change-state", G_CALLBACK(change_scheme), NULL);
    g_action_map_add_action(G_ACTION_MAP(application), G_ACTION(action));
}
