/* Keeps a draft of a session's unsaved work, a moment behind each edit, and removes it after a save. */
#pragma once

#include "app/session.h"
#include "formats/document/draft.h"

#define SV_TYPE_AUTOSAVE (sv_autosave_get_type())
G_DECLARE_FINAL_TYPE(SvAutosave, sv_autosave, SV, AUTOSAVE, GObject)

SvAutosave *sv_autosave_new(SvSession *session);

/* Goes on with a recovered draft, which it takes over, so that there is no moment without a copy. */
void sv_autosave_adopt(SvAutosave *self, SvDraft *draft);

/* Stops for good, and blocks until the draft is current or, without `keep`, gone. */
void sv_autosave_stop(SvAutosave *self, bool keep);
