/* Reads the build of a 3MF package as a tree, in millimetres. The uses of one object share its mesh. A
 * slicer's negative parts make a difference, and its modifiers and supports are left out. Meshes are filled
 * by the positive rule, as the core specification says. */
#include "base/limits.h"
#include "formats/mesh/3mf/3mf-colours.h"
#include "formats/mesh/3mf/3mf-model.h"
#include "formats/mesh/mesh-readers.h"

/* What an object comes to with its components unfolded. A few lines can describe billions of parts, so this
 * is found, once for each object, before any node is made. */
typedef struct {
    bool is_known; /* false while its components are being measured */
    size_t leaves, nodes;
    int depth;
    SvBounds bounds;
} Extent;

typedef struct {
    Sv3mfModel *model;
    GHashTable *extents; /* Sv3mfObject to Extent */
    GHashTable *filled;  /* "mesh filament" to a copy of the mesh in that colour */
    size_t modifiers;
} Unfolding;

static bool check_extent(const Unfolding *unfolding, const Extent *extent, int depth, GError **error)
{
    const char *path = unfolding->model->source->path;
    const SvVec3 reach = sv_vec3_max(sv_vec3_abs(extent->bounds.min), sv_vec3_abs(extent->bounds.max));
    if (depth + extent->depth > SV_MAX_NESTING)
        return sv_file_error(error, SV_ERROR_LIMIT, path, 0, _("components nest deeper than the limit of %d"),
                             SV_MAX_NESTING);
    if (extent->leaves > SV_MAX_LEAVES || extent->nodes > 2 * SV_MAX_LEAVES)
        return sv_file_error(error, SV_ERROR_LIMIT, path, 0, _("the count of parts is past the limit of %d"),
                             SV_MAX_LEAVES);
    if (extent->leaves > 0 && !(reach.x + reach.y + reach.z <= 3 * SV_MAX_COORDINATE))
        return sv_file_error(error, SV_ERROR_LIMIT, path, 0,
                             _("a transform takes coordinates past the limit of %g"), SV_MAX_COORDINATE);
    return true;
}

static const Extent *measure(Unfolding *unfolding, const Sv3mfObject *object, int depth, GError **error);

static bool measure_component(Unfolding *unfolding, Sv3mfComponent *component, int depth, Extent *sum,
                              GError **error)
{
    if (component->role != SV_3MF_MODIFIER && !sv_3mf_model_resolve(unfolding->model, component, error))
        return false;
    if (component->role == SV_3MF_MODIFIER || component->object->is_modifier) {
        component->role = SV_3MF_MODIFIER;
        unfolding->modifiers++;
        return true;
    }
    const Extent *extent = measure(unfolding, component->object, depth + 1, error);
    if (!extent)
        return false;
    if (extent->leaves > 0) {
        sum->leaves += extent->leaves;
        sum->depth = MAX(sum->depth, extent->depth + 1);
        sum->bounds = sv_bounds_unite(sum->bounds, sv_affine_bounds(&component->transform, extent->bounds));
    }
    sum->nodes += MAX(extent->nodes, 1);
    return check_extent(unfolding, sum, depth, error);
}

static const Extent *measure(Unfolding *unfolding, const Sv3mfObject *object, int depth, GError **error)
{
    Extent *extent = g_hash_table_lookup(unfolding->extents, object);
    if (extent) {
        if (!extent->is_known)
            sv_file_error(error, SV_ERROR_INVALID, unfolding->model->source->path, 0,
                          _("the components form a cycle: an object contains itself"));
        return extent->is_known ? extent : NULL;
    }
    extent = g_new(Extent, 1);
    *extent = (Extent){.leaves = object->mesh != NULL,
                       .nodes = 1,
                       .bounds = object->mesh ? sv_mesh_bounds(object->mesh) : sv_bounds_empty()};
    g_hash_table_insert(unfolding->extents, (gpointer)object, extent);
    if (!check_extent(unfolding, extent, depth, error))
        return NULL;
    for (guint i = 0; i < object->components->len; i++)
        if (!measure_component(unfolding, &g_array_index(object->components, Sv3mfComponent, i), depth,
                               extent, error))
            return NULL;
    extent->is_known = true;
    return extent;
}

