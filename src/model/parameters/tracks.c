#include "model/parameters/tracks.h"

#include "model/edit.h"
#include "model/parameters/resolve.h"

GArray *sv_keyed_parameters(const SvDocument *document)
{
    GArray *list = g_array_new(false, false, sizeof(SvKeyedValue));
    for (size_t i = 0; i < sv_parameter_count(document->parameters); i++) {
        const SvDocumentParameter *parameter = sv_parameter_at(document->parameters, i);
        if (parameter->track)
            g_array_append_vals(list, &(SvKeyedValue){.parameter = parameter->name}, 1);
    }
    return list;
}

GArray *sv_keyed_properties(const SvNode *node)
{
    GArray *list = g_array_new(false, false, sizeof(SvKeyedValue));
    for (size_t i = 0; i < sv_node_driver_count(node); i++)
        if (sv_node_driver(node, i)->track)
            g_array_append_vals(list, &(SvKeyedValue){NULL, node, sv_node_driver(node, i)->property}, 1);
    return list;
}

char *sv_keyed_value_label(const SvKeyedValue *keyed)
{
    return keyed->parameter ? g_strdup(keyed->parameter) : sv_property_label(keyed->property);
}

const SvTrack *sv_keyed_value_track(const SvKeyedValue *keyed, const SvDocument *document)
{
    if (keyed->parameter)
        return sv_parameter_find(document->parameters, keyed->parameter)->track;
    const SvDriver *keys = sv_node_find_keys(keyed->node, keyed->property);
    return keys ? keys->track : NULL;
}

/* What an edit finds in a draft, resolved at `time`. Both are NULL when it is gone. */
typedef struct {
    SvDocumentParameter *parameter;
    SvNode *node;
} Found;

static Found find(const SvKeyedValue *keyed, SvDocument *draft, double time)
{
    /* Resolving may free what `keyed` borrows from the draft. */
    g_autofree char *name = g_strdup(keyed->parameter);
    const SvNodeId id = name ? 0 : keyed->node->id;
    sv_edit_resolve(draft, time);
    if (name)
        return (Found){.parameter = sv_parameter_find(sv_edit_parameters(draft), name)};
    SvNode *node = sv_edit_node(draft, id);
    return (Found){.node = node && sv_property_exists(node, keyed->property) ? node : NULL};
}

void sv_keyed_value_set_track(const SvKeyedValue *keyed, SvDocument *draft, const SvTrack *track, double time)
{
    g_autoptr(SvTrack) kept = sv_track_ref(track);
    const Found found = find(keyed, draft, time);
    if (found.node)
        sv_node_set_keys(found.node, keyed->property, kept);
    if (found.parameter) {
        sv_parameter_set_expression(found.parameter, NULL);
        found.parameter->track = g_steal_pointer(&kept);
    }
}

void sv_keyed_value_add_key(const SvKeyedValue *keyed, SvDocument *draft, double time)
{
    const Found found = find(keyed, draft, time);
    if (found.node)
        sv_node_key_property(found.node, keyed->property, time);
    if (found.parameter) {
        g_autoptr(SvTrack) old = found.parameter->track;
        found.parameter->track = sv_track_with_setting(old, time, &found.parameter->value);
    }
}
