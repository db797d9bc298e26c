#include "geometry/deform/change.h"

#include <string.h>

/* A move with a smaller sine to its facet counts as sliding along it. */
#define SLIDING_SINE 1e-9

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
    change->added = g_new(SvAddedVertex, change->added_count);
    for (size_t i = 0; i < change->vertex_count; i++) {
        const SvPatchVertex *vertex = sv_patch_vertex(patch, i);
        if (vertex->id >= before->vertex_count)
            change->added[vertex->id - before->vertex_count] = (SvAddedVertex){vertex->rest, vertex->parents};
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
    g_autofree SvNewCorners *new_corners = g_new(SvNewCorners, change->triangle_count);
    uint32_t end = (uint32_t)before->triangle_count;
    for (size_t i = 0; i < change->triangle_count; i++) {
        const SvPatchFacet *facet = sv_patch_facet(patch, i);
        const bool is_added = i > 0 && facet[-1].origin == facet->origin;
        const uint32_t origin = sv_patch_old_facet(patch, facet->origin)->origin;
        SvNewCorners now = {.place = is_added ? end++ : origin, .colour = sv_mesh_colour(before, origin)};
        for (int k = 0; k < 3; k++)
            now.triangle.corner[k] = change->vertex_ids[facet->triangle.corner[k]];
        change->places[i] = now.place;
        if (is_added || memcmp(&now.triangle, &before->triangles[now.place], sizeof now.triangle) != 0)
            new_corners[change->new_corners_count++] = now;
    }
    change->new_corners = g_memdup2(new_corners, change->new_corners_count * sizeof *new_corners);
}

/* Were the corners to move straight, the facet's normal would be a quadratic Bézier curve. When every
 * corner's move has one sign against all three of its control points, the facet only ever sweeps with that
 * sign. */
static void note_signs(SvMeshChange *change, const SvVec3 before[3], const SvVec3 now[3])
{
    const SvVec3 a = sv_vec3_sub(before[1], before[0]), b = sv_vec3_sub(before[2], before[0]);
    const SvVec3 c = sv_vec3_sub(now[1], now[0]), d = sv_vec3_sub(now[2], now[0]);
    const SvVec3 normals[3] = {sv_vec3_cross(a, b), sv_vec3_add(sv_vec3_cross(a, d), sv_vec3_cross(c, b)),
                               sv_vec3_cross(c, d)};
    for (int k = 0; k < 3; k++) {
        const SvVec3 move = sv_vec3_sub(now[k], before[k]);
        for (int i = 0; i < 3; i++) {
            const double swept = sv_vec3_dot(move, normals[i]);
            bool *sign = swept > 0 ? &change->gains : &change->loses;
            if (!*sign && swept * swept > SLIDING_SINE * SLIDING_SINE * sv_vec3_dot(move, move) *
                                              sv_vec3_dot(normals[i], normals[i]))
                *sign = true;
        }
    }
}

static void record_signs(SvMeshChange *change, const SvMesh *posed, const SvPatch *patch)
{
    for (size_t i = 0; i < posed->triangle_count && !(change->gains && change->loses); i++) {
        SvVec3 before[3], now[3];
        sv_triangle_gather(posed->triangles[i], posed->vertices, now);
        for (int k = 0; k < 3; k++)
            before[k] = sv_patch_vertex(patch, posed->triangles[i].corner[k])->before;
        note_signs(change, before, now);
    }
}

SvMeshChange *sv_mesh_change_new(const SvPose *pose, const SvPatch *patch, const SvDeformedMesh *before)
{
    SvMeshChange *change = g_new0(SvMeshChange, 1);
    change->bounds = sv_bounds_empty();
    record_vertices(change, pose, patch, before->mesh);
    record_masks(change, patch, before);
    record_triangles(change, pose, patch, before->mesh);
    record_signs(change, pose->mesh, patch);
    return change;
}

SvMeshChange *sv_mesh_change_copy(const SvMeshChange *change)
{
    SvMeshChange *copy = g_memdup2(change, sizeof *change);
    copy->vertex_ids = g_memdup2(change->vertex_ids, change->vertex_count * sizeof *change->vertex_ids);
    copy->positions = g_memdup2(change->positions, change->vertex_count * sizeof *change->positions);
    copy->masks = g_memdup2(change->masks, change->vertex_count * sizeof *change->masks);
    copy->added = g_memdup2(change->added, change->added_count * sizeof *change->added);
    copy->places = g_memdup2(change->places, change->triangle_count * sizeof *change->places);
    copy->normals = g_memdup2(change->normals, 3 * change->triangle_count * sizeof *change->normals);
    copy->new_corners =
        g_memdup2(change->new_corners, change->new_corners_count * sizeof *change->new_corners);
    copy->splice = change->splice ? sv_splice_ref(change->splice) : NULL;
    return copy;
}

SvMeshChange *sv_mesh_change_new_splice(const SvSplice *splice)
{
    SvMeshChange *change = g_new(SvMeshChange, 1);
    *change = (SvMeshChange){.bounds = sv_bounds_empty(), .splice = splice ? sv_splice_ref(splice) : NULL};
    return change;
}

void sv_mesh_change_free(SvMeshChange *change)
{
    g_clear_pointer(&change->splice, sv_splice_unref);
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
    if (change->splice)
        sv_splice_apply(change->splice, deformed);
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
        const SvNewCorners *now = &change->new_corners[i];
        if (now->place == mesh->triangle_count)
            sv_mesh_add_triangle(mesh, 0, 0, 0);
        else if (deformed->stars.first)
            sv_star_lists_remove(&deformed->stars, mesh, now->place);
        mesh->triangles[now->place] = now->triangle;
        sv_mesh_set_colour(mesh, now->place, 1, now->colour);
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

uint32_t *sv_mesh_change_number_vertices(const SvMeshChange *change, const SvMesh *before)
{
    uint32_t *numbers = g_new(uint32_t, before->vertex_count + change->added_count);
    for (uint32_t i = 0; i < change->vertex_count; i++)
        numbers[change->vertex_ids[i]] = i;
    return numbers;
}

SvMesh *sv_mesh_change_part(const SvMeshChange *change, const SvMesh *before)
{
    SvMesh *part = sv_mesh_new(change->vertex_count, change->triangle_count);
    part->error = before->error;
    if (before->colours)
        part->colours = g_new(SvRgba, part->triangle_capacity);
    for (size_t i = 0; i < change->vertex_count; i++)
        sv_mesh_add_vertex(part, change->positions[i]);
    g_autofree uint32_t *numbers = sv_mesh_change_number_vertices(change, before);
    for (size_t i = 0, next = 0; i < change->triangle_count; i++) {
        const bool is_new =
            next < change->new_corners_count && change->new_corners[next].place == change->places[i];
        const uint32_t place = change->places[i];
        const SvNewCorners now =
            is_new ? change->new_corners[next++]
                   : (SvNewCorners){place, before->triangles[place], sv_mesh_colour(before, place)};
        const uint32_t *corner = now.triangle.corner;
        sv_mesh_add_triangle(part, numbers[corner[0]], numbers[corner[1]], numbers[corner[2]]);
        sv_mesh_set_colour(part, i, 1, now.colour);
    }
    return part;
}
