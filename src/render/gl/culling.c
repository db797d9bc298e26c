#include "render/gl/culling.h"

/* Spheres are widened by this share of the surface's size, for the rounding of the floats that place them. */
#define RADIUS_MARGIN 1e-5

/* From glms_frustum_planes(): unit, and positive inside. The far one means nothing. */
typedef struct {
    vec4s planes[6];
} Frustum;

/* The camera, in the space of a surface's segments. */
typedef struct {
    Frustum drawn, contested;
    bool culls_backs, is_contested;
    float margin;
    float convergence;
    vec3s direction; /* the ray through a point p runs along direction + convergence p */
} View;

/* From camera space to a clip space that holds the rays of `rect`, from the near plane on. */
static mat4s projection_of(const SvCamera *camera, SvRect rect)
{
    const SvVec2 middle = sv_camera_plane_point(camera, (rect.x0 + rect.x1) / 2.0, (rect.y0 + rect.y1) / 2.0);
    const float x = (float)(2 / (sv_rect_width(rect) * camera->pixel_size)),
                y = (float)(2 / (sv_rect_height(rect) * camera->pixel_size));
    const vec4s w = {{0, 0, (float)camera->convergence, 1}};
    const vec4s past_near = {
        {0, 0, (float)(1 / camera->distance), (float)(-camera->near / camera->distance)}};
    return glms_mat4_transpose(
        (mat4s){.col = {glms_vec4_muladds(w, (float)-middle.x * x, (vec4s){{x, 0, 0, 0}}),
                        glms_vec4_muladds(w, (float)-middle.y * y, (vec4s){{0, y, 0, 0}}),
                        glms_vec4_sub(past_near, w), w}});
}

static Frustum make_frustum(const SvCamera *camera, const SvGlLeaf *leaf, SvRect rect)
{
    Frustum frustum;
    const mat4s rows = {.col = {leaf->points[0], leaf->points[1], leaf->points[2], {{0, 0, 0, 1}}}};
    glms_frustum_planes(glms_mat4_mul(projection_of(camera, rect), glms_mat4_transpose(rows)),
                        frustum.planes);
    return frustum;
}

static View make_view(const SvGlScene *gl_scene, uint32_t slot, SvRect rect, bool with_backs)
{
    const SvCamera *camera = &gl_scene->pass->camera;
    const SvGlLeaf *leaf = &gl_scene->leaves[slot];
    const SvGlLeafBounds *bounds = &gl_scene->leaf_bounds[slot];
    const SvSurface *surface = sv_gl_scene_leaf(gl_scene, slot)->surface;
    View view = {
        .drawn = make_frustum(camera, leaf, rect),
        .culls_backs = bounds->hides_backs && !with_backs && sv_gl_scene_uses(gl_scene, SV_TECHNIQUE_CONES),
        .is_contested = !sv_rect_is_empty(bounds->contested),
        .margin = (float)(RADIUS_MARGIN * sv_bounds_diagonal(surface->bounds)),
        .convergence = (float)camera->convergence,
    };
    if (view.is_contested)
        view.contested = make_frustum(camera, leaf, bounds->contested);
    for (int row = 0; row < 3; row++)
        view.direction =
            glms_vec3_muladds(glms_vec3(leaf->normals[row]),
                              (float)(row == 2) + view.convergence * leaf->points[row].w, view.direction);
    return view;
}

/* Rejects a sphere that is outside, and accepts one that is inside. */
static SvSegmentVerdict test_sphere(const Frustum *frustum, const SvSegment *segment, float radius)
{
    static const int sides[] = {GLM_LEFT, GLM_RIGHT, GLM_BOTTOM, GLM_TOP, GLM_NEAR};
    const vec4s centre = glms_vec4(sv_floats_load(segment->centre), 1);
    SvSegmentVerdict verdict = SV_SEGMENT_ACCEPTED;
    for (size_t i = 0; i < G_N_ELEMENTS(sides) && verdict != SV_SEGMENT_REJECTED; i++) {
        const float inside = glms_vec4_dot(frustum->planes[sides[i]], centre);
        verdict = inside < -radius ? SV_SEGMENT_REJECTED : inside < radius ? SV_SEGMENT_MIXED : verdict;
    }
    return verdict;
}

/* Rejects a segment if every ray through its sphere meets every normal of its cone from behind, and accepts
 * it if every one does from ahead. */
static SvSegmentVerdict test_cone(const View *view, const SvSegment *segment, float radius)
{
    const vec3s ray = glms_vec3_muladds(sv_floats_load(segment->centre), view->convergence, view->direction);
    const vec3s axis = sv_floats_load(segment->axis);
    const float along = glms_vec3_dot(ray, axis), aside = glms_vec3_norm(glms_vec3_cross(ray, axis));
    const float least =
        fabsf(along) * segment->spread - aside * sqrtf(fmaxf(1 - segment->spread * segment->spread, 0));
    if (least <= view->convergence * radius + 1e-3f * glms_vec3_norm(ray))
        return SV_SEGMENT_MIXED;
    return along > 0 ? SV_SEGMENT_REJECTED : SV_SEGMENT_ACCEPTED;
}

/* A segment beside the rectangle is crossed by none of the rays for which the leaf is drawn. One behind the
 * near plane is not needed, since winding numbers are counted from the far end. For one that faces away, see
 * find_hidden_backs() in gl-scene.c. */
static SvSegmentVerdict test_segment(const SvSegment *segment, gconstpointer data)
{
    const View *view = data;
    const float radius = segment->radius + view->margin;
    const SvSegmentVerdict seen = test_sphere(&view->drawn, segment, radius);
    if (seen == SV_SEGMENT_REJECTED || !view->culls_backs)
        return seen;

    /* It is kept if it faces the eye or if it is contested. */
    const SvSegmentVerdict facing = test_cone(view, segment, radius);
    const SvSegmentVerdict contested =
        view->is_contested ? test_sphere(&view->contested, segment, radius) : SV_SEGMENT_REJECTED;
    if (facing == SV_SEGMENT_ACCEPTED || contested == SV_SEGMENT_ACCEPTED)
        return seen;
    return facing == SV_SEGMENT_REJECTED && contested == SV_SEGMENT_REJECTED ? SV_SEGMENT_REJECTED
                                                                             : SV_SEGMENT_MIXED;
}

const GArray *sv_gl_cull_segments(SvFront *front, const SvGlScene *gl_scene, uint32_t slot, SvRect rect,
                                  bool with_backs)
{
    const View view = make_view(gl_scene, slot, rect, with_backs);
    return sv_front_update(front, test_segment, &view);
}
