/* What the timeline calls its channels and their items. Both return new, translated strings. */
#pragma once

#include "interaction/timeline/channels.h"

char *sv_channel_title(const SvChannel *channel);

/* With its times. */
char *sv_channel_describe_item(const SvChannel *channel, size_t index);
