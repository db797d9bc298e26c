#include "output/mesh-export.h"

#include "base/error.h"
#include "formats/mesh/mesh-writers.h"
#include "scene/colour-parts.h"
#include "solid/parts.h"

#include <float.h>

/* The step between floats that a mesh may have where it is, as a share of its size. */
#define MOST_ROUNDING 3e-4

/* Far from the origin, floats are too coarse for the shape. To a printer, that matters more than the place.
 */
SvVec3 sv_mesh_export_choose_origin(SvBounds bounds)
{
    const double reach = sv_vec3_length(sv_vec3_max(sv_vec3_abs(bounds.min), sv_vec3_abs(bounds.max)));
    if (sv_bounds_is_empty(bounds) || reach * FLT_EPSILON <= MOST_ROUNDING * sv_bounds_diagonal(bounds))
        return sv_vec3(0, 0, 0);
    return sv_vec3(round(bounds.min.x), round(bounds.min.y), round(bounds.min.z));
}

SvExportedSolid *sv_exported_solid_new(const SvScene *scene, const SvFormat *format,
                                       const SvSolidParams *params, GError **error)
{
    GArray *solids = sv_solid_parts_new(scene, params, format->mesh_writer->keeps_colours, error);
    if (!solids)
        return NULL;
    SvMeshPart *parts = g_new(SvMeshPart, solids->len);
    SvExportedSolid *solid = g_new(SvExportedSolid, 1);
    *solid = (SvExportedSolid){.object = {parts, solids->len, params->origin}, .solids = solids};
    for (guint i = 0; i < solids->len; i++) {
        const SvSolidPart *part = &g_array_index(solids, SvSolidPart, i);
        parts[i] = (SvMeshPart){part->mesh, sv_colour_pack(part->colour)};
        solid->endless |= part->endless;
        solid->triangle_count += part->mesh->triangle_count;
    }
    return solid;
}

void sv_exported_solid_free(SvExportedSolid *solid)
{
    g_free((SvMeshPart *)solid->object.parts);
    g_array_unref(solid->solids);
    g_free(solid);
}

void sv_mesh_export_warn(const SvFormat *format, SvVec3 origin, bool endless, GPtrArray *warnings)
{
    if (endless)
        g_ptr_array_add(warnings, g_strdup(sv_solid_endless_warning()));
    if (!format->mesh_writer->keeps_origin && sv_vec3_length(origin) > 0)
        g_ptr_array_add(
            warnings,
            g_strdup_printf(_("%s cannot hold this shape so far from the origin, so it was moved by "
                              "(%.0f; %.0f; %.0f). 3MF and OBJ keep its place."),
                            format->name, 0 - origin.x, 0 - origin.y, 0 - origin.z));
}

bool sv_mesh_export(const SvScene *scene, const char *path, const SvSolidParams *params,
                    size_t *triangle_count, GPtrArray *warnings, GError **error)
{
    const SvFormat *format = sv_format_require(SV_FORMAT_MESH | SV_FORMAT_WRITTEN, path, error);
    if (!format)
        return false;
    SvSolidParams placed = *params;
    placed.origin = sv_mesh_export_choose_origin(scene->bounds);
    g_autoptr(SvExportedSolid) solid = sv_exported_solid_new(scene, format, &placed, error);
    g_autofree char *name = g_filename_display_name(path);
    if (!solid)
        g_prefix_error(error, "%s: ", name);
    if (!solid || solid->triangle_count == 0)
        return solid != NULL;
    *triangle_count += solid->triangle_count;
    sv_mesh_export_warn(format, placed.origin, solid->endless, warnings);
    return sv_mesh_write(&solid->object, path, error);
}
