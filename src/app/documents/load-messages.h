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
    const char *text;
    SvOrigin *origin; /* may be NULL */
} SvMessage;

/* An array of SvMessage, the gravest first, which borrow from `job`; empty when that is NULL. `root` is the
 * tree as it is now: a warning about a missing file is left out once that file has been relinked or its leaf
 * deleted. */
GArray *sv_load_messages_list(SvLoadJob *job, const SvNode *root);

/* A message of `job` as it is shown: valid UTF-8, with the files in the model's folder named relative to it.
 */
char *sv_message_format(const SvMessage *message, SvLoadJob *job);
