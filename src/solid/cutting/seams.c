/* Each face meets the other's plane in an interval of one line, and the seam is what the intervals share.
 * Their ends are put in order by orientation tests alone (Guigue and Devillers, "Fast and robust
 * triangle-triangle overlap test using orientation predicates", 2003). */
#include "solid/cutting/seams.h"

#include "scene/scene.h"

typedef enum {
    BELOW = -1,
    SHARED = 0,
    ABOVE = 1,
    UNSURE = 2,
} Side;

enum {
    AT_CORNER = 3 /* in place of an edge: the interval ends at the shared corner */
};

/* Estimates worse than this are refined at once, since too many questions about them would be slow. */
#define WORST_ESTIMATE 0x1p-30

static const int after[] = {1, 2, 0};

/* Returns false when the corners are surely all on one side. */
static inline bool may_straddle(const SvWall *face, const SvWall *plane, Side sides[3])
{
    bool above = false, below = false, unsure = false;
    for (int k = 0; k < 3; k++) {
        const SvSite *corner = face->corners[k];
        const bool shared =
            (corner == plane->corners[0]) | (corner == plane->corners[1]) | (corner == plane->corners[2]);
        const SvHeight height = sv_wall_height(plane, corner->at, 0);
        sides[k] = shared                         ? SHARED
                   : height.value > height.error  ? ABOVE
                   : height.value < -height.error ? BELOW
                                                  : UNSURE;
        above |= sides[k] == ABOVE;
        below |= sides[k] == BELOW;
        unsure |= sides[k] == UNSURE;
    }
    return (above & below) | unsure;
}

/* Finds the face's edges that go up and down through the plane. Returns false without any. */
static bool find_interval(SvExact *exact, const SvWall *face, const SvWall *plane, Side sides[3], int *up,
                          int *down)
{
    for (int k = 0; k < 3; k++)
        if (sides[k] == UNSURE)
            sides[k] = sv_exact_is_site_above(exact, plane, face->corners[k]) ? ABOVE : BELOW;
    *up = *down = AT_CORNER;
    for (int k = 0; k < 3; k++)
        if (sides[k] * sides[after[k]] < 0)
            *(sides[k] == BELOW ? up : down) = k;
    return *up != AT_CORNER || *down != AT_CORNER;
}

/* Whether the other face's edge meets the line after this one's does, given that both go up or both go down.
 */
static bool is_later(SvExact *exact, const SvWall *one, int edge, const SvWall *other, int other_edge)
{
    const SvWall wall = sv_wall(one->corners[edge], one->corners[after[edge]], other->corners[other_edge]);
    return sv_site_is_above(exact, &wall, other->corners[after[other_edge]]);
}

static SvSeamEnd end_at_edge(SvExact *exact, const SvSite *sites, const SvPane *owner, int edge,
                             const SvPane *pierced)
{
    const SvSite *from = owner->wall.corners[edge], *to = owner->wall.corners[after[edge]];
    SvSeamEnd end = {{.face = pierced->face,
                      .line = {(uint32_t)(from - sites), (uint32_t)(to - sites)},
                      .is_on_edge = true},
                     3 * owner->face + edge,
                     SV_NO_INDEX};
    sv_point_estimate(&end.point, &pierced->wall, from->at, to->at, 0);
    if (end.point.error > WORST_ESTIMATE)
        sv_exact_refine(exact, &end.point);
    return end;
}

static SvSeamEnd end_at_corner(const SvSite *sites, const SvWall *face, int opposite_edge)
{
    const SvSite *corner = face->corners[after[after[opposite_edge]]];
    return (SvSeamEnd){{.at = corner->at, .error = SV_SITE_OFFSET}, SV_NO_INDEX, (uint32_t)(corner - sites)};
}

static bool are_surely_apart(const SvWall *one, const SvWall *other)
{
    return sv_triangles_are_apart(
        (const SvVec3 *[]){&one->corners[0]->at, &one->corners[1]->at, &one->corners[2]->at},
        (const SvVec3 *[]){&other->corners[0]->at, &other->corners[1]->at, &other->corners[2]->at});
}

bool sv_panes_cross(SvExact *exact, const SvSite *sites, const SvPane *one, const SvPane *other, SvSeam *seam)
{
    const SvWall *f = &one->wall, *g = &other->wall;
    Side f_sides[3], g_sides[3];
    if (!may_straddle(f, g, f_sides) || !may_straddle(g, f, g_sides))
        return false;
    int shared = 0;
    bool unsure = false;
    for (int k = 0; k < 3; k++) {
        shared += f_sides[k] == SHARED;
        unsure |= f_sides[k] == UNSURE || g_sides[k] == UNSURE;
    }
    if (shared > 1 || (unsure && are_surely_apart(f, g)))
        return false;

    /* The first face's interval starts at its edge that goes up, and the second's at the one that goes down.
     */
    int f_ends[2], g_ends[2];
    if (!find_interval(exact, f, g, f_sides, &f_ends[0], &f_ends[1]) ||
        !find_interval(exact, g, f, g_sides, &g_ends[1], &g_ends[0]))
        return false;
    if (shared ? (f_ends[0] == AT_CORNER) != (g_ends[0] == AT_CORNER)
               : !is_later(exact, f, f_ends[0], g, g_ends[1]) || is_later(exact, f, f_ends[1], g, g_ends[0]))
        return false;

    for (int i = 0; i < 2; i++) {
        if (f_ends[i] == AT_CORNER)
            seam->ends[i] = end_at_corner(sites, f, f_ends[1 - i]);
        else if (is_later(exact, f, f_ends[i], g, g_ends[i]) == (i == 0)) /* these two go opposite ways */
            seam->ends[i] = end_at_edge(exact, sites, one, f_ends[i], other);
        else
            seam->ends[i] = end_at_edge(exact, sites, other, g_ends[i], one);
    }
    return true;
}
