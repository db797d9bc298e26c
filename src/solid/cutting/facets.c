#include "solid/cutting/facets.h"

#include "solid/separation.h"

/* How far from its plane a facet's vertices may be, as a share of the largest coordinate. */
#define FLATNESS 0x1p-42

/* A convex body with a triangle thinner than this many tolerances might fold when its flush faces move. */
#define STURDY_TOLERANCES 64

typedef struct {
    SvVec3 normal; /* as long as twice the area */
    double size, height;
} Shape;

static Shape measure(const SvMesh *mesh, uint32_t face)
{
    SvVec3 corners[3];
    sv_triangle_gather(mesh->triangles[face], mesh->vertices, corners);
    const SvVec3 a = sv_vec3_sub(corners[1], corners[0]), b = sv_vec3_sub(corners[2], corners[0]),
                 c = sv_vec3_sub(b, a);
    const SvVec3 normal = sv_vec3_cross(a, b);
    const double longest = MAX(sv_vec3_dot(a, a), MAX(sv_vec3_dot(b, b), sv_vec3_dot(c, c)));
    const double size = sv_vec3_length(normal);
    return (Shape){normal, size, size > 0 ? size / sqrt(longest) : 0};
}

/* Some plane that holds a triangle with no area. */
static SvVec3 any_normal(const SvMesh *mesh, uint32_t face)
{
    const uint32_t *corner = mesh->triangles[face].corner;
    const SvVec3 edge = sv_vec3_sub(mesh->vertices[corner[1]], mesh->vertices[corner[0]]);
    return sv_vec3_norm1(edge) > 0 ? sv_vec3_perpendicular(edge) : sv_vec3(0, 0, 1);
}

/* Returns the least height of its triangles. */
static double grow_facet(SvSoup *soup, const SvSolidJob *job, uint32_t first, double flatness)
{
    const SvMesh *mesh = soup->mesh;
    const SvVec3 anchor = mesh->vertices[mesh->triangles[first].corner[0]];
    Shape whole = measure(mesh, first);
    const bool is_sliver = whole.height < job->resolution;
    double thinnest = whole.height;
    soup->faces[first].facet = first;
    for (uint32_t face = first, last = first; face != SV_NO_INDEX && !is_sliver;
         face = soup->faces[face].next)
        for (uint32_t edge = 3 * face; edge < 3 * face + 3; edge++) {
            const uint32_t twin = sv_soup_twin(soup, edge), other = twin / 3;
            if (twin == SV_NO_INDEX || soup->faces[other].facet != SV_NO_INDEX)
                continue;
            const SvVec3 apex = mesh->vertices[sv_half_edge_from(mesh, sv_half_edge_previous(twin))];
            if (fabs(sv_vec3_dot(whole.normal, sv_vec3_sub(apex, anchor))) > flatness * whole.size)
                continue;
            const Shape shape = measure(mesh, other);
            if (shape.height >= job->resolution && sv_vec3_dot(shape.normal, whole.normal) < 0)
                continue;
            whole = (Shape){sv_vec3_add(whole.normal, shape.normal), whole.size + shape.size,
                            MAX(whole.height, shape.height)};
            thinnest = MIN(thinnest, shape.height);
            soup->faces[other].facet = first;
            last = soup->faces[last].next = other;
        }

    const SvVec3 normal = whole.height > flatness ? sv_vec3_unit(whole.normal) : any_normal(mesh, first);
    soup->facets[first] = (SvFacet){.plane = sv_plane_through(anchor, normal),
                                    .area = (float)(whole.size / 2),
                                    .width = (float)whole.height,
                                    .sheet = first,
                                    .is_ragged = thinnest < job->resolution};
    return thinnest;
}

static void grow_patch(SvSoup *soup, uint32_t first, SvIndices *pending)
{
    soup->faces[first].patch = first;
    SV_ARRAY_ADD(pending, first);
    while (pending->count > 0) {
        const uint32_t face = pending->items[--pending->count];
        for (uint32_t edge = 3 * face; edge < 3 * face + 3; edge++) {
            const uint32_t twin = sv_soup_twin(soup, edge);
            if (twin != SV_NO_INDEX && soup->faces[twin / 3].patch == SV_NO_INDEX) {
                soup->faces[twin / 3].patch = first;
                SV_ARRAY_ADD(pending, twin / 3);
            }
        }
    }
}

void sv_soup_find_facets(SvSoup *soup, const SvSolidJob *job, SvBody *body)
{
    const SvVec3 reach = sv_vec3_max(sv_vec3_abs(job->bounds.min), sv_vec3_abs(job->bounds.max));
    const double flatness = MIN(FLATNESS * sv_vec3_length(reach), job->resolution / 16);
    SvIndices pending = {0};
    double thinnest = INFINITY;
    for (uint32_t face = body->first_face; face < body->first_face + body->face_count; face++) {
        if (soup->faces[face].patch == SV_NO_INDEX)
            grow_patch(soup, face, &pending);
        if (soup->faces[face].facet == SV_NO_INDEX) {
            const double height = grow_facet(soup, job, face, flatness);
            thinnest = MIN(thinnest, height);
        }
    }
    g_free(pending.items);
    body->is_convex &= thinnest > STURDY_TOLERANCES * (body->tolerance + sv_vec3_norm1(body->error));
}
