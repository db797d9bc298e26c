/* Writes the exact solid of a scene to a mesh file. */
#pragma once

#include "formats/format.h"
#include "formats/mesh/mesh-writer.h"
#include "solid/solid.h"

/* Takes the sections, the accuracy and the progress from `params`. Blocks, on any thread, adds to `warnings`
 * (char *), and adds the number written to `triangle_count`. Of an empty result it writes no file. */
bool sv_mesh_export(const SvScene *scene, const char *path, const SvSolidParams *params,
                    size_t *triangle_count, GPtrArray *warnings, GError **error);

/* The steps of that, for a job that writes many meshes. */

typedef struct {
    SvMeshObject object; /* with no parts when the result is empty */
    size_t triangle_count;
    bool endless;
    GArray *solids; /* owns the meshes */
} SvExportedSolid;

SvVec3 sv_mesh_export_choose_origin(SvBounds bounds);
SvExportedSolid *sv_exported_solid_new(const SvScene *scene, const SvFormat *format,
                                       const SvSolidParams *params, GError **error);
void sv_exported_solid_free(SvExportedSolid *solid);
void sv_mesh_export_warn(const SvFormat *format, SvVec3 origin, bool endless, GPtrArray *warnings);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvExportedSolid, sv_exported_solid_free)
