#include "tests/support/desktop.h"

#include "tests/support/suite.h"

#include <cairo.h>
#include <gio/gio.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <time.h>

#define PATIENCE (90 * G_USEC_PER_SEC)

enum {
    POLL_MICROSECONDS = 25000,
    QUIET_POLLS = 4,             /* longer than the program waits between two frames */
    QUIET_NANOSECONDS = 300000,  /* of processor time in one poll: enough for a timer, too little for work */
    PRESS_MICROSECONDS = 250000, /* for which GTK holds a button down when a key activates it */
    DRAG_STEPS = 4,
};

struct SvDesktop {
    GSubprocessLauncher *launcher;
    GSubprocess *server, *manager, *program;
    GMappedFile *screen; /* Xvfb's frame buffer, an XWD image */
};

/* Without the empty <mouse/>, Openbox would catch each press and replay it, late, among the next motions. */
static const char manager_settings[] =
    "<openbox_config xmlns='http://openbox.org/3.4/rc'><mouse/><applications>"
    "<application class='*'><decor>no</decor><focus>yes</focus></application>"
    "<application type='normal'><maximized>yes</maximized></application>"
    "</applications></openbox_config>";

static const char gtk_settings[] = "[Settings]\ngtk-enable-animations=false\ngtk-cursor-blink=false\n"
                                   "gtk-font-name=Cantarell 11\ngtk-xft-dpi=98304\n";

static void write_file(const char *path, const char *text)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_mkdir_with_parents(folder, 0700);
    ck_assert(g_file_set_contents(path, text, -1, NULL));
}

static void end_with_parent(gpointer data G_GNUC_UNUSED)
{
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

static GSubprocess *spawn(SvDesktop *desktop, GSubprocessFlags flags, const char *const *arguments)
{
    g_autoptr(GError) error = NULL;
    g_subprocess_launcher_set_flags(desktop->launcher, flags);
    GSubprocess *process = g_subprocess_launcher_spawnv(desktop->launcher, arguments, &error);
    ck_assert_msg(process, "%s", error ? error->message : "");
    return process;
}

static char *read_line(GSubprocess *process)
{
    g_autoptr(GDataInputStream) output = g_data_input_stream_new(g_subprocess_get_stdout_pipe(process));
    g_filter_input_stream_set_close_base_stream(G_FILTER_INPUT_STREAM(output), FALSE);
    return g_data_input_stream_read_line(output, NULL, NULL, NULL);
}

static void start_server(SvDesktop *desktop)
{
    /* In a folder of its own, or a file dialog that lists it would redraw for ever. */
    g_autofree char *folder = sv_test_scratch_path("screen");
    g_mkdir_with_parents(folder, 0700);
    g_autofree char *size = g_strdup_printf("%dx%dx24", SV_DESKTOP_WIDTH, SV_DESKTOP_HEIGHT);
    desktop->server =
        spawn(desktop, G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE,
              (const char *[]){"Xvfb", "-displayfd", "1", "-screen", "0", size, "-fbdir", folder, "-nolisten",
                               "tcp", "-noreset", "-nocursor", "-r", "-extension", "GLX", NULL});
    g_autofree char *number = read_line(desktop->server);
    ck_assert_msg(number, "Xvfb did not start");
    g_autofree char *display = g_strconcat(":", number, NULL);
    sv_desktop_setenv(desktop, "DISPLAY", display);

    g_autofree char *screen = sv_test_scratch_path("screen/Xvfb_screen0");
    desktop->screen = g_mapped_file_new(screen, FALSE, NULL);
    ck_assert_ptr_nonnull(desktop->screen);
}

static void start_manager(SvDesktop *desktop)
{
    g_autofree char *settings = sv_test_scratch_path("openbox.xml");
    write_file(settings, manager_settings);
    desktop->manager = spawn(desktop, G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE,
                             (const char *[]){"openbox", "--sm-disable", "--config-file", settings,
                                              "--startup", "echo ready", NULL});
    g_autofree char *answer = read_line(desktop->manager);
    ck_assert_msg(answer, "Openbox did not start");
}

SvDesktop *sv_desktop_new(void)
{
    static const char *const variables[][2] = {
        {"GDK_BACKEND", "x11"},         {"GSK_RENDERER", "cairo"},
        {"GDK_DEBUG", "gl-disable"},    {"GDK_SCALE", "1"},
        {"GTK_A11Y", "none"},           {"GSETTINGS_BACKEND", "memory"},
        {"GIO_USE_VFS", "local"},       {"DBUS_SESSION_BUS_ADDRESS", "disabled:"},
        {"G_DEBUG", "fatal-criticals"}, {"ASAN_OPTIONS", "detect_leaks=0"},
        {"LC_ALL", "C.UTF-8"},
    };

    SvDesktop *desktop = g_new0(SvDesktop, 1);
    desktop->launcher = g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_NONE);
    g_subprocess_launcher_set_child_setup(desktop->launcher, end_with_parent, NULL, NULL);
    /* The sanitized tests set this for themselves. With it, Openbox dies when a second window opens. */
    g_subprocess_launcher_unsetenv(desktop->launcher, "G_SLICE");
    for (size_t i = 0; i < G_N_ELEMENTS(variables); i++)
        sv_desktop_setenv(desktop, variables[i][0], variables[i][1]);

    /* One test's unsaved work must not be offered to the next. */
    g_autofree char *state = sv_test_scratch_path("state-XXXXXX");
    g_autofree char *scratch = sv_test_scratch_path(".");
    g_autofree char *settings = g_build_filename(g_get_user_config_dir(), "gtk-4.0", "settings.ini", NULL);
    g_setenv("XDG_STATE_HOME", g_mkdtemp(state), TRUE);
    sv_desktop_setenv(desktop, "XDG_STATE_HOME", state);
    g_subprocess_launcher_set_cwd(desktop->launcher, scratch);
    write_file(settings, gtk_settings);

    start_server(desktop);
    start_manager(desktop);
    return desktop;
}

