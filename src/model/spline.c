#include "model/spline.h"

#include "geometry/shapes/loop.h"
#include "geometry/shapes/nurbs.h"
#include "geometry/stars.h"

#include <string.h>

/* With this many triangles for each pixel across it, a sphere's outline is true to a tenth of a pixel. */
#define TRIANGLES_PER_PIXEL 18.0

enum {
    USUAL_TRIANGLES = 10000, /* at least, when the view is unknown */
    MOST_FOLLOWING_TRIANGLES = 500000,
    MOST_TRIANGLES = 8000000,
    FEWEST_NURBS_POINTS = 3, /* each way */
};

/* A cube with a vertex in the middle of each face, which keeps the cube's symmetry in triangles. */
static SvMesh *new_cage(double half)
{
    const SvBounds box = {sv_vec3(-half, -half, -half), sv_vec3(half, half, half)};
    SvMesh *mesh = sv_mesh_new(14, 24);
    for (int corner = 0; corner < 8; corner++)
        sv_mesh_add_vertex(mesh, sv_bounds_corner(box, corner));
    for (int face = 0; face < 6; face++) {
        const uint32_t axis = face / 2, high = face % 2, base = high << axis;
        const uint32_t u = 1U << (axis + 2 - high) % 3, v = 1U << (axis + 1 + high) % 3;
        const uint32_t ring[4] = {base, base | u, base | u | v, base | v};
        const uint32_t centre =
            sv_mesh_add_vertex(mesh, sv_vec3_mix(mesh->vertices[ring[0]], mesh->vertices[ring[2]], 0.5));
        for (int i = 0; i < 4; i++)
            sv_mesh_add_triangle(mesh, centre, ring[i], ring[(i + 1) % 4]);
    }
    return mesh;
}

SvNode *sv_spline_new(SvNodeKind kind)
{
    SvNode *leaf = sv_node_new(kind);
    leaf->steps = sv_steps_new(NULL, 0);
    if (kind == SV_NODE_SUBDIVISION) {
        leaf->mesh = new_cage(10);
        return leaf;
    }
    leaf->shape.sides = 8;
    leaf->shape.second_sides = kind == SV_NODE_NURBS_SPHERE ? 5 : 4;
    leaf->mesh = kind == SV_NODE_NURBS_SPHERE
                     ? sv_nurbs_sphere_points(10, leaf->shape.sides, leaf->shape.second_sides)
                     : sv_nurbs_torus_points(12, 4, leaf->shape.sides, leaf->shape.second_sides);
    for (size_t i = 0; i < leaf->mesh->vertex_count; i++)
        for (int axis = 0; axis < 3; axis++)
            leaf->mesh->vertices[i].at[axis] = round(leaf->mesh->vertices[i].at[axis] * 1000) / 1000 + 0.0;
    return leaf;
}

void sv_spline_subdivide(SvNode *leaf)
{
    leaf->kind = SV_NODE_SUBDIVISION;
    leaf->shape = (SvShape){0};
    if (!leaf->steps)
        leaf->steps = sv_steps_new(NULL, 0);
}

static uint32_t mirror_point(const SvMesh *mesh, SvSymmetry symmetry, uint32_t point)
{
    const SvVec3 image =
        sv_symmetry_point(symmetry, sv_bounds_centre(sv_mesh_bounds(mesh)), mesh->vertices[point]);
    uint32_t nearest = point;
    for (uint32_t i = 0; i < mesh->vertex_count; i++)
        if (sv_vec3_distance(mesh->vertices[i], image) < sv_vec3_distance(mesh->vertices[nearest], image))
            nearest = i;
    return nearest;
}

static void move_point(SvControls *controls, uint32_t point, SvVec3 offset, double weight)
{
    controls->mesh->vertices[point] = sv_vec3_add(controls->mesh->vertices[point], offset);
    controls->weights[point] = CLAMP(controls->weights[point] * weight, SV_MIN_WEIGHT, SV_MAX_WEIGHT);
}

static void apply_control_step(SvControls *controls, const SvMesh *first, const SvStep *step)
{
    const uint32_t twin = mirror_point(first, step->brush.symmetry, step->point);
    const SvVec3 image = sv_symmetry_direction(step->brush.symmetry, step->offset);
    if (twin == step->point) {
        move_point(controls, twin, sv_vec3_mix(step->offset, image, 0.5), step->weight);
    } else {
        move_point(controls, step->point, step->offset, step->weight);
        move_point(controls, twin, image, step->weight);
    }
}

