#include "app/theme.h"

#include "app/preferences.h"
#include "base/resources.h"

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

static void apply_scheme(GApplication *application)
{
    g_autofree char *scheme = sv_preference_get(application, SV_PREFERENCE_COLOUR_SCHEME);
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(),
                                       g_str_equal(scheme, "dark")    ? ADW_COLOR_SCHEME_FORCE_DARK
                                       : g_str_equal(scheme, "light") ? ADW_COLOR_SCHEME_FORCE_LIGHT
                                                                      : ADW_COLOR_SCHEME_DEFAULT);
}

void sv_theme_install(GtkApplication *application)
{
    load_style_sheets(SV_RESOURCE_ROOT "/");
    gtk_window_set_default_icon_name(SV_APPLICATION_ID);
    g_signal_connect(application, "action-state-changed::" SV_PREFERENCE_COLOUR_SCHEME,
                     G_CALLBACK(apply_scheme), NULL);
    apply_scheme(G_APPLICATION(application));
}
