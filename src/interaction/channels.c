#include "interaction/channels.h"

#include "model/edit.h"
#include "model/keying.h"

#include <string.h>

static void add_channel(GArray *channels, SvChannelKind kind, int section, const SvNode *node)
{
    const SvChannel channel = {kind, section, node};
    g_array_append_val(channels, channel);
}

static void list_subtree(GArray *channels, const SvNode *node)
{
    if (node->track)
        add_channel(channels, SV_CHANNEL_PLACEMENT, 0, node);
    if (sv_steps_count(node->steps) > 0)
        add_channel(channels, SV_CHANNEL_STEPS, 0, node);
    for (size_t i = 0; i < node->child_count; i++)
        list_subtree(channels, node->children[i]);
}

GArray *sv_channels_list(const SvDocument *document)
{
    GArray *channels = g_array_new(FALSE, FALSE, sizeof(SvChannel));
    list_subtree(channels, document->root);
    for (int i = 0; i < document->sections.count; i++)
        if (document->section_tracks[i])
            add_channel(channels, SV_CHANNEL_SECTION, i, NULL);
    if (document->viewpoint_track)
        add_channel(channels, SV_CHANNEL_CAMERA, 0, NULL);
    return channels;
}

const SvTrack *sv_channel_track(const SvChannel *channel, const SvDocument *document)
{
    switch (channel->kind) {
    case SV_CHANNEL_CAMERA:
        return document->viewpoint_track;
    case SV_CHANNEL_SECTION:
        return document->section_tracks[channel->section];
    case SV_CHANNEL_PLACEMENT:
        return channel->node->track;
    default:
        return NULL;
    }
}

static void set_track(SvTrack **place, SvTrack *track)
{
    sv_track_unref(*place);
    *place = track;
}

static void replace_key(SvTrack **place, size_t index, const SvKey *key)
{
    set_track(place, sv_track_without_key(*place, index));
    if (key)
        set_track(place, sv_track_with_key(*place, key));
}

void sv_channel_replace_key(const SvChannel *channel, SvDocument *draft, size_t index, const SvKey *key)
{
    const bool is_last = !key && sv_channel_track(channel, draft)->key_count == 1;
    if (channel->kind == SV_CHANNEL_CAMERA) {
        if (is_last)
            draft->has_viewpoint = sv_document_viewpoint(draft, 0, &draft->viewpoint);
        replace_key(&draft->viewpoint_track, index, key);
    } else if (channel->kind == SV_CHANNEL_SECTION) {
        if (is_last)
            draft->sections.planes[channel->section] =
                sv_document_sections(draft, 0).planes[channel->section];
        replace_key(&draft->section_tracks[channel->section], index, key);
    } else {
        SvNode *node = sv_edit_node(draft, channel->node->id);
        if (is_last)
            node->placement = sv_node_placement(node, 0);
        replace_key(&node->track, index, key);
    }
}

void sv_channels_key_nodes(SvDocument *draft, const SvNodeId *ids, size_t count, double time)
{
    g_autoptr(GPtrArray) nodes = sv_edit_nodes(draft, ids, count);
    for (guint i = 0; i < nodes->len; i++) {
        SvNode *node = nodes->pdata[i];
        const SvPlacement placement = sv_node_placement(node, time);
        double values[SV_KEY_VALUES];
        G_STATIC_ASSERT(sizeof values == sizeof placement);
        memcpy(values, &placement, sizeof values);
        set_track(&node->track, sv_track_with_values(node->track, time, values));
    }
}

void sv_channels_key_sections(SvDocument *draft, double time)
{
    const SvSections sections = sv_document_sections(draft, time);
    for (int i = 0; i < sections.count; i++) {
        const SvSection *plane = &sections.planes[i];
        const double values[SV_KEY_VALUES] = {plane->normal.x, plane->normal.y, plane->normal.z,
                                              plane->offset};
        set_track(&draft->section_tracks[i], sv_track_with_values(draft->section_tracks[i], time, values));
    }
}

size_t sv_channels_remove_keys(SvDocument *draft, double time)
{
    g_autoptr(SvDocument) listed = sv_document_copy(draft);
    g_autoptr(GArray) channels = sv_channels_list(listed);
    size_t removed = 0;
    for (guint i = 0; i < channels->len; i++) {
        const SvChannel *channel = &g_array_index(channels, SvChannel, i);
        const SvTrack *track = sv_channel_track(channel, listed);
        for (size_t k = 0; track && k < track->key_count; k++)
            if (track->keys[k].time == time) {
                sv_channel_replace_key(channel, draft, k, NULL);
                removed++;
            }
    }
    return removed;
}
