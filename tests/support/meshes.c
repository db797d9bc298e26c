#include "tests/support/meshes.h"

#include <stdlib.h>

/* Van Oosterom and Strackee, "The solid angle of a plane triangle". */
double sv_test_winding_number(const SvMesh *mesh, SvVec3 point)
{
    double half_angles = 0;
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        SvVec3 to[3];
        for (int k = 0; k < 3; k++)
            to[k] = sv_vec3_unit(sv_vec3_sub(mesh->vertices[mesh->triangles[i].corner[k]], point));
        half_angles +=
            atan2(sv_vec3_dot(to[0], sv_vec3_cross(to[1], to[2])),
                  1 + sv_vec3_dot(to[0], to[1]) + sv_vec3_dot(to[1], to[2]) + sv_vec3_dot(to[2], to[0]));
    }
    return half_angles / (2 * G_PI);
}

double sv_test_mesh_area(const SvMesh *mesh)
{
    double area = 0;
    for (size_t i = 0; i < mesh->triangle_count; i++)
        area += sv_vec3_length(sv_mesh_triangle_normal(mesh, i)) / 2;
    return area;
}

static int compare_edges(const void *left, const void *right)
{
    const uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

size_t sv_test_open_edges(const SvMesh *mesh)
{
    const size_t count = 3 * mesh->triangle_count;
    g_autofree uint64_t *edges = g_new(uint64_t, count + 1);
    g_autofree uint64_t *opposites = g_new(uint64_t, count + 1);
    for (size_t i = 0; i < count; i++) {
        const uint64_t from = mesh->triangles[i / 3].corner[i % 3],
                       to = mesh->triangles[i / 3].corner[(i + 1) % 3];
        edges[i] = from << 32 | to;
        opposites[i] = to << 32 | from;
    }
    qsort(edges, count, sizeof *edges, compare_edges);
    qsort(opposites, count, sizeof *opposites, compare_edges);
    size_t cancelled = 0;
    for (size_t i = 0, j = 0; i < count && j < count;) {
        const int order = compare_edges(&edges[i], &opposites[j]);
        cancelled += order == 0;
        i += order <= 0;
        j += order >= 0;
    }
    return count - cancelled;
}
