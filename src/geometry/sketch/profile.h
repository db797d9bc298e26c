/* The flat shape that a sketch makes.
 *
 * Each loop, drawing and offset is a piece. A piece that lies wholly within another is a hole in it, one
 * within a hole is an island, and so on. Pieces that cross or touch are united. */
#pragma once

#include "geometry/sketch/strands.h"

typedef struct {
    SvSketch *solved;
    bool is_contradictory; /* its dimensions cannot all hold */
    SvStrands *strands;    /* with those of drawings and offsets. What an offset surrounds is not open */
    size_t open_count;     /* of curves, not counting the axis */
    SvRegion *region;      /* resolved */
} SvProfile;

/* `sketch` may be NULL. Returns NULL when cancelled or past a limit. */
SvProfile *sv_profile_new(const SvSketch *sketch, SvFineness fineness, const SvProgress *progress,
                          GError **error);

/* The same with no region and no offsets, which takes no booleans and so is quick at any size. */
SvProfile *sv_profile_new_unfilled(const SvSketch *sketch, SvFineness fineness, GError **error);
void sv_profile_free(SvProfile *profile);

/* What keeps the region from being all that was drawn, translated; NULL when nothing does. */
const char *sv_profile_flaw(const SvProfile *profile);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvProfile, sv_profile_free)
