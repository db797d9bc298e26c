#include "app/timeline/channel-labels.h"

#include "app/deform/step-labels.h"
#include "app/tree/node-labels.h"
#include "base/error.h"
#include "interaction/step-site.h"
#include "model/quantity.h"

char *sv_channel_title(const SvChannel *channel)
{
    const SvNode *node = channel->subject.node;
    if (channel->kind == SV_CHANNEL_CAMERA)
        return g_strdup(_("Camera"));
    if (channel->kind == SV_CHANNEL_SECTION)
        return g_strdup_printf(_("Plane %d"), channel->section + 1);
    if (channel->kind == SV_CHANNEL_PARAMETER)
        return sv_keyed_value_label(&channel->subject);
    g_autofree char *name = node->name ? g_strdup(node->name) : sv_node_default_title(node);
    if (channel->kind != SV_CHANNEL_PROPERTY)
        return g_steal_pointer(&name);
    g_autofree char *property = sv_keyed_value_label(&channel->subject);
    return g_strjoin(" · ", name, property, NULL);
}

static char *format_time(double time)
{
    return sv_quantity_format(sv_round_to(time, 0.001), 12);
}

char *sv_channel_describe_item(const SvChannel *channel, size_t index)
{
    const SvSpan span = sv_channel_item_span(channel, index);
    g_autofree char *start = format_time(span.start), *end = format_time(span.end);
    if (!channel->track)
        /* Translators: a step's name, its number, and when it starts and ends. */
        return g_strdup_printf(_("%s, step %zu, from %s to %s s"),
                               sv_step_label(sv_steps_get(channel->subject.node->steps, index)), index + 1,
                               start, end);
    const int turns = index > 0 ? channel->track->keys[index].turns : 0;
    if (turns > 0)
        return g_strdup_printf(ngettext("Keyframe at %s s, after %d turn anticlockwise",
                                        "Keyframe at %s s, after %d turns anticlockwise", turns),
                               start, turns);
    if (turns < 0)
        return g_strdup_printf(ngettext("Keyframe at %s s, after %d turn clockwise",
                                        "Keyframe at %s s, after %d turns clockwise", -turns),
                               start, -turns);
    return g_strdup_printf(_("Keyframe at %s s"), start);
}
