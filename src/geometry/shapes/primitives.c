#include "geometry/shapes/primitives.h"

static bool is_size(double size)
{
    return size > 0 && isfinite(size);
}

static uint32_t add_ring(SvMesh *mesh, double radius, double z, int sides)
{
    const uint32_t first = (uint32_t)mesh->vertex_count;
    for (int i = 0; i < sides; i++) {
        const double angle = 360.0 * i / sides;
        sv_mesh_add_vertex(mesh, sv_vec3(radius * sv_cos_degrees(angle), radius * sv_sin_degrees(angle), z));
    }
    return first;
}

static void add_band(SvMesh *mesh, uint32_t lower, uint32_t upper, int sides)
{
    for (int i = 0; i < sides; i++) {
        const int next = (i + 1) % sides;
        sv_mesh_add_triangle(mesh, lower + i, lower + next, upper + next);
        sv_mesh_add_triangle(mesh, lower + i, upper + next, upper + i);
    }
}

static void add_facing(SvMesh *mesh, uint32_t a, uint32_t b, uint32_t c, bool up)
{
    sv_mesh_add_triangle(mesh, a, up ? b : c, up ? c : b);
}

static void add_lid(SvMesh *mesh, uint32_t ring, int sides, bool up)
{
    for (int i = 1; i + 1 < sides; i++)
        add_facing(mesh, ring, ring + i, ring + i + 1, up);
}

static void add_fan(SvMesh *mesh, uint32_t ring, double apex_z, int sides, bool up)
{
    const uint32_t apex = sv_mesh_add_vertex(mesh, sv_vec3(0, 0, apex_z));
    for (int i = 0; i < sides; i++)
        add_facing(mesh, apex, ring + i, ring + (i + 1) % sides, up);
}

static void add_cone(SvMesh *mesh, double radius, double base_z, double apex_z, int sides)
{
    const bool up = apex_z > base_z;
    const uint32_t ring = add_ring(mesh, radius, base_z, sides);
    add_fan(mesh, ring, apex_z, sides, up);
    add_lid(mesh, ring, sides, !up);
}

SvMesh *sv_mesh_new_box(SvVec3 size, bool centred)
{
    static const uint8_t quads[6][4] = {{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4},
                                        {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}};

    SvMesh *mesh = sv_mesh_new(8, 12);
    if (!is_size(size.x) || !is_size(size.y) || !is_size(size.z))
        return mesh;
    const SvVec3 low = centred ? sv_vec3_scale(size, -0.5) : sv_vec3(0, 0, 0);
    for (int corner = 0; corner < 8; corner++)
        sv_mesh_add_vertex(mesh, sv_bounds_corner((SvBounds){low, sv_vec3_add(low, size)}, corner));
    for (size_t i = 0; i < G_N_ELEMENTS(quads); i++) {
        sv_mesh_add_triangle(mesh, quads[i][0], quads[i][1], quads[i][2]);
        sv_mesh_add_triangle(mesh, quads[i][0], quads[i][2], quads[i][3]);
    }
    return mesh;
}

SvMesh *sv_mesh_new_sphere(double radius, int sides)
{
    if (!is_size(radius))
        return sv_mesh_new(0, 0);
    const int rings = (sides + 1) / 2;
    SvMesh *mesh = sv_mesh_new((size_t)rings * sides + 2, (size_t)2 * rings * sides);
    for (int i = 0; i < rings; i++) {
        const double polar = 180 * (i + 0.5) / rings;
        const uint32_t ring =
            add_ring(mesh, radius * sv_sin_degrees(polar), radius * sv_cos_degrees(polar), sides);
        if (i > 0)
            add_band(mesh, ring, ring - sides, sides);
    }
    /* The lids are shaded as part of the ball, evenly only if every corner has the same triangles around it.
     */
    const uint32_t last_ring = (uint32_t)(rings - 1) * sides;
    add_fan(mesh, 0, mesh->vertices[0].z, sides, true);
    add_fan(mesh, last_ring, mesh->vertices[last_ring].z, sides, false);
    return mesh;
}

SvMesh *sv_mesh_new_cylinder(double height, double bottom_radius, double top_radius, int sides, bool centred)
{
    if (!is_size(height) || bottom_radius < 0 || top_radius < 0 || !is_size(bottom_radius + top_radius))
        return sv_mesh_new(0, 0);
    SvMesh *mesh = sv_mesh_new((size_t)2 * sides, (size_t)4 * sides);
    const double bottom = centred ? -height / 2 : 0, top = bottom + height;
    if (top_radius == 0) {
        add_cone(mesh, bottom_radius, bottom, top, sides);
    } else if (bottom_radius == 0) {
        add_cone(mesh, top_radius, top, bottom, sides);
    } else {
        const uint32_t lower = add_ring(mesh, bottom_radius, bottom, sides);
        const uint32_t upper = add_ring(mesh, top_radius, top, sides);
        add_band(mesh, lower, upper, sides);
        add_lid(mesh, lower, sides, false);
        add_lid(mesh, upper, sides, true);
    }
    return mesh;
}

SvMesh *sv_mesh_new_torus(double ring_radius, double tube_radius, int sides, int tube_sides)
{
    if (!is_size(ring_radius) || !is_size(tube_radius))
        return sv_mesh_new(0, 0);
    SvMesh *mesh = sv_mesh_new((size_t)sides * tube_sides, (size_t)2 * sides * tube_sides);
    for (int i = 0; i < tube_sides; i++) {
        const double angle = 360.0 * i / tube_sides;
        const uint32_t ring = add_ring(mesh, ring_radius + tube_radius * sv_cos_degrees(angle),
                                       tube_radius * sv_sin_degrees(angle), sides);
        add_band(mesh, ring, (uint32_t)((i + 1) % tube_sides) * sides, sides);
    }
    return mesh;
}
