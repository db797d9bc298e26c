#include "output/scad-export.h"

#include "base/atomic-file.h"
#include "base/error.h"
#include "evaluation/attachments.h"
#include "formats/csg/csg-print.h"
#include "formats/format.h"
#include "formats/mesh/mesh-writer.h"
#include "formats/openscad/scad-file.h"
#include "formats/openscad/scad-text.h"
#include "formats/openscad/scad-variables.h"
#include "formats/openscad/scad-writer.h"
#include "model/excerpt.h"
#include "model/parameters/resolve.h"
#include "output/scad-fitting.h"
#include "solid/solid.h"

enum {
    MOST_INLINE_TRIANGLES = 2000,
};

#define SAME_MEASURE 1e-10

typedef struct {
    SvNode *leaf; /* the first that has it */
    SvMesh *mesh;
    bool goes_beside; /* as an STL, for which it is fit */
} Module;

typedef struct {
    const SvDocument *document;
    SvSceneParams params;
    const char *path;
    const SvProgress *progress;
    GArray *modules;
    GPtrArray *warnings;
    GError **error;
} Export;

static double area_of(const SvMesh *mesh)
{
    double area = 0;
    for (size_t i = 0; i < mesh->triangle_count; i++)
        area += sv_vec3_length(sv_mesh_triangle_normal(mesh, i)) / 2;
    return area;
}

/* A surface that crosses itself, or is inside out, differs from its solid in area or in volume. */
static bool bounds_solid(const SvMesh *surface, const SvMesh *solid)
{
    return fabs(area_of(surface) / area_of(solid) - 1) < SAME_MEASURE &&
           fabs(sv_mesh_volume(surface) / sv_mesh_volume(solid) - 1) < SAME_MEASURE;
}

static SvMesh *new_mesh_of(const SvSurface *surface)
{
    const SvMesh view = {.vertices = surface->vertices,
                         .triangles = surface->triangles,
                         .vertex_count = surface->vertex_count,
                         .triangle_count = surface->triangle_count};
    return sv_mesh_copy(&view);
}

static void warn(const Export *export, const SvNode *leaf, const char *cause)
{
    g_autofree char *file = g_filename_display_name(export->path);
    g_ptr_array_add(
        export->warnings,
        g_strdup_printf("%s: %s: %s", file, leaf->name ? leaf->name : sv_kind_label(leaf->kind), cause));
}

static bool make_mesh(const Export *export, Module *module)
{
    g_autoptr(SvDocument) alone = sv_document_new_of_node(export->document, module->leaf);
    g_autoptr(SvScene) scene = sv_scene_new(alone, &export->params);
    if (scene->leaf_count == 0) {
        if (!module->leaf->mesh && sv_node_is_leaf(module->leaf))
            warn(export, module->leaf, _("its mesh is missing, so it is empty"));
        module->mesh = sv_mesh_new(0, 0);
        return true;
    }
    bool is_plain = false;
    if (scene->leaf_count == 1) {
        g_autoptr(SvMesh) surface = new_mesh_of(scene->leaves[0].surface);
        g_autoptr(SvSolid) exact =
            sv_solid_new(scene, &(SvSolidParams){.precision = SV_SOLID_DOUBLE, .progress = export->progress},
                         export->error);
        if (!exact)
            return false;
        is_plain = bounds_solid(surface, exact->mesh);
        if (is_plain && surface->triangle_count <= MOST_INLINE_TRIANGLES) {
            module->mesh = g_steal_pointer(&surface);
            return true;
        }
    }
    g_autoptr(SvSolid) solid =
        sv_solid_new(scene, &(SvSolidParams){.progress = export->progress}, export->error);
    if (!solid)
        return false;
    if (!is_plain)
        warn(export, module->leaf, _("OpenSCAD cannot express it, so it is a mesh of its solid"));
    module->mesh = sv_mesh_ref(solid->mesh);
    module->goes_beside = true;
    return true;
}

static bool have_one_solid(const SvNode *a, const SvNode *b)
{
    return a->mesh && a->mesh == b->mesh && a->kind == b->kind && a->rule == b->rule &&
           a->steps == b->steps && a->shape.level == b->shape.level;
}

