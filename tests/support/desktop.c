#include "tests/support/desktop.h"

#include "formats/load.h"
#include "render/camera.h"
#include "tests/support/suite.h"

#include <cairo.h>
#include <gio/gio.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>

#define PATIENCE (90 * G_USEC_PER_SEC)

enum {
    POLL_MICROSECONDS = 20000,
    DRAG_STEPS = 4,
};

struct SvDesktop {
    GSubprocessLauncher *launcher;
    GSubprocess *server, *manager, *program;
    GMappedFile *screen;       /* Xvfb's frame buffer, an XWD image */
    GDataInputStream *answers; /* from the program's probe */
    GHashTable *clicked;       /* the pixels that have had an odd number of clicks */
    bool hurried;
};

/* Without the empty <mouse/>, Openbox would catch each press and replay it, late, among the next motions. */
#define MANAGER_SETTINGS                                                                                     \
    "<openbox_config xmlns='http://openbox.org/3.4/rc'><mouse/><applications>"                               \
    "<application class='*'><decor>no</decor><focus>yes</focus></application>"                               \
    "<application type='normal'><maximized>%s</maximized></application>"                                     \
    "</applications></openbox_config>"

/* GTK drops a click that is held for longer than the double-click time, so that is made endless. A double
 * click then needs the very same pixel, which sv_desktop_click_at() avoids. */
static const char gtk_settings[] = "[Settings]\ngtk-enable-animations=false\ngtk-cursor-blink=false\n"
                                   "gtk-double-click-time=3600000\ngtk-double-click-distance=1\n"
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

static void start_manager(SvDesktop *desktop, bool maximises)
{
    g_autofree char *settings = sv_test_scratch_path("openbox.xml");
    g_autofree char *text = g_strdup_printf(MANAGER_SETTINGS, maximises ? "yes" : "no");
    write_file(settings, text);
    desktop->manager = spawn(desktop, G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE,
                             (const char *[]){"openbox", "--sm-disable", "--config-file", settings,
                                              "--startup", "echo ready", NULL});
    g_autofree char *answer = read_line(desktop->manager);
    ck_assert_msg(answer, "Openbox did not start");
}

static SvDesktop *desktop_new(bool maximises)
{
    static const char *const variables[][2] = {
        {"GDK_BACKEND", "x11"},         {"GSK_RENDERER", "cairo"},
        {"GDK_DEBUG", "gl-disable"},    {"GDK_SCALE", "1"},
        {"GTK_A11Y", "test"},           {"GSETTINGS_BACKEND", "memory"},
        {"GIO_USE_VFS", "local"},       {"DBUS_SESSION_BUS_ADDRESS", "disabled:"},
        {"G_DEBUG", "fatal-criticals"}, {"ASAN_OPTIONS", "detect_leaks=0"},
        {"LC_ALL", "C.UTF-8"},
    };

    signal(SIGPIPE, SIG_IGN);
    SvDesktop *desktop = g_new0(SvDesktop, 1);
    desktop->clicked = g_hash_table_new(NULL, NULL);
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
    start_manager(desktop, maximises);
    return desktop;
}

SvDesktop *sv_desktop_new(void)
{
    return desktop_new(true);
}

