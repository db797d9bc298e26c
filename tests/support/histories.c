#include "tests/support/histories.h"

#include "evaluation/evaluation.h"
#include "geometry/stars.h"
#include "model/steps/replay.h"

#include <check.h>

SvNode *sv_test_sphere_leaf(double radius, int sides)
{
    SvNode *leaf = sv_node_new(SV_NODE_SPHERE);
    leaf->shape.radius = radius;
    leaf->shape.sides = sides;
    sv_node_tessellate(leaf);
    return leaf;
}

SvNode *sv_test_box_leaf(SvVec3 size)
{
    SvNode *leaf = sv_node_new(SV_NODE_BOX);
    leaf->shape = (SvShape){.size = size, .centred = true};
    sv_node_tessellate(leaf);
    return leaf;
}

SvStep sv_test_magnet(const SvNode *leaf, SvVec3 point, SvVec3 offset, double radius)
{
    SvAnchor anchor;
    ck_assert(sv_replay_anchor(leaf, sv_steps_count(leaf->steps), point, &anchor));
    SvStep step = sv_step_new(SV_STEP_MAGNET);
    step.anchor = anchor.rest;
    step.offset = offset;
    step.brush.radius = radius;
    return step;
}

SvStep sv_test_stroke(SvStrokeKind kind, double radius, double strength, SvVec3 from, SvVec3 to, int count)
{
    SvStep step = sv_step_new(SV_STEP_STROKE);
    step.stroke_kind = kind;
    step.brush.radius = radius;
    step.strength = strength;
    step.stroke = g_array_new(FALSE, FALSE, sizeof(SvVec3));
    for (int i = 0; i < count; i++) {
        const SvVec3 point = sv_vec3_mix(from, to, (double)i / MAX(1, count - 1));
        g_array_append_val(step.stroke, point);
    }
    return step;
}

SvStep sv_test_random_sculpting(GRand *random)
{
    const SvBounds box = {sv_vec3(-10, -10, -10), sv_vec3(10, 10, 10)};
    const int choice = g_rand_int_range(random, 0, 10);
    if (choice == 0)
        return sv_step_new(g_rand_boolean(random) ? SV_STEP_INVERT_MASK : SV_STEP_CLEAR_MASK);
    if (choice == 1) {
        SvStep step = sv_step_new(SV_STEP_LATTICE);
        step.lattice =
            (SvLattice){box.min, sv_bounds_size(box), {2, 3, g_rand_int_range(random, 2, 5)}, NULL};
        step.lattice.offsets = sv_lattice_new_offsets(&step.lattice);
        step.brush.refine = false;
        for (size_t i = 0; i < step.lattice.offsets->len; i += 2)
            g_array_index(step.lattice.offsets, SvVec3, i) =
                sv_vec3_scale(sv_test_random_point(random, box), 0.3);
        return step;
    }
    const SvStrokeKind kind = (SvStrokeKind)g_rand_int_range(random, 0, SV_STROKE_KIND_COUNT);
    const double radius = g_rand_double_range(random, 4, 8),
                 strength = g_rand_double_range(random, -0.6, 0.6);
    const SvVec3 from = sv_test_random_point(random, box), to = sv_test_random_point(random, box);
    SvStep step = sv_test_stroke(kind, radius, strength, from, to, g_rand_int_range(random, 1, 8));
    step.brush.core = g_rand_boolean(random) ? 0 : 0.5;
    step.brush.symmetry = (SvSymmetry)g_rand_int_range(random, 0, SV_SYMMETRY_COUNT);
    if (g_rand_boolean(random)) {
        step.pressures = g_array_set_size(g_array_new(FALSE, FALSE, sizeof(double)), step.stroke->len);
        for (size_t i = 0; i < step.stroke->len; i++)
            g_array_index(step.pressures, double, i) = fmax(0, g_rand_double_range(random, -0.3, 1));
    }
    return step;
}

void sv_test_append_step(SvNode *leaf, SvStep step)
{
    sv_node_insert_step(leaf, sv_steps_count(leaf->steps), &step);
}

SvCaster *sv_test_leaf_caster(const SvNode *leaf, double time)
{
    g_autoptr(SvDocument) document = sv_document_new();
    sv_node_append(document->root, sv_node_copy(leaf));
    g_autoptr(SvScene) scene = sv_scene_new(document, &(SvSceneParams){.time = time});
    return sv_caster_new(scene, NULL);
}

int sv_test_winding(const SvMesh *mesh, SvVec3 point)
{
    g_autofree SvVec3 *arms = g_new(SvVec3, mesh->vertex_count);
    for (size_t i = 0; i < mesh->vertex_count; i++)
        arms[i] = sv_vec3_unit(sv_vec3_sub(mesh->vertices[i], point));
    double half_angle = 0;
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corner = mesh->triangles[i].corner;
        const SvVec3 a = arms[corner[0]], b = arms[corner[1]], c = arms[corner[2]];
        half_angle += atan2(sv_vec3_dot(a, sv_vec3_cross(b, c)),
                            1 + sv_vec3_dot(a, b) + sv_vec3_dot(b, c) + sv_vec3_dot(c, a));
    }
    return (int)lround(half_angle / (2 * G_PI));
}

bool sv_test_static_rule_holds(SvRule rule, int winding)
{
    const int remainder = (winding % 4 + 4) % 4;
    const bool answers[] = {winding != 0, winding >= 1, remainder == 1 || remainder == 2, remainder % 2 == 1};
    return answers[rule];
}

bool sv_test_step_rule_holds(SvStepRule rule, bool was_in, int before, int after)
{
    switch (rule) {
    case SV_STEP_CONFLUENT:
    case SV_STEP_HOMOGENEOUS:
        return after == before ? was_in : after > before;
    case SV_STEP_ADD:
        return was_in || after != before;
    case SV_STEP_SUBTRACT:
        return was_in && after == before;
    case SV_STEP_INTERSECT:
        return was_in && after != before;
    default:
        return sv_test_static_rule_holds(sv_step_static_rule(rule), after);
    }
}

bool sv_test_is_manifold(const SvMesh *mesh)
{
    g_auto(SvStars) stars = sv_stars_find(mesh);
    for (uint32_t corner = 0; corner < 3 * mesh->triangle_count; corner++) {
        const uint32_t from = sv_corner_vertex(mesh, corner, 0), to = sv_corner_vertex(mesh, corner, 1);
        int returns = 0;
        for (uint32_t i = stars.first[to]; i < stars.first[to + 1]; i++)
            returns += sv_corner_vertex(mesh, stars.corners[i], 1) == from;
        if (returns != 1)
            return false;
    }
    return true;
}

SvVec3 sv_test_random_point(GRand *random, SvBounds bounds)
{
    SvVec3 point;
    for (int axis = 0; axis < 3; axis++)
        point.at[axis] = g_rand_double_range(random, bounds.min.at[axis], bounds.max.at[axis]);
    return point;
}
