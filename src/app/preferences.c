#include "app/preferences.h"

#define SETTINGS_GROUP "Window"

static const struct {
    const char *name, *initial;
} preferences[] = {
    {SV_PREFERENCE_COLOUR_SCHEME, "system"},
    {SV_PREFERENCE_OPENSCAD, ""},
    {SV_PREFERENCE_EDITOR, ""},
    {SV_PREFERENCE_SIZE, ""},
};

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

static void change(GSimpleAction *action, GVariant *state)
{
    g_simple_action_set_state(action, state);

    g_autofree char *path = settings_path();
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(GKeyFile) settings = read_settings();
    g_autoptr(GError) error = NULL;
    g_key_file_set_string(settings, SETTINGS_GROUP, g_action_get_name(G_ACTION(action)),
                          g_variant_get_string(state, NULL));
    g_mkdir_with_parents(folder, 0700);
    if (!g_key_file_save_to_file(settings, path, &error))
        g_printerr("selvage: %s\n", error->message);
}

void sv_preferences_install(GApplication *application)
{
    g_autoptr(GKeyFile) settings = read_settings();
    for (size_t i = 0; i < G_N_ELEMENTS(preferences); i++) {
        g_autofree char *stored = g_key_file_get_string(settings, SETTINGS_GROUP, preferences[i].name, NULL);
        g_autoptr(GSimpleAction) action =
            g_simple_action_new_stateful(preferences[i].name, G_VARIANT_TYPE_STRING,
                                         g_variant_new_string(stored ? stored : preferences[i].initial));
        g_signal_connect(action, "change-state", G_CALLBACK(change), NULL);
        g_action_map_add_action(G_ACTION_MAP(application), G_ACTION(action));
    }
}

char *sv_preference_get(GApplication *application, const char *name)
{
    g_autoptr(GVariant) state = g_action_group_get_action_state(G_ACTION_GROUP(application), name);
    return g_variant_dup_string(state, NULL);
}

void sv_preference_set(GApplication *application, const char *name, const char *value)
{
    g_action_group_change_action_state(G_ACTION_GROUP(application), name, g_variant_new_string(value));
}

void sv_preference_override(GApplication *application, const char *name, const char *value)
{
    g_simple_action_set_state(G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(application), name)),
                              g_variant_new_take_string(g_utf8_make_valid(value, -1)));
}
