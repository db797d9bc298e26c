#include "solid/cutting/facets.h"

#include "solid/separation.h"

/* How far from its plane a facet's vertices may be, as a share of the largest coordinate. */
#define FLATNESS 0x1p-42

/* A body is not trusted to stay simple, when its flush faces move, unless each facet is this many tolerances
 * wide and as far from its middle. */
#define STURDY_TOLERANCES 64

enum {
    LARGEST_FAN = 128, /* more triangles of a facet about one vertex are rearranged */
    MOST_SWEEPS = 40,
};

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

static double tolerance_of(const SvSoup *soup, const SvSolidJob *job, uint32_t face, SvVec3 normal)
{
    if (soup->faces[face].source.leaf == SV_NO_INDEX)
        return job->least_tolerance;
    const SvLeaf *leaf = &soup->problem->scene->leaves[soup->faces[face].source.leaf];
    return sv_vec3_dot(sv_vec3_abs(normal), leaf->error) + MAX(job->least_tolerance, leaf->tolerance);
}

/* Returns how many faces it has. */
static uint32_t grow_facet(SvSoup *soup, const SvSolidJob *job, uint32_t first, double flatness)
{
    const SvMesh *mesh = soup->mesh;
    const SvVec3 anchor = mesh->vertices[mesh->triangles[first].corner[0]];
    Shape whole = measure(mesh, first);
    const bool is_sliver = whole.height < job->resolution;
    double thinnest = whole.height;
    uint32_t count = 1;
    soup->faces[first].facet = first;
    for (uint32_t face = first, last = first; face != SV_NO_INDEX && !is_sliver;
         face = soup->faces[face].next)
        for (uint32_t edge = 3 * face; edge < 3 * face + 3; edge++) {
            const uint32_t twin = sv_soup_twin(soup, edge), other = twin / 3;
            if (twin == SV_NO_INDEX || soup->faces[other].facet != SV_NO_INDEX)
                continue;
            const SvVec3 apex = mesh->vertices[sv_half_edge_apex(mesh, twin)];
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
            count++;
        }

    const SvVec3 normal = whole.height > flatness ? sv_vec3_unit(whole.normal) : any_normal(mesh, first);
    soup->facets[first] = (SvFacet){.plane = sv_plane_through(anchor, normal),
                                    .area = (float)(whole.size / 2),
                                    .width = (float)whole.height,
                                    .tolerance = (float)tolerance_of(soup, job, first, normal),
                                    .sheet = first,
                                    .is_ragged = thinnest < job->resolution};
    return count;
}

/* Whether the edge is the longer diagonal of a convex quadrilateral in one facet, with nothing else at its
 * sides. */
static bool may_flip(const SvSoup *soup, uint32_t edge, double least_height)
{
    const uint32_t twin = sv_soup_twin(soup, edge);
    if (twin == SV_NO_INDEX || soup->faces[twin / 3].facet != soup->faces[edge / 3].facet)
        return false;
    for (uint32_t k = 0; k < 6; k++)
        if (sv_soup_twin(soup, (k < 3 ? edge : twin) / 3 * 3 + k % 3) == SV_NO_INDEX)
            return false;
    const SvMesh *mesh = soup->mesh;
    const SvVec3 *at = mesh->vertices, start = at[sv_half_edge_apex(mesh, twin)];
    const SvVec3 across = sv_vec3_sub(at[sv_half_edge_apex(mesh, edge)], start);
    const SvVec3 aside = sv_vec3_cross(sv_soup_facet(soup, edge / 3)->plane.normal, across);
    const SvVec3 from = sv_vec3_sub(at[sv_half_edge_from(mesh, edge)], start),
                 to = sv_vec3_sub(at[sv_half_edge_to(mesh, edge)], start);
    const double margin = least_height * sv_vec3_length(across);
    return sv_vec3_dot(aside, from) > margin && sv_vec3_dot(aside, to) < -margin &&
           sv_vec3_length(across) < sv_vec3_distance(from, to);
}

/* The long, thin triangles of a wide fan all come near each other, so comparing them would take quadratic
 * time. Each sweep flips away spokes that are not neighbours, which leaves a balanced tree of triangles. */
