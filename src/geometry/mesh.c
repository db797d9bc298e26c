#include "geometry/mesh.h"

#include "base/serial.h"
#include "geometry/surface/surface.h"

SvMesh *sv_mesh_new(size_t vertex_capacity, size_t triangle_capacity)
{
    SvMesh *mesh = g_atomic_rc_box_new0(SvMesh);
    mesh->serial = sv_next_serial();
    g_mutex_init(&mesh->surface_lock);
    mesh->vertices = g_new(SvVec3, vertex_capacity);
    mesh->triangles = g_new(SvTriangle, triangle_capacity);
    mesh->vertex_capacity = vertex_capacity;
    mesh->triangle_capacity = triangle_capacity;
    return mesh;
}

SvMesh *sv_mesh_copy(const SvMesh *mesh)
{
    SvMesh *copy = sv_mesh_new(mesh->vertex_count, mesh->triangle_count);
    sv_mesh_append(copy, mesh);
    return copy;
}

SvMesh *sv_mesh_ref(const SvMesh *mesh)
{
    return g_atomic_rc_box_acquire((SvMesh *)mesh);
}

static void clear_mesh(gpointer data)
{
    SvMesh *mesh = data;
    g_clear_pointer(&mesh->surface, sv_surface_unref);
    g_clear_pointer(&mesh->bodies, g_ptr_array_unref);
    g_mutex_clear(&mesh->surface_lock);
    g_free(mesh->vertices);
    g_free(mesh->triangles);
    g_free(mesh->colours);
}

void sv_mesh_unref(SvMesh *mesh)
{
    g_atomic_rc_box_release_full(mesh, clear_mesh);
}

uint32_t sv_mesh_add_vertex(SvMesh *mesh, SvVec3 position)
{
    if (mesh->vertex_count == mesh->vertex_capacity) {
        mesh->vertex_capacity += mesh->vertex_capacity / 2 + 16;
        mesh->vertices = g_renew(SvVec3, mesh->vertices, mesh->vertex_capacity);
    }
    mesh->vertices[mesh->vertex_count] = position;
    return (uint32_t)mesh->vertex_count++;
}

void sv_mesh_add_triangle(SvMesh *mesh, uint32_t a, uint32_t b, uint32_t c)
{
    if (mesh->triangle_count == mesh->triangle_capacity) {
        mesh->triangle_capacity += mesh->triangle_capacity / 2 + 16;
        mesh->triangles = g_renew(SvTriangle, mesh->triangles, mesh->triangle_capacity);
        if (mesh->colours)
            mesh->colours = g_renew(SvRgba, mesh->colours, mesh->triangle_capacity);
    }
    if (mesh->colours)
        mesh->colours[mesh->triangle_count] = SV_NO_RGBA;
    mesh->triangles[mesh->triangle_count++] = (SvTriangle){{a, b, c}};
}

void sv_mesh_append(SvMesh *mesh, const SvMesh *other)
{
    const uint32_t base = (uint32_t)mesh->vertex_count;
    for (size_t i = 0; i < other->vertex_count; i++)
        sv_mesh_add_vertex(mesh, other->vertices[i]);
    for (size_t i = 0; i < other->triangle_count; i++) {
        const uint32_t *corner = other->triangles[i].corner;
        sv_mesh_add_triangle(mesh, base + corner[0], base + corner[1], base + corner[2]);
        if (other->colours)
            sv_mesh_set_colour(mesh, mesh->triangle_count - 1, 1, other->colours[i]);
    }
    mesh->error = sv_vec3_max(mesh->error, other->error);
}

void sv_mesh_set_colour(SvMesh *mesh, size_t first, size_t count, SvRgba colour)
{
    if (!mesh->colours && colour != SV_NO_RGBA && count > 0)
        mesh->colours = g_new0(SvRgba, mesh->triangle_capacity);
    for (size_t i = first; mesh->colours && i < first + count; i++)
        mesh->colours[i] = colour;
}

SvRgba sv_rgba_pack(double red, double green, double blue, double alpha)
{
    const double channels[] = {red, green, blue, alpha};
    SvRgba packed = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(channels); i++)
        packed = packed << 8 | (uint32_t)lround(255 * fmin(fmax(channels[i], 0), 1));
    /* Clear black is as clear with the least trace of blue. */
    return packed == SV_NO_RGBA ? 0x100 : packed;
}

void sv_mesh_reverse(SvMesh *mesh)
{
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corner = mesh->triangles[i].corner;
        mesh->triangles[i] = (SvTriangle){{corner[0], corner[2], corner[1]}};
    }
}

void sv_mesh_transform(SvMesh *mesh, const SvAffine *transform)
{
    for (size_t i = 0; i < mesh->vertex_count; i++)
        mesh->vertices[i] = sv_affine_point(transform, mesh->vertices[i]);
    mesh->error = sv_affine_extent(transform, mesh->error);
    if (sv_affine_determinant(transform) < 0)
        sv_mesh_reverse(mesh);
}

size_t sv_mesh_bytes(const SvMesh *mesh)
{
    const size_t own = mesh->vertex_capacity * sizeof(SvVec3) + mesh->triangle_capacity * sizeof(SvTriangle);
    return 4 * (sizeof *mesh + own);
}

SvBounds sv_mesh_bounds(const SvMesh *mesh)
{
    SvBounds bounds = sv_bounds_empty();
    for (size_t i = 0; i < mesh->vertex_count; i++)
        bounds = sv_bounds_add(bounds, mesh->vertices[i]);
    return bounds;
}

double sv_mesh_volume(const SvMesh *mesh)
{
    double sum = 0;
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const SvVec3 arm = sv_vec3_sub(mesh->vertices[mesh->triangles[i].corner[0]], mesh->vertices[0]);
        sum += sv_vec3_dot(arm, sv_mesh_triangle_normal(mesh, i));
    }
    return sum / 6;
}
