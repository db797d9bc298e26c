/* Has the `openscad` program make what Selvage cannot. All the parts are frames of one animation, so one run
 * writes a file for each. An empty frame ends a run, and only then is another needed for the rest. */
#include "base/suffix.h"
#include "formats/csg/csg-write.h"
#include "formats/csg/leaves.h"
#include "formats/mesh/mesh-file.h"
#include "formats/openscad/program.h"

bool sv_csg_is_delegated(const SvCsgNode *node)
{
    const char *file = node->kind == SV_CSG_IMPORT ? sv_csg_file(node) : NULL;
    return node->kind == SV_CSG_ROOF ||
           (file && (sv_path_has_suffix(file, ".amf") || sv_path_has_suffix(file, ".nef3")));
}

typedef struct {
    const SvConversion *conversion;
    const SvCsgNode *const *nodes;
    SvCsgLeaf *const *leaves;
    size_t count;
    bool enables_roof; /* an experimental feature, whose option older versions refuse */
} Parts;

static bool write_source(const Parts *parts, const char *path, GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (const char *const *font = parts->conversion->source->fonts; font && *font; font++)
        g_string_append_printf(text, "use <%s>\n", *font);
    for (size_t i = 0; i < parts->count; i++) {
        g_string_append_printf(text, "if (round($t * %zu) == %zu)\n", parts->count, i);
        sv_csg_write(parts->conversion, parts->nodes[i], text);
    }
    return g_file_set_contents(path, text->str, (gssize)text->len, error);
}

/* Returns false when the frame was not written. */
static bool take_frame(const Parts *parts, const char *folder, size_t index)
{
    g_autofree char *path = g_strdup_printf("%s/part%05zu.stl", folder, index);
    g_autoptr(SvNode) read = sv_mesh_file_read(path, NULL, NULL, NULL);
    if (!read || !read->mesh)
        return false;
    SvCsgLeaf *leaf = parts->leaves[index];
    leaf->node = sv_node_new(SV_NODE_MESH);
    leaf->node->mesh = sv_mesh_copy(read->mesh);
    leaf->bounds = sv_mesh_bounds(read->mesh);

    /* From OpenSCAD's grid, the floats that it wrote, and the digits that it was given. */
    const SvVec3 reach = sv_vec3_max(sv_vec3_abs(leaf->bounds.min), sv_vec3_abs(leaf->bounds.max));
    leaf->node->mesh->error = sv_vec3_add_scaled(sv_vec3(0x1p-16, 0x1p-16, 0x1p-16), reach,
                                                 parts->conversion->source->exact ? 0x1p-23 : 5e-6);
    return true;
}

/* Of the part at which a run ended. It is simply empty when OpenSCAD had nothing to say. */
static void explain_end(const Parts *parts, size_t index, const SvOpenscadOutcome *outcome)
{
    SvCsgLeaf *leaf = parts->leaves[index];
    if (!outcome->succeeded) {
        g_autofree char *cause = sv_openscad_outcome_cause(outcome);
        sv_csg_leaf_fail(leaf, SV_NODE_MESH, "%s", cause);
    } else if (parts->nodes[index]->kind == SV_CSG_ROOF && !parts->enables_roof) {
        sv_csg_leaf_fail(leaf, SV_NODE_MESH,
                         _("this needs a development version of OpenSCAD; name one with --openscad"));
    } else if (outcome->warnings->len > 0) {
        sv_csg_leaf_fail(leaf, SV_NODE_MESH, "%s",
                         (const char *)outcome->warnings->pdata[outcome->warnings->len - 1]);
    }
}

/* Settles the first parts, and takes them off the list. */
static bool run_once(Parts *parts, GError **error)
{
    const SvCsgSource *source = parts->conversion->source;
    g_autoptr(SvScratchFolder) scratch = sv_scratch_folder_new(source->openscad, error);
    if (!scratch)
        return false;
    g_autofree char *input = g_build_filename(scratch, "parts.scad", NULL);
    g_autofree char *output = g_build_filename(scratch, "part.stl", NULL);
    g_autofree char *frames = g_strdup_printf("%zu", parts->count);
    const char *const arguments[] = {"--export-format",
                                     "binstl",
                                     "--animate",
                                     frames,
                                     "-o",
                                     output,
                                     input,
                                     parts->enables_roof ? "--enable=roof" : NULL,
                                     NULL};
    g_auto(SvOpenscadOutcome) outcome = {0};
    if (!write_source(parts, input, error) ||
        !sv_openscad_run(source->openscad, arguments, NULL, scratch,
                         source->progress ? source->progress->cancellable : NULL, &outcome, error))
        return false;

    size_t done = 0;
    while (done < parts->count && take_frame(parts, scratch, done))
        done++;
    if (done == 0 && parts->enables_roof && !outcome.succeeded) {
        parts->enables_roof = false;
        return true;
    }
    if (done < parts->count)
        explain_end(parts, done++, &outcome);
    parts->nodes += done;
    parts->leaves += done;
    parts->count -= done;
    return true;
}

void sv_csg_make_delegated(const SvConversion *conversion, const SvCsgNode *const *nodes,
                           SvCsgLeaf *const *leaves, size_t count)
{
    Parts parts = {conversion, nodes, leaves, count, false};
    for (size_t i = 0; i < count; i++)
        parts.enables_roof |= nodes[i]->kind == SV_CSG_ROOF;
    g_autoptr(GError) error = NULL;
    while (parts.count > 0 && run_once(&parts, &error))
        continue;
    for (size_t i = 0; i < parts.count; i++)
        sv_csg_leaf_fail(parts.leaves[i], SV_NODE_MESH, "%s", error->message);
}