static void break_up_fans(SvSoup *soup, const SvSolidJob *job, const SvBody *body)
{
    SvMesh *mesh = soup->mesh;
    const uint32_t first = 3 * body->first_face, end = first + 3 * body->face_count;
    g_autofree uint32_t *valences = g_new0(uint32_t, body->vertex_count);
    g_autofree uint8_t *sweeps = g_new0(uint8_t, body->face_count); /* the last that changed each face */
    for (uint32_t edge = first; edge < end; edge++)
        valences[sv_half_edge_from(mesh, edge) - body->first_vertex]++;
    bool flipped = true;
    for (uint8_t sweep = 1; flipped && sweep <= MOST_SWEEPS; sweep++) {
        flipped = false;
        for (uint32_t edge = first; edge < end; edge++) {
            if (valences[sv_half_edge_from(mesh, edge) - body->first_vertex] <= LARGEST_FAN)
                continue;
            uint8_t *left = &sweeps[(edge - first) / 3], *right = &sweeps[(soup->links[edge] - first) / 3];
            if (*left == sweep || *right == sweep || !may_flip(soup, edge, job->rounding / 1024))
                continue;
            sv_half_edge_flip(mesh, soup->links, edge);
            *left = *right = sweep;
            flipped = true;
        }
    }
}

/* A surface that faces away from some point everywhere, and that one ray from there crosses once, is crossed
 * once by every ray. So it cannot cross itself. */
static bool is_star_shaped(const SvSoup *soup, const SvSolidJob *job, const SvBody *body)
{
    const SvMesh *mesh = soup->mesh;
    const SvVec3 ray = {{0.6271, -0.4493, 0.5347}};
    SvVec3 middle = sv_vec3(0, 0, 0);
    for (uint32_t i = 0; i < body->vertex_count; i++)
        middle = sv_vec3_add_scaled(middle, mesh->vertices[body->first_vertex + i], 1.0 / body->vertex_count);
    int crossings = 0;
    for (uint32_t face = body->first_face; face < body->first_face + body->face_count; face++) {
        const SvFace *record = &soup->faces[face];
        const SvFacet *facet = &soup->facets[record->facet];
        const double margin = STURDY_TOLERANCES * facet->tolerance;
        if (record->first_term != soup->faces[body->first_face].first_term || facet->width < margin ||
            sv_plane_height(facet->plane, middle) > -margin ||
            (facet->is_ragged && sv_vec3_dot(measure(mesh, face).normal, facet->plane.normal) <= 0))
            return false;
        SvVec3 arms[3];
        for (int k = 0; k < 3; k++)
            arms[k] = sv_vec3_sub(mesh->vertices[mesh->triangles[face].corner[k]], middle);
        crossings += sv_vec3_dot(ray, sv_vec3_cross(arms[0], arms[1])) >= 0 &&
                     sv_vec3_dot(ray, sv_vec3_cross(arms[1], arms[2])) >= 0 &&
                     sv_vec3_dot(ray, sv_vec3_cross(arms[2], arms[0])) >= 0;
    }

    /* If an attempt has failed, this may have been why. */
    return crossings == 1 && job->attempt == 0;
}

static void grow_component(SvSoup *soup, uint32_t first, SvIndices *pending)
{
    soup->faces[first].component = first;
    SV_ARRAY_ADD(pending, first);
    while (pending->count > 0) {
        const uint32_t face = pending->items[--pending->count];
        for (uint32_t edge = 3 * face; edge < 3 * face + 3; edge++) {
            const uint32_t twin = sv_soup_twin(soup, edge);
            if (twin != SV_NO_INDEX && soup->faces[twin / 3].component == SV_NO_INDEX) {
                soup->faces[twin / 3].component = first;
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
    uint32_t largest = 0;
    for (uint32_t face = body->first_face; face < body->first_face + body->face_count; face++) {
        if (soup->faces[face].component == SV_NO_INDEX)
            grow_component(soup, face, &pending);
        if (soup->faces[face].facet == SV_NO_INDEX) {
            const uint32_t count = grow_facet(soup, job, face, flatness);
            largest = MAX(largest, count);
        }
    }
    g_free(pending.items);
    if (largest > LARGEST_FAN)
        break_up_fans(soup, job, body);
    body->is_simple = is_star_shaped(soup, job, body);
}