static bool write_call(const SvNode *leaf, GString *text, gpointer owner)
{
    const Export *export = owner;
    guint index = 0;
    while (index < export->modules->len &&
           !have_one_solid(g_array_index(export->modules, Module, index).leaf, leaf))
        index++;
    g_string_append_printf(text, "mesh%u();", index + 1);
    if (index < export->modules->len)
        return true;
    Module module = {.leaf = sv_node_ref(leaf)};
    const bool made = make_mesh(export, &module);
    g_array_append_val(export->modules, module);
    return made;
}

static bool write_module(const Export *export, guint index, GString *text)
{
    const Module *module = &g_array_index(export->modules, Module, index);
    const size_t triangle_count = module->mesh->triangle_count;
    g_string_append_printf(text, "\nmodule mesh%u() ", index + 1);
    if (triangle_count == 0) {
        g_string_append(text, "{}\n");
        return true;
    }
    if (!module->goes_beside) {
        sv_scad_write_polyhedron(module->mesh, text);
        g_string_append_c(text, '\n');
        return true;
    }
    const int stem_length = (int)(strrchr(export->path, '.') - export->path);
    g_autofree char *path = g_strdup_printf("%.*s-mesh%u.stl", stem_length, export->path, index + 1);
    g_autofree char *name = g_path_get_basename(path);
    g_string_append(text, "import(");
    sv_spell_string(text, name);
    g_string_append(text, ", convexity = 10);\n");
    return sv_mesh_write(&(SvMeshObject){&(SvMeshPart){.mesh = module->mesh}, .part_count = 1}, path,
                         export->error);
}

static void clear_module(gpointer module)
{
    sv_node_unref(((Module *)module)->leaf);
    g_clear_pointer(&((Module *)module)->mesh, sv_mesh_unref);
}

static bool follow_parameters(const Export *export, const GArray *statements, GString *text)
{
    g_autoptr(GPtrArray) remarks = g_ptr_array_new_with_free_func(g_free);
    if (sv_scad_needs_newer(export->document))
        g_ptr_array_add(remarks, g_strdup(_("an expression needs a newer OpenSCAD than 2021.01")));
    g_autofree char *fitted = sv_scad_fit(export->document, &export->params, text->str, statements, remarks,
                                          export->progress, export->error);
    g_autofree char *file = g_filename_display_name(export->path);
    for (guint i = 0; i < remarks->len; i++)
        g_ptr_array_add(export->warnings, g_strdup_printf("%s: %s", file, (const char *)remarks->pdata[i]));
    if (fitted)
        g_string_assign(text, fitted);
    return fitted != NULL;
}

bool sv_scad_export(const SvDocument *document, const SvSceneParams *params, const char *path,
                    const SvProgress *progress, GPtrArray *warnings, GError **error)
{
    g_autoptr(SvAtomicFile) file = sv_atomic_file_new(path, error);
    if (!file)
        return false;
    g_autoptr(GArray) modules = g_array_new(false, false, sizeof(Module));
    g_array_set_clear_func(modules, clear_module);
    const SvSceneParams whole = {
        .time = params->time, .override_rule = params->override_rule, .rule = params->rule};
    g_autoptr(SvDocument) resolved = sv_document_resolve(document, whole.time);
    g_autoptr(SvDocument) followed = sv_document_follow_faces(resolved, &whole);
    document = followed;
    Export export = {document, whole, path, progress, modules, warnings, error};

    g_autoptr(SvScene) scene = sv_scene_new(document, &whole);
    if (!sv_scene_check(scene, error))
        return false;
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GArray) statements = sv_scad_statements_new();
    const SvScadParams writing = {.time = whole.time,
                                  .parameters = document->parameters,
                                  .bounds = scene->bounds,
                                  .write_mesh = write_call,
                                  .owner = &export,
                                  .statements = statements};
    if (!sv_scad_write_tree(document->root, &writing, text) ||
        (!sv_format_find(SV_FORMAT_CSG, path) && !follow_parameters(&export, statements, text)))
        return false;
    for (guint i = 0; i < modules->len; i++)
        if (!write_module(&export, i, text))
            return false;
    if (sv_format_find(SV_FORMAT_CSG, path)) {
        g_autoptr(SvCsgTree) tree =
            sv_scad_evaluate(text->str, path, &(SvLoadOptions){.progress = progress}, NULL, error);
        return tree && sv_csg_save(tree, path, progress, error);
    }
    (void)fputs(text->str, sv_atomic_file_stream(file));
    return sv_progress_update(progress, 1, error) && sv_atomic_file_commit(file, error);
}