/* The mesh with the filament's colour on the triangles that have none. Returns a new reference. */
static SvMesh *fill_mesh(const Unfolding *unfolding, const SvMesh *mesh, SvRgba filament)
{
    if (filament == SV_NO_RGBA)
        return sv_mesh_ref(mesh);
    g_autofree char *key = g_strdup_printf("%" G_GUINT64_FORMAT " %u", mesh->serial, filament);
    SvMesh *copy = g_hash_table_lookup(unfolding->filled, key);
    if (!copy) {
        copy = sv_mesh_copy(mesh);
        for (size_t i = 0; i < copy->triangle_count; i++)
            if (sv_mesh_colour(copy, i) == SV_NO_RGBA)
                sv_mesh_set_colour(copy, i, 1, filament);
        g_hash_table_insert(unfolding->filled, g_steal_pointer(&key), copy);
    }
    return sv_mesh_ref(copy);
}

static SvRgba first_of(SvRgba inner, SvRgba outer)
{
    return inner != SV_NO_RGBA ? inner : outer;
}

static SvNode *unfold(const Unfolding *unfolding, const Sv3mfObject *object, SvRgba outer_filament);

static void append_components(const Unfolding *unfolding, const Sv3mfObject *object, Sv3mfRole role,
                              SvRgba filament, SvNode *group)
{
    for (guint i = 0; i < object->components->len; i++) {
        const Sv3mfComponent *component = &g_array_index(object->components, Sv3mfComponent, i);
        SvNode *node = component->role == role
                           ? unfold(unfolding, component->object, first_of(component->filament, filament))
                           : NULL;
        if (!node)
            continue;
        const Extent *extent = g_hash_table_lookup(unfolding->extents, component->object);
        const SvVec3 reach = sv_vec3_max(sv_vec3_abs(extent->bounds.min), sv_vec3_abs(extent->bounds.max));
        node->matrix = sv_affine_multiply(&component->transform, &node->matrix);
        node->error = sv_vec3_add(sv_affine_extent(&component->transform, node->error),
                                  sv_affine_point(&component->transform_error, reach));
        sv_node_append(group, node);
    }
}

/* Takes over the group, and returns its child instead when it has just one. */
static SvNode *without_needless_group(SvNode *group)
{
    if (group->child_count != 1)
        return group;
    SvNode *child = sv_node_ref(group->children[0]);
    sv_node_unref(group);
    return child;
}

/* NULL when there is nothing solid in the object. */
static SvNode *unfold(const Unfolding *unfolding, const Sv3mfObject *object, SvRgba outer_filament)
{
    const SvRgba filament = first_of(object->filament, outer_filament);
    g_autoptr(SvNode) solids = sv_node_new(SV_NODE_UNION);
    if (object->mesh) {
        SvNode *leaf = sv_node_new(SV_NODE_MESH);
        leaf->mesh = fill_mesh(unfolding, object->mesh, filament);
        leaf->rule = SV_RULE_POSITIVE;
        sv_node_append(solids, leaf);
    }
    append_components(unfolding, object, SV_3MF_SOLID, filament, solids);
    if (solids->child_count == 0)
        return NULL;

    SvNode *node = sv_node_new(SV_NODE_DIFFERENCE);
    sv_node_append(node, without_needless_group(g_steal_pointer(&solids)));
    append_components(unfolding, object, SV_3MF_NEGATIVE, filament, node);
    node = without_needless_group(node);
    if (object->name && *object->name) {
        g_free(node->name);
        node->name = g_utf8_make_valid(object->name, -1);
    }
    return node;
}

static SvNode *parse(GBytes *bytes, const SvMeshSource *source, GError **error)
{
    g_autoptr(Sv3mfModel) model = sv_3mf_model_read(bytes, source, error);
    g_autoptr(GHashTable) extents = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    g_autoptr(GHashTable) filled =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)sv_mesh_unref);
    Unfolding unfolding = {model, extents, filled, 0};
    if (!model || !sv_3mf_model_apply_slicer_settings(model, error) ||
        !measure(&unfolding, model->build, 0, error))
        return NULL;
    if (model->build->components->len == 0) {
        sv_file_error(error, SV_ERROR_INVALID, source->path, 0, _("the model's build has no items"));
        return NULL;
    }
    if (unfolding.modifiers > 0)
        sv_mesh_source_warn(source,
                            ngettext("Left out %zu modifier or support part of the slicer",
                                     "Left out %zu modifier or support parts of the slicer",
                                     unfolding.modifiers),
                            unfolding.modifiers);
    SvNode *tree = unfold(&unfolding, model->build, sv_3mf_filament(model->filaments, 1));
    return tree ? tree : sv_node_new(SV_NODE_UNION);
}

const SvMeshReader sv_3mf_reader = {.parse_tree = parse};
