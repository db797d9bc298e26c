#include "geometry/deform/brush.h"

#include "geometry/deform/flip.h"
#include "geometry/deform/geodesic.h"
#include "geometry/deform/refine.h"

/* In radii. The patch reaches beyond the brush, so that its border is neither split nor moved. */
#define LONGEST_EDGE 0.16
#define LONGEST_TIP_EDGE 0.05
#define REFINED_REACH 1.05
#define PATCH_REACH 1.1
#define MEASURED_REACH 1.5

/* An edge is split within this share of its length beyond the brush too. Triangles then grow gradually away
 * from it, and leave no slivers for later steps. */
#define GRADING 0.5

/* Around a tip, an edge spans at most this many radians, so that a pulled tube is round. */
#define WIDEST_EDGE 0.25

/* With a core this large there is no tip to refine. */
#define BLUNT_CORE 0.25

/* Balls about the points of a stroke. Nothing is nearer along the surface than through space, so they hold
 * all that the brush can touch. */
typedef struct {
    GArray *rests, *centres; /* SvVec3: the stroke's points, and then their mirror images */
    double radius;
    bool has_tip; /* it is a single point, around which the contours are small circles */
} Balls;

SvVec3 sv_symmetry_direction(SvSymmetry symmetry, SvVec3 direction)
{
    return sv_vec3(symmetry == SV_SYMMETRY_X ? -direction.x : direction.x,
                   symmetry == SV_SYMMETRY_Y ? -direction.y : direction.y,
                   symmetry == SV_SYMMETRY_Z ? -direction.z : direction.z);
}

SvVec3 sv_symmetry_point(SvSymmetry symmetry, SvVec3 centre, SvVec3 point)
{
    return sv_vec3_add(centre, sv_symmetry_direction(symmetry, sv_vec3_sub(point, centre)));
}

SvVec3 sv_brush_side(const SvBrush *brush, const SvDeformedMesh *deformed, int side, SvVec3 rest)
{
    return side == 0 ? rest
                     : sv_symmetry_point(brush->symmetry, sv_bounds_centre(deformed->rest_bounds), rest);
}

static bool triangle_is_near(const SvVec3 corners[3], gconstpointer context)
{
    const Balls *balls = context;
    double longest = 0; /* squared */
    for (int i = 0; i < 3; i++) {
        const SvVec3 edge = sv_vec3_sub(corners[i], corners[(i + 1) % 3]);
        longest = MAX(longest, sv_vec3_dot(edge, edge));
    }
    const double reach = PATCH_REACH * balls->radius + GRADING * sqrt(longest);
    for (size_t i = 0; i < balls->centres->len; i++) {
        const SvVec3 centre = g_array_index(balls->centres, SvVec3, i);
        if (sv_triangle_is_beyond(corners, centre, reach))
            continue;
        if (sv_vec3_distance(corners[0], centre) < reach ||
            sv_vec3_distance(sv_triangle_blend(corners, sv_triangle_nearest(corners, centre)), centre) <
                reach)
            return true;
    }
    return false;
}

/* Appends the triangles not yet tried around the corners of `wave`, corner by corner. The lists of a much
 * refined mesh are scattered, so their links are fetched well before they are followed. */
static void list_neighbours(SvDeformedMesh *deformed, const uint32_t *wave, size_t count, bool *visited,
                            bool *tried, GArray *neighbours)
{
    const SvStarLists *stars = sv_deformed_mesh_stars(deformed);
    g_autofree uint32_t *vertices = g_new(uint32_t, 3 * count), *corners = g_new(uint32_t, 3 * count);
    size_t vertex_count = 0;
    for (size_t i = 0; i < 3 * count; i++) {
        const uint32_t vertex = vertices[vertex_count] = deformed->mesh->triangles[wave[i / 3]].corner[i % 3];
        vertex_count += !visited[vertex];
        visited[vertex] = true;
    }
    for (size_t i = 0; i < vertex_count; i++)
        corners[i] = sv_star_first(stars, vertices[i]);
    for (size_t left = vertex_count; left > 0;) {
        const size_t walked = left;
        left = 0;
        for (size_t i = 0; i < walked; i++) {
            const uint32_t corner = corners[i];
            __builtin_prefetch(&deformed->mesh->triangles[corner / 3]);
            __builtin_prefetch(&tried[corner / 3]);
            corners[left] = sv_star_next(stars, corner);
            left += corners[left] != SV_NO_CORNER;
        }
    }

    for (size_t i = 0; i < vertex_count; i++)
        for (uint32_t corner = sv_star_first(stars, vertices[i]); corner != SV_NO_CORNER;
             corner = sv_star_next(stars, corner)) {
            const uint32_t triangle = corner / 3;
            if (tried[triangle])
                continue;
            tried[triangle] = true;
            g_array_append_val(neighbours, triangle);
            for (int k = 0; k < 3; k++)
                __builtin_prefetch(&deformed->mesh->vertices[deformed->mesh->triangles[triangle].corner[k]]);
        }
}

