/* An outline is the border of the solid's triangles in one plane. Letting the kernel cut the solid there
 * gives flush faces the same meaning as in the picture. */
#include "solid/outline.h"

#include "base/error.h"
#include "geometry/half-edges.h"

/* As shares of the scene's size: how much of the solid behind the plane is made, and what counts as no
 * length. */
#define SLAB 0.01
#define NEGLIGIBLE 1e-9

static void append_borders(const SvMesh *faces, SvRegion *region)
{
    /* The border edges, as a list for each vertex that they leave. */
    g_autofree uint32_t *links = sv_mesh_link_half_edges(faces);
    g_autofree uint32_t *first = g_new(uint32_t, faces->vertex_count),
                        *next = g_new(uint32_t, 3 * faces->triangle_count);
    for (size_t i = 0; i < faces->vertex_count; i++)
        first[i] = SV_NO_INDEX;
    for (uint32_t edge = 0; edge < 3 * faces->triangle_count; edge++)
        if (links[edge] == edge) {
            next[edge] = first[sv_half_edge_from(faces, edge)];
            first[sv_half_edge_from(faces, edge)] = edge;
        }

    g_autoptr(GArray) loop = g_array_new(FALSE, FALSE, sizeof(SvVec2));
    for (uint32_t start = 0; start < faces->vertex_count; start++)
        for (uint32_t vertex = start; first[vertex] != SV_NO_INDEX;) {
            const uint32_t edge = first[vertex];
            first[vertex] = next[edge];
            g_array_append_vals(loop, &(SvVec2){faces->vertices[vertex].x, faces->vertices[vertex].y}, 1);
            vertex = sv_half_edge_to(faces, edge);
            if (vertex == start) {
                sv_region_add_loop(region, (const SvVec2 *)loop->data, loop->len);
                g_array_set_size(loop, 0);
            }
        }
}

static bool lies_at(const SvMesh *mesh, size_t triangle, double height, double tolerance)
{
    for (int k = 0; k < 3; k++)
        if (fabs(mesh->vertices[mesh->triangles[triangle].corner[k]].z - height) > tolerance)
            return false;
    return true;
}

/* Of the faces at this height. Walls that are lower than the tolerance have no area from above, and do no
 * harm. */
static SvRegion *outline_level(const SvMesh *mesh, double height, double tolerance)
{
    g_autoptr(SvMesh) faces = sv_mesh_copy(mesh);
    faces->triangle_count = 0;
    for (size_t i = 0; i < mesh->triangle_count; i++)
        if (lies_at(mesh, i, height, tolerance))
            faces->triangles[faces->triangle_count++] = mesh->triangles[i];
    SvRegion *region = sv_region_new();
    append_borders(faces, region);
    sv_region_straighten(region, NEGLIGIBLE * sv_bounds_diagonal(sv_mesh_bounds(mesh)));
    return region;
}

/* From the world to the drawing, with Z along the unit `normal`. */
static SvAffine facing(SvVec3 normal)
{
    const SvVec3 right = hypot(normal.x, normal.y) > NEGLIGIBLE
                             ? sv_vec3_unit(sv_vec3(-normal.y, normal.x, 0))
                             : sv_vec3(1, 0, 0);
    const SvVec3 up = sv_vec3_cross(normal, right);
    return (SvAffine){
        {{right.x, right.y, right.z, 0}, {up.x, up.y, up.z, 0}, {normal.x, normal.y, normal.z, 0}}};
}

/* The cap of the solid behind the plane, or with a `side` of -1, of that before it. */
static SvRegion *outline_cap(const SvScene *scene, const SvSection *plane, double side,
                             const SvProgress *progress, GError **error)
{
    const SvVec3 normal = sv_vec3_unit(plane->normal);
    const double height = plane->offset / sv_vec3_length(plane->normal),
                 depth = SLAB * sv_bounds_diagonal(scene->bounds);
    const SvSections slab = {
        .planes = {{.normal = sv_vec3_scale(normal, side), .offset = side * height},
                   {.normal = sv_vec3_scale(normal, -side), .offset = depth - side * height}},
        .count = 2};
    g_autoptr(SvSolid) solid = sv_solid_new(
        scene, &(SvSolidParams){.precision = SV_SOLID_DOUBLE, .sections = &slab, .progress = progress},
        error);
    if (!solid)
        return NULL;
    const SvAffine to_drawing = facing(normal);
    sv_mesh_transform(solid->mesh, &to_drawing);
    if (side < 0)
        sv_mesh_reverse(solid->mesh);
    return outline_level(solid->mesh, height, NEGLIGIBLE * depth / SLAB);
}

SvRegion *sv_scene_outline_section(const SvScene *scene, const SvSection *plane, const SvProgress *progress,
                                   GError **error)
{
    if (sv_bounds_is_empty(scene->bounds))
        return sv_region_new();
    SvRegion *region = outline_cap(scene, plane, 1, progress, error);
    if (!region || region->sizes->len > 0)
        return region;
    /* The solid may stand on the plane. */
    sv_region_free(region);
    return outline_cap(scene, plane, -1, progress, error);
}

SvRegion *sv_scene_outline_prism(const SvScene *scene, const SvProgress *progress, GError **error)
{
    g_autoptr(SvSolid) solid =
        sv_solid_new(scene, &(SvSolidParams){.precision = SV_SOLID_DOUBLE, .progress = progress}, error);
    if (!solid)
        return NULL;
    const SvMesh *mesh = solid->mesh;
    const SvBounds bounds = sv_mesh_bounds(mesh);
    const double size = sv_bounds_diagonal(bounds), tolerance = NEGLIGIBLE * size;
    double overhang = 0; /* the area from above of what is neither top nor bottom */
    for (size_t i = 0; i < mesh->triangle_count; i++)
        if (!lies_at(mesh, i, bounds.min.z, tolerance) && !lies_at(mesh, i, bounds.max.z, tolerance))
            overhang += fabs(sv_mesh_triangle_normal(mesh, i).z) / 2;
    if (overhang == 0 || overhang <= tolerance * size)
        return outline_level(mesh, bounds.max.z, tolerance);
    g_set_error_literal(error, SV_ERROR, SV_ERROR_INVALID,
                        _("the model is not flat, so a drawing of it needs a section plane"));
    return NULL;
}
