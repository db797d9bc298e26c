#include "output/scad-export.h"

#include "base/atomic-file.h"
#include "base/error.h"
#include "evaluation/evaluation.h"
#include "formats/mesh/mesh-writer.h"
#include "formats/openscad/scad-text.h"
#include "formats/openscad/scad-writer.h"
#include "geometry/repair/manifold.h"
#include "scene/ray.h"
#include "scene/solid-mesh.h"

enum {
    MOST_INLINE_TRIANGLES = 2000,
    MOST_PROBED_EDGES = 150000,
};

typedef struct {
    const SvNode *leaf; /* the first that has it */
    SvMesh *mesh;
    bool sampled;
} Module;

typedef struct {
    SvSceneParams params;
    const char *path;
    const SvProgress *progress;
    GArray *modules;
    GPtrArray *warnings;
    GError **error;
} Export;

/* The leaf by itself, in its own space. */
static SvScene *new_leaf_scene(const Export *export, const SvNode *leaf)
{
    SvNode *bare = sv_node_copy(leaf);
    bare->placement = (SvPlacement){.scale = sv_vec3(1, 1, 1)};
    bare->matrix = sv_affine_identity();
    bare->role = SV_ROLE_SOLID;
    g_clear_pointer(&bare->track, sv_track_unref);
    SvNode *root = sv_node_new(SV_NODE_UNION);
    sv_node_append(root, bare);
    g_autoptr(SvDocument) document = sv_document_new();
    sv_document_set_root(document, root);
    return sv_scene_new(document, &export->params);
}

static bool winds_simply(SvCaster *caster, const SvRay *ray)
{
    size_t count;
    const SvCrossing *crossings = sv_caster_crossings(caster, ray, &count);
    int winding = 0;
    for (size_t i = 0; i < count; i++) {
        winding += crossings[i].sign;
        if ((winding < 0 || winding > 1) && (i + 1 == count || crossings[i + 1].layer != crossings[i].layer))
            return false;
    }
    return true;
}

/* Where a surface crosses itself, some edge pierces it, and a ray that runs along that edge, just outside or
 * just inside, meets a winding number other than 0 and 1. */
static bool is_simple(const SvScene *scene, const SvProgress *progress)
{
    const SvSurface *surface = scene->leaves[0].surface;
    if (surface->polytope)
        return true;
    g_autoptr(SvCaster) caster = sv_caster_new(scene, NULL);
    const size_t edge_count = 3 * surface->triangle_count, stride = edge_count / MOST_PROBED_EDGES + 1;
    const double hair = 1e-4 * sv_bounds_diagonal(surface->bounds);
    for (size_t i = 0; i < edge_count && !sv_progress_is_cancelled(progress); i += stride) {
        const uint32_t *corner = surface->triangles[i / 3].corner;
        const SvVec3 a = surface->vertices[corner[i % 3]];
        const SvVec3 along = sv_vec3_unit(sv_vec3_sub(surface->vertices[corner[(i + 1) % 3]], a));
        const SvVec3 across = sv_vec3_sub(surface->vertices[corner[(i + 2) % 3]], a);
        const SvVec3 normal = sv_vec3_unit(sv_vec3_cross(along, across));
        for (int side = -1; side <= 1 && sv_vec3_length(normal) > 0; side += 2)
            if (!winds_simply(caster, &(SvRay){sv_vec3_add_scaled(sv_vec3_add_scaled(a, across, 0.01), normal,
                                                                  side * hair),
                                               along}))
                return false;
    }
    return true;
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
    g_ptr_array_add(export->warnings,
                    g_strdup_printf("%s: %s: %s", file, leaf->name ? leaf->name : _("a leaf"), cause));
}

static bool make_mesh(const Export *export, Module *module)
{
    g_autoptr(SvScene) scene = new_leaf_scene(export, module->leaf);
    if (scene->leaf_count == 0) {
        if (!module->leaf->mesh)
            warn(export, module->leaf, _("its mesh is missing, so it is empty"));
        module->mesh = sv_mesh_new(0, 0);
        return true;
    }
    if (scene->leaf_count == 1 && is_simple(scene, export->progress)) {
        module->mesh = new_mesh_of(scene->leaves[0].surface);
        return sv_progress_update(export->progress, 0, export->error);
    }
    g_autoptr(SvSolidMesh) solid =
        sv_solid_mesh_new(scene, &(SvSolidMeshParams){.progress = export->progress}, export->error);
    if (!solid)
        return false;
    g_autofree char *cause =
        g_strdup_printf(_("OpenSCAD cannot express it, so it was sampled every %g mm"), solid->accuracy);
    warn(export, module->leaf, cause);
    module->mesh = sv_mesh_ref(solid->mesh);
    module->sampled = true;
    return true;
}

static bool have_one_solid(const SvNode *a, const SvNode *b)
{
    return a->mesh == b->mesh && a->kind == b->kind && a->rule == b->rule && a->steps == b->steps &&
           a->shape.level == b->shape.level;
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
    Module module = {.leaf = leaf};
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
    if (!module->sampled && triangle_count <= MOST_INLINE_TRIANGLES) {
        sv_scad_write_polyhedron(module->mesh, text);
        g_string_append_c(text, '\n');
        return true;
    }
    const int stem_length = (int)(strlen(export->path) - strlen(".scad"));
    g_autofree char *path = g_strdup_printf("%.*s-mesh%u.stl", stem_length, export->path, index + 1);
    g_autofree char *name = g_path_get_basename(path);
    g_string_append(text, "import(");
    sv_spell_string(text, name);
    g_string_append(text, ", convexity = 10);\n");
    g_autoptr(SvMesh) manifold = sv_mesh_new_manifold(module->mesh);
    return sv_mesh_write(manifold, NULL, path, export->error);
}

static void clear_module(gpointer module)
{
    g_clear_pointer(&((Module *)module)->mesh, sv_mesh_unref);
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
    Export export = {whole, path, progress, modules, warnings, error};

    g_autoptr(SvScene) scene = sv_scene_new(document, &whole);
    g_autoptr(GString) text = g_string_new(NULL);
    if (!sv_scad_write_tree(document->root, &(SvScadParams){whole.time, scene->bounds, write_call, &export},
                            text))
        return false;
    for (guint i = 0; i < modules->len; i++)
        if (!write_module(&export, i, text))
            return false;
    (void)fputs(text->str, sv_atomic_file_stream(file));
    return sv_progress_update(progress, 1, error) && sv_atomic_file_commit(file, error);
}
