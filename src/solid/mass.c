#include "solid/mass.h"

#include "base/error.h"
#include "solid/parts.h"

/* Sums the signed tetrahedra between each triangle and the middle of the bounds, where they cancel least. */
static SvMass measure(const SvMesh *mesh)
{
    SvMass mass = {.bounds = sv_mesh_bounds(mesh)};
    const SvVec3 apex = sv_bounds_centre(mass.bounds);
    SvVec3 moment = {0};
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const SvVec3 normal = sv_mesh_triangle_normal(mesh, i);
        SvVec3 arms = {0};
        for (int k = 0; k < 3; k++)
            arms = sv_vec3_add(arms, sv_vec3_sub(mesh->vertices[mesh->triangles[i].corner[k]], apex));
        const double volume = sv_vec3_dot(arms, normal);
        mass.volume += volume;
        mass.area += sv_vec3_length(normal) / 2;
        moment = sv_vec3_add_scaled(moment, arms, volume);
    }
    mass.centre = sv_vec3_add_scaled(apex, moment, 1 / (4 * mass.volume));
    mass.volume /= 18;
    return mass.volume > 0 ? mass : (SvMass){.bounds = sv_bounds_empty()};
}

bool sv_scene_mass(const SvScene *scene, const SvProgress *progress, SvMass *mass, GError **error)
{
    const SvSolidParams params = {.precision = SV_SOLID_DOUBLE, .progress = progress};
    g_autoptr(SvSolid) solid =
        scene->triangle_count <= SV_MOST_MEASURED_TRIANGLES ? sv_solid_new(scene, &params, NULL) : NULL;
    if (!solid)
        return sv_progress_update(progress, 0, error) && sv_scene_estimate_mass(scene, progress, mass, error);
    *mass = measure(solid->mesh);
    mass->endless = sv_solid_is_endless(solid, scene, params.origin);
    return sv_progress_update(progress, 1, error);
}

char *sv_mass_explain_estimate(void)
{
    return g_strdup_printf(_("The figures are estimated by casting rays: the leaves have more than %d "
                             "triangles, or their exact solid could not be made."),
                           SV_MOST_MEASURED_TRIANGLES);
}
