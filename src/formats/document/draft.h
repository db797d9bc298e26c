/* Unsaved work, kept in the user's state folder so that it outlives a crash.
 *
 * A draft is NAME.selvage and NAME.origin, which holds the path of the file that the work belongs to. Its
 * owner keeps a lock on the second. The system drops the lock when a process ends in any way, so a draft that
 * can be locked was abandoned. One thread at a time may use a draft. */
#pragma once

#include "model/document.h"

typedef struct SvDraft SvDraft;

/* It has no files until it is written. */
SvDraft *sv_draft_new(void);

/* Takes over the drafts (SvDraft *) that were abandoned, the latest first. */
GPtrArray *sv_draft_claim_abandoned(void);

/* Lets go of it, and leaves its files. */
void sv_draft_free(SvDraft *draft);

/* `origin` is NULL for work that has no file yet. */
bool sv_draft_write(SvDraft *draft, const SvDocument *document, const char *origin, GError **error);

/* Removes its files. It may be written again. */
void sv_draft_discard(SvDraft *draft);

const char *sv_draft_document_path(const SvDraft *draft);
const char *sv_draft_origin(const SvDraft *draft);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvDraft, sv_draft_free)
