/* The dope sheet of a session's document. It follows the document, keeps the selection, and makes each edit
 * of the sheet one undo entry.
 *
 * Signal, with no arguments: "changed", when the sheet or its selection has. */
#pragma once

#include "app/inspector/number-field.h"
#include "app/session.h"
#include "interaction/timeline/dope-sheet.h"

#define SV_TYPE_SESSION_SHEET (sv_session_sheet_get_type())
G_DECLARE_FINAL_TYPE(SvSessionSheet, sv_session_sheet, SV, SESSION_SHEET, GObject)

SvSessionSheet *sv_session_sheet_new(SvSession *session);
SvSession *sv_session_sheet_get_session(SvSessionSheet *self);

/* Borrowed until the session's document or its time changes. Whoever changes its selection calls the second
 * function. */
SvDopeSheet *sv_session_sheet_get(SvSessionSheet *self);
void sv_session_sheet_announce(SvSessionSheet *self);

/* Takes over a sheet from interaction/timeline/sheet-edit.h. */
void sv_session_sheet_commit(SvSessionSheet *self, SvDopeSheet *edited, const char *label);

/* Makes the selection cover `span`, and goes to its end. Each preview of a gesture starts from the sheet as
 * it was before the first. Where a limit is passed, it tells the user and stays at the last good span. */
void sv_session_sheet_retime(SvSessionSheet *self, SvSpan span, SvEditPhase phase);
