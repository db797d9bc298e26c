#include "tests/support/sculpting.h"

#include "evaluation/evaluation.h"
#include "evaluation/fusing.h"
#include "formats/document/document-file.h"
#include "geometry/disjoint-sets.h"
#include "geometry/half-edges.h"
#include "interaction/sculpting/brush-presets.h"
#include "model/edit.h"
#include "model/steps/fuse/fused.h"
#include "model/steps/replay.h"
#include "model/steps/step-edit.h"
#include "model/tree.h"
#include "solid/solid.h"

#include <check.h>

SvDocument *sv_test_document(const char *nodes)
{
    g_autofree char *text = g_strdup_printf("<selvage version='2'>%s</selvage>", nodes);
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    g_autoptr(GError) error = NULL;
    SvDocument *document = sv_document_parse(bytes, "test.selvage", NULL, NULL, &error);
    ck_assert_msg(document, "%s", error ? error->message : "");
    return document;
}

SvDocument *sv_test_gesture(const SvDocument *document, const SvNode *node, SvStep *step)
{
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    const SvAffine to_world = sv_tree_world_transform(document->root, node->id, INFINITY);
    g_auto(SvStepSite) site = {0};
    ck_assert(sv_step_site_set(&site, node, &to_world, INFINITY));
    g_autoptr(SvDeformedMesh) surface = sv_replay_surface(site.leaf, site.index);
    const SvAnchor anchor = sv_surface_anchor(surface, sv_affine_point(&site.to_leaf, step->anchor));
    step->anchor = anchor.rest;
    step->normal = anchor.normal;
    for (guint i = 0; step->stroke && i < step->stroke->len; i++) {
        SvVec3 *point = &g_array_index(step->stroke, SvVec3, i);
        *point = sv_surface_anchor(surface, sv_affine_point(&site.to_leaf, *point)).rest;
    }
    g_autoptr(SvGesture) gesture = sv_gesture_new(document, scene, &site);
    g_auto(SvGestureDraft) made = sv_gesture_apply(gesture, surface, step);
    sv_step_clear(step);
    if (sv_steps_get(made.node->steps, made.index)->rule == SV_STEP_POSITIVE &&
        sv_steps_left_shards(made.draft, made.node, made.index, made.index + 1, NULL)) {
        g_auto(SvStep) fuse = sv_step_new_fuse(SV_SHARDS_DROPPED);
        sv_node_insert_step(sv_edit_node(made.draft, made.node->id), made.index + 1, &fuse);
    }
    return sv_document_ref(made.draft);
}

SvStep sv_test_smoothing(double radius, const SvVec3 *points, size_t count)
{
    SvStep step = sv_brush_preset_step(SV_BRUSH_SMOOTH);
    step.brush.radius = radius;
    step.stroke = g_array_new(FALSE, FALSE, sizeof(SvVec3));
    g_array_append_vals(step.stroke, points, count);
    return step;
}

SvMesh *sv_test_exact_mesh(const SvDocument *document, double time)
{
    g_autoptr(SvScene) scene = sv_scene_new(document, &(SvSceneParams){.time = time});
    g_autoptr(GError) error = NULL;
    g_autoptr(SvSolid) solid = sv_scene_check(scene, &error) ? sv_solid_new(scene, NULL, &error) : NULL;
    ck_assert_msg(solid, "%s", error ? error->message : "");
    return sv_mesh_ref(solid->mesh);
}

/* By Euler's formula. The kernel leaves no vertex unused. */
SvTopology sv_test_topology(const SvMesh *mesh)
{
    g_autofree uint32_t *sets = sv_sets_new(mesh->vertex_count);
    int shells = (int)mesh->vertex_count;
    for (uint32_t i = 0; i < 3 * mesh->triangle_count; i++)
        shells -= sv_sets_unite(sets, sv_half_edge_from(mesh, i), sv_half_edge_to(mesh, i));
    return (SvTopology){shells, shells - ((int)mesh->vertex_count - (int)mesh->triangle_count / 2) / 2};
}

double sv_test_sharpest_bend(const SvMesh *mesh, SvVec3 centre, double radius)
{
    g_autofree uint32_t *twins = sv_mesh_link_half_edges(mesh);
    double least = INFINITY;
    for (uint32_t i = 0; i < 3 * mesh->triangle_count; i++) {
        const SvVec3 one = sv_mesh_triangle_normal(mesh, i / 3),
                     other = sv_mesh_triangle_normal(mesh, twins[i] / 3);
        if (sv_vec3_distance(mesh->vertices[sv_half_edge_from(mesh, i)], centre) < radius &&
            fmin(sv_vec3_length(one), sv_vec3_length(other)) > 1e-4)
            least = fmin(least, sv_vec3_dot(sv_vec3_unit(one), sv_vec3_unit(other)));
    }
    ck_assert_msg(isfinite(least), "no edge is near");
    return acos(CLAMP(least, -1, 1)) * 180 / G_PI;
}
