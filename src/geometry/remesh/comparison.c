#include "geometry/remesh/comparison.h"

#include "geometry/float-rounding.h"
#include "geometry/stars.h"

/* A triangle is asked which old surface it lies on this far from a corner, on the way to its middle. */
#define PROBE_SHARE 0.2

uint32_t *sv_mesh_match_vertices(const SvMesh *before, const SvMesh *after)
{
    g_autoptr(GHashTable) places = g_hash_table_new(sv_point_hash, sv_point_equal);
    uint32_t *matches = g_new(uint32_t, after->vertex_count);
    for (size_t i = 0; i < after->vertex_count; i++) {
        matches[i] = SV_NO_SOURCE;
        g_hash_table_add(places, &after->vertices[i]);
    }
    g_auto(SvStars) stars = sv_stars_find(before);
    for (uint32_t i = 0; i < before->vertex_count; i++) {
        const SvVec3 rounded = sv_vec3_round_to_floats(before->vertices[i]);
        const SvVec3 *place =
            stars.first[i] < stars.first[i + 1] ? g_hash_table_lookup(places, &rounded) : NULL;
        if (place && matches[place - after->vertices] == SV_NO_SOURCE)
            matches[place - after->vertices] = i;
    }
    return matches;
}

/* The number of the triangle that has these corners, which may be unmatched, or SV_NO_SOURCE. */
static uint32_t find_triangle(const SvMesh *mesh, const SvStars *stars, const uint32_t corners[3])
{
    if (corners[0] >= mesh->vertex_count)
        return SV_NO_SOURCE;
    for (uint32_t i = stars->first[corners[0]]; i < stars->first[corners[0] + 1]; i++)
        if (sv_corner_vertex(mesh, stars->corners[i], 1) == corners[1] &&
            sv_corner_vertex(mesh, stars->corners[i], 2) == corners[2])
            return stars->corners[i] / 3;
    return SV_NO_SOURCE;
}

static void list_triangles(SvSplice *splice, const SvMesh *before, const SvMesh *after)
{
    g_autofree uint32_t *numbers = sv_mesh_match_vertices(before, after);
    g_autofree bool *is_kept = g_new0(bool, before->triangle_count);
    g_auto(SvStars) stars = sv_stars_find(before);
    for (size_t i = 0; i < after->triangle_count; i++) {
        SvTriangle triangle;
        for (int k = 0; k < 3; k++) {
            const uint32_t vertex = after->triangles[i].corner[k];
            if (numbers[vertex] == SV_NO_SOURCE) {
                const SvSpliceVertex added = {after->vertices[vertex], after->vertices[vertex], SV_NO_SOURCE};
                numbers[vertex] = splice->old_vertex_count + splice->vertices->len;
                g_array_append_val(splice->vertices, added);
            }
            triangle.corner[k] = numbers[vertex];
        }
        const uint32_t same = find_triangle(before, &stars, triangle.corner);
        if (same == SV_NO_SOURCE)
            g_array_append_val(splice->triangles, triangle);
        else
            is_kept[same] = true;
    }
    for (uint32_t i = 0; i < before->triangle_count; i++) {
        if (is_kept[i])
            continue;
        if (i == 0 || is_kept[i - 1])
            g_array_append_vals(splice->removed, &(SvTriangleRun){i, 0}, 1);
        g_array_index(splice->removed, SvTriangleRun, splice->removed->len - 1).count++;
    }
}

static SvVec3 position_of(const SvSplice *splice, const SvMesh *before, uint32_t vertex)
{
    return vertex < splice->old_vertex_count
               ? before->vertices[vertex]
               : g_array_index(splice->vertices, SvSpliceVertex, vertex - splice->old_vertex_count).position;
}

/* The triangles that go, which the new ones lie on. */
typedef struct {
    const SvDeformedMesh *before;
    SvMesh *mesh; /* it has no vertices of its own */
    GArray *numbers;
    const SvBlockBounds *blocks;
} Removed;

/* Where a point of the new surface lay at the start, if it is on a certain old triangle. */
typedef struct {
    uint32_t source;
    SvVec3 rest, rest_normal;
    double rest_size; /* of that triangle */
} Past;