SvDesktop *sv_desktop_new_floating(void)
{
    return desktop_new(false);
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
    g_clear_object(&desktop->answers);
    stop(desktop->manager);
    stop(desktop->server);
    g_mapped_file_unref(desktop->screen);
    g_object_unref(desktop->launcher);
    g_hash_table_unref(desktop->clicked);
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

/* Asks the probe, whose questions tests/app/probe/probe.c lists. A program that has ended answers nothing. */
static char *ask(SvDesktop *desktop, const char *question, const char *subject)
{
    g_autofree char *line = g_strconcat(question, " ", subject, "\n", NULL);
    GOutputStream *questions = g_subprocess_get_stdin_pipe(desktop->program);
    char *answer = g_output_stream_write_all(questions, line, strlen(line), NULL, NULL, NULL)
                       ? g_data_input_stream_read_line(desktop->answers, NULL, NULL, NULL)
                       : NULL;
    return answer ? answer : g_strdup("");
}

static void settle(SvDesktop *desktop)
{
    g_free(ask(desktop, desktop->hurried ? "input" : "rest", ""));
}

void sv_desktop_set_hurried(SvDesktop *desktop, bool hurried)
{
    desktop->hurried = hurried;
    settle(desktop);
}

void sv_desktop_wait_until(SvDesktop *desktop, bool (*holds)(SvDesktop *desktop, gconstpointer data),
                           gconstpointer data, const char *what)
{
    const gint64 deadline = g_get_monotonic_time() + PATIENCE;
    while (!holds(desktop, data)) {
        ck_assert_msg(process_id(desktop->program), "the program ended before: %s", what);
        if (g_get_monotonic_time() > deadline)
            ck_abort_msg("waited in vain for: %s, in a window that says: %.1500s", what,
                         sv_desktop_text(desktop, "GtkBox"));
        g_usleep(POLL_MICROSECONDS);
    }
    settle(desktop);
}

char *sv_desktop_title(SvDesktop *desktop)
{
    return ask(desktop, "title", "");
}

static bool locate(SvDesktop *desktop, const char *widget, SvWidgetPlace *place)
{
    g_autofree char *answer = ask(desktop, "place", widget);
    g_auto(GStrv) words = g_strsplit(answer, " ", -1);
    int *const numbers[] = {&place->x, &place->y, &place->width, &place->height};
    for (size_t i = 0; i < G_N_ELEMENTS(numbers) && words[i]; i++)
        *numbers[i] = (int)g_ascii_strtoll(words[i], NULL, 10);
    return *answer != '\0';
}

bool sv_desktop_shows(SvDesktop *desktop, const char *widget)
{
    return locate(desktop, widget, &(SvWidgetPlace){0});
}

static bool shows(SvDesktop *desktop, gconstpointer widget)
{
    return sv_desktop_shows(desktop, widget);
}

SvWidgetPlace sv_desktop_find(SvDesktop *desktop, const char *widget)
{
    SvWidgetPlace place = {0};
    sv_desktop_wait_until(desktop, shows, widget, widget);
    ck_assert_msg(locate(desktop, widget, &place), "%s has gone", widget);
    return place;
}

SvSpot sv_desktop_middle(SvDesktop *desktop, const char *widget)
{
    const SvWidgetPlace place = sv_desktop_find(desktop, widget);
    return (SvSpot){place.x + place.width / 2, place.y + place.height / 2};
}

SvSpot sv_desktop_spot_of(SvDesktop *desktop, const SvViewpoint *viewpoint, SvVec3 point)
{
    const SvWidgetPlace canvas = sv_desktop_find(desktop, "SvCanvas");
    const SvCamera camera = sv_camera_new(viewpoint, canvas.width, canvas.height, sv_bounds_empty());
    SvVec3 seen;
    ck_assert(sv_camera_project(&camera, point, &seen));
    return (SvSpot){canvas.x + (int)lround(seen.x), canvas.y + (int)lround(seen.y)};
}

char *sv_desktop_text(SvDesktop *desktop, const char *widget)
{
    g_autofree char *escaped = ask(desktop, "text", widget);
    return g_strcompress(escaped);
}

char *sv_desktop_layout_faults(SvDesktop *desktop)
{
    g_autofree char *escaped = ask(desktop, "layout", "");
    return g_strcompress(escaped);
}

/* The window's frame takes a few pixels. */
static bool has_width(SvDesktop *desktop, gconstpointer width)
{
    SvWidgetPlace place = {0};
    return locate(desktop, "AdwHeaderBar", &place) && place.width <= *(const int *)width &&
           place.width > *(const int *)width - 20;
}

void sv_desktop_resize(SvDesktop *desktop, int width, int height)
{
    sv_desktop_xdotool(desktop, "getactivewindow windowsize %d %d windowmove 0 0", width, height);
    sv_desktop_wait_until(desktop, has_width, &width, "the window has its new width");
}

typedef struct {
    const char *widget, *text;
} Wording;

static bool says(SvDesktop *desktop, gconstpointer data)
{
    const Wording *wording = data;
    g_autofree char *text = sv_desktop_text(desktop, wording->widget);
    return strstr(text, wording->text) != NULL;
}

void sv_desktop_wait_for_text(SvDesktop *desktop, const char *widget, const char *text)
{
    g_autofree char *what = g_strdup_printf("“%s” in %s", text, widget);
    sv_desktop_wait_until(desktop, says, &(Wording){widget, text}, what);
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
    g_autofree char *build = g_path_get_dirname(sv_test_program());
    g_autofree char *program = g_build_filename(build, "tests", "app", "selvage-probed", NULL);
    va_list list;
    va_start(list, title);
    for (const char *argument = program; argument; argument = va_arg(list, const char *))
        g_strv_builder_add(builder, argument);
    va_end(list);

    g_auto(GStrv) arguments = g_strv_builder_end(builder);
    desktop->program = spawn(desktop, G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE,
                             (const char *const *)arguments);
    g_clear_object(&desktop->answers);
    desktop->answers = g_data_input_stream_new(g_subprocess_get_stdout_pipe(desktop->program));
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
    for (size_t i = 0; list[i]; i++)
        sv_desktop_xdotool(desktop, "key --delay 0 %s", list[i]);
}

void sv_desktop_type(SvDesktop *desktop, const char *text)
{
    send_input(desktop, (const char *[]){"xdotool", "type", "--delay", "0", "--", text, NULL});
}

static void move_pointer(SvDesktop *desktop, SvSpot spot)
{
    sv_desktop_xdotool(desktop, "mousemove %d %d", spot.x, spot.y);
}

/* In two motions, as a hand would: after a menu has closed under the pointer, GTK needs the first to find it.
 */
static void approach(SvDesktop *desktop, SvSpot spot)
{
    move_pointer(desktop, sv_spot_shift(spot, -1, 0));
    move_pointer(desktop, spot);
}

void sv_desktop_click_at(SvDesktop *desktop, SvSpot spot)
{
    gpointer pixel = GINT_TO_POINTER(spot.y * SV_DESKTOP_WIDTH + spot.x);
    const bool again = g_hash_table_remove(desktop->clicked, pixel);
    if (!again)
        g_hash_table_add(desktop->clicked, pixel);
    approach(desktop, sv_spot_shift(spot, again ? 1 : 0, 0));
    sv_desktop_xdotool(desktop, "mousedown 1");
    sv_desktop_release(desktop);
}

void sv_desktop_click(SvDesktop *desktop, const char *widget)
{
    sv_desktop_click_at(desktop, sv_desktop_middle(desktop, widget));
}

void sv_desktop_drag(SvDesktop *desktop, SvSpot from, SvSpot to)
{
    approach(desktop, from);
    sv_desktop_xdotool(desktop, "mousedown 1");
    for (int step = 1; step <= DRAG_STEPS; step++)
        move_pointer(desktop, sv_spot_shift(from, (to.x - from.x) * step / DRAG_STEPS,
                                            (to.y - from.y) * step / DRAG_STEPS));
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

void sv_desktop_choose_file(SvDesktop *desktop, const char *dialog, const char *path)
{
    sv_desktop_wait_for_title(desktop, dialog);
    sv_desktop_keys(desktop, "ctrl+a");
    sv_desktop_type(desktop, path);
    sv_desktop_keys(desktop, "Return");
}

void sv_desktop_save_as(SvDesktop *desktop, const char *path)
{
    g_autofree char *name = g_path_get_basename(path);
    sv_desktop_keys(desktop, "ctrl+shift+s");
    sv_desktop_choose_file(desktop, "Save As", path);
    sv_desktop_wait_until(desktop, is_saved_as, name, path);
}

static bool is_saved(SvDesktop *desktop, gconstpointer path)
{
    g_autofree char *name = g_path_get_basename(path);
    return g_file_test(path, G_FILE_TEST_EXISTS) && is_saved_as(desktop, name);
}

/* Without the old file, a save can be seen to end even when it changes only the camera. */
SvDocument *sv_desktop_save(SvDesktop *desktop, const char *path)
{
    ck_assert_int_eq(remove(path), 0);
    sv_desktop_keys(desktop, "ctrl+s");
    sv_desktop_wait_until(desktop, is_saved, path, "the saved file");
    SvDocument *document = sv_load(path, NULL, NULL, NULL);
    ck_assert_ptr_nonnull(document);
    return document;
}

/* The pixels are the end of the file, after its header and its colour map. */
static const guint32 *screen_pixels(const SvDesktop *desktop)
{
    const char *end = g_mapped_file_get_contents(desktop->screen) + g_mapped_file_get_length(desktop->screen);
    return (const guint32 *)end - (size_t)SV_DESKTOP_WIDTH * SV_DESKTOP_HEIGHT;
}

guint32 sv_desktop_pixel(SvDesktop *desktop, SvSpot spot)
{
    return screen_pixels(desktop)[spot.y * SV_DESKTOP_WIDTH + spot.x] & 0xffffff;
}

void sv_desktop_screenshot(SvDesktop *desktop, const char *path)
{
    cairo_surface_t *surface = cairo_image_surface_create_for_data(
        (unsigned char *)screen_pixels(desktop), CAIRO_FORMAT_RGB24, SV_DESKTOP_WIDTH, SV_DESKTOP_HEIGHT,
        SV_DESKTOP_WIDTH * sizeof(guint32));
    ck_assert_int_eq(cairo_surface_write_to_png(surface, path), CAIRO_STATUS_SUCCESS);
    cairo_surface_destroy(surface);
}
