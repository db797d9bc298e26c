#include "app/window-size.h"

#include "app/preferences.h"
#include "app/viewport/frame-rate.h"

#define MAXIMISED "maximised"

enum {
    LONGEST_SIDE = 16384
};

static bool parse_side(const char *text, int *side)
{
    gint64 number = 0;
    const bool valid = g_ascii_string_to_signed(text, 10, 1, LONGEST_SIDE, &number, NULL);
    *side = (int)number;
    return valid;
}

void sv_window_size_restore(GtkWindow *window)
{
    if (g_getenv(SV_FRAME_RATE_VARIABLE))
        return; /* frame rates are compared at one size */
    g_autofree char *stored =
        sv_preference_get(G_APPLICATION(gtk_window_get_application(window)), SV_PREFERENCE_SIZE);
    g_auto(GStrv) words = g_strsplit(stored, " ", 3);
    int width, height;
    if (g_strv_length(words) < 2 || !parse_side(words[0], &width) || !parse_side(words[1], &height))
        return;
    gtk_window_set_default_size(window, width, height);
    if (g_strcmp0(words[2], MAXIMISED) == 0)
        gtk_window_maximize(window);
}

void sv_window_size_remember(GtkWindow *window)
{
    int width, height; /* as they are when it is not maximised */
    gtk_window_get_default_size(window, &width, &height);
    g_autofree char *size =
        g_strdup_printf("%d %d%s", width, height, gtk_window_is_maximized(window) ? " " MAXIMISED : "");
    sv_preference_set(G_APPLICATION(gtk_window_get_application(window)), SV_PREFERENCE_SIZE, size);
}
