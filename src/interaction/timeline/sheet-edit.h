/* Edits of what is selected in a dope sheet, across its channels. Each returns the sheet of a new document,
 * in which the same items are selected. */
#pragma once

#include "interaction/timeline/dope-sheet.h"
#include "interaction/timeline/step-timing.h"

/* Moves and stretches the selection so that it covers `span`, which starts at 0 or later. A key replaces one
 * that it lands on. When only the end moves, the steps that come after the selected ones follow it. Fails
 * when a limit would be passed, or keys would be squeezed into one. */
SvDopeSheet *sv_dope_sheet_retime(const SvDopeSheet *sheet, SvSpan span, GError **error);

/* What loses all its keys stays as it is at `time`. */
SvDopeSheet *sv_dope_sheet_delete(const SvDopeSheet *sheet, double time);

SvDopeSheet *sv_dope_sheet_set_easing(const SvDopeSheet *sheet, SvEasing easing);

/* For the camera's keys. The second makes their ways orbits too. */
SvDopeSheet *sv_dope_sheet_set_path(const SvDopeSheet *sheet, SvKeyPath path);
SvDopeSheet *sv_dope_sheet_add_turns(const SvDopeSheet *sheet, int turns);

/* Adds the selected keys of `copied` to `document`, the first of them at `time`, and selects those alone.
 * They go to the channels that they came from; but when all that are a node's are of one node, those go to
 * `onto`, unless it is NULL. Fails when any has nowhere to go. */
SvDopeSheet *sv_dope_sheet_paste(const SvDopeSheet *copied, const SvDocument *document, const SvNode *onto,
                                 double time, GError **error);
