#include "geometry/deform/change.h"

#include <string.h>

typedef struct {
    SvVec3 rest;
    SvVertexParents parents;
} AddedVertex;

typedef struct {
    uint32_t place;
    SvTriangle triangle;
} NewCorners;

struct SvMeshChange {
    size_t vertex_count, added_count, triangle_count, new_corners_count;
    uint32_t *vertex_ids;
    SvVec3 *positions;
    float *masks;       /* NULL when none of the vertices has or had one */
    AddedVertex *added; /* in the order of their numbers */

    uint32_t *places;        /* of the triangles in the mesh; those past its end are added in turn */
    SvPackedNormal *normals; /* three for each */
    NewCorners *new_corners; /* for those that are added, split or flipped */
    SvBounds bounds;
};

static void record_vertices(SvMeshChange *change, const SvPose *pose, const SvPatch *patch,
                            const SvMesh *before)
{
    change->vertex_count = patch->vertices->len;
    change->vertex_ids = g_new(uint32_t, change->vertex_count);
    change->positions = g_memdup2(pose->mesh->vertices, change->vertex_count * sizeof(SvVec3));
    for (size_t i = 0; i < change->vertex_count; i++) {
        const SvPatchVertex *vertex = sv_patch_vertex(patch, i);
        change->vertex_ids[i] = vertex->id;
        change->added_count += vertex->id >= before->vertex_count;
        change->bounds = sv_bounds_add(sv_bounds_add(change->bounds, vertex->before), change->positions[i]);
    }
    change->added = g_new(AddedVertex, change->added_count);
    for (size_t i = 0; i < change->vertex_count; i++) {
        const SvPatchVertex *vertex = sv_patch_vertex(patch, i);
        if (vertex->id >= before->vertex_count)
            change->added[vertex->id - before->vertex_count] = (AddedVertex){vertex->rest, vertex->parents};
    }
}

static void record_masks(SvMeshChange *change, const SvPatch *patch, const SvDeformedMesh *before)
{
    for (size_t i = 0; i < change->vertex_count; i++) {
        const SvPatchVertex *vertex = sv_patch_vertex(patch, i);
        if (!change->masks && (vertex->mask > 0 || sv_deformed_mesh_mask(before, vertex->id) > 0))
            change->masks = g_new0(float, change->vertex_count);
        if (change->masks)
            change->masks[i] = vertex->mask;
    }
}

/* The first facet that is made of a triangle takes its place, and the others go to the end. */
static void record_triangles(SvMeshChange *change, const SvPose *pose, const SvPatch *patch,
                             const SvMesh *before)
{
    change->triangle_count = patch->facets->len;
    change->places = g_new(uint32_t, change->triangle_count);
    change->normals = g_memdup2(pose->normals, 3 * change->triangle_count * sizeof(SvPackedNormal));
    g_autofree NewCorners *new_corners = g_new(NewCorners, change->triangle_count);
    uint32_t end = (uint32_t)before->triangle_count;
    for (size_t i = 0; i < change->triangle_count; i++) {
        const SvPatchFacet *facet = sv_patch_facet(patch, i);
        const bool is_added = i > 0 && facet[-1].origin == facet->origin;
        NewCorners now = {.place = is_added ? end++ : sv_patch_old_facet(patch, facet->origin)->origin};
        for (int k = 0; k < 3; k++)
            now.triangle.corner[k] = change->vertex_ids[facet->triangle.corner[k]];
        change->places[i] = now.place;
        if (is_added || memcmp(&now.triangle, &before->triangles[now.place], sizeof now.triangle) != 0)
            new_corners[change->new_corners_count++] = now;
    }
    change->new_corners = g_memdup2(new_corners, change->new_corners_count * sizeof *new_corners);
}

SvMeshChange *sv_mesh_change_new(const SvPose *pose, const SvPatch *patch, const SvDeformedMesh *before)
{
    SvMeshChange *change = g_new0(SvMeshChange, 1);
    change->bounds = sv_bounds_empty();
    record_vertices(change, pose, patch, before->mesh);
    record_masks(change, patch, before);
    record_triangles(change, pose, patch, before->mesh);
    return change;
}

void sv_mesh_change_free(SvMeshChange *change)
{
    g_free(change->vertex_ids);
    g_free(change->positions);
    g_free(change->masks);
    g_free(change->added);
    g_free(change->places);
    g_free(change->normals);
    g_free(change->new_corners);
    g_free(change);
}

void sv_mesh_change_apply(const SvMeshChange *change, SvDeformedMesh *deformed)
{
    SvMesh *mesh = deformed->mesh;
    for (size_t i = 0; i < change->added_count; i++) {
        sv_mesh_add_vertex(mesh, change->added[i].rest);
        g_array_append_val(deformed->rest, change->added[i].rest);
        g_array_append_val(deformed->parents, change->added[i].parents);
    }
    for (size_t i = 0; i < change->vertex_count; i++)
        mesh->vertices[change->vertex_ids[i]] = change->positions[i];
    if (change->masks) {
        g_array_set_size(deformed->masks, mesh->vertex_count);
        for (size_t i = 0; i < change->vertex_count; i++)
            g_array_index(deformed->masks, float, change->vertex_ids[i]) = change->masks[i];
    }

    for (size_t i = 0; i < change->new_corners_count; i++) {
        const NewCorners *now = &change->new_corners[i];
        if (now->place == mesh->triangle_count)
            sv_mesh_add_triangle(mesh, 0, 0, 0);
        else if (deformed->stars.first)
            sv_star_lists_remove(&deformed->stars, mesh, now->place);
        mesh->triangles[now->place] = now->triangle;
        if (deformed->stars.first)
            sv_star_lists_add(&deformed->stars, mesh, now->place);
        sv_block_bounds_touch(&deformed->rest_blocks, now->place);
    }
    g_array_set_size(deformed->normals, 3 * mesh->triangle_count);
    for (size_t i = 0; i < change->triangle_count; i++) {
        memcpy(&g_array_index(deformed->normals, SvPackedNormal, 3 * (size_t)change->places[i]),
               &change->normals[3 * i], 3 * sizeof(SvPackedNormal));
        sv_block_bounds_touch(&deformed->blocks, change->places[i]);
    }
    g_hash_table_remove_all(deformed->located);
}

const uint32_t *sv_mesh_change_triangles(const SvMeshChange *change, size_t *count)
{
    *count = change->triangle_count;
    return change->places;
}

SvBounds sv_mesh_change_bounds(const SvMeshChange *change)
{
    return change->bounds;
}