GArray *sv_brush_flood(SvDeformedMesh *deformed, const GArray *seeds, SvTriangleTest is_near,
                       gconstpointer context)
{
    const SvMesh *mesh = deformed->mesh;
    GArray *found = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    g_autofree bool *tried = g_new0(bool, mesh->triangle_count), *visited = g_new0(bool, mesh->vertex_count);
    for (size_t i = 0; i < seeds->len; i++) {
        const uint32_t seed = g_array_index(seeds, uint32_t, i);
        if (!tried[seed])
            g_array_append_val(found, seed);
        tried[seed] = true;
    }
    for (guint first = 0; first < found->len;) {
        const guint end = found->len;
        list_neighbours(deformed, &g_array_index(found, uint32_t, first), end - first, visited, tried, found);
        uint32_t *triangles = &g_array_index(found, uint32_t, 0);
        guint kept = first = end;
        for (guint i = end; i < found->len; i++) {
            SvVec3 corners[3];
            sv_triangle_gather(mesh->triangles[triangles[i]], mesh->vertices, corners);
            triangles[kept] = triangles[i];
            kept += is_near(corners, context);
        }
        g_array_set_size(found, kept);
    }
    return found;
}

static bool edge_is_coarse(const SvPatchVertex *a, const SvPatchVertex *b, gconstpointer context)
{
    const Balls *balls = context;
    const double length = sv_vec3_distance(a->before, b->before);
    if (length <= (balls->has_tip ? LONGEST_TIP_EDGE : LONGEST_EDGE) * balls->radius)
        return false;
    const double reach = length > LONGEST_EDGE * balls->radius
                             ? REFINED_REACH * balls->radius + GRADING * length
                             : length / WIDEST_EDGE;
    for (size_t i = 0; i < balls->centres->len; i++) {
        const SvVec3 centre = g_array_index(balls->centres, SvVec3, i);
        const SvVec3 nearest =
            sv_vec3_mix(a->before, b->before, sv_segment_nearest(a->before, b->before, centre));
        if (sv_vec3_distance(nearest, centre) < reach)
            return true;
    }
    return false;
}

/* Measures from the `count` balls of one side. */
static void measure_reach(SvPatch *patch, const Balls *balls, int side, size_t count)
{
    const SvVec3 *centres = &g_array_index(balls->centres, SvVec3, side * count);
    g_autoptr(SvMesh) mesh = sv_patch_mesh(patch);
    g_autofree SvVec3 *rests = g_new(SvVec3, mesh->vertex_count);
    g_autofree double *distances = g_new(double, mesh->vertex_count);
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        rests[i] = sv_patch_vertex(patch, i)->rest;
        distances[i] = INFINITY;
    }
    for (size_t i = 0; i < count; i++) {
        const SvMeshPoint spot =
            sv_mesh_nearest(mesh, rests, NULL, g_array_index(balls->rests, SvVec3, side * count + i));
        for (int k = 0; k < 3; k++) {
            const uint32_t vertex = mesh->triangles[spot.triangle].corner[k];
            distances[vertex] = fmin(distances[vertex], sv_vec3_distance(mesh->vertices[vertex], centres[i]));
        }
    }
    sv_geodesic_spread(mesh, MEASURED_REACH * balls->radius, distances);

    /* Where wavefronts meet, marching can fall short of the straight distance, and would move the border. */
    for (size_t vertex = 0; vertex < mesh->vertex_count; vertex++) {
        double straight = INFINITY;
        for (size_t i = 0; i < count; i++) {
            const SvVec3 way = sv_vec3_sub(mesh->vertices[vertex], centres[i]);
            straight = MIN(straight, sv_vec3_dot(way, way));
        }
        sv_patch_vertex(patch, vertex)->reach[side] = fmax(sqrt(straight), distances[vertex]);
    }
}

