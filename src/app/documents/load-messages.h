/* What loading a file had to say, as one list for the window to show. */
#pragma once

#include "app/documents/load-job.h"

typedef enum {
    SV_MESSAGE_ERROR, /* the file did not load */
    SV_MESSAGE_FAULT, /* a part could not be made, and the rest shows without it */
    SV_MESSAGE_WARNING,
    SV_MESSAGE_ECHO,
} SvMessageKind;

typedef struct {
    SvMessageKind kind;
    const char *text; /* perhaps not valid UTF-8 */
    SvOrigin *origin; /* may be NULL */
} SvMessage;

/* An array of SvMessage, the gravest first, which borrow from `job`; empty when that is NULL. `root` is the
 * tree as it is now: a warning about a missing file is left out once that file has been relinked or its leaf
 * deleted. */
GArray *sv_load_messages_list(SvLoadJob *job, const SvNode *root);
