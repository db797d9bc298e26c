#include "interaction/timeline/channels.h"

#include "model/edit.h"
#include "model/keying.h"
#include "model/parameters/resolve.h"

#include <string.h>

static void add_channel(GArray *channels, SvChannel channel)
{
    g_array_append_val(channels, channel);
}

/* Takes over `values`. */
static void add_values(GArray *channels, SvChannelKind kind, GArray *values, const SvDocument *document)
{
    for (guint i = 0; i < values->len; i++) {
        const SvKeyedValue *value = &g_array_index(values, SvKeyedValue, i);
        add_channel(channels, (SvChannel){kind, 0, *value, sv_keyed_value_track(value, document)});
    }
    g_array_unref(values);
}

static void list_subtree(GArray *channels, const SvNode *node, const SvDocument *document)
{
    if (node->track)
        add_channel(channels, (SvChannel){SV_CHANNEL_PLACEMENT, 0, {.node = node}, node->track});
    if (node->drivers)
        add_values(channels, SV_CHANNEL_PROPERTY, sv_keyed_properties(node), document);
    if (sv_steps_count(node->steps) > 0)
        add_channel(channels, (SvChannel){SV_CHANNEL_STEPS, 0, {.node = node}, NULL});
    for (size_t i = 0; i < node->child_count; i++)
        list_subtree(channels, node->children[i], document);
}

GArray *sv_channels_list(const SvDocument *document)
{
    GArray *channels = g_array_new(FALSE, FALSE, sizeof(SvChannel));
    add_values(channels, SV_CHANNEL_PARAMETER, sv_keyed_parameters(document), document);
    list_subtree(channels, document->root, document);
    for (int i = 0; i < document->sections.count; i++)
        if (document->section_tracks[i])
            add_channel(
                channels,
                (SvChannel){.kind = SV_CHANNEL_SECTION, .section = i, .track = document->section_tracks[i]});
    if (document->viewpoint_track)
        add_channel(channels, (SvChannel){.kind = SV_CHANNEL_CAMERA, .track = document->viewpoint_track});
    return channels;
}

bool sv_channel_is_same(const SvChannel *a, const SvChannel *b)
{
    return a->kind == b->kind && a->section == b->section &&
           (!a->subject.node || a->subject.node->id == b->subject.node->id) &&
           sv_property_equal(a->subject.property, b->subject.property) &&
           g_strcmp0(a->subject.parameter, b->subject.parameter) == 0;
}

size_t sv_channel_item_count(const SvChannel *channel)
{
    return channel->track ? channel->track->key_count : sv_steps_count(channel->subject.node->steps);
}

SvSpan sv_channel_item_span(const SvChannel *channel, size_t index)
{
    if (channel->track)
        return (SvSpan){channel->track->keys[index].time, channel->track->keys[index].time};
    const SvSteps *steps = channel->subject.node->steps;
    return (SvSpan){sv_steps_start(steps, index), sv_steps_end(steps, index)};
}

static void replace_track(SvTrack **place, const SvTrack *track)
{
    g_autoptr(SvTrack) old = *place;
    *place = sv_track_ref(track);
}

void sv_channel_set_track(const SvChannel *channel, SvDocument *draft, const SvTrack *track, double time)
{
    if (channel->kind == SV_CHANNEL_CAMERA) {
        if (!track)
            draft->has_viewpoint = sv_document_viewpoint(draft, time, &draft->viewpoint);
        replace_track(&draft->viewpoint_track, track);
    } else if (channel->kind == SV_CHANNEL_SECTION) {
        if (!track)
            draft->sections.planes[channel->section] =
                sv_document_sections(draft, time).planes[channel->section];
        replace_track(&draft->section_tracks[channel->section], track);
    } else if (channel->kind == SV_CHANNEL_PLACEMENT) {
        SvNode *node = sv_edit_node(draft, channel->subject.node->id);
        if (!track)
            node->placement = sv_node_placement(node, time);
        replace_track(&node->track, track);
    } else {
        sv_keyed_value_set_track(&channel->subject, draft, track, time);
    }
}

static void add_key(SvTrack **place, double time, const double values[SV_KEY_VALUES])
{
    g_autoptr(SvTrack) track = sv_track_with_values(*place, time, values);
    replace_track(place, track);
}

static void key_placement(SvNode *node, double time)
{
    const SvPlacement placement = sv_node_placement(node, time);
    double values[SV_KEY_VALUES];
    G_STATIC_ASSERT(sizeof values == sizeof placement);
    memcpy(values, &placement, sizeof values);
    add_key(&node->track, time, values);
}

void sv_channels_key_nodes(SvDocument *draft, const SvNodeId *ids, size_t count, double time)
{
    sv_edit_resolve(draft, time);
    g_autoptr(GPtrArray) nodes = sv_edit_nodes(draft, ids, count);
    for (guint i = 0; i < nodes->len; i++) {
        g_autoptr(GArray) properties = sv_keyed_properties(nodes->pdata[i]);
        for (guint k = 0; k < properties->len; k++)
            sv_node_key_property(nodes->pdata[i], g_array_index(properties, SvKeyedValue, k).property, time);
        key_placement(nodes->pdata[i], time);
    }
}

void sv_channels_key_sections(SvDocument *draft, double time)
{
    const SvSections sections = sv_document_sections(draft, time);
    for (int i = 0; i < sections.count; i++) {
        const SvSection *plane = &sections.planes[i];
        add_key(&draft->section_tracks[i], time,
                (double[SV_KEY_VALUES]){plane->normal.x, plane->normal.y, plane->normal.z, plane->offset});
    }
}