SvPatch *sv_brush_cut(const SvBrush *brush, SvDeformedMesh *deformed, const SvVec3 *stroke, size_t count)
{
    g_autoptr(GArray) rests = g_array_new(FALSE, FALSE, sizeof(SvVec3));
    g_autoptr(GArray) centres = g_array_new(FALSE, FALSE, sizeof(SvVec3));
    g_autoptr(GArray) seeds = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    const int sides = brush->symmetry == SV_SYMMETRY_NONE ? 1 : SV_BRUSH_SIDES;
    for (int side = 0; side < sides; side++)
        for (size_t i = 0; i < count; i++) {
            const SvVec3 rest = sv_brush_side(brush, deformed, side, stroke[i]);
            const SvMeshPoint spot = sv_deformed_mesh_locate(deformed, rest);
            const SvVec3 centre = sv_deformed_mesh_position(deformed, spot);
            g_array_append_val(seeds, spot.triangle);
            g_array_append_val(rests, rest);
            g_array_append_val(centres, centre);
        }

    const Balls balls = {rests, centres, brush->radius, count == 1 && brush->core < BLUNT_CORE};
    g_autoptr(GArray) triangles = sv_brush_flood(deformed, seeds, triangle_is_near, &balls);
    SvPatch *patch = sv_patch_cut(deformed, triangles);
    for (size_t i = 0; brush->refine && i < centres->len; i++)
        sv_patch_pierce(patch, g_array_index(centres, SvVec3, i), brush->radius / 2);
    if (brush->refine)
        sv_patch_bisect(patch, edge_is_coarse, &balls);
    sv_patch_flip(patch);
    for (int side = 0; side < sides; side++)
        measure_reach(patch, &balls, side, count);

    g_autofree bool *is_reached = g_new(bool, patch->vertices->len);
    for (size_t i = 0; i < patch->vertices->len; i++)
        is_reached[i] =
            fmin(sv_patch_vertex(patch, i)->reach[0], sv_patch_vertex(patch, i)->reach[1]) < brush->radius;
    sv_patch_prune(patch, is_reached);
    return patch;
}

double sv_brush_weights(const SvBrush *brush, const SvPatchVertex *vertex, double weights[SV_BRUSH_SIDES])
{
    weights[0] = sv_brush_falloff(brush, vertex->reach[0]);
    weights[1] = sv_brush_falloff(brush, vertex->reach[1]);

    /* Where the two sides overlap they share one pull, and blend with no crease. */
    const double sum = weights[0] + weights[1], total = sum - weights[0] * weights[1];
    for (int side = 0; side < SV_BRUSH_SIDES && total < sum; side++)
        weights[side] *= total / sum;
    return total;
}

double sv_brush_slope(const SvBrush *brush, double weight)
{
    const double left = MIN(1, cbrt(weight));
    return 6 * sqrt(1 - left) * left * left / (brush->radius * (1 - brush->core));
}

void sv_brush_outline(const SvPatch *patch, double distance, GArray *segments)
{
    for (size_t i = 0; i < patch->facets->len; i++) {
        const uint32_t *corner = sv_patch_facet(patch, i)->triangle.corner;
        for (int k = 0; k < 3; k++) {
            const SvPatchVertex *a = sv_patch_vertex(patch, corner[k]);
            const SvPatchVertex *b = sv_patch_vertex(patch, corner[(k + 1) % 3]);
            if (fmin(a->reach[0], a->reach[1]) > fmin(b->reach[0], b->reach[1])) {
                const SvPatchVertex *farther = a;
                a = b;
                b = farther;
            }
            const double near = fmin(a->reach[0], a->reach[1]), far = fmin(b->reach[0], b->reach[1]);
            if (near < distance && far >= distance) {
                const SvVec3 point = sv_vec3_mix(a->before, b->before, (distance - near) / (far - near));
                g_array_append_val(segments, point);
            }
        }
    }
}