static void stop(GSubprocess *process)
{
    g_subprocess_send_signal(process, SIGTERM);
    g_subprocess_wait(process, NULL, NULL);
    g_object_unref(process);
}

void sv_desktop_free(SvDesktop *desktop)
{
    if (desktop->program) {
        g_subprocess_send_signal(desktop->program, SIGTERM);
        sv_desktop_wait_for_exit(desktop);
    }
    stop(desktop->manager);
    stop(desktop->server);
    g_mapped_file_unref(desktop->screen);
    g_object_unref(desktop->launcher);
    g_free(desktop);
}

void sv_desktop_setenv(SvDesktop *desktop, const char *name, const char *value)
{
    g_subprocess_launcher_setenv(desktop->launcher, name, value, TRUE);
}

/* 0 once it has ended. */
static pid_t process_id(GSubprocess *process)
{
    g_autofree char *identifier = process ? g_strdup(g_subprocess_get_identifier(process)) : NULL;
    return identifier ? (pid_t)g_ascii_strtoll(identifier, NULL, 10) : 0;
}

/* A thread that waits for a processor or a disk is busy too, which is what makes this steady under load. */
static bool has_busy_thread(pid_t process)
{
    g_autofree char *path = g_strdup_printf("/proc/%d/task", process);
    g_autoptr(GDir) threads = g_dir_open(path, 0, NULL);
    for (const char *thread; threads && (thread = g_dir_read_name(threads));) {
        g_autofree char *status_path = g_build_filename(path, thread, "stat", NULL);
        g_autofree char *status = NULL;
        const char *name_end =
            g_file_get_contents(status_path, &status, NULL, NULL) ? strrchr(status, ')') : NULL;
        if (name_end && (name_end[2] == 'R' || name_end[2] == 'D'))
            return true;
    }
    return false;
}

static gint64 processor_time(pid_t process)
{
    clockid_t clock;
    struct timespec time = {0};
    if (process && clock_getcpuclockid(process, &clock) == 0)
        clock_gettime(clock, &time);
    return time.tv_sec * G_GINT64_CONSTANT(1000000000) + time.tv_nsec;
}

