/* An indexed triangle mesh. Triangles run counter-clockwise seen from outside.
 *
 * A mesh is counted by reference. Its maker may change it until it is shared; from then on it is constant,
 * and any thread may read it. */
#pragma once

#include "geometry/affine.h"

#include <glib.h>
#include <stdint.h>

typedef struct {
    uint32_t corner[3];
} SvTriangle;

/* sRGB and opacity, as 0xRRGGBBAA. */
typedef uint32_t SvRgba;

/* Of a triangle that has been given no colour. */
#define SV_NO_RGBA UINT32_C(0)

typedef struct SvSurface SvSurface;

typedef struct {
    uint64_t serial; /* never used twice, so it can key a cache */
    SvVec3 *vertices;
    SvTriangle *triangles;
    SvRgba *colours; /* one for each triangle, with as much room; NULL until one has a colour */
    size_t vertex_count, triangle_count;
    size_t vertex_capacity, triangle_capacity;

    /* How far along each axis a vertex may lie from where its author meant it, through the rounding of the
     * numbers in a file. Zero for shapes that were computed here. */
    SvVec3 error;

    /* Private to geometry/surface. */
    SvSurface *surface;
    GPtrArray *bodies;
    GMutex surface_lock;
} SvMesh;

/* An empty mesh with room for so many vertices and triangles. It grows beyond that when needed. */
SvMesh *sv_mesh_new(size_t vertex_capacity, size_t triangle_capacity);
SvMesh *sv_mesh_copy(const SvMesh *mesh);
SvMesh *sv_mesh_ref(const SvMesh *mesh);
void sv_mesh_unref(SvMesh *mesh);

uint32_t sv_mesh_add_vertex(SvMesh *mesh, SvVec3 position);
void sv_mesh_add_triangle(SvMesh *mesh, uint32_t a, uint32_t b, uint32_t c);
void sv_mesh_append(SvMesh *mesh, const SvMesh *other);

/* Gives `count` triangles from `first` on the colour, which may be SV_NO_RGBA. */
void sv_mesh_set_colour(SvMesh *mesh, size_t first, size_t count, SvRgba colour);

/* From channels of 0 to 1, which are clamped. Never SV_NO_RGBA. */
SvRgba sv_rgba_pack(double red, double green, double blue, double alpha);

/* Turns the surface inside out. */
void sv_mesh_reverse(SvMesh *mesh);

/* Moves the vertices, and reverses the triangles under a mirror so that outside stays outside. */
void sv_mesh_transform(SvMesh *mesh, const SvAffine *transform);

/* About how much memory it takes once it has been prepared for drawing. */
size_t sv_mesh_bytes(const SvMesh *mesh);

SvBounds sv_mesh_bounds(const SvMesh *mesh);

/* The integral of the winding number. */
double sv_mesh_volume(const SvMesh *mesh);

static inline SvRgba sv_mesh_colour(const SvMesh *mesh, size_t triangle)
{
    return mesh->colours ? mesh->colours[triangle] : SV_NO_RGBA;
}

/* Overwrites the triangle `to`, colour and all. */
static inline void sv_mesh_move_triangle(SvMesh *mesh, size_t from, size_t to)
{
    mesh->triangles[to] = mesh->triangles[from];
    if (mesh->colours)
        mesh->colours[to] = mesh->colours[from];
}

static inline void sv_triangle_gather(SvTriangle triangle, const SvVec3 *vertices, SvVec3 corners[3])
{
    corners[0] = vertices[triangle.corner[0]];
    corners[1] = vertices[triangle.corner[1]];
    corners[2] = vertices[triangle.corner[2]];
}

/* Whether any of its vertices is. */
static inline bool sv_triangle_is_marked(SvTriangle triangle, const bool *marks)
{
    return marks[triangle.corner[0]] | marks[triangle.corner[1]] | marks[triangle.corner[2]];
}

/* Points outward, and is twice as long as the triangle's area. */
static inline SvVec3 sv_mesh_triangle_normal(const SvMesh *mesh, size_t triangle)
{
    const uint32_t *corner = mesh->triangles[triangle].corner;
    const SvVec3 a = mesh->vertices[corner[0]];
    return sv_vec3_cross(sv_vec3_sub(mesh->vertices[corner[1]], a),
                         sv_vec3_sub(mesh->vertices[corner[2]], a));
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvMesh, sv_mesh_unref)
