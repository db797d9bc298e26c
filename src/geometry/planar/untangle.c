#include "geometry/planar/untangle.h"

#include "base/error.h"
#include "geometry/planar/clipper.h"
#include "geometry/planar/segments.h"
#include "geometry/planar/snap.h"

/* Snapping moves edges, which may then meet others. It is rare to need more than two rounds. */
enum {
    MOST_ROUNDS = 24
};

SvRegion *sv_region_untangle(SvRegion *rough, bool had_touches, const SvProgress *progress, GError **error)
{
    if (!rough)
        return NULL;
    g_autoptr(SvRegion) loops = rough;
    double tolerance = sv_region_noise(loops) / 16;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        g_autoptr(SvRegion) before = loops;
        SvMeetings meetings;
        if (!(loops = sv_region_new_snapped(before, tolerance, &meetings, progress, error)))
            return NULL;
        had_touches |= meetings.touches + meetings.crossings > 0;
        if (meetings.near_misses + meetings.crossings == 0) {
            SvRegion *region = had_touches ? sv_region_new_oriented(loops) : g_steal_pointer(&loops);
            sv_region_straighten(region, tolerance);
            return region;
        }
        if (meetings.near_misses == 0) {
            g_autoptr(SvRegion) crossed = loops;
            if (!(loops = sv_clipper_resolve(crossed, SV_FILL_EVEN_ODD, error)))
                return NULL;
        }
        /* Corners in a cluster can hand an edge round for ever, until they are near enough to become one. */
        tolerance *= round > 0 ? 2 : 1;
    }
    g_set_error_literal(error, SV_ERROR, SV_ERROR_FAILED, _("the outlines are too tangled to resolve"));
    return NULL;
}
