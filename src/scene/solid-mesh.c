#include "scene/solid-mesh.h"

#include "geometry/repair/simplify.h"
#include "scene/meshing/loops.h"

/* The default accuracy covers the scene's box with about this many squares. */
#define DEFAULT_SQUARES 150000.0

/* The tolerance lies between these shares of the spacing, */
#define LEAST_TOLERANCE 1e-5
#define MOST_TOLERANCE 1e-2
/* and within that, below these shares of the volume over the area and of the thinnest wall or slit. */
#define VOLUME_TOLERANCE 5e-4
#define WALL_TOLERANCE 0.1

/* Faces whose normals have a dot product below this are the two sides of a wall, and not a wedge. */
#define OPPOSED (-0.999)

enum {
    DEVIATION_PROBES = 20000
};

double sv_solid_mesh_default_accuracy(const SvScene *scene)
{
    const double diagonal = sv_bounds_diagonal(scene->bounds);
    if (!(diagonal > 0))
        return 1;
    const SvVec3 size = sv_bounds_size(scene->bounds);
    const double area = 2 * (size.x * size.y + size.y * size.z + size.z * size.x);
    const double spacing = fmax(sqrt(area / DEFAULT_SQUARES), diagonal / 1e4);
    const double last_digit = pow(10, floor(log10(spacing)) - 1);
    return round(spacing / last_digit) * last_digit;
}

static bool share_line(const SvEdgeCrossing *a, const SvEdgeCrossing *b)
{
    const int u = sv_axis_after(a->axis, 1), v = sv_axis_after(a->axis, 2);
    return a->axis == b->axis && a->node[u] == b->node[u] && a->node[v] == b->node[v];
}

/* Finds the thinnest wall, and returns how far the surface may move with no harm to the volume or a wall. */
static double survey(const SvSampling *sampling, SvSolidMesh *solid)
{
    const double spacing = sampling->lattice.spacing;
    double chords = 0, area = 0, thinnest = INFINITY;
    for (uint32_t i = 0; i + 1 < sampling->count; i++) {
        const SvEdgeCrossing *near = &sampling->crossings[i], *far = near + 1;
        const double thickness = fabs(sv_facet_height(&near->facet, far->facet.point));
        area += fabs(near->facet.normal.at[near->axis]);
        if (near->entering)
            chords += sv_vec3_distance(near->facet.point, far->facet.point) / 3;
        if (!share_line(near, far) || sv_vec3_dot(near->facet.normal, far->facet.normal) > OPPOSED)
            continue;
        thinnest = fmin(thinnest, thickness);
        if (near->entering && thickness < solid->thinnest_wall) {
            solid->thinnest_wall = thickness;
            solid->thinnest_place = sv_vec3_mix(near->facet.point, far->facet.point, 0.5);
        }
    }
    const double harmless = fmin(VOLUME_TOLERANCE * chords / area, WALL_TOLERANCE * thinnest);
    return fmin(fmax(harmless, LEAST_TOLERANCE * spacing), MOST_TOLERANCE * spacing);
}

/* Along the triangle's normal and the three axes. A triangle that cuts across a corner may miss with some. */
static double distance_to_surface(const SvSampling *sampling, SvVec3 point, SvVec3 normal)
{
    const SvVec3 directions[] = {normal, sv_vec3(1, 0, 0), sv_vec3(0, 1, 0), sv_vec3(0, 0, 1)};
    double least = sampling->lattice.spacing;
    for (size_t i = 0; i < G_N_ELEMENTS(directions) && least > sampling->tolerance; i++) {
        size_t count;
        const SvBoundary *boundaries =
            sv_caster_boundaries(sampling->probes->caster, &(SvRay){point, directions[i]}, &count);
        for (size_t k = 0; k < count; k++)
            least = fmin(least, fabs(boundaries[k].distance));
    }
    return least;
}

static double measure_deviation(const SvSampling *sampling, const SvMesh *mesh)
{
    double deviation = 0;
    for (size_t i = 0; i < mesh->triangle_count; i += mesh->triangle_count / DEVIATION_PROBES + 1) {
        const uint32_t *corner = mesh->triangles[i].corner;
        const SvVec3 side = sv_vec3_mix(mesh->vertices[corner[0]], mesh->vertices[corner[1]], 0.5);
        const SvVec3 normal = sv_vec3_unit(sv_mesh_triangle_normal(mesh, i));
        if (sv_vec3_length(normal) > 0.5)
            deviation = fmax(
                deviation,
                distance_to_surface(sampling, sv_vec3_mix(side, mesh->vertices[corner[2]], 1.0 / 3), normal));
    }
    return deviation;
}

static void report_merging(double fraction, gpointer listener)
{
    const SvSampling *sampling = listener;
    sv_progress_update(sampling->progress, (SV_STAGE_MERGING + fraction) / SV_STAGE_COUNT, NULL);
}

static bool rebuild(SvSampling *sampling, SvSolidMesh *solid, GError **error)
{
    /* Merging must be able to remove what tracing has left out. */
    const double tolerance = survey(sampling, solid);
    sampling->tolerance = tolerance / 8;

    g_autoptr(SvArcs) arcs = sv_arcs_new(sampling, error);
    if (!arcs || !sv_loops_span(sampling, arcs, solid, error))
        return false;
    g_clear_pointer(&arcs, sv_arcs_free);

    const SvProgress merging = {sampling->progress ? sampling->progress->cancellable : NULL, report_merging,
                                sampling};
    if (!sv_mesh_simplify(solid->mesh, solid->colours, tolerance, &merging, error))
        return false;
    solid->deviation = measure_deviation(sampling, solid->mesh);
    return true;
}

SvSolidMesh *sv_solid_mesh_new(const SvScene *scene, const SvSolidMeshParams *params, GError **error)
{
    SvSolidMeshParams chosen = params ? *params : (SvSolidMeshParams){0};
    if (!(chosen.accuracy > 0))
        chosen.accuracy = sv_solid_mesh_default_accuracy(scene);
    g_autoptr(SvSolidMesh) solid = g_new(SvSolidMesh, 1);
    *solid = (SvSolidMesh){.mesh = sv_mesh_new(0, 0), .accuracy = chosen.accuracy, .thinnest_wall = INFINITY};
    if (sv_bounds_is_empty(scene->bounds))
        return g_steal_pointer(&solid);

    g_autoptr(SvSampling) sampling = sv_sampling_new(scene, &chosen, error);
    if (!sampling || (sampling->count > 0 && !rebuild(sampling, solid, error)))
        return NULL;
    return g_steal_pointer(&solid);
}

void sv_solid_mesh_free(SvSolidMesh *solid)
{
    sv_mesh_unref(solid->mesh);
    g_free(solid->colours);
    g_free(solid);
}
