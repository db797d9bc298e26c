#include "geometry/deform/pose.h"

#include "geometry/shading-normals.h"

#include <string.h>

/* A move with a smaller sine to its facet counts as sliding along it. */
#define SLIDING_SINE 1e-9

static inline bool has_moved(const SvPose *pose, const SvPatch *patch, uint32_t vertex)
{
    return !sv_vec3_equal(pose->mesh->vertices[vertex], sv_patch_vertex(patch, vertex)->before);
}

/* Refinement leaves a curved surface in flat facets, which normals taken from the triangles alone would show.
 * So what the old normal differed from such a one is carried over, less of it the further the surface turns.
 */
static SvPackedNormal carry_normal(SvPackedNormal old, SvPackedNormal derived_before,
                                   SvPackedNormal derived_now)
{
    if (old == derived_before)
        return derived_now;
    const SvVec3 before = sv_normal_unpack(derived_before), now = sv_normal_unpack(derived_now);
    const double cosine = fmax(0, sv_vec3_dot(before, now));
    const SvVec3 difference = sv_vec3_sub(sv_normal_unpack(old), before);
    return sv_normal_pack(sv_vec3_unit(sv_vec3_add_scaled(now, difference, cosine * cosine)));
}

SvPose sv_pose_new(const SvDeformation *deformation, double fraction)
{
    const SvPatch *patch = deformation->patch;
    g_autoptr(SvMesh) unmoved = patch->is_refined ? sv_patch_mesh(patch, NULL) : NULL;
    const SvNormalsJob job = unmoved ? sv_normals_job_start(unmoved) : (SvNormalsJob){0};
    g_autofree SvVec3 *positions = sv_deformation_positions(deformation, fraction);
    SvPose pose = {sv_patch_mesh(patch, positions), NULL};
    pose.normals = sv_mesh_shading_normals(pose.mesh);
    g_autofree SvPackedNormal *derived = unmoved ? sv_normals_job_finish(job) : NULL;

    const double crease_cosine = cos(SV_CREASE_DEGREES * G_PI / 180);
    for (size_t corner = 0; corner < 3 * pose.mesh->triangle_count; corner++) {
        const SvPackedNormal old = sv_patch_facet(patch, corner / 3)->normals[corner % 3];
        const SvPackedNormal before = derived ? derived[corner] : old;
        SvPackedNormal *normal = &pose.normals[corner];
        const bool stays = !has_moved(&pose, patch, sv_corner_vertex(pose.mesh, corner, 0)) &&
                           sv_vec3_dot(sv_normal_unpack(before), sv_normal_unpack(*normal)) > crease_cosine;
        *normal = stays ? old : carry_normal(old, before, *normal);
    }
    return pose;
}

void sv_pose_clear(SvPose *pose)
{
    g_clear_pointer(&pose->mesh, sv_mesh_unref);
    g_clear_pointer(&pose->normals, g_free);
}

void sv_pose_apply(const SvPose *pose, const SvPatch *patch, SvFabric *fabric)
{
    SvMesh *mesh = fabric->mesh;
    for (size_t i = 0; i < patch->vertices->len; i++) {
        const SvPatchVertex *vertex = sv_patch_vertex(patch, i);
        if (vertex->id == mesh->vertex_count) {
            sv_mesh_add_vertex(mesh, vertex->before);
            g_array_append_val(fabric->rest, vertex->rest);
            g_array_append_val(fabric->births, vertex->birth);
        }
        mesh->vertices[vertex->id] = pose->mesh->vertices[i];
    }
    for (size_t i = 0; i < patch->facets->len; i++) {
        const SvFacet *facet = sv_patch_facet(patch, i);
        size_t place = sv_patch_old_facet(patch, facet->origin)->origin;
        if (i > 0 && facet[-1].origin == facet->origin) {
            place = mesh->triangle_count;
            sv_mesh_add_triangle(mesh, 0, 0, 0);
            g_array_set_size(fabric->normals, 3 * mesh->triangle_count);
        }
        for (int k = 0; k < 3; k++) {
            mesh->triangles[place].corner[k] = sv_patch_vertex(patch, facet->triangle.corner[k])->id;
            g_array_index(fabric->normals, SvPackedNormal, 3 * place + k) = pose->normals[3 * i + k];
        }
    }
    sv_fabric_changed(fabric);
}

