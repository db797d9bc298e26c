#include "render/gl/sieve.h"

/* Spheres are widened by this share of the surface's size, for the rounding of the floats that place them. */
#define RADIUS_MARGIN 1e-5

enum {
    SIDES = 5 /* of a frustum with no far plane */
};

/* A view in the space of a surface's segments. */
typedef struct {
    SvVec3 normals[SIDES]; /* unit and outward */
    double offsets[SIDES];
    double margin;
    bool fronts_only;
    double convergence;
    SvVec3 sight; /* the ray through a point p runs along sight + convergence p */
} Sieve;

static SvVec3 row_of(const float *row)
{
    return sv_vec3(row[0], row[1], row[2]);
}

/* The camera's half-space normal . p <= offset. */
static void set_side(Sieve *sieve, int side, const SvGlLeaf *leaf, SvVec3 normal, double offset)
{
    SvVec3 local = sv_vec3(0, 0, 0);
    for (int row = 0; row < 3; row++) {
        local = sv_vec3_add_scaled(local, row_of(leaf->points[row]), normal.at[row]);
        offset -= normal.at[row] * leaf->points[row][3];
    }
    sieve->normals[side] = sv_vec3_unit(local);
    sieve->offsets[side] = offset / sv_vec3_length(local);
}

static Sieve make_sieve(const SvGlStage *stage, uint32_t slot, SvGlRect rect)
{
    const SvCamera *camera = &stage->pass->camera;
    const SvGlLeaf *leaf = &stage->leaves[slot];
    const SvSurface *surface = sv_gl_stage_leaf(stage, slot)->surface;
    const double k = camera->convergence;
    Sieve sieve = {.margin = RADIUS_MARGIN * sv_bounds_diagonal(surface->bounds),
                   .fronts_only = leaf->flags & SV_GL_LEAF_FRONTS_ONLY,
                   .convergence = k};
    const SvVec2 first = sv_camera_plane_point(camera, rect.left, rect.top);
    const SvVec2 last = sv_camera_plane_point(camera, rect.right, rect.bottom);
    set_side(&sieve, 0, leaf, sv_vec3(-1, 0, k * first.x), -first.x);
    set_side(&sieve, 1, leaf, sv_vec3(1, 0, -k * last.x), last.x);
    set_side(&sieve, 2, leaf, sv_vec3(0, 1, -k * first.y), first.y);
    set_side(&sieve, 3, leaf, sv_vec3(0, -1, k * last.y), -last.y);
    set_side(&sieve, 4, leaf, sv_vec3(0, 0, -1), -camera->near);
    for (int row = 0; row < 3; row++)
        sieve.sight = sv_vec3_add_scaled(sieve.sight, row_of(leaf->normals[row]),
                                         (row == 2) + k * leaf->points[row][3]);
    return sieve;
}

/* Whether every ray through the sphere meets every normal of the cone from behind, or every one from ahead.
 */
static SvVerdict judge_facing(const Sieve *sieve, const SvSegment *segment, double radius)
{
    const SvVec3 ray = sv_vec3_add_scaled(sieve->sight, row_of(segment->centre), sieve->convergence);
    const double along = sv_vec3_dot(ray, row_of(segment->axis));
    const double aside = sqrt(fmax(sv_vec3_dot(ray, ray) - along * along, 0));
    const double least =
        fabs(along) * segment->spread - aside * sqrt(fmax(1 - segment->spread * segment->spread, 0));
    if (least <= sieve->convergence * radius + 1e-3 * sv_vec3_length(ray))
        return SV_SEGMENT_MIXED;
    return along > 0 ? SV_SEGMENT_REJECTED : SV_SEGMENT_ACCEPTED;
}

/* A segment beside the rectangle is crossed by none of the rays for which the leaf is drawn. One behind the
 * near plane is not needed, since winding numbers are counted from the far end. For one that faces away, see
 * shows_fronts_only() in stage.c. */
static SvVerdict judge(const SvSegment *segment, gconstpointer view)
{
    const Sieve *sieve = view;
    const double radius = segment->radius + sieve->margin;
    SvVerdict verdict = sieve->fronts_only ? judge_facing(sieve, segment, radius) : SV_SEGMENT_ACCEPTED;
    for (int side = 0; side < SIDES && verdict != SV_SEGMENT_REJECTED; side++) {
        const double height =
            sv_vec3_dot(sieve->normals[side], row_of(segment->centre)) - sieve->offsets[side];
        verdict = height > radius ? SV_SEGMENT_REJECTED : height > -radius ? SV_SEGMENT_MIXED : verdict;
    }
    return verdict;
}

const GArray *sv_gl_sieve(SvFront *front, const SvGlStage *stage, uint32_t slot, SvGlRect rect)
{
    const Sieve sieve = make_sieve(stage, slot, rect);
    return sv_front_update(front, judge, &sieve);
}
