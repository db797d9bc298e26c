#include "geometry/deform/sweep.h"

#include "base/parallel.h"

#include <stdatomic.h>
#include <string.h>

/* A move with a smaller sine to its facet counts as sliding along it. */
#define SLIDING_SINE 1e-9

typedef struct {
    const SvPose *pose;
    const SvPatch *patch;
    atomic_bool gains, loses;
} Signs;

/* Were the corners to move straight, the facet's normal would be a quadratic Bézier curve. When every
 * corner's move has one sign against all three of its control points, the facet only ever sweeps with that
 * sign. */
static inline void note_signs(const SvVec3 before[3], const SvVec3 now[3], bool *gains, bool *loses)
{
    const SvVec3 a = sv_vec3_sub(before[1], before[0]), b = sv_vec3_sub(before[2], before[0]);
    const SvVec3 c = sv_vec3_sub(now[1], now[0]), d = sv_vec3_sub(now[2], now[0]);
    const SvVec3 normals[3] = {sv_vec3_cross(a, b), sv_vec3_add(sv_vec3_cross(a, d), sv_vec3_cross(c, b)),
                               sv_vec3_cross(c, d)};
    for (int k = 0; k < 3; k++) {
        const SvVec3 move = sv_vec3_sub(now[k], before[k]);
        for (int i = 0; i < 3; i++) {
            const double swept = sv_vec3_dot(move, normals[i]);
            bool *sign = swept > 0 ? gains : loses;
            if (!*sign && swept * swept > SLIDING_SINE * SLIDING_SINE * sv_vec3_dot(move, move) *
                                              sv_vec3_dot(normals[i], normals[i]))
                *sign = true;
        }
    }
}

static void find_signs(size_t first, size_t end, gpointer data)
{
    Signs *job = data;
    const SvMesh *mesh = job->pose->mesh;
    bool gains = job->gains, loses = job->loses;
    for (size_t i = first; i < end && !(gains && loses); i++) {
        SvVec3 before[3], now[3];
        sv_triangle_gather(mesh->triangles[i], mesh->vertices, now);
        for (int k = 0; k < 3; k++)
            before[k] = sv_patch_vertex(job->patch, mesh->triangles[i].corner[k])->before;
        note_signs(before, now, &gains, &loses);
    }
    if (gains)
        job->gains = true;
    if (loses)
        job->loses = true;
}

/* The posed vertices, and then the old places of those that moved. Returns the number of each old place. */
static uint32_t *add_vertices(SvMesh *mesh, const SvPose *pose, const SvPatch *patch)
{
    mesh->vertex_count = pose->mesh->vertex_count;
    memcpy(mesh->vertices, pose->mesh->vertices, mesh->vertex_count * sizeof(SvVec3));
    uint32_t *numbers = g_new(uint32_t, patch->vertices->len);
    for (uint32_t i = 0; i < patch->vertices->len; i++) {
        const SvVec3 before = sv_patch_vertex(patch, i)->before;
        numbers[i] = sv_vec3_equal(mesh->vertices[i], before) ? i : (uint32_t)mesh->vertex_count;
        if (numbers[i] != i)
            mesh->vertices[mesh->vertex_count++] = before;
    }
    return numbers;
}

SvSweep *sv_pose_sweep(const SvPose *pose, const SvPatch *patch, SvVec3 error)
{
    const size_t count = patch->facets->len;
    Signs signs = {pose, patch, false, false};
    sv_parallel_for(count, SV_PATCH_GRAIN, find_signs, &signs);
    SvSweep *sweep = g_new(SvSweep, 1);
    *sweep = (SvSweep){NULL, signs.gains, signs.loses};
    if (!sweep->gains && !sweep->loses)
        return sweep;

    g_autoptr(SvMesh) mesh = sv_mesh_new(2 * (size_t)patch->vertices->len, count + patch->old_facets->len);
    mesh->triangle_count = mesh->triangle_capacity;
    mesh->error = error;
    g_autofree uint32_t *numbers = add_vertices(mesh, pose, patch);
    g_autofree SvPackedNormal *normals = g_new(SvPackedNormal, 3 * mesh->triangle_count);
    memcpy(normals, pose->normals, 3 * count * sizeof *normals);
    memcpy(mesh->triangles, pose->mesh->triangles, count * sizeof(SvTriangle));
    for (size_t i = count; i < mesh->triangle_count; i++) {
        const SvPatchFacet *old = sv_patch_old_facet(patch, i - count);
#pragma GCC unroll 3
        for (int k = 0; k < 3; k++) {
            mesh->triangles[i].corner[k] = numbers[old->triangle.corner[(3 - k) % 3]];
            normals[3 * i + k] = sv_normal_reverse(old->normals[(3 - k) % 3]);
        }
    }
    sweep->surface = sv_surface_new(mesh, &(SvSurfaceParams){.normals = normals, .without_cones = true});
    return sweep;
}

SvSweep *sv_sweep_copy(const SvSweep *sweep)
{
    if (sweep->surface)
        sv_surface_ref(sweep->surface);
    return g_memdup2(sweep, sizeof *sweep);
}

void sv_sweep_free(SvSweep *sweep)
{
    g_clear_pointer(&sweep->surface, sv_surface_unref);
    g_free(sweep);
}
