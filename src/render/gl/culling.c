#include "render/gl/culling.h"

/* Spheres are widened by this share of the surface's size, for the rounding of the floats that place them. */
#define RADIUS_MARGIN 1e-5

/* The camera's frustum, in the space of a surface's segments. */
typedef struct {
    vec4s planes[6]; /* from glms_frustum_planes(): unit, and positive inside. The far one means nothing */
    float margin;
    bool fronts_only;
    float convergence;
    vec3s direction; /* the ray through a point p runs along direction + convergence p */
} Frustum;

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

static Frustum make_frustum(const SvGlScene *gl_scene, uint32_t slot, SvRect rect)
{
    const SvCamera *camera = &gl_scene->pass->camera;
    const SvGlLeaf *leaf = &gl_scene->leaves[slot];
    const SvSurface *surface = sv_gl_scene_leaf(gl_scene, slot)->surface;
    Frustum frustum = {.margin = (float)(RADIUS_MARGIN * sv_bounds_diagonal(surface->bounds)),
                       .fronts_only = leaf->flags & SV_GL_LEAF_FRONTS_ONLY,
                       .convergence = (float)camera->convergence};
    const mat4s rows = {.col = {leaf->points[0], leaf->points[1], leaf->points[2], {{0, 0, 0, 1}}}};
    glms_frustum_planes(glms_mat4_mul(projection_of(camera, rect), glms_mat4_transpose(rows)),
                        frustum.planes);
    for (int row = 0; row < 3; row++)
        frustum.direction = glms_vec3_muladds(glms_vec3(leaf->normals[row]),
                                              (float)(row == 2) + frustum.convergence * leaf->points[row].w,
                                              frustum.direction);
    return frustum;
}

/* Whether every ray through the sphere meets every normal of the cone from behind, or every one from ahead.
 */
static SvVerdict test_cone(const Frustum *frustum, const SvSegment *segment, float radius)
{
    const vec3s ray =
        glms_vec3_muladds(sv_floats_load(segment->centre), frustum->convergence, frustum->direction);
    const vec3s axis = sv_floats_load(segment->axis);
    const float along = glms_vec3_dot(ray, axis), aside = glms_vec3_norm(glms_vec3_cross(ray, axis));
    const float least =
        fabsf(along) * segment->spread - aside * sqrtf(fmaxf(1 - segment->spread * segment->spread, 0));
    if (least <= frustum->convergence * radius + 1e-3f * glms_vec3_norm(ray))
        return SV_SEGMENT_MIXED;
    return along > 0 ? SV_SEGMENT_REJECTED : SV_SEGMENT_ACCEPTED;
}

/* A segment beside the rectangle is crossed by none of the rays for which the leaf is drawn. One behind the
 * near plane is not needed, since winding numbers are counted from the far end. For one that faces away, see
 * shows_fronts_only() in gl-scene.c. */
static SvVerdict test_segment(const SvSegment *segment, gconstpointer data)
{
    static const int sides[] = {GLM_LEFT, GLM_RIGHT, GLM_BOTTOM, GLM_TOP, GLM_NEAR};
    const Frustum *frustum = data;
    const vec4s centre = glms_vec4(sv_floats_load(segment->centre), 1);
    const float radius = segment->radius + frustum->margin;
    SvVerdict verdict = frustum->fronts_only ? test_cone(frustum, segment, radius) : SV_SEGMENT_ACCEPTED;
    for (size_t i = 0; i < G_N_ELEMENTS(sides) && verdict != SV_SEGMENT_REJECTED; i++) {
        const float inside = glms_vec4_dot(frustum->planes[sides[i]], centre);
        verdict = inside < -radius ? SV_SEGMENT_REJECTED : inside < radius ? SV_SEGMENT_MIXED : verdict;
    }
    return verdict;
}

const GArray *sv_gl_cull_segments(SvFront *front, const SvGlScene *gl_scene, uint32_t slot, SvRect rect)
{
    const Frustum frustum = make_frustum(gl_scene, slot, rect);
    return sv_front_update(front, test_segment, &frustum);
}
