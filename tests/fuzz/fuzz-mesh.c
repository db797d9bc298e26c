/* Built once for each mesh format. Whatever opens must come out of repair finite and closed. */
#include "base/suffix.h"
#include "formats/mesh/mesh-file.h"
#include "formats/mesh/obj-materials.h"
#include "geometry/half-edges.h"
#include "geometry/surface/bodies.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/archive.h"

#include <string.h>

static void check_leaves(const SvNode *node)
{
    for (size_t i = 0; i < node->child_count; i++)
        check_leaves(node->children[i]);
    const SvMesh *mesh = node->mesh;
    if (!mesh)
        return;
    g_assert(sv_vec3_is_finite(mesh->error));
    for (size_t i = 0; i < mesh->vertex_count; i++)
        g_assert(sv_vec3_is_finite(mesh->vertices[i]));
    g_autofree uint32_t *links = sv_mesh_link_half_edges(mesh);
    g_assert(sv_mesh_is_closed(mesh, links));
    if (mesh->colours && mesh->triangle_count > 0)
        g_assert(sv_mesh_get_bodies(mesh)->len > 0);
}

/* An OBJ's materials are in a second file, which the same bytes stand for. */
static void read_as_materials(const uint8_t *data, size_t size)
{
    g_autofree char *text = g_strndup(size > 0 ? (const char *)data : "", size);
    const SvMeshSource source = {.path = FUZZED_PATH};
    g_auto(SvObjMaterials) materials = sv_obj_materials_init(&source, (SvWords){.cursor = ""});
    sv_obj_materials_parse(&materials, text);
}

/* A fuzzer is not to read files outside its own folder. */
static bool names_other_folder(GBytes *bytes)
{
    g_autofree char *text = sv_text_decode(bytes, FUZZED_PATH, NULL),
                    *lower = g_ascii_strdown(text ? text : "", -1);
    for (const char *line = lower; (line = strstr(line, "mtllib")); line++)
        if (strcspn(line, "/\\") < strcspn(line, "\n"))
            return true;
    return false;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    /* A mutated archive fails its checksums, so the XML is reached through listings that are zipped here. */
    const bool is_listing = sv_path_has_suffix(FUZZED_PATH, ".3mf") && size > 0 && data[0] == '=';
    g_autoptr(GBytes) bytes =
        is_listing ? sv_test_archive_new((const char *)data, size, false) : g_bytes_new_static(data, size);
    if (sv_path_has_suffix(FUZZED_PATH, ".obj")) {
        read_as_materials(data, size);
        if (names_other_folder(bytes))
            return 0;
    }
    g_autoptr(SvLoadReport) report = sv_load_report_new();
    g_autoptr(GError) error = NULL;
    g_autoptr(SvNode) tree = sv_mesh_file_parse(bytes, FUZZED_PATH, NULL, report, &error);
    sv_fuzz_check_outcome(tree, error, FUZZED_PATH);
    if (tree)
        check_leaves(tree);
    return 0;
}
