/* Drives the real program on a display of its own (Xvfb and Openbox), with real pointer and key events.
 *
 * The program is built with a probe (tests/app/probe), which says where its widgets are and when it is at
 * rest. Every function that sends input returns once the program has nothing left to do, however busy the
 * machine is. Anything that goes wrong fails the test, a critical warning from GTK included, and no process
 * outlives it.
 *
 * A widget is named by its accessible label, its text, its action ("edit.add::box"), its id in a template or
 * its type. "A/B" is a B inside an A, and "A#2" the third A. Only the newest window or dialog is searched. */
#pragma once

#include "model/document.h"

typedef struct SvDesktop SvDesktop;

/* At SV_DESKTOP_WIDTH by SV_DESKTOP_HEIGHT, the smallest screen that Selvage supports. */
SvDesktop *sv_desktop_new(void);

/* The same, but windows are not maximised, and so can be resized. */
SvDesktop *sv_desktop_new_floating(void);
void sv_desktop_resize(SvDesktop *desktop, int width, int height);

/* Ends the program with SIGTERM if it is running, and checks that it ends well. */
void sv_desktop_free(SvDesktop *desktop);

enum {
    SV_DESKTOP_WIDTH = 1024,
    SV_DESKTOP_HEIGHT = 700,
};

/* In the screen's pixels. */
typedef struct {
    int x, y;
} SvSpot;

typedef struct {
    int x, y, width, height;
} SvWidgetPlace;

static inline SvSpot sv_spot_shift(SvSpot spot, int right, int down)
{
    return (SvSpot){spot.x + right, spot.y + down};
}

/* Sets a variable for later launches. */
void sv_desktop_setenv(SvDesktop *desktop, const char *name, const char *value);

/* Starts selvage with the arguments, which end in NULL, in the scratch folder. Waits for a window whose title
 * holds `title`: the file's name once it has loaded, an example's title, or else "Selvage". */
void sv_desktop_launch(SvDesktop *desktop, const char *title, ...) G_GNUC_NULL_TERMINATED;

void sv_desktop_kill(SvDesktop *desktop);

/* Waits for the program to end by itself, with status 0. */
void sv_desktop_wait_for_exit(SvDesktop *desktop);

/* While this is set, input returns as soon as it is handled, for a program that is playing or working. */
void sv_desktop_set_hurried(SvDesktop *desktop, bool hurried);

/* Whether a widget is on the screen now, and its texts with "|" between them, which are empty when it is not.
 */
bool sv_desktop_shows(SvDesktop *desktop, const char *widget);
char *sv_desktop_text(SvDesktop *desktop, const char *widget);

/* The controls of the newest window that are cut off or cover each other; empty when there are none. */
char *sv_desktop_layout_faults(SvDesktop *desktop);

/* Both wait for the widget to show. */
SvWidgetPlace sv_desktop_find(SvDesktop *desktop, const char *widget);
SvSpot sv_desktop_middle(SvDesktop *desktop, const char *widget);

/* Where the view shows a point of the world, when it looks from there. */
SvSpot sv_desktop_spot_of(SvDesktop *desktop, const SvViewpoint *viewpoint, SvVec3 point);

/* Chords as xdotool names them, between spaces: "ctrl+z Tab Return". */
void sv_desktop_keys(SvDesktop *desktop, const char *chords);
void sv_desktop_type(SvDesktop *desktop, const char *text);

void sv_desktop_click(SvDesktop *desktop, const char *widget);
void sv_desktop_click_at(SvDesktop *desktop, SvSpot spot);

/* Presses the primary button and moves in steps; the button stays down until sv_desktop_release(). */
void sv_desktop_drag(SvDesktop *desktop, SvSpot from, SvSpot to);
void sv_desktop_release(SvDesktop *desktop);

/* Any other commands of xdotool, between spaces: "keydown ctrl mousemove 5 5 click 3 keyup ctrl". */
void sv_desktop_xdotool(SvDesktop *desktop, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Waits for the file dialog with that title, and enters the path. */
void sv_desktop_choose_file(SvDesktop *desktop, const char *dialog, const char *path);

/* Saves the window's document, whose file is `path`, and reads it back. */
SvDocument *sv_desktop_save(SvDesktop *desktop, const char *path);

/* Saves through the Save As dialog, and waits until that is done. */
void sv_desktop_save_as(SvDesktop *desktop, const char *path);

/* The title of the newest window or dialog. That of a window starts with "•" while it has unsaved changes. */
char *sv_desktop_title(SvDesktop *desktop);

/* These fail the test, naming `what`, after a minute and a half. What follows a timer, a change on disk or
 * another process needs one of them. */
void sv_desktop_wait_for_title(SvDesktop *desktop, const char *text);
void sv_desktop_wait_for_text(SvDesktop *desktop, const char *widget, const char *text);
void sv_desktop_wait_until(SvDesktop *desktop, bool (*holds)(SvDesktop *desktop, gconstpointer data),
                           gconstpointer data, const char *what);

/* The colour on the screen now, as 0xRRGGBB. */
guint32 sv_desktop_pixel(SvDesktop *desktop, SvSpot spot);

/* Writes the screen as a PNG. */
void sv_desktop_screenshot(SvDesktop *desktop, const char *path);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvDesktop, sv_desktop_free)
