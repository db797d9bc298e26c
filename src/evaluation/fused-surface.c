#include "evaluation/fused-surface.h"

#include "base/error.h"
#include "base/progress-share.h"
#include "geometry/half-edges.h"
#include "geometry/remesh/comparison.h"
#include "geometry/remesh/remesh.h"
#include "geometry/remesh/shards.h"
#include "solid/parts.h"

/* Where two surfaces meet at less than this, as flush faces do, there is no seam to see. */
#define LEAST_SEAM_DEGREES 5.0

/* The leaves of one history hand over to each other anywhere, so there a seam is known by its new vertices.
 */
static bool *find_seams(const SvScene *scene, const SvSolid *solid, const uint32_t *matches,
                        const uint32_t *twins)
{
    const SvMesh *mesh = solid->mesh;
    const double flat_cosine = sv_cos_degrees(LEAST_SEAM_DEGREES);
    bool *is_seam = g_new0(bool, 3 * mesh->triangle_count);
    for (uint32_t i = 0; i < 3 * mesh->triangle_count; i++) {
        const SvLeaf *one = &scene->leaves[solid->sources[i / 3].leaf],
                     *other = &scene->leaves[solid->sources[twins[i] / 3].leaf];
        const bool is_cut = one->deformed && one->source == other->source
                                ? matches[sv_half_edge_from(mesh, i)] == SV_NO_SOURCE &&
                                      matches[sv_half_edge_to(mesh, i)] == SV_NO_SOURCE
                                : one != other;
        is_seam[i] =
            is_cut && sv_vec3_dot(sv_vec3_unit(sv_mesh_triangle_normal(mesh, i / 3)),
                                  sv_vec3_unit(sv_mesh_triangle_normal(mesh, twins[i] / 3))) < flat_cosine;
    }
    return is_seam;
}

static void drop_shards(const SvSolid *solid, const uint32_t *matches)
{
    SvMesh *mesh = solid->mesh;
    g_autofree bool *is_shard = sv_mesh_find_shards(mesh, matches);
    if (!is_shard)
        return;
    size_t kept = 0;
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        mesh->triangles[kept] = mesh->triangles[i];
        solid->sources[kept] = solid->sources[i];
        kept += !is_shard[i];
    }
    mesh->triangle_count = kept;
}

SvSplice *sv_splice_new_to_solid(const SvDeformedMesh *before, const SvScene *scene, SvShardFate shards,
                                 const SvProgress *progress, GError **error)
{
    SvProgressShare share;
    g_autoptr(SvSolid) solid =
        sv_solid_new(scene, &(SvSolidParams){.progress = sv_progress_share(&share, progress, 0, 2)}, error);
    if (!solid)
        return NULL;
    if (solid->mesh->triangle_count == 0)
        return sv_splice_new_between(before, solid->mesh);
    if (sv_solid_is_endless(solid, scene, sv_vec3(0, 0, 0))) {
        g_set_error_literal(error, SV_ERROR, SV_ERROR_INVALID,
                            _("A half-space gives it no end. Intersect it with a box first."));
        return NULL;
    }

    g_autofree uint32_t *matches = sv_mesh_match_vertices(before->mesh, solid->mesh);
    if (shards == SV_SHARDS_DROPPED)
        drop_shards(solid, matches);
    g_autofree uint32_t *twins = sv_mesh_link_half_edges(solid->mesh);
    g_autofree bool *is_seam = find_seams(scene, solid, matches, twins);
    g_autoptr(SvMesh) even =
        sv_mesh_remesh_seams(solid->mesh, twins, is_seam, sv_progress_share(&share, progress, 1, 2));
    if (!sv_progress_update(progress, 1, error))
        return NULL;
    for (size_t i = 0; i < scene->leaf_count; i++)
        even->error = sv_vec3_max(even->error, scene->leaves[i].error);
    SvSplice *splice = sv_splice_new_between(before, even);
    if (sv_bounds_is_empty(splice->rest_bounds))
        splice->rest_bounds = sv_mesh_bounds(even);
    return splice;
}

bool sv_solid_has_shards(const SvDeformedMesh *before, const SvScene *scene, const SvProgress *progress)
{
    g_autoptr(SvSolid) solid = sv_solid_new(scene, &(SvSolidParams){.progress = progress}, NULL);
    if (!solid)
        return false;
    g_autofree uint32_t *matches = sv_mesh_match_vertices(before->mesh, solid->mesh);
    g_autofree bool *is_shard = sv_mesh_find_shards(solid->mesh, matches);
    return is_shard != NULL;
}
