#include "geometry/overlap/fans.h"

/* Of a triangle's normal with the sum at its vertex. Steeper ones are too near to folding over. */
#define LEAST_FACING 0.05

enum {
    FOLDED = 2 /* counts as so many turns */
};

typedef struct {
    SvVec3 normal;
    uint32_t turns;
} Fan;

/* Returns a number for each corner, which is the same at one vertex. */
static uint32_t *number_corners(const SvMesh *mesh, uint32_t *count)
{
    g_autofree uint32_t *numbers = g_new0(uint32_t, mesh->vertex_count); /* counted from 1 */
    uint32_t *corners = g_new(uint32_t, 3 * mesh->triangle_count);
    *count = 0;
    for (size_t i = 0; i < mesh->triangle_count; i++)
        for (int k = 0; k < 3; k++) {
            uint32_t *number = &numbers[mesh->triangles[i].corner[k]];
            *count += *number == 0;
            *number = *number ? *number : *count;
            corners[3 * i + k] = *number - 1;
        }
    return corners;
}

/* Whether a direction lies on one side of a plane that holds the normal. Each turn crosses to that side once.
 */
static inline bool is_left(SvVec3 normal, SvVec3 direction)
{
    return normal.x * direction.y > normal.y * direction.x;
}

uint8_t *sv_mesh_find_flat_fans(const SvMesh *mesh, const SvVec3 *normals)
{
    uint32_t count;
    g_autofree uint32_t *corners = number_corners(mesh, &count);
    g_autofree Fan *fans = g_new0(Fan, count);
    for (size_t i = 0; i < mesh->triangle_count; i++)
        for (int k = 0; k < 3; k++)
            fans[corners[3 * i + k]].normal = sv_vec3_add(fans[corners[3 * i + k]].normal, normals[i]);

    for (size_t i = 0; i < mesh->triangle_count; i++) {
        SvVec3 at[3];
        sv_triangle_gather(mesh->triangles[i], mesh->vertices, at);
#pragma GCC unroll 3
        for (int k = 0; k < 3; k++) {
            Fan *fan = &fans[corners[3 * i + k]];
            fan->turns += is_left(fan->normal, sv_vec3_sub(at[(k + 1) % 3], at[k])) >
                          is_left(fan->normal, sv_vec3_sub(at[(k + 2) % 3], at[k]));
            fan->turns += FOLDED * !(sv_vec3_dot(fan->normal, normals[i]) > LEAST_FACING);
        }
    }

    uint8_t *flat = g_new0(uint8_t, mesh->triangle_count);
    for (size_t i = 0; i < mesh->triangle_count; i++)
        for (int k = 0; k < 3; k++)
            flat[i] |= (fans[corners[3 * i + k]].turns == 1) << k;
    return flat;
}
