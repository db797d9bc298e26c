/* The user's end of a command: messages and progress on standard error, and Ctrl+C as a cancel. */
#pragma once

#include "base/progress.h"

typedef struct SvTerminal SvTerminal;

/* While it lives, the first SIGINT, SIGTERM or SIGHUP cancels the work, and a second ends the program. */
SvTerminal *sv_terminal_new(void);
void sv_terminal_free(SvTerminal *terminal);

/* For a job that starts now. The progress shows under `label`, if standard error is a terminal and the job
 * takes long enough to wonder about. The terminal owns the result, and borrows the label. */
const SvProgress *sv_terminal_begin(SvTerminal *terminal, const char *label);

/* Takes the progress off the screen, before something is printed on standard output. */
void sv_terminal_end(SvTerminal *terminal);

/* Prints a line after the program's name. Control characters, which a file may have put there, are escaped.
 */
void sv_terminal_say(SvTerminal *terminal, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Prints each of `warnings` (char *). */
void sv_terminal_warn(SvTerminal *terminal, const GPtrArray *warnings);

/* A copy that is safe to show: valid UTF-8, with no control character but tabs and line ends. */
char *sv_terminal_escape(const char *text);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvTerminal, sv_terminal_free)
