/* What changes with time in a document, as the rows of a timeline, and the edits of their keyframes. The
 * documents that are changed are drafts, as in model/edit.h. */
#pragma once

#include "model/document.h"

typedef enum {
    SV_CHANNEL_CAMERA,
    SV_CHANNEL_SECTION,
    SV_CHANNEL_PLACEMENT,
    SV_CHANNEL_STEPS,
} SvChannelKind;

typedef struct {
    SvChannelKind kind;
    int section;
    const SvNode *node; /* borrowed from the document that was listed; edits find it again by its id */
} SvChannel;

/* An array of SvChannel. */
GArray *sv_channels_list(const SvDocument *document);

/* NULL for a channel of steps. `document` is the one that was listed. */
const SvTrack *sv_channel_track(const SvChannel *channel, const SvDocument *document);

/* Puts `key` in the place of key `index`, or removes that for NULL. What loses its last key stays as that key
 * had it. */
void sv_channel_replace_key(const SvChannel *channel, SvDocument *draft, size_t index, const SvKey *key);

/* Each gives keys at `time` that hold things as they are then. */
void sv_channels_key_nodes(SvDocument *draft, const SvNodeId *ids, size_t count, double time);
void sv_channels_key_sections(SvDocument *draft, double time);

/* Removes every key at `time`, and returns how many there were. */
size_t sv_channels_remove_keys(SvDocument *draft, double time);
