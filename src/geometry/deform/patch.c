#include "geometry/deform/patch.h"

enum {
    LOOKAHEAD = 16 /* in triangles */
};

static void take_vertex(SvPatch *patch, const SvDeformedMesh *deformed, uint32_t id)
{
    const SvPatchVertex vertex = {
        .before = deformed->mesh->vertices[id],
        .rest = g_array_index(deformed->rest, SvVec3, id),
        .reach = {INFINITY, INFINITY},
        .freedom = 1,
        .mask = sv_deformed_mesh_mask(deformed, id),
        .id = id,
    };
    g_array_append_val(patch->vertices, vertex);
}

/* A much refined mesh has the triangles of one place scattered all through its arrays. */
G_ALWAYS_INLINE static inline void prefetch(const SvDeformedMesh *deformed, const uint32_t *places,
                                            uint32_t triangle)
{
    __builtin_prefetch(&g_array_index(deformed->normals, SvPackedNormal, 3 * (size_t)triangle));
    for (int k = 0; k < 3; k++) {
        const uint32_t id = deformed->mesh->triangles[triangle].corner[k];
        __builtin_prefetch(&places[id]);
        __builtin_prefetch(&g_array_index(deformed->rest, SvVec3, id));
    }
}

SvPatch *sv_patch_cut(const SvDeformedMesh *deformed, const GArray *triangles)
{
    SvPatch *patch = g_new(SvPatch, 1);
    *patch = (SvPatch){
        .vertices = g_array_sized_new(FALSE, FALSE, sizeof(SvPatchVertex), triangles->len),
        .old_facets = g_array_sized_new(FALSE, FALSE, sizeof(SvPatchFacet), triangles->len),
        .next_id = (uint32_t)deformed->mesh->vertex_count,
        .first_added_id = (uint32_t)sv_deformed_mesh_first_vertex_count(deformed),
        .has_plain_normals = deformed->has_plain_normals,
    };
    g_array_set_size(patch->old_facets, triangles->len);
    g_autofree uint32_t *places = g_new0(uint32_t, deformed->mesh->vertex_count); /* counted from 1 */
    for (size_t i = 0; i < triangles->len; i++) {
        if (i + LOOKAHEAD < triangles->len)
            prefetch(deformed, places, g_array_index(triangles, uint32_t, i + LOOKAHEAD));
        SvPatchFacet *facet = sv_patch_old_facet(patch, i);
        facet->origin = g_array_index(triangles, uint32_t, i);
        for (int k = 0; k < 3; k++) {
            const uint32_t id = deformed->mesh->triangles[facet->origin].corner[k];
            if (places[id] == 0) {
                take_vertex(patch, deformed, id);
                places[id] = patch->vertices->len;
            }
            facet->triangle.corner[k] = places[id] - 1;
            facet->normals[k] = g_array_index(deformed->normals, SvPackedNormal, 3 * facet->origin + k);
        }
    }
    patch->facets = g_array_copy(patch->old_facets);
    for (uint32_t i = 0; i < patch->facets->len; i++)
        sv_patch_facet(patch, i)->origin = i;
    return patch;
}

SvPatch *sv_patch_cut_whole(const SvDeformedMesh *deformed)
{
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (uint32_t i = 0; i < deformed->mesh->triangle_count; i++)
        g_array_append_val(all, i);
    return sv_patch_cut(deformed, all);
}

SvPatch *sv_patch_copy(const SvPatch *patch)
{
    SvPatch *copy = g_new(SvPatch, 1);
    *copy = (SvPatch){g_array_copy(patch->vertices), g_array_copy(patch->old_facets),
                      g_array_copy(patch->facets),   patch->next_id,
                      patch->first_added_id,         patch->has_plain_normals};
    return copy;
}

void sv_patch_free(SvPatch *patch)
{
    g_array_unref(patch->vertices);
    g_array_unref(patch->old_facets);
    g_array_unref(patch->facets);
    g_free(patch);
}

static bool is_still(const SvPatch *patch, size_t index, const bool *moves)
{
    const SvPatchFacet *facet = sv_patch_facet(patch, index);
    return !sv_triangle_is_marked(facet->triangle, moves) &&
           (index == 0 || facet[-1].origin != facet->origin) &&
           (index + 1 == patch->facets->len || facet[1].origin != facet->origin);
}

