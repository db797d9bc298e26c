#include "formats/mesh/mesh-writer.h"

#include "base/atomic-file.h"
#include "formats/format.h"
#include "formats/mesh/mesh-writers.h"
#include "formats/text.h"

bool sv_mesh_write(const SvMeshObject *object, const char *path, GError **error)
{
    const SvFormat *format = sv_format_require(SV_FORMAT_MESH | SV_FORMAT_WRITTEN, path, error);
    g_autoptr(SvAtomicFile) file = format ? sv_atomic_file_new(path, error) : NULL;
    if (!file)
        return false;
    if (!format->mesh_writer->write(object, sv_atomic_file_stream(file)))
        return sv_file_error(error, SV_ERROR_FAILED, path, 0, "%s",
                             _("there is not enough memory to write the file"));
    return sv_atomic_file_commit(file, error);
}
