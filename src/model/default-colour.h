/* The colour of what has been given none. */
#pragma once

#include "model/view.h"

static inline SvColour sv_colour_default(void)
{
    return (SvColour){0.97, 0.75, 0.32, 1};
}

/* Whether it is the default but for its opacity. Such a colour hides none that a mesh has of its own. */
static inline bool sv_colour_is_only_opacity(SvColour colour)
{
    return sv_colour_pack(colour) >> 8 == sv_colour_pack(sv_colour_default()) >> 8;
}