/* Were the corners to move straight, the facet's normal would be a quadratic Bézier curve. When every
 * corner's move has one sign against all three of its control points, the facet only ever sweeps with that
 * sign. */
static void note_signs(const SvPose *pose, const SvPatch *patch, size_t facet, SvSweep *sweep)
{
    SvVec3 before[3], now[3];
    for (int k = 0; k < 3; k++) {
        before[k] = sv_patch_vertex(patch, pose->mesh->triangles[facet].corner[k])->before;
        now[k] = pose->mesh->vertices[pose->mesh->triangles[facet].corner[k]];
    }
    const SvVec3 a = sv_vec3_sub(before[1], before[0]), b = sv_vec3_sub(before[2], before[0]);
    const SvVec3 c = sv_vec3_sub(now[1], now[0]), d = sv_vec3_sub(now[2], now[0]);
    const SvVec3 normals[3] = {sv_vec3_cross(a, b), sv_vec3_add(sv_vec3_cross(a, d), sv_vec3_cross(c, b)),
                               sv_vec3_cross(c, d)};
    for (int k = 0; k < 3; k++) {
        const SvVec3 move = sv_vec3_sub(now[k], before[k]);
        for (int i = 0; i < 3; i++) {
            const double swept = sv_vec3_dot(move, normals[i]);
            if (swept * swept >
                SLIDING_SINE * SLIDING_SINE * sv_vec3_dot(move, move) * sv_vec3_dot(normals[i], normals[i]))
                *(swept > 0 ? &sweep->gains : &sweep->loses) = true;
        }
    }
}

/* Numbers the vertices that the sweep uses. `places` counts from 1. */
static uint32_t place_vertex(SvMesh *mesh, uint32_t *place, SvVec3 position)
{
    if (*place == 0)
        *place = sv_mesh_add_vertex(mesh, position) + 1;
    return *place - 1;
}

SvSweep sv_pose_sweep(const SvPose *pose, const SvPatch *patch, SvVec3 error)
{
    SvSweep sweep = {0};
    const size_t count = patch->facets->len, vertex_count = patch->vertices->len;
    for (size_t i = 0; i < count && !(sweep.gains && sweep.loses); i++)
        note_signs(pose, patch, i, &sweep);
    if (!sweep.gains && !sweep.loses)
        return sweep;

    g_autoptr(SvMesh) mesh = sv_mesh_new(2 * vertex_count, count + patch->old_facets->len);
    g_autofree SvPackedNormal *normals = g_new(SvPackedNormal, 3 * mesh->triangle_capacity);
    g_autofree uint32_t *places = g_new0(uint32_t, 2 * vertex_count);
    memcpy(normals, pose->normals, 3 * count * sizeof *normals);
    for (size_t corner = 0; corner < 3 * count; corner++) {
        const uint32_t vertex = sv_corner_vertex(pose->mesh, corner, 0);
        mesh->triangles[corner / 3].corner[corner % 3] =
            place_vertex(mesh, &places[vertex], pose->mesh->vertices[vertex]);
    }
    for (size_t i = 0; i < patch->old_facets->len; i++)
        for (int k = 0; k < 3; k++) {
            const SvFacet *old = sv_patch_old_facet(patch, i);
            const int opposite = (3 - k) % 3;
            const uint32_t vertex = old->triangle.corner[opposite];
            uint32_t *place = &places[has_moved(pose, patch, vertex) ? vertex_count + vertex : vertex];
            mesh->triangles[count + i].corner[k] =
                place_vertex(mesh, place, sv_patch_vertex(patch, vertex)->before);
            normals[3 * (count + i) + k] =
                sv_normal_pack(sv_vec3_scale(sv_normal_unpack(old->normals[opposite]), -1));
        }
    mesh->triangle_count = mesh->triangle_capacity;
    mesh->error = error;
    sweep.surface = sv_surface_new(mesh, &(SvSurfaceParams){.normals = normals});
    return sweep;
}
