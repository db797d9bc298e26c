/* Linked with the program's own objects, this makes selvage-probed: the same program, which also answers
 * questions about its window. It only looks; all input comes from the X server.
 *
 * Each line of standard input is answered by one line of standard output, which is empty for a widget that is
 * not there.
 *
 *   input         "done", once the events so far are handled
 *   rest          "done", once there is nothing left to do
 *   title         the title of the newest window
 *   layout        what is cut off or covered in it, escaped as in C
 *   place PATH    "x y width height" on the screen
 *   text PATH     what the widget says, escaped as in C
 */
#include "tests/app/probe/layout.h"
#include "tests/app/probe/rest.h"
#include "tests/app/probe/widgets.h"

#include <glib-unix.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static char *describe_place(GtkWidget *widget)
{
    GdkRectangle place;
    if (!widget || !sv_probe_locate(widget, &place))
        return NULL;
    return g_strdup_printf("%d %d %d %d", place.x, place.y, place.width, place.height);
}

static char *answer(const char *question)
{
    if (g_str_equal(question, "title"))
        return sv_probe_window() ? g_strdup(gtk_window_get_title(sv_probe_window())) : NULL;
    if (g_str_equal(question, "layout")) {
        g_autofree char *faults = sv_probe_layout_faults(sv_probe_window());
        return g_strescape(faults, NULL);
    }
    if (g_str_has_prefix(question, "place "))
        return describe_place(sv_probe_find(strchr(question, ' ') + 1));
    if (g_str_has_prefix(question, "text ")) {
        GtkWidget *widget = sv_probe_find(strchr(question, ' ') + 1);
        g_autofree char *text = widget ? sv_probe_text(widget) : NULL;
        return text ? g_strescape(text, NULL) : NULL;
    }

    if (g_str_equal(question, "input"))
        sv_probe_wait_for_input();
    else if (g_str_equal(question, "rest"))
        sv_probe_wait_for_rest();
    else
        g_error("the probe has no answer to “%s”", question);
    return g_strdup("done");
}

static gboolean on_question(int descriptor G_GNUC_UNUSED, GIOCondition condition G_GNUC_UNUSED,
                            gpointer data G_GNUC_UNUSED)
{
    char question[512];
    if (!fgets(question, sizeof question, stdin))
        return G_SOURCE_REMOVE;
    g_autofree char *reply = answer(g_strchomp(question));
    printf("%s\n", reply ? reply : "");
    fflush(stdout);
    return G_SOURCE_CONTINUE;
}

__attribute__((constructor)) static void listen_for_questions(void)
{
    setvbuf(stdin, NULL, _IONBF, 0);
    g_unix_fd_add(STDIN_FILENO, G_IO_IN | G_IO_HUP, on_question, NULL);
}
