#include "cli/terminal.h"

#include "base/error.h"

#include <glib-unix.h>
#include <stdio.h>

enum {
    QUIET_MICROSECONDS = 400000, /* before a job's progress first shows */
    REDRAW_MICROSECONDS = 100000,
    BAR_WIDTH = 30,
};

struct SvTerminal {
    SvProgress progress;
    GMainContext *signals;
    GThread *listener;
    int closing; /* atomic */

    GMutex lock; /* for the rest */
    const char *label;
    gint64 next_redraw;
    bool interactive, bar_shown;
};

static gboolean cancel(gpointer cancellable)
{
    g_cancellable_cancel(cancellable);
    return G_SOURCE_REMOVE;
}

static void catch_signal(SvTerminal *terminal, int number)
{
    g_autoptr(GSource) source = g_unix_signal_source_new(number);
    g_source_set_callback(source, cancel, terminal->progress.cancellable, NULL);
    g_source_attach(source, terminal->signals);
}

static bool is_ignored(int number)
{
    struct sigaction action;
    return sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_IGN;
}

static gpointer listen_for_signals(gpointer data)
{
    SvTerminal *terminal = data;
    while (!g_atomic_int_get(&terminal->closing))
        g_main_context_iteration(terminal->signals, TRUE);
    return NULL;
}

static void show_progress(double fraction, gpointer listener)
{
    SvTerminal *terminal = listener;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&terminal->lock);
    const gint64 now = g_get_monotonic_time();
    if (!terminal->interactive || now < terminal->next_redraw)
        return;

    char bar[BAR_WIDTH + 1] = "";
    for (int i = 0; i < BAR_WIDTH; i++)
        bar[i] = i < (int)(fraction * BAR_WIDTH) ? '#' : '.';
    fprintf(stderr, "\r%s [%s] %3d%%", terminal->label, bar, (int)(100 * fraction));
    terminal->bar_shown = true;
    terminal->next_redraw = now + REDRAW_MICROSECONDS;
}

void sv_terminal_end(SvTerminal *terminal)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&terminal->lock);
    if (terminal->bar_shown)
        fputs("\r\033[K", stderr);
    terminal->bar_shown = false;
}

SvTerminal *sv_terminal_new(void)
{
    SvTerminal *terminal = g_new0(SvTerminal, 1);
    terminal->progress = (SvProgress){g_cancellable_new(), show_progress, terminal};
    terminal->interactive = isatty(STDERR_FILENO);
    g_mutex_init(&terminal->lock);

    /* A closed pipe or a file size limit is then a failed write, which is reported and cleaned up. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    terminal->signals = g_main_context_new();
    catch_signal(terminal, SIGINT);
    catch_signal(terminal, SIGTERM);
    if (!is_ignored(SIGHUP))
        catch_signal(terminal, SIGHUP);
    terminal->listener = g_thread_new("signals", listen_for_signals, terminal);
    return terminal;
}

void sv_terminal_free(SvTerminal *terminal)
{
    sv_terminal_end(terminal);
    g_atomic_int_set(&terminal->closing, TRUE);
    g_main_context_wakeup(terminal->signals);
    g_thread_join(terminal->listener);
    g_main_context_unref(terminal->signals);
    g_object_unref(terminal->progress.cancellable);
    g_mutex_clear(&terminal->lock);
    g_free(terminal);
}

const SvProgress *sv_terminal_begin(SvTerminal *terminal, const char *label)
{
    sv_terminal_end(terminal);
    terminal->label = label;
    terminal->next_redraw = g_get_monotonic_time() + QUIET_MICROSECONDS;
    return &terminal->progress;
}

char *sv_terminal_escape(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *safe = g_string_new(NULL);
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);
        if (g_unichar_iscntrl(character) && character != '\n' && character != '\t')
            g_string_append_printf(safe, "\\x%02x", character);
        else
            g_string_append_unichar(safe, character);
    }
    return g_string_free(safe, FALSE);
}

void sv_terminal_say(SvTerminal *terminal, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    g_autofree char *safe = sv_terminal_escape(message);
    sv_terminal_end(terminal);
    fprintf(stderr, "selvage: %s\n", safe);
}

void sv_terminal_warn(SvTerminal *terminal, const GPtrArray *warnings)
{
    for (guint i = 0; i < warnings->len; i++)
        sv_terminal_say(terminal, _("warning: %s"), (const char *)warnings->pdata[i]);
}