SvControls sv_spline_controls(const SvNode *leaf, size_t step_count)
{
    const size_t count = leaf->mesh->vertex_count;
    SvControls controls = {sv_mesh_copy(leaf->mesh), g_new(double, count)};
    for (size_t i = 0; i < count; i++)
        controls.weights[i] = 1;
    for (size_t i = 0; i < step_count && count > 0; i++) {
        const SvStep *step = sv_steps_get(leaf->steps, i);
        if (step->kind == SV_STEP_CONTROL && step->point < count)
            apply_control_step(&controls, leaf->mesh, step);
        else if (step->kind == SV_STEP_MORPH && step->target && step->target->vertex_count == count)
            memcpy(controls.mesh->vertices, step->target->vertices, count * sizeof(SvVec3));
    }
    return controls;
}

void sv_controls_clear(SvControls *controls)
{
    g_clear_pointer(&controls->mesh, sv_mesh_unref);
    g_clear_pointer(&controls->weights, g_free);
}

static bool has_whole_grid(const SvNode *leaf)
{
    return MIN(leaf->shape.sides, leaf->shape.second_sides) >= FEWEST_NURBS_POINTS &&
           (size_t)leaf->shape.sides * leaf->shape.second_sides == leaf->mesh->vertex_count;
}

GArray *sv_spline_cage(const SvNode *leaf)
{
    GArray *ends = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    if (leaf->kind == SV_NODE_SUBDIVISION) {
        for (uint32_t corner = 0; corner < 3 * leaf->mesh->triangle_count; corner++) {
            const uint32_t edge[2] = {sv_corner_vertex(leaf->mesh, corner, 0),
                                      sv_corner_vertex(leaf->mesh, corner, 1)};
            if (edge[0] < edge[1])
                g_array_append_vals(ends, edge, 2);
        }
        return ends;
    }
    const uint32_t around = leaf->shape.sides, count = has_whole_grid(leaf) ? leaf->mesh->vertex_count : 0;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t edges[4] = {i, i - i % around + (i + 1) % around, i, (i + around) % count};
        g_array_append_vals(ends, edges, leaf->kind == SV_NODE_NURBS_TORUS || i + around < count ? 4 : 2);
    }
    return ends;
}

static bool has_steps_on_triangles(const SvSteps *steps)
{
    for (size_t i = 0; i < sv_steps_count(steps); i++)
        if (sv_step_has_patch(sv_steps_get(steps, i)) || sv_steps_get(steps, i)->fuse)
            return true;
    return false;
}

int sv_spline_level(const SvNode *leaf, double pixel_size)
{
    const bool follows = leaf->shape.level == 0;
    const double wanted =
        pixel_size > 0 && !has_steps_on_triangles(leaf->steps)
            ? TRIANGLES_PER_PIXEL * sv_bounds_diagonal(sv_mesh_bounds(leaf->mesh)) / pixel_size
            : USUAL_TRIANGLES;
    double triangles = (double)(leaf->kind == SV_NODE_SUBDIVISION ? leaf->mesh->triangle_count
                                                                  : 2 * leaf->mesh->vertex_count);
    int level = 0;
    while (triangles > 0 && 4 * triangles <= (follows ? MOST_FOLLOWING_TRIANGLES : MOST_TRIANGLES) &&
           (follows ? level == 0 || triangles < wanted : level < leaf->shape.level)) {
        triangles *= 4;
        level++;
    }
    return level;
}

SvMesh *sv_spline_tessellate(const SvNode *leaf, const SvControls *controls, int level)
{
    if (leaf->kind == SV_NODE_SUBDIVISION)
        return sv_mesh_new_loop(controls->mesh, level);
    if (!has_whole_grid(leaf))
        return sv_mesh_new(0, 0);
    const SvNurbs nurbs = {controls->mesh->vertices, controls->weights, leaf->shape.sides,
                           leaf->shape.second_sides, leaf->kind == SV_NODE_NURBS_TORUS};
    return sv_mesh_new_nurbs(&nurbs, level);
}
