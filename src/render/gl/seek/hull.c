#include "render/gl/seek/hull.h"

#include "geometry/surface/polytope.h"

/* A plane along the rays has no depth. It gets a huge one, whose sign still tells on which side a ray is. */
#define LEAST_STEEPNESS 1e-12

static SvGlFace place_face(const SvGlScene *gl_scene, const SvLeaf *leaf, const SvLeafTransforms *placed,
                           uint32_t index)
{
    const SvPolytopeFace *face = &leaf->surface->polytope->faces[index];
    const SvVec3 scaled = sv_affine_direction(&placed->normals, face->normal);
    const double shrink = 1 / sv_vec3_length(scaled);
    const SvVec3 normal = sv_vec3_scale(scaled, shrink);
    const double offset = face->offset * shrink + sv_vec3_dot(normal, sv_affine_column(&placed->points, 3));
    SvGlFace result = {glms_vec4(sv_vec3_to_floats(normal), (float)offset), (float)leaf->tolerance, index,
                       SV_NO_INDEX};
    for (int axis = 0; axis < 3; axis++)
        result.tolerance += fabsf(glms_vec4_dot(gl_scene->block.world_axes[axis], result.plane)) *
                            (float)leaf->error.at[axis];
    return result;
}

SvGlHull sv_gl_hull_new(const SvGlScene *gl_scene, uint32_t slot, const SvGlCell *cell, SvArena *arena)
{
    const SvCamera *camera = &gl_scene->pass->camera;
    const SvLeaf *leaf = sv_gl_scene_leaf(gl_scene, slot);
    const SvAffine to_camera = sv_camera_transform(camera);
    const SvLeafTransforms placed = sv_leaf_transforms(leaf, &to_camera);
    const SvVec2 middle = sv_camera_plane_point(camera, cell->middle_x, cell->middle_y);
    const double margin = gl_scene->leaf_bounds[slot].margin;

    const uint32_t count = leaf->surface->polytope->face_count;
    SvGlFace *faces = sv_arena_new(arena, SvGlFace, count);
    SvGlHull hull = {{sv_arena_new(arena, SvGlBound, count), 0}, {sv_arena_new(arena, SvGlBound, count), 0}};
    for (uint32_t i = 0; i < count; i++) {
        faces[i] = place_face(gl_scene, leaf, &placed, i);

        /* The plane is x u + y v + steepness s = offset. */
        const vec4s plane = faces[i].plane;
        const double steepness = plane.z + camera->convergence * plane.w;
        const double scale = 1 / MAX(fabs(steepness), LEAST_STEEPNESS);
        SvGlSide *side = steepness < 0 ? &hull.fronts : &hull.backs;
        side->bounds[side->count++] =
            (SvGlBound){(float)((plane.x * middle.x + plane.y * middle.y - plane.w) * scale),
                        (float)(plane.x * camera->pixel_size * scale),
                        (float)(-plane.y * camera->pixel_size * scale), (float)(margin * scale), &faces[i]};
    }
    return hull;
}

/* A cell, from the middle of its region. */
typedef struct {
    float x, y, half_side;
    float convergence;
} Window;

/* A bound within a window: at its centre, how far that may be out, and how much it changes to a corner. */
typedef struct {
    float value, doubt, reach;
    float per_x, per_y;
} Estimate;

static inline Estimate estimate(const SvGlBound *bound, const Window *window)
{
    const float value = bound->at_middle + bound->per_x * window->x + bound->per_y * window->y;
    const float reach = window->half_side * (fabsf(bound->per_x) + fabsf(bound->per_y));
    return (Estimate){value, bound->doubt * (1 + window->convergence * (fabsf(value) + reach)), reach,
                      bound->per_x, bound->per_y};
}

static inline bool is_below_throughout(Estimate low, Estimate high, const Window *window)
{
    return low.value + low.doubt +
               window->half_side * (fabsf(low.per_x - high.per_x) + fabsf(low.per_y - high.per_y)) <
           high.value - high.doubt;
}

/* Keeps the bounds that reach above the one that is greatest at the centre, and returns that one. The
 * greatest is within `range` throughout. */
static Estimate narrow_side(SvGlSide *side, const Window *window, SvArena *arena, SvGlSpan *range)
{
    Estimate greatest = {.value = -INFINITY};
    for (uint32_t i = 0; i < side->count; i++) {
        const Estimate next = estimate(&side->bounds[i], window);
        if (next.value - next.doubt > greatest.value - greatest.doubt)
            greatest = next;
    }
    SvGlSide kept = {sv_arena_new(arena, SvGlBound, side->count), 0};
    *range = (SvGlSpan){-INFINITY, -INFINITY};
    for (uint32_t i = 0; i < side->count; i++) {
        const Estimate next = estimate(&side->bounds[i], window);
        if (is_below_throughout(next, greatest, window))
            continue;
        kept.bounds[kept.count++] = side->bounds[i];
        range->from = MAX(range->from, next.value - next.reach - next.doubt);
        range->to = MAX(range->to, next.value + next.reach + next.doubt);
    }
    *side = kept;
    return greatest;
}

void sv_gl_hull_narrow(SvGlHull *hull, const SvGlCell *cell, float convergence, SvArena *arena, SvGlSpan *may,
                       SvGlSpan *sure)
{
    const float half_side = (float)sv_rect_width(cell->rect) / 2;
    const Window window = {(float)(cell->rect.x0 - cell->middle_x) + half_side,
                           (float)(cell->rect.y0 - cell->middle_y) + half_side, half_side, convergence};
    SvGlSpan entries, exits;
    const Estimate entry = narrow_side(&hull->fronts, &window, arena, &entries);
    const Estimate back = narrow_side(&hull->backs, &window, arena, &exits);
    const Estimate exit = {-back.value, back.doubt, back.reach, -back.per_x, -back.per_y};
    *may = is_below_throughout(exit, entry, &window) ? SV_GL_NOWHERE : (SvGlSpan){entries.from, -exits.from};
    *sure = (SvGlSpan){entries.to, -exits.to};
}