static void settle(SvDesktop *desktop)
{
    const pid_t program = process_id(desktop->program);
    const gint64 deadline = g_get_monotonic_time() + PATIENCE;
    for (int quiet = 0; quiet < QUIET_POLLS;) {
        const gint64 before = processor_time(program);
        g_usleep(POLL_MICROSECONDS);
        const bool busy = has_busy_thread(process_id(desktop->server)) ||
                          has_busy_thread(process_id(desktop->manager)) || has_busy_thread(program) ||
                          processor_time(program) - before > QUIET_NANOSECONDS;
        quiet = busy ? 0 : quiet + 1;
        ck_assert_msg(g_get_monotonic_time() < deadline, "the program never came to rest");
    }
}

void sv_desktop_wait_until(SvDesktop *desktop, bool (*holds)(SvDesktop *desktop, gconstpointer data),
                           gconstpointer data, const char *what)
{
    const gint64 deadline = g_get_monotonic_time() + PATIENCE;
    /* It has to hold at rest as well: between two dialogs, their parent has the focus for a moment. */
    for (bool held = false;;) {
        const bool holding = holds(desktop, data);
        if (held && holding)
            return;
        held = holding;
        ck_assert_msg(process_id(desktop->program), "the program ended before: %s", what);
        if (g_get_monotonic_time() > deadline)
            ck_abort_msg("waited in vain for: %s, in the window “%s”", what, sv_desktop_title(desktop));
        settle(desktop);
    }
}

char *sv_desktop_title(SvDesktop *desktop)
{
    g_autoptr(GSubprocess) query =
        spawn(desktop, G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE,
              (const char *[]){"xdotool", "getactivewindow", "getwindowname", NULL});
    char *title = read_line(query);
    g_subprocess_wait(query, NULL, NULL);
    return title ? title : g_strdup("");
}

static bool title_holds(SvDesktop *desktop, gconstpointer text)
{
    g_autofree char *title = sv_desktop_title(desktop);
    return strstr(title, text) != NULL;
}

void sv_desktop_wait_for_title(SvDesktop *desktop, const char *text)
{
    sv_desktop_wait_until(desktop, title_holds, text, text);
}

void sv_desktop_launch(SvDesktop *desktop, const char *title, ...)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    va_list list;
    va_start(list, title);
    for (const char *argument = sv_test_program(); argument; argument = va_arg(list, const char *))
        g_strv_builder_add(builder, argument);
    va_end(list);

    g_auto(GStrv) arguments = g_strv_builder_end(builder);
    desktop->program = spawn(desktop, G_SUBPROCESS_FLAGS_NONE, (const char *const *)arguments);
    sv_desktop_wait_for_title(desktop, title);
}

void sv_desktop_kill(SvDesktop *desktop)
{
    g_autoptr(GSubprocess) program = g_steal_pointer(&desktop->program);
    g_subprocess_force_exit(program);
    g_subprocess_wait(program, NULL, NULL);
}

void sv_desktop_wait_for_exit(SvDesktop *desktop)
{
    const gint64 deadline = g_get_monotonic_time() + PATIENCE;
    while (process_id(desktop->program)) {
        ck_assert_msg(g_get_monotonic_time() < deadline, "the program did not end");
        g_usleep(POLL_MICROSECONDS);
    }
    g_autoptr(GSubprocess) program = g_steal_pointer(&desktop->program);
    ck_assert_msg(g_subprocess_wait_check(program, NULL, NULL), "the program ended with status %d",
                  g_subprocess_get_status(program));
}

static void send_input(SvDesktop *desktop, const char *const *arguments)
{
    ck_assert_msg(process_id(desktop->program), "the program has ended");
    g_autoptr(GSubprocess) sender = spawn(desktop, G_SUBPROCESS_FLAGS_NONE, arguments);
    ck_assert_msg(g_subprocess_wait_check(sender, NULL, NULL), "xdotool %s failed", arguments[1]);
    settle(desktop);
}

