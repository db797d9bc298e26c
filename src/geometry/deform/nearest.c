#include "geometry/deform/nearest.h"

double sv_segment_nearest(SvVec3 a, SvVec3 b, SvVec3 point)
{
    const SvVec3 way = sv_vec3_sub(b, a);
    const double along = sv_vec3_dot(sv_vec3_sub(point, a), way), whole = sv_vec3_dot(way, way);
    return along <= 0 ? 0 : along >= whole ? 1 : along / whole;
}

static SvVec3 nearest_on_border(const SvVec3 corners[3], SvVec3 point)
{
    SvVec3 best = sv_vec3(1, 0, 0);
    double least = INFINITY;
    for (int i = 0; i < 3; i++) {
        const int next = (i + 1) % 3;
        const double along = sv_segment_nearest(corners[i], corners[next], point);
        const double distance = sv_vec3_distance(sv_vec3_mix(corners[i], corners[next], along), point);
        if (distance < least) {
            least = distance;
            best = sv_vec3(0, 0, 0);
            best.at[i] = 1 - along;
            best.at[next] = along;
        }
    }
    return best;
}

SvVec3 sv_triangle_nearest(const SvVec3 corners[3], SvVec3 point)
{
    const SvVec3 normal =
        sv_vec3_cross(sv_vec3_sub(corners[1], corners[0]), sv_vec3_sub(corners[2], corners[0]));
    SvVec3 weights;
    for (int i = 0; i < 3; i++) {
        const SvVec3 a = sv_vec3_sub(corners[(i + 1) % 3], point),
                     b = sv_vec3_sub(corners[(i + 2) % 3], point);
        weights.at[i] = sv_vec3_dot(normal, sv_vec3_cross(a, b));
        if (!(weights.at[i] > 0))
            return nearest_on_border(corners, point);
    }
    return sv_vec3_scale(weights, 1 / (weights.x + weights.y + weights.z));
}

SvMeshPoint sv_mesh_nearest(const SvMesh *mesh, const SvVec3 *vertices, const SvBlockBounds *blocks,
                            SvVec3 point)
{
    /* A sample of the vertices bounds the answer, so that few triangles need the exact test. */
    double least = INFINITY;
    SvMeshPoint best = {0, sv_vec3(1, 0, 0)};
    for (uint32_t place = 0; place < mesh->triangle_count; place += SV_BLOCK_TRIANGLES) {
        if (blocks && sv_box_is_beyond(blocks->boxes[place / SV_BLOCK_TRIANGLES], point, least))
            continue;
        const uint32_t i = blocks ? sv_block_bounds_triangle(blocks, place) : place;
        const double distance = sv_vec3_distance(vertices[mesh->triangles[i].corner[0]], point);
        if (distance < least) {
            least = distance;
            best.triangle = i;
        }
    }
    for (uint32_t place = 0; place < mesh->triangle_count; place++) {
        if (blocks && place % SV_BLOCK_TRIANGLES == 0 &&
            sv_box_is_beyond(blocks->boxes[place / SV_BLOCK_TRIANGLES], point, least)) {
            place += SV_BLOCK_TRIANGLES - 1;
            continue;
        }
        const uint32_t i = blocks ? sv_block_bounds_triangle(blocks, place) : place;
        SvVec3 corners[3];
        sv_triangle_gather(mesh->triangles[i], vertices, corners);
        if (sv_triangle_is_beyond(corners, point, least))
            continue;
        const SvVec3 weights = sv_triangle_nearest(corners, point);
        const double distance = sv_vec3_distance(sv_triangle_blend(corners, weights), point);
        if (distance < least) {
            least = distance;
            best = (SvMeshPoint){i, weights};
        }
    }
    return best;
}

SvVec3 sv_mesh_point_position(const SvMesh *mesh, const SvVec3 *vertices, SvMeshPoint spot)
{
    SvVec3 corners[3];
    sv_triangle_gather(mesh->triangles[spot.triangle], vertices, corners);
    return sv_triangle_blend(corners, spot.weights);
}

guint sv_point_hash(gconstpointer key)
{
    const SvVec3 point = sv_vec3_add(*(const SvVec3 *)key, sv_vec3(0, 0, 0)); /* -0 becomes 0 */
    return g_double_hash(&point.x) ^ (31 * g_double_hash(&point.y)) ^ (961 * g_double_hash(&point.z));
}

gboolean sv_point_equal(gconstpointer a, gconstpointer b)
{
    return sv_vec3_equal(*(const SvVec3 *)a, *(const SvVec3 *)b);
}