static Past past_of(const Removed *removed, SvVec3 point, SvVec3 probe)
{
    const SvDeformedMesh *before = removed->before;
    const SvMeshPoint spot = sv_mesh_nearest(removed->mesh, before->mesh->vertices, removed->blocks, probe);
    const SvTriangle triangle = removed->mesh->triangles[spot.triangle];
    const SvVec3 *all_rests = &g_array_index(before->rest, SvVec3, 0);
    SvVec3 corners[3], rests[3];
    sv_triangle_gather(triangle, before->mesh->vertices, corners);
    sv_triangle_gather(triangle, all_rests, rests);
    const SvVec3 weights = sv_triangle_nearest(corners, point);
    return (Past){
        g_array_index(removed->numbers, uint32_t, spot.triangle),
        sv_vec3_add(point,
                    sv_vec3_sub(sv_triangle_blend(rests, weights), sv_triangle_blend(corners, weights))),
        sv_vec3_unit(sv_vec3_cross(sv_vec3_sub(rests[1], rests[0]), sv_vec3_sub(rests[2], rests[0]))),
        sv_bounds_diagonal(sv_triangle_bounds(triangle, all_rests))};
}

/* A vertex on a seam has two pasts, and the triangles beside it must bridge them. It rests between the two
 * and below the surface, so that the bridge has rest positions that no other part has, even on a flat face.
 */
static SvVec3 rest_between(const Past *own, const Past *other)
{
    const double gap = sv_vec3_distance(own->rest, other->rest);
    if (gap < fmax(own->rest_size, other->rest_size))
        return own->rest;
    return sv_vec3_add_scaled(sv_vec3_mix(own->rest, other->rest, 0.5),
                              sv_vec3_add(own->rest_normal, other->rest_normal), -gap / 4);
}

static void trace_vertices(const SvSplice *splice, const Removed *removed)
{
    const size_t count = splice->vertices->len;
    SvSpliceVertex *vertices = &g_array_index(splice->vertices, SvSpliceVertex, 0);
    g_autofree Past *own = g_new0(Past, count), *furthest = g_new0(Past, count);
    for (size_t i = 0; i < count; i++)
        own[i] = furthest[i] = past_of(removed, vertices[i].position, vertices[i].position);
    for (guint i = 0; i < splice->triangles->len; i++) {
        const uint32_t *corner = g_array_index(splice->triangles, SvTriangle, i).corner;
        SvVec3 middle = {0};
        for (int k = 0; k < 3; k++)
            middle =
                sv_vec3_add_scaled(middle, position_of(splice, removed->before->mesh, corner[k]), 1.0 / 3);
        for (int k = 0; k < 3; k++) {
            if (corner[k] < splice->old_vertex_count)
                continue;
            const size_t added = corner[k] - splice->old_vertex_count;
            const SvVec3 point = vertices[added].position;
            const Past past = past_of(removed, point, sv_vec3_mix(point, middle, PROBE_SHARE));
            if (sv_vec3_distance(past.rest, own[added].rest) >
                sv_vec3_distance(furthest[added].rest, own[added].rest))
                furthest[added] = past;
        }
    }
    for (size_t i = 0; i < count; i++) {
        vertices[i].source = own[i].source;
        vertices[i].rest = sv_vec3_round_to_floats(rest_between(&own[i], &furthest[i]));
    }
}

SvSplice *sv_splice_new_between(const SvDeformedMesh *before, const SvMesh *after)
{
    SvSplice *splice =
        sv_splice_new((uint32_t)before->mesh->vertex_count, (uint32_t)before->mesh->triangle_count);
    splice->error = after->error;
    splice->rest_bounds = before->rest_bounds;
    list_triangles(splice, before->mesh, after);

    g_autoptr(SvMesh) mesh = sv_mesh_new(0, 0);
    g_autoptr(GArray) numbers = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (guint i = 0; i < splice->removed->len; i++) {
        const SvTriangleRun run = g_array_index(splice->removed, SvTriangleRun, i);
        for (uint32_t number = run.first; number < run.first + run.count; number++) {
            const uint32_t *corner = before->mesh->triangles[number].corner;
            sv_mesh_add_triangle(mesh, corner[0], corner[1], corner[2]);
            g_array_append_val(numbers, number);
        }
    }
    SvBlockBounds blocks = {0};
    if (numbers->len > 0)
        trace_vertices(splice, &(Removed){before, mesh, numbers,
                                          sv_block_bounds_refit(&blocks, mesh, before->mesh->vertices)});
    sv_block_bounds_clear(&blocks);
    return splice;
}
