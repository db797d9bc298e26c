#include "interaction/lanes.h"

#include "model/edit.h"
#include "model/keying.h"

#include <string.h>

static void add_lane(GArray *lanes, SvLaneKind kind, int section, const SvNode *node)
{
    const SvLane lane = {kind, section, node};
    g_array_append_val(lanes, lane);
}

static void list_subtree(GArray *lanes, const SvNode *node)
{
    if (node->track)
        add_lane(lanes, SV_LANE_PLACEMENT, 0, node);
    if (sv_steps_count(node->steps) > 0)
        add_lane(lanes, SV_LANE_STEPS, 0, node);
    for (size_t i = 0; i < node->child_count; i++)
        list_subtree(lanes, node->children[i]);
}

GArray *sv_lanes_list(const SvDocument *document)
{
    GArray *lanes = g_array_new(FALSE, FALSE, sizeof(SvLane));
    list_subtree(lanes, document->root);
    for (int i = 0; i < document->sections.count; i++)
        if (document->section_tracks[i])
            add_lane(lanes, SV_LANE_SECTION, i, NULL);
    if (document->viewpoint_track)
        add_lane(lanes, SV_LANE_CAMERA, 0, NULL);
    return lanes;
}

const SvTrack *sv_lane_track(const SvLane *lane, const SvDocument *document)
{
    switch (lane->kind) {
    case SV_LANE_CAMERA:
        return document->viewpoint_track;
    case SV_LANE_SECTION:
        return document->section_tracks[lane->section];
    case SV_LANE_PLACEMENT:
        return lane->node->track;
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

void sv_lane_replace_key(const SvLane *lane, SvDocument *draft, size_t index, const SvKey *key)
{
    const bool is_last = !key && sv_lane_track(lane, draft)->key_count == 1;
    if (lane->kind == SV_LANE_CAMERA) {
        if (is_last)
            draft->has_viewpoint = sv_document_viewpoint(draft, 0, &draft->viewpoint);
        replace_key(&draft->viewpoint_track, index, key);
    } else if (lane->kind == SV_LANE_SECTION) {
        if (is_last)
            draft->sections.planes[lane->section] = sv_document_sections(draft, 0).planes[lane->section];
        replace_key(&draft->section_tracks[lane->section], index, key);
    } else {
        SvNode *node = sv_edit_node(draft, lane->node->id);
        if (is_last)
            node->placement = sv_node_placement(node, 0);
        replace_key(&node->track, index, key);
    }
}

void sv_lanes_key_nodes(SvDocument *draft, const SvNodeId *ids, size_t count, double time)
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

void sv_lanes_key_sections(SvDocument *draft, double time)
{
    const SvSections sections = sv_document_sections(draft, time);
    for (int i = 0; i < sections.count; i++) {
        const SvSection *plane = &sections.planes[i];
        const double values[SV_KEY_VALUES] = {plane->normal.x, plane->normal.y, plane->normal.z,
                                              plane->offset};
        set_track(&draft->section_tracks[i], sv_track_with_values(draft->section_tracks[i], time, values));
    }
}

size_t sv_lanes_remove_keys(SvDocument *draft, double time)
{
    g_autoptr(SvDocument) listed = sv_document_copy(draft);
    g_autoptr(GArray) lanes = sv_lanes_list(listed);
    size_t removed = 0;
    for (guint i = 0; i < lanes->len; i++) {
        const SvLane *lane = &g_array_index(lanes, SvLane, i);
        const SvTrack *track = sv_lane_track(lane, listed);
        for (size_t k = 0; track && k < track->key_count; k++)
            if (track->keys[k].time == time) {
                sv_lane_replace_key(lane, draft, k, NULL);
                removed++;
            }
    }
    return removed;
}