void sv_desktop_xdotool(SvDesktop *desktop, const char *format, ...)
{
    g_autoptr(GString) line = g_string_new("xdotool ");
    va_list list;
    va_start(list, format);
    g_string_append_vprintf(line, format, list);
    va_end(list);
    g_auto(GStrv) arguments = g_strsplit(line->str, " ", -1);
    send_input(desktop, (const char *const *)arguments);
}

void sv_desktop_keys(SvDesktop *desktop, const char *chords)
{
    g_auto(GStrv) list = g_strsplit(chords, " ", -1);
    for (size_t i = 0; list[i]; i++) {
        sv_desktop_xdotool(desktop, "key %s", list[i]);
        if (g_str_equal(list[i], "Return") || g_str_has_prefix(list[i], "alt+")) {
            /* The program looks idle meanwhile, and a dialog that is about to close would take the next key.
             */
            g_usleep(PRESS_MICROSECONDS);
            settle(desktop);
        }
    }
}

void sv_desktop_type(SvDesktop *desktop, const char *text)
{
    send_input(desktop, (const char *[]){"xdotool", "type", "--delay", "0", "--", text, NULL});
}

/* The pointer arrives before the press, since a tooltip that covers the place would take it. The button is
 * held as a hand holds it: a list's row can miss a release that comes within the frame of its press. */
void sv_desktop_click(SvDesktop *desktop, int x, int y)
{
    sv_desktop_xdotool(desktop, "mousemove %d %d", x, y);
    sv_desktop_xdotool(desktop, "mousedown 1 sleep 0.08 mouseup 1");
}

void sv_desktop_drag(SvDesktop *desktop, int from_x, int from_y, int to_x, int to_y)
{
    sv_desktop_xdotool(desktop, "mousemove %d %d", from_x, from_y);
    sv_desktop_xdotool(desktop, "mousedown 1");
    for (int step = 1; step <= DRAG_STEPS; step++)
        sv_desktop_xdotool(desktop, "mousemove %d %d", from_x + (to_x - from_x) * step / DRAG_STEPS,
                           from_y + (to_y - from_y) * step / DRAG_STEPS);
}

void sv_desktop_release(SvDesktop *desktop)
{
    sv_desktop_xdotool(desktop, "mouseup 1");
}

static bool is_saved_as(SvDesktop *desktop, gconstpointer name)
{
    g_autofree char *title = sv_desktop_title(desktop);
    return g_str_has_prefix(title, name);
}

void sv_desktop_save_as(SvDesktop *desktop, const char *path)
{
    g_autofree char *name = g_path_get_basename(path);
    sv_desktop_keys(desktop, "ctrl+shift+s");
    sv_desktop_wait_for_title(desktop, "Save As");
    sv_desktop_keys(desktop, "ctrl+a");
    sv_desktop_type(desktop, path);
    sv_desktop_keys(desktop, "Return");
    sv_desktop_wait_until(desktop, is_saved_as, name, path);
}

/* The pixels are the end of the file, after its header and its colour map. */
static const guint32 *screen_pixels(const SvDesktop *desktop)
{
    const char *end = g_mapped_file_get_contents(desktop->screen) + g_mapped_file_get_length(desktop->screen);
    return (const guint32 *)end - (size_t)SV_DESKTOP_WIDTH * SV_DESKTOP_HEIGHT;
}

guint32 sv_desktop_pixel(SvDesktop *desktop, int x, int y)
{
    return screen_pixels(desktop)[y * SV_DESKTOP_WIDTH + x] & 0xffffff;
}

void sv_desktop_screenshot(SvDesktop *desktop, const char *path)
{
    cairo_surface_t *surface = cairo_image_surface_create_for_data(
        (unsigned char *)screen_pixels(desktop), CAIRO_FORMAT_RGB24, SV_DESKTOP_WIDTH, SV_DESKTOP_HEIGHT,
        SV_DESKTOP_WIDTH * sizeof(guint32));
    ck_assert_int_eq(cairo_surface_write_to_png(surface, path), CAIRO_STATUS_SUCCESS);
    cairo_surface_destroy(surface);
}
