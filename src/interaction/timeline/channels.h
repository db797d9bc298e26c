/* What changes with time in a document, as the rows of a timeline. A channel's items are its keys or its
 * steps. The documents that are changed are drafts, as in model/edit.h. */
#pragma once

#include "model/parameters/tracks.h"

typedef enum {
    SV_CHANNEL_CAMERA,
    SV_CHANNEL_SECTION,
    SV_CHANNEL_PARAMETER,
    SV_CHANNEL_PLACEMENT,
    SV_CHANNEL_PROPERTY,
    SV_CHANNEL_STEPS,
} SvChannelKind;

/* It borrows from the document that was listed, but edits find it again in any other. */
typedef struct {
    SvChannelKind kind;
    int section;
    SvKeyedValue subject; /* its node is set for placements and steps too */
    const SvTrack *track; /* NULL for steps */
} SvChannel;

/* In seconds. A key starts as it ends. */
typedef struct {
    double start, end;
} SvSpan;

/* An array of SvChannel. */
GArray *sv_channels_list(const SvDocument *document);

/* Whether they move the same thing, in whatever documents. */
bool sv_channel_is_same(const SvChannel *a, const SvChannel *b);

size_t sv_channel_item_count(const SvChannel *channel);
SvSpan sv_channel_item_span(const SvChannel *channel, size_t index);

/* Takes its own reference. With NULL, the thing stays as its keys had it at `time`. */
void sv_channel_set_track(const SvChannel *channel, SvDocument *draft, const SvTrack *track, double time);

/* Each gives keys at `time` that hold things as they are then. A node gets one for its placement, and one for
 * each property that has keys. */
void sv_channels_key_nodes(SvDocument *draft, const SvNodeId *ids, size_t count, double time);
void sv_channels_key_sections(SvDocument *draft, double time);
