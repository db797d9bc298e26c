#include "tests/app/probe/rest.h"

#include "app/viewport/canvas-control.h"
#include "tests/app/probe/widgets.h"

#include <string.h>
#include <unistd.h>

enum {
    POLL_MILLISECONDS = 10
};

static void set_flag(gpointer flag)
{
    *(bool *)flag = true;
}

static void run_for_a_moment(void)
{
    bool over = false;
    g_timeout_add_once(POLL_MILLISECONDS, set_flag, &over);
    while (!over)
        g_main_context_iteration(NULL, TRUE);
}

/* GTK holds motions back until a frame begins, and lays widgets out in it. */
static void draw_frame(void)
{
    GtkWidget *window = GTK_WIDGET(sv_probe_window());
    if (!window || !gtk_widget_get_mapped(window))
        return;
    g_autoptr(GdkFrameClock) clock = g_object_ref(gtk_widget_get_frame_clock(window));
    g_autoptr(GtkWidget) held = g_object_ref(window);
    bool drawn = false;
    g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(set_flag), &drawn);
    gdk_frame_clock_request_phase(clock, GDK_FRAME_CLOCK_PHASE_AFTER_PAINT);
    while (!drawn && gtk_widget_get_mapped(held))
        g_main_context_iteration(NULL, TRUE);
    g_signal_handlers_disconnect_by_data(clock, &drawn);
}

static bool any_widget(GtkWidget *widget, bool (*holds)(GtkWidget *widget))
{
    if (!gtk_widget_get_visible(widget) || !gtk_widget_get_child_visible(widget))
        return false;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        if (any_widget(child, holds))
            return true;
    return holds(widget);
}

static bool is_open_menu(GtkWidget *widget)
{
    return GTK_IS_POPOVER(widget) && gtk_widget_get_mapped(widget);
}

static bool is_handling_input(GtkWidget *widget)
{
    if (is_open_menu(widget))
        return !gdk_surface_get_mapped(gtk_native_get_surface(GTK_NATIVE(widget)));
    return gtk_widget_has_css_class(widget, "keyboard-activating");
}

/* An open menu has the keyboard in its window's stead. With no window, the program is ending. */
static bool is_ready_for_input(void)
{
    GtkWidget *window = GTK_WIDGET(sv_probe_window());
    return !window || ((gtk_window_is_active(GTK_WINDOW(window)) || any_widget(window, is_open_menu)) &&
                       !any_widget(window, is_handling_input));
}

/* The round trip brings in every event that the server made before it. The program's own requests are done by
 * then too, so the screen holds the frame. */
static void exchange_with_server(void)
{
    GdkDisplay *display = gdk_display_get_default();
    gdk_display_sync(display);
    bool idle = false;
    g_source_set_priority(g_main_context_find_source_by_id(NULL, g_idle_add_once(set_flag, &idle)),
                          G_PRIORITY_DEFAULT + 1);
    while (!idle)
        g_main_context_iteration(NULL, TRUE);
    draw_frame();
    gdk_display_sync(display);
}

void sv_probe_wait_for_input(void)
{
    exchange_with_server();
    while (!is_ready_for_input()) {
        run_for_a_moment();
        exchange_with_server();
    }
}

/* A thread that waits for a processor or a disk has work too. */
static bool has_busy_thread(void)
{
    g_autoptr(GDir) threads = g_dir_open("/proc/self/task", 0, NULL);
    for (const char *thread; (thread = g_dir_read_name(threads));) {
        g_autofree char *path = g_build_filename("/proc/self/task", thread, "stat", NULL);
        g_autofree char *status = NULL;
        const char *name_end = g_file_get_contents(path, &status, NULL, NULL) ? strrchr(status, ')') : NULL;
        if (g_ascii_strtoll(thread, NULL, 10) != getpid() && name_end && strchr("RD", name_end[2]))
            return true;
    }
    return false;
}

static bool is_painting(GtkWidget *widget)
{
    return SV_IS_CANVAS(widget) && !sv_canvas_is_at_rest(SV_CANVAS(widget));
}

/* A thread queues its result before it sleeps, so the threads are looked at before the queue. */
static bool is_at_rest(void)
{
    GtkWidget *window = GTK_WIDGET(sv_probe_window());
    return !window ||
           (!has_busy_thread() && !g_main_context_pending(NULL) && !any_widget(window, is_painting));
}

/* Twice running, since the last result may have left a frame to draw, and that frame more work. */
void sv_probe_wait_for_rest(void)
{
    for (int rests = 0; rests < 2;) {
        sv_probe_wait_for_input();
        rests = is_at_rest() ? rests + 1 : 0;
        if (rests == 0)
            run_for_a_moment();
    }
}
