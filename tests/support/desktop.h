/* Drives the real program on a display of its own (Xvfb and Openbox), with real pointer and key events.
 *
 * The window fills the screen, and coordinates are the screen's. Every function that sends
 * input returns once the program has nothing left to do, however busy the machine is. Anything that goes
 * wrong fails the test, a critical warning from GTK included, and no process outlives the test. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct SvDesktop SvDesktop;

/* At SV_DESKTOP_WIDTH by SV_DESKTOP_HEIGHT, the smallest screen that Selvage supports. */
SvDesktop *sv_desktop_new(void);

/* Ends the program with SIGTERM if it is running, and checks that it ends well. */
void sv_desktop_free(SvDesktop *desktop);

enum {
    SV_DESKTOP_WIDTH = 1024,
    SV_DESKTOP_HEIGHT = 700,

    /* Where the viewport is, with the timeline below it, while no banner shows. */
    SV_VIEWPORT_LEFT = 250,
    SV_VIEWPORT_RIGHT = 734,
    SV_VIEWPORT_TOP = 52,
};

/* Sets a variable for later launches. */
void sv_desktop_setenv(SvDesktop *desktop, const char *name, const char *value);

/* Starts selvage with the arguments, which end in NULL, in the scratch folder. Waits for a window whose title
 * holds `title`: the file's name once it has loaded, an example's title, or else "Selvage". */
void sv_desktop_launch(SvDesktop *desktop, const char *title, ...) G_GNUC_NULL_TERMINATED;

void sv_desktop_kill(SvDesktop *desktop);

/* Waits for the program to end by itself, with status 0. */
void sv_desktop_wait_for_exit(SvDesktop *desktop);

/* Chords as xdotool names them, between spaces: "ctrl+z Tab Return". */
void sv_desktop_keys(SvDesktop *desktop, const char *chords);
void sv_desktop_type(SvDesktop *desktop, const char *text);

void sv_desktop_click(SvDesktop *desktop, int x, int y);

/* Presses the primary button and moves in steps; the button stays down until sv_desktop_release(). */
void sv_desktop_drag(SvDesktop *desktop, int from_x, int from_y, int to_x, int to_y);
void sv_desktop_release(SvDesktop *desktop);

/* Any other commands of xdotool, between spaces: "keydown ctrl mousemove 5 5 click 3 keyup ctrl". */
void sv_desktop_xdotool(SvDesktop *desktop, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Saves through the Save As dialog, and waits until that is done. */
void sv_desktop_save_as(SvDesktop *desktop, const char *path);

/* The title of the active window or dialog. That of a window starts with "•" while it has unsaved changes. */
char *sv_desktop_title(SvDesktop *desktop);

/* These fail the test, naming `what`, after two minutes. What follows a timer, a thread's long work or
 * another process needs one of them. */
void sv_desktop_wait_for_title(SvDesktop *desktop, const char *text);
void sv_desktop_wait_until(SvDesktop *desktop, bool (*holds)(SvDesktop *desktop, gconstpointer data),
                           gconstpointer data, const char *what);

/* The colour on the screen now, as 0xRRGGBB. */
guint32 sv_desktop_pixel(SvDesktop *desktop, int x, int y);

/* Writes the screen as a PNG. */
void sv_desktop_screenshot(SvDesktop *desktop, const char *path);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvDesktop, sv_desktop_free)
