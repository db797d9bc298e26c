/* What the tests and the benchmark of strips share. */
#pragma once

#include "geometry/mesh.h"

static inline SvVec3 sv_test_torus_point(double around, double along)
{
    const double tube = 2 + 0.2 * sv_sin_degrees(7 * around) * sv_cos_degrees(5 * along);
    const double radius = 5 + tube * sv_cos_degrees(along);
    return sv_vec3(radius * sv_cos_degrees(around), radius * sv_sin_degrees(around),
                   tube * sv_sin_degrees(along));
}

/* A bumpy torus of `columns` by `rows` quadrilaterals, each cut along a random diagonal, so that its vertices
 * have from four to eight neighbours, as a scan's do. */
static inline SvMesh *sv_test_mesh_new_irregular(uint32_t columns, uint32_t rows, uint32_t seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    SvMesh *mesh = sv_mesh_new(columns * rows, 2 * columns * rows);
    for (uint32_t i = 0; i < columns; i++) {
        for (uint32_t j = 0; j < rows; j++) {
            sv_mesh_add_vertex(mesh, sv_test_torus_point(360.0 * i / columns, 360.0 * j / rows));
            const uint32_t here = i * rows, next = (i + 1) % columns * rows, above = (j + 1) % rows;
            const uint32_t quad[] = {here + j, next + j, next + above, here + above, here + j};
            const int from = g_rand_int_range(random, 0, 2);
            sv_mesh_add_triangle(mesh, quad[from], quad[from + 1], quad[from + 2]);
            sv_mesh_add_triangle(mesh, quad[from], quad[from + 2], quad[from + 3]);
        }
    }
    return mesh;
}

/* The misses for each triangle in a first-in, first-out cache of 32 vertices. */
static inline double sv_test_cache_misses(const SvTriangle *triangles, size_t count, size_t vertex_count)
{
    const size_t cache_size = 32;
    g_autofree size_t *expiries = g_new0(size_t, vertex_count);
    size_t misses = 0;
    for (size_t i = 0; i < 3 * count; i++) {
        size_t *expiry = &expiries[triangles[i / 3].corner[i % 3]];
        if (*expiry <= misses)
            *expiry = ++misses + cache_size;
    }
    return (double)misses / (double)count;
}