static void drop_still_facets(SvPatch *patch, const bool *moves)
{
    GArray *old_facets = g_array_sized_new(FALSE, FALSE, sizeof(SvPatchFacet), patch->old_facets->len);
    GArray *facets = g_array_sized_new(FALSE, FALSE, sizeof(SvPatchFacet), patch->facets->len);
    for (size_t i = 0; i < patch->facets->len; i++) {
        SvPatchFacet facet = *sv_patch_facet(patch, i);
        if (is_still(patch, i, moves))
            continue;
        if (i == 0 || sv_patch_facet(patch, i - 1)->origin != facet.origin)
            g_array_append_val(old_facets, *sv_patch_old_facet(patch, facet.origin));
        facet.origin = old_facets->len - 1;
        g_array_append_val(facets, facet);
    }
    g_array_unref(patch->old_facets);
    g_array_unref(patch->facets);
    patch->old_facets = old_facets;
    patch->facets = facets;
}

static void renumber_corners(GArray *facets, const uint32_t *numbers)
{
    for (size_t i = 0; i < facets->len; i++)
        for (int k = 0; k < 3; k++) {
            uint32_t *corner = &g_array_index(facets, SvPatchFacet, i).triangle.corner[k];
            *corner = numbers[*corner];
        }
}

static void drop_unused_vertices(SvPatch *patch)
{
    g_autofree uint32_t *numbers = g_new0(uint32_t, patch->vertices->len); /* at first, 1 for those in use */
    for (size_t i = 0; i < patch->facets->len; i++)
        for (int k = 0; k < 3; k++)
            numbers[sv_patch_facet(patch, i)->triangle.corner[k]] = 1;
    uint32_t kept = 0;
    for (size_t i = 0; i < patch->vertices->len; i++)
        if (numbers[i]) {
            *sv_patch_vertex(patch, kept) = *sv_patch_vertex(patch, i);
            numbers[i] = kept++;
        }
    g_array_set_size(patch->vertices, kept);
    renumber_corners(patch->facets, numbers);
    renumber_corners(patch->old_facets, numbers);
}

void sv_patch_prune(SvPatch *patch, const bool *moves)
{
    bool any_moves = false, any_is_still = false;
    for (size_t i = 0; i < patch->vertices->len && !any_moves; i++)
        any_moves = moves[i];
    for (size_t i = 0; i < patch->facets->len && !any_is_still; i++)
        any_is_still = is_still(patch, i, moves);

    if (!any_moves) {
        g_array_set_size(patch->vertices, 0);
        g_array_set_size(patch->facets, 0);
        g_array_set_size(patch->old_facets, 0);
    } else if (any_is_still) {
        drop_still_facets(patch, moves);
        drop_unused_vertices(patch);
    }
}

SvPatchVertex sv_patch_vertex_between(const SvPatchVertex *a, const SvPatchVertex *b, double fraction)
{
    SvPatchVertex vertex = {
        .before = sv_vec3_mix(a->before, b->before, fraction),
        .rest = sv_vec3_mix(a->rest, b->rest, fraction),
        .drift = sv_vec3_mix(a->drift, b->drift, fraction),
        .freedom = 1,
        .mask = (float)(a->mask + fraction * (b->mask - a->mask)),
        .parents = {a->id, b->id, a->id, fraction, 0},
        .generation = MAX(a->generation, b->generation) + 1,
        .trimmed = a->trimmed | b->trimmed,
    };

    /* Linear, so that within an old facet the brush's contours are parallel, and the strips between them
     * flat. */
    for (int side = 0; side < SV_BRUSH_SIDES; side++)
        vertex.reach[side] = (1 - fraction) * a->reach[side] + fraction * b->reach[side];
    return vertex;
}

uint32_t sv_patch_add_vertex(SvPatch *patch, SvPatchVertex vertex)
{
    vertex.id = patch->next_id++;
    g_array_append_val(patch->vertices, vertex);
    return patch->vertices->len - 1;
}

SvMesh *sv_patch_mesh(const SvPatch *patch)
{
    SvMesh *mesh = sv_mesh_new(patch->vertices->len, patch->facets->len);
    mesh->vertex_count = patch->vertices->len;
    mesh->triangle_count = patch->facets->len;
    for (size_t i = 0; i < mesh->vertex_count; i++)
        mesh->vertices[i] = sv_patch_vertex(patch, i)->before;
    for (size_t i = 0; i < mesh->triangle_count; i++)
        mesh->triangles[i] = sv_patch_facet(patch, i)->triangle;
    return mesh;
}
