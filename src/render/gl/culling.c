#include "render/gl/culling.h"

/* Spheres are widened by this share of the surface's size, for the rounding of the floats that place them. */
#define RADIUS_MARGIN 1e-5

enum {
    SIDES = 5 /* of a frustum with no far plane */
};

/* The view frustum of a rectangle of pixels, in the space of a surface's segments. */
typedef struct {
    SvVec3 normals[SIDES]; /* unit and outward */
    double offsets[SIDES];
    double margin;
    bool fronts_only;
    double convergence;
    SvVec3 direction; /* the ray through a point p runs along direction + convergence p */
} Frustum;

static SvVec3 row_of(const float *row)
{
    return sv_vec3(row[0], row[1], row[2]);
}

/* The camera's half-space normal . p <= offset. */
static void set_side(Frustum *frustum, int side, const SvGlLeaf *leaf, SvVec3 normal, double offset)
{
    SvVec3 local = sv_vec3(0, 0, 0);
    for (int row = 0; row < 3; row++) {
        local = sv_vec3_add_scaled(local, row_of(leaf->points[row]), normal.at[row]);
        offset -= normal.at[row] * leaf->points[row][3];
    }
    frustum->normals[side] = sv_vec3_unit(local);
    frustum->offsets[side] = offset / sv_vec3_length(local);
}

static Frustum make_frustum(const SvGlScene *gl_scene, uint32_t slot, SvGlRect rect)
{
    const SvCamera *camera = &gl_scene->pass->camera;
    const SvGlLeaf *leaf = &gl_scene->leaves[slot];
    const SvSurface *surface = sv_gl_scene_leaf(gl_scene, slot)->surface;
    const double k = camera->convergence;
    Frustum frustum = {.margin = RADIUS_MARGIN * sv_bounds_diagonal(surface->bounds),
                       .fronts_only = leaf->flags & SV_GL_LEAF_FRONTS_ONLY,
                       .convergence = k};
    const SvVec2 first = sv_camera_plane_point(camera, rect.left, rect.top);
    const SvVec2 last = sv_camera_plane_point(camera, rect.right, rect.bottom);
    set_side(&frustum, 0, leaf, sv_vec3(-1, 0, k * first.x), -first.x);
    set_side(&frustum, 1, leaf, sv_vec3(1, 0, -k * last.x), last.x);
    set_side(&frustum, 2, leaf, sv_vec3(0, 1, -k * first.y), first.y);
    set_side(&frustum, 3, leaf, sv_vec3(0, -1, k * last.y), -last.y);
    set_side(&frustum, 4, leaf, sv_vec3(0, 0, -1), -camera->near);
    for (int row = 0; row < 3; row++)
        frustum.direction = sv_vec3_add_scaled(frustum.direction, row_of(leaf->normals[row]),
                                               (row == 2) + k * leaf->points[row][3]);
    return frustum;
}

/* Whether every ray through the sphere meets every normal of the cone from behind, or every one from ahead.
 */
static SvVerdict test_cone(const Frustum *frustum, const SvSegment *segment, double radius)
{
    const SvVec3 ray = sv_vec3_add_scaled(frustum->direction, row_of(segment->centre), frustum->convergence);
    const double along = sv_vec3_dot(ray, row_of(segment->axis));
    const double aside = sqrt(fmax(sv_vec3_dot(ray, ray) - along * along, 0));
    const double least =
        fabs(along) * segment->spread - aside * sqrt(fmax(1 - segment->spread * segment->spread, 0));
    if (least <= frustum->convergence * radius + 1e-3 * sv_vec3_length(ray))
        return SV_SEGMENT_MIXED;
    return along > 0 ? SV_SEGMENT_REJECTED : SV_SEGMENT_ACCEPTED;
}

/* A segment beside the rectangle is crossed by none of the rays for which the leaf is drawn. One behind the
 * near plane is not needed, since winding numbers are counted from the far end. For one that faces away, see
 * shows_fronts_only() in gl-scene.c. */
static SvVerdict test_segment(const SvSegment *segment, gconstpointer data)
{
    const Frustum *frustum = data;
    const double radius = segment->radius + frustum->margin;
    SvVerdict verdict = frustum->fronts_only ? test_cone(frustum, segment, radius) : SV_SEGMENT_ACCEPTED;
    for (int side = 0; side < SIDES && verdict != SV_SEGMENT_REJECTED; side++) {
        const double height =
            sv_vec3_dot(frustum->normals[side], row_of(segment->centre)) - frustum->offsets[side];
        verdict = height > radius ? SV_SEGMENT_REJECTED : height > -radius ? SV_SEGMENT_MIXED : verdict;
    }
    return verdict;
}

const GArray *sv_gl_cull_segments(SvFront *front, const SvGlScene *gl_scene, uint32_t slot, SvGlRect rect)
{
    const Frustum frustum = make_frustum(gl_scene, slot, rect);
    return sv_front_update(front, test_segment, &frustum);
}
