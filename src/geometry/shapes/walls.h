/* Hollows a solid. What stays is its wall: the points that are within a thickness of its surface. */
#pragma once

#include "base/progress.h"
#include "geometry/mesh.h"

typedef struct {
    double thickness; /* positive */

    /* For each of these unit directions, the flat faces that look most nearly that way get no wall, if they
     * are within 45 degrees of it and no parallel face is further out. */
    SvVec3 openings[2];
    size_t opening_count;
} SvWallParams;

typedef enum {
    SV_WALL_SOUND,
    SV_WALL_FILLS_SOLID, /* no cavity is left. This is found out only for a convex solid */
    SV_WALL_STAYS_SHUT,  /* an opening has no face, or the cavity does not reach it */
} SvWallFlaw;

/* Convex pieces (SvMesh *), which the engines combine with the solid as they draw. */
typedef struct {
    GPtrArray *pieces;
    bool is_cavity; /* the wall is the solid less their union; otherwise it is what the two share */
    SvWallFlaw flaw;
} SvWall;

/* `solid` is the boundary of a solid, closed and with shared vertices. A convex one gives a cavity of one
 * piece, and perhaps one more for each opening. There are no pieces (NULL) when cancelled or past a limit. */
SvWall sv_wall_find(const SvMesh *solid, bool is_convex, const SvWallParams *params,
                    const SvProgress *progress, GError **error);
