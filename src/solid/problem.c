#include "solid/problem.h"

#include "geometry/plane.h"

/* Parts stand alone when they are this many roundings apart, which is more than any weld reaches. */
#define LONE_ROUNDINGS 32

static SvBounds measured_from(SvBounds bounds, SvVec3 origin)
{
    return (SvBounds){sv_vec3_sub(bounds.min, origin), sv_vec3_sub(bounds.max, origin)};
}

static bool continues_history(const SvLeaf *leaf)
{
    return leaf->deformed && leaf[-1].deformed && leaf->source == leaf[-1].source &&
           sv_affine_equal(&leaf->to_world, &leaf[-1].to_world);
}

static void add_leaves(SvProblem *problem)
{
    const SvScene *scene = problem->scene;
    for (; problem->leaf_count < scene->leaf_count; problem->leaf_count++) {
        const SvLeaf *leaf = &scene->leaves[problem->leaf_count];
        if (problem->leaf_count == 0 || !continues_history(leaf))
            SV_ARRAY_ADD(
                &problem->operands,
                (SvOperand){.first_leaf = problem->leaf_count, .bounds = sv_bounds_empty(), .leaves = leaf});
        SvOperand *operand = &problem->operands.items[problem->operands.count - 1];
        operand->leaf_count++;
        if (!sv_bounds_is_empty(scene->nodes[leaf->node].bounds) || leaf->deformed)
            operand->bounds = sv_bounds_unite(
                operand->bounds,
                measured_from(sv_affine_bounds(&leaf->to_world, leaf->surface->bounds), problem->origin));
    }
}

/* What lies beyond a section is a tetrahedron, of which only the base comes near the solid. */
static void add_section(SvProblem *problem, SvPlane plane)
{
    const SvVec3 centre = sv_bounds_centre(problem->bounds);
    const double size = sv_bounds_diagonal(problem->bounds), height = sv_plane_height(plane, centre);
    plane.offset += height - CLAMP(height, -size, size);
    const SvVec3 foot = sv_plane_nearest(plane, centre);
    const SvVec3 across = sv_vec3_perpendicular(plane.normal), up = sv_vec3_cross(plane.normal, across);

    SvSolid *solid = g_new(SvSolid, 1);
    *solid = (SvSolid){sv_mesh_new(4, 4), g_new(SvSolidSource, 4)};
    static const SvVec2 base[] = {{-3, -2}, {3, -2}, {0, 4}};
    for (uint32_t i = 0; i < 3; i++) {
        sv_mesh_add_vertex(solid->mesh, sv_vec3_add_scaled(sv_vec3_add_scaled(foot, across, base[i].x * size),
                                                           up, base[i].y * size));
        sv_mesh_add_triangle(solid->mesh, i, (i + 1) % 3, 3);
    }
    sv_mesh_add_vertex(solid->mesh, sv_vec3_add_scaled(foot, plane.normal, 4 * size));
    sv_mesh_add_triangle(solid->mesh, 2, 1, 0);
    for (int i = 0; i < 4; i++)
        solid->sources[i] = (SvSolidSource){SV_NO_INDEX, 0};
    SV_ARRAY_ADD(&problem->operands,
                 (SvOperand){problem->leaf_count, 1, sv_mesh_bounds(solid->mesh), NULL, solid, false});
    problem->leaf_count++;
}

SvProblem sv_problem_new(const SvScene *scene, const SvSections *sections, SvVec3 origin)
{
    SvProblem problem = {.scene = scene, .origin = origin, .bounds = measured_from(scene->bounds, origin)};
    add_leaves(&problem);
    for (int i = 0; sections && i < sections->count; i++) {
        const SvSection *section = &sections->planes[i];
        const double length = sv_vec3_length(section->normal);
        if (!section->disabled && length > 0)
            add_section(&problem,
                        (SvPlane){sv_vec3_unit(section->normal),
                                  (section->offset - sv_vec3_dot(section->normal, origin)) / length});
    }
    problem.formula = sv_formula_new(scene, problem.leaf_count - (uint32_t)scene->leaf_count,
                                     sections && sections->cutaway);
    return problem;
}

void sv_problem_set_repeats_aside(SvProblem *problem, double rounding)
{
    const SvScene *scene = problem->scene;
    if (problem->leaf_count > scene->leaf_count)
        return; /* a section would cut each copy differently */
    problem->repeats = sv_scene_find_repeats(scene, LONE_ROUNDINGS * rounding);
    g_autofree bool *is_repeat = g_new0(bool, scene->leaf_count);
    SV_ARRAY_EACH (repeat, &problem->repeats)
        for (uint32_t i = 0; i < repeat->leaf_count; i++)
            is_repeat[repeat->first_leaf + i] = true;
    SV_ARRAY_EACH (operand, &problem->operands)
        if (is_repeat[operand->first_leaf])
            operand->bounds = sv_bounds_empty();
}

SvProblem sv_problem_new_recut(const SvProblem *other, SvSolid *solid)
{
    SvProblem problem = {other->scene, other->origin, other->bounds, {g_new(SvGate, 1), 1}, .leaf_count = 1};
    *problem.formula.gates =
        (SvGate){SV_OPERATOR_LEAF, SV_RULE_POSITIVE, .colours = true, .end = 1, .material = 1};
    SV_ARRAY_ADD(&problem.operands, (SvOperand){0, 1, other->bounds, NULL, solid, true});
    return problem;
}

void sv_problem_clear(SvProblem *problem)
{
    SV_ARRAY_EACH (operand, &problem->operands)
        g_clear_pointer(&operand->solid, sv_solid_free);
    g_free(problem->operands.items);
    g_free(problem->repeats.items);
    g_free(problem->formula.gates);
}
