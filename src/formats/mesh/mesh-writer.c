#include "formats/mesh/mesh-writer.h"

#include "base/atomic-file.h"
#include "base/suffix.h"
#include "formats/mesh/mesh-writers.h"
#include "formats/text.h"

static SvMeshWriteFunc writer_for(const char *path)
{
    if (sv_path_has_suffix(path, ".stl"))
        return sv_stl_write;
    if (sv_path_has_suffix(path, ".obj"))
        return sv_obj_write;
    return sv_path_has_suffix(path, ".3mf") ? sv_3mf_write : NULL;
}

bool sv_mesh_writer_has_suffix(const char *path)
{
    return writer_for(path) != NULL;
}

bool sv_mesh_write(const SvMesh *mesh, const uint32_t *colours, const char *path, GError **error)
{
    const SvMeshWriteFunc write = writer_for(path);
    if (!write)
        return sv_file_error(error, SV_ERROR_USAGE, path, 0, "%s",
                             _("the name must end in .stl, .3mf or .obj"));
    g_autoptr(SvAtomicFile) file = sv_atomic_file_new(path, error);
    if (!file)
        return false;
    if (!write(mesh, colours, sv_atomic_file_stream(file)))
        return sv_file_error(error, SV_ERROR_FAILED, path, 0, "%s",
                             _("there is not enough memory to write the file"));
    return sv_atomic_file_commit(file, error);
}
