#include "geometry/shapes/terrain.h"

/* Four triangles about the cell's middle, or two where it is flat. */
static void add_cell(SvMesh *mesh, const uint32_t corners[4])
{
    const SvVec3 a = mesh->vertices[corners[0]], b = mesh->vertices[corners[1]];
    const SvVec3 c = mesh->vertices[corners[2]], d = mesh->vertices[corners[3]];
    if (a.z + c.z == b.z + d.z) {
        sv_mesh_add_triangle(mesh, corners[0], corners[1], corners[2]);
        sv_mesh_add_triangle(mesh, corners[0], corners[2], corners[3]);
        return;
    }
    const uint32_t middle =
        sv_mesh_add_vertex(mesh, sv_vec3(a.x + 0.5, a.y + 0.5, (a.z + b.z + c.z + d.z) / 4));
    for (int i = 0; i < 4; i++)
        sv_mesh_add_triangle(mesh, corners[i], corners[(i + 1) % 4], middle);
}

/* The walls, and an underside that fans out from its middle. */
static void add_base(SvMesh *mesh, const SvTerrain *terrain)
{
    const int columns = (int)terrain->columns, rows = (int)terrain->rows;
    const struct {
        int stride, length;
    } sides[] = {{1, columns - 1}, {columns, rows - 1}, {-1, columns - 1}, {-columns, rows - 1}};
    const SvVec3 first = mesh->vertices[0],
                 centre = sv_vec3_mix(first, mesh->vertices[columns * rows - 1], 0.5);
    const uint32_t middle = sv_mesh_add_vertex(mesh, sv_vec3(centre.x, centre.y, terrain->floor));
    const uint32_t first_foot = sv_mesh_add_vertex(mesh, sv_vec3(first.x, first.y, terrain->floor));
    uint32_t top = 0, foot = first_foot;
    for (size_t side = 0; side < G_N_ELEMENTS(sides); side++)
        for (int i = 0; i < sides[side].length; i++) {
            const uint32_t next_top = top + sides[side].stride;
            const SvVec3 place =
                sv_vec3(mesh->vertices[next_top].x, mesh->vertices[next_top].y, terrain->floor);
            const uint32_t next_foot = next_top == 0 ? first_foot : sv_mesh_add_vertex(mesh, place);
            sv_mesh_add_triangle(mesh, foot, next_foot, next_top);
            sv_mesh_add_triangle(mesh, foot, next_top, top);
            sv_mesh_add_triangle(mesh, next_foot, foot, middle);
            top = next_top;
            foot = next_foot;
        }
}

SvMesh *sv_mesh_new_terrain(const SvTerrain *terrain)
{
    const uint32_t columns = (uint32_t)terrain->columns, rows = (uint32_t)terrain->rows;
    if (columns < 2 || rows < 2)
        return sv_mesh_new(0, 0);
    SvMesh *mesh = sv_mesh_new(columns * rows, 2 * columns * rows);
    for (uint32_t y = 0; y < rows; y++)
        for (uint32_t x = 0; x < columns; x++)
            sv_mesh_add_vertex(mesh, sv_vec3(terrain->origin.x + x, terrain->origin.y + y,
                                             terrain->heights[y * columns + x]));
    for (uint32_t y = 0; y + 1 < rows; y++)
        for (uint32_t at = y * columns; at + 1 < (y + 1) * columns; at++)
            add_cell(mesh, (uint32_t[]){at, at + 1, at + columns + 1, at + columns});
    add_base(mesh, terrain);
    return mesh;
}
