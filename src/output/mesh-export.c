#include "output/mesh-export.h"

#include "base/error.h"
#include "formats/format.h"
#include "formats/mesh/mesh-writers.h"
#include "scene/colour-parts.h"
#include "solid/parts.h"

#include <float.h>

/* The step between floats that a mesh may have where it is, as a share of its size. */
#define MOST_ROUNDING 3e-4

/* Far from the origin, floats are too coarse for the shape. To a printer, that matters more than the place.
 */
static SvVec3 choose_origin(SvBounds bounds)
{
    const double reach = sv_vec3_length(sv_vec3_max(sv_vec3_abs(bounds.min), sv_vec3_abs(bounds.max)));
    if (sv_bounds_is_empty(bounds) || reach * FLT_EPSILON <= MOST_ROUNDING * sv_bounds_diagonal(bounds))
        return sv_vec3(0, 0, 0);
    return sv_vec3(round(bounds.min.x), round(bounds.min.y), round(bounds.min.z));
}

bool sv_mesh_export(const SvScene *scene, const char *path, const SvSolidParams *params,
                    size_t *triangle_count, GPtrArray *warnings, GError **error)
{
    const SvFormat *format = sv_format_require(SV_FORMAT_MESH | SV_FORMAT_WRITTEN, path, error);
    if (!format)
        return false;
    SvSolidParams placed = *params;
    placed.origin = choose_origin(scene->bounds);
    g_autoptr(GArray) solids = sv_solid_parts_new(scene, &placed, format->mesh_writer->keeps_colours, error);
    g_autofree char *name = g_filename_display_name(path);
    if (!solids)
        g_prefix_error(error, "%s: ", name);
    if (!solids || solids->len == 0)
        return solids != NULL;

    g_autofree SvMeshPart *parts = g_new(SvMeshPart, solids->len);
    bool endless = false;
    for (guint i = 0; i < solids->len; i++) {
        const SvSolidPart *solid = &g_array_index(solids, SvSolidPart, i);
        parts[i] = (SvMeshPart){solid->mesh, sv_colour_pack(solid->colour)};
        endless |= solid->endless;
        *triangle_count += solid->mesh->triangle_count;
    }
    if (endless)
        g_ptr_array_add(warnings, g_strdup(sv_solid_endless_warning()));
    if (!format->mesh_writer->keeps_origin && sv_vec3_length(placed.origin) > 0)
        g_ptr_array_add(
            warnings,
            g_strdup_printf(_("%s cannot hold this shape so far from the origin, so it was moved by "
                              "(%.0f; %.0f; %.0f). 3MF and OBJ keep its place."),
                            format->name, 0 - placed.origin.x, 0 - placed.origin.y, 0 - placed.origin.z));
    return sv_mesh_write(&(SvMeshObject){parts, solids->len, placed.origin}, path, error);
}
