/* An outline is the border of the solid's triangles in one plane. Letting the kernel cut the solid there
 * gives flush faces the same meaning as in the picture. */
#include "solid/outline.h"

#include "base/error.h"
#include "geometry/half-edges.h"
#include "solid/parts.h"

/* As shares of the scene's size: how much of the solid behind the plane is made, and what counts as no
 * length. */
#define SLAB 0.01
#define NEGLIGIBLE 1e-9

/* More than the kernel's least tolerance, as a share of the scene's size. */
#define LEAST_TOLERANCE 1e-6

typedef struct {
    const SvScene *scene;
    const SvProgress *progress;
    double size;
    double tolerance; /* a face that is flush with a plane may lie this far from it */
    bool endless;
} Job;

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

/* Of the faces at this height that do not face down. Walls that are lower than the tolerance join them. */
static SvRegion *outline_level(const Job *job, const SvMesh *mesh, double height)
{
    g_autoptr(SvMesh) faces = sv_mesh_copy(mesh);
    faces->triangle_count = 0;
    for (size_t i = 0; i < mesh->triangle_count; i++)
        if (lies_at(mesh, i, height, job->tolerance) &&
            sv_vec3_unit(sv_mesh_triangle_normal(mesh, i)).z > -0.5)
            faces->triangles[faces->triangle_count++] = mesh->triangles[i];
    SvRegion *region = sv_region_new();
    append_borders(faces, region);
    sv_region_straighten(region, NEGLIGIBLE * job->size);
    return region;
}

static SvMesh *make_mesh(Job *job, const SvSections *sections, GError **error)
{
    const SvSolidParams params = {
        .precision = SV_SOLID_DOUBLE, .sections = sections, .progress = job->progress};
    g_autoptr(SvSolid) solid = sv_solid_new(job->scene, &params, error);
    job->endless = solid && sv_solid_is_endless(solid, job->scene, params.origin);
    return solid ? sv_mesh_ref(solid->mesh) : NULL;
}

SvAffine sv_outline_frame(SvVec3 normal)
{
    const SvVec3 right = hypot(normal.x, normal.y) > NEGLIGIBLE
                             ? sv_vec3_unit(sv_vec3(-normal.y, normal.x, 0))
                             : sv_vec3(1, 0, 0);
    const SvVec3 up = sv_vec3_cross(normal, right);
    return (SvAffine){
        {{right.x, right.y, right.z, 0}, {up.x, up.y, up.z, 0}, {normal.x, normal.y, normal.z, 0}}};
}

/* The cap of the solid behind the plane, or with a `side` of -1, of that before it. */
static SvRegion *outline_cap(Job *job, const SvSection *plane, double side, GError **error)
{
    const SvVec3 normal = sv_vec3_unit(plane->normal);
    const double height = plane->offset / sv_vec3_length(plane->normal),
                 depth = SLAB * job->size + 2 * job->tolerance;
    const SvSections slab = {
        .planes = {{.normal = sv_vec3_scale(normal, side), .offset = side * height},
                   {.normal = sv_vec3_scale(normal, -side), .offset = depth - side * height}},
        .count = 2};
    g_autoptr(SvMesh) mesh = make_mesh(job, &slab, error);
    if (!mesh)
        return NULL;
    const SvAffine to_drawing = sv_outline_frame(normal);
    sv_mesh_transform(mesh, &to_drawing);
    if (side < 0)
        sv_mesh_reverse(mesh);
    return outline_level(job, mesh, height);
}

static SvRegion *outline_section(Job *job, const SvSection *plane, GError **error)
{
    SvRegion *region = outline_cap(job, plane, 1, error);
    if (!region || region->sizes->len > 0)
        return region;
    /* The solid may stand on the plane. */
    sv_region_free(region);
    return outline_cap(job, plane, -1, error);
}

static SvRegion *outline_prism(Job *job, GError **error)
{
    g_autoptr(SvMesh) mesh = make_mesh(job, NULL, error);
    if (!mesh)
        return NULL;
    const SvBounds bounds = sv_mesh_bounds(mesh);
    double overhang = 0; /* the area from above of what is neither top nor bottom */
    for (size_t i = 0; i < mesh->triangle_count; i++)
        if (!lies_at(mesh, i, bounds.min.z, job->tolerance) &&
            !lies_at(mesh, i, bounds.max.z, job->tolerance))
            overhang += fabs(sv_mesh_triangle_normal(mesh, i).z) / 2;
    if (overhang <= job->tolerance * job->size)
        return outline_level(job, mesh, bounds.max.z);
    g_set_error_literal(error, SV_ERROR, SV_ERROR_INVALID,
                        _("the model is not flat, so a drawing of it needs a section plane"));
    return NULL;
}

SvRegion *sv_scene_outline(const SvScene *scene, const SvSection *plane, const SvProgress *progress,
                           bool *endless, GError **error)
{
    *endless = false;
    if (sv_bounds_is_empty(scene->bounds))
        return sv_region_new();
    Job job = {.scene = scene, .progress = progress, .size = sv_bounds_diagonal(scene->bounds)};
    const SvVec3 normal = plane ? sv_vec3_abs(sv_vec3_unit(plane->normal)) : sv_vec3(0, 0, 1);
    for (const SvLeaf *leaf = scene->leaves; leaf < scene->leaves + scene->leaf_count; leaf++)
        job.tolerance = fmax(job.tolerance, 2 * (sv_vec3_dot(normal, leaf->error) + leaf->tolerance));
    job.tolerance += LEAST_TOLERANCE * job.size;
    SvRegion *region = plane ? outline_section(&job, plane, error) : outline_prism(&job, error);
    *endless = job.endless;
    return region;
}
