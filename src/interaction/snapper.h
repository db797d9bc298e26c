/* Finds the small correction that makes a face of something being dragged exactly flush with a face that
 * stays. Only faces that would touch count, so distant parts never tug at a drag. The faces of a large
 * mesh join in a moment after the drag first comes near them. */
#pragma once

#include "geometry/surface/flat-faces.h"
#include "interaction/grip.h"

/* A flat face in the world, where it was when the drag began. */
typedef struct {
    const SvLeaf *leaf; /* NULL for a section plane, like `face` */
    const SvFlatFace *face;
    SvPlane plane;
    SvBounds bounds;
    double wobble; /* the angle, in radians, by which rounding may have tilted it */
} SvPlacedFace;

/* The faces are the snapper's. */
typedef struct {
    SvPlacedFace moving, fixed;
    double correction;
} SvFlush;

typedef struct SvSnapper SvSnapper;

/* The grip's faces move, and those of the rest of `scene`, which shows the grip's document, stay. */
SvSnapper *sv_snapper_new(const SvScene *scene, const SvGrip *grip);

/* One plane moves through the whole scene. */
SvSnapper *sv_snapper_new_for_plane(const SvScene *scene, const SvDocument *document, SvPlane plane);

void sv_snapper_free(SvSnapper *snapper);

/* Forgets the moving faces that are not in this plane. */
void sv_snapper_keep_side(SvSnapper *snapper, SvPlane side);

/* Having moved by `offset`: the least further move along the unit `direction`, either way and within `reach`.
 */
bool sv_snapper_slide(SvSnapper *snapper, SvVec3 offset, SvVec3 direction, double reach, SvFlush *flush);

/* Having turned by `motion`: the least further turn about `axis`, within `reach` degrees, that makes two
 * nearby faces parallel. */
bool sv_snapper_turn(SvSnapper *snapper, const SvAffine *motion, SvVec3 axis, double reach, SvFlush *flush);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvSnapper, sv_snapper_free)
