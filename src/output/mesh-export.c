#include "output/mesh-export.h"

#include "base/atomic-file.h"
#include "base/suffix.h"
#include "formats/mesh/mesh-writer.h"
#include "formats/text.h"
#include "geometry/repair/manifold.h"
#include "scene/mass.h"

#include <float.h>

/* A deviation below this share of the accuracy is not worth more digits. */
#define NEGLIGIBLE 1e-3

/* The step between floats that an STL may have, as a share of the accuracy. */
#define MOST_ROUNDING 0.1

/* A long job should not end by finding that its file cannot be written. */
static bool check_writable(const char *path, GError **error)
{
    g_autoptr(SvAtomicFile) trial = sv_atomic_file_new(path, error);
    return trial != NULL;
}

static void warn_of_thin_wall(const SvSolidMesh *solid, GPtrArray *warnings)
{
    const SvVec3 place = solid->thinnest_place;
    if (solid->thinnest_wall < solid->accuracy)
        g_ptr_array_add(
            warnings,
            g_strdup_printf(_("A wall at (%.4g; %.4g; %.4g) is %.2g mm thick, which is less than the "
                              "accuracy of %g mm. Narrow parts of such walls may be lost."),
                            place.x, place.y, place.z, solid->thinnest_wall, solid->accuracy));
}

static void warn_of_no_end(const SvScene *scene, const SvProgress *progress, GPtrArray *warnings)
{
    bool has_half_space = false;
    for (size_t i = 0; i < scene->leaf_count; i++)
        has_half_space |= scene->leaves[i].half_space;
    const SvProgress quiet = {.cancellable = progress ? progress->cancellable : NULL};
    SvMass mass;
    if (has_half_space && sv_scene_mass(scene, &quiet, &mass, NULL) && mass.endless)
        g_ptr_array_add(warnings, g_strdup(sv_mass_endless_warning()));
}

/* Far from the origin, STL's floats are too coarse for the shape. To a printer, that matters more than the
 * place. */
static void move_within_floats(SvSolidMesh *solid, GPtrArray *warnings)
{
    const SvBounds bounds = sv_mesh_bounds(solid->mesh);
    const double reach = sv_vec3_length(sv_vec3_max(sv_vec3_abs(bounds.min), sv_vec3_abs(bounds.max)));
    if (reach * FLT_EPSILON <= MOST_ROUNDING * solid->accuracy)
        return;
    const SvVec3 shift = sv_vec3(0 - round(bounds.min.x), 0 - round(bounds.min.y), 0 - round(bounds.min.z));
    const SvAffine move = sv_affine_translation(shift);
    if (sv_affine_is_identity(&move))
        return;
    sv_mesh_transform(solid->mesh, &move);
    g_ptr_array_add(warnings,
                    g_strdup_printf(_("STL cannot hold this shape so far from the origin, so it was moved by "
                                      "(%.0f; %.0f; %.0f). 3MF and OBJ keep its place."),
                                    shift.x, shift.y, shift.z));
}

/* A reader of STL joins vertices by position, which would fuse the parts that only touch. */
static void adapt_to_stl(SvSolidMesh *solid, GPtrArray *warnings)
{
    move_within_floats(solid, warnings);
    g_autoptr(SvMesh) touching = solid->mesh;
    solid->mesh = sv_mesh_new_manifold(touching);
    g_clear_pointer(&solid->colours, g_free);
}

/* Rounded up to one digit. */
static double deviation_bound(const SvSolidMesh *solid)
{
    const double deviation = fmax(solid->deviation, NEGLIGIBLE * solid->accuracy);
    const double digit = pow(10, floor(log10(deviation)));
    return ceil(deviation / digit) * digit;
}

char *sv_mesh_export(const SvScene *scene, const char *path, const SvSolidMeshParams *params,
                     GPtrArray *warnings, GError **error)
{
    if (!check_writable(path, error))
        return NULL;
    g_autoptr(SvSolidMesh) solid = sv_solid_mesh_new(scene, params, error);
    if (!solid)
        return NULL;
    if (solid->mesh->triangle_count == 0) {
        sv_file_error(error, SV_ERROR_INVALID, path, 0, "%s",
                      _("the result is empty, so there is nothing to write"));
        return NULL;
    }
    warn_of_no_end(scene, params->progress, warnings);
    warn_of_thin_wall(solid, warnings);
    if (sv_path_has_suffix(path, ".stl"))
        adapt_to_stl(solid, warnings);
    const size_t count = solid->mesh->triangle_count;
    if (!sv_mesh_write(solid->mesh, solid->colours, path, error))
        return NULL;
    return g_strdup_printf(
        ngettext("%zu triangle at an accuracy of %g mm. Where probed, it lies within %g mm of the surface.",
                 "%zu triangles at an accuracy of %g mm. Where probed, they lie within %g mm of the surface.",
                 count),
        count, solid->accuracy, deviation_bound(solid));
}
