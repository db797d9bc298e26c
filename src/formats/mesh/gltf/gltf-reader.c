/* Reads the scene of a glTF 2.0 file as a tree. Every mesh and every transform is turned to millimetres with
 * Z up, so no node is needed for that. The uses of a mesh share it, unless it morphs. */
#include "base/limits.h"
#include "formats/mesh/gltf/gltf-motion.h"
#include "formats/mesh/mesh-readers.h"

#include <float.h>

typedef struct {
    SvGltf *gltf;
    GHashTable *meshes, *samplers; /* by JsonObject */
    GHashTable *seen;              /* the nodes that have a parent by now */
} Reading;

/* A subtree, which may be NULL, and a box that holds it in its parent's space, morphs aside. */
typedef struct {
    SvNode *node;
    SvBounds bounds;
} Branch;

static void add_morphs(SvGltf *gltf, SvNode *leaf, const SvGltfMesh *mesh, JsonObject *mesh_json,
                       JsonObject *node_json, const SvGltfSamplers *samplers)
{
    g_autofree double *weights = g_new0(double, mesh->targets->len);
    if (!sv_gltf_numbers(gltf, node_json, "weights", weights, mesh->targets->len))
        sv_gltf_numbers(gltf, mesh_json, "weights", weights, mesh->targets->len);
    leaf->steps = sv_gltf_morph_steps(gltf, mesh, weights, samplers);
    if (!samplers->weights)
        sv_mesh_source_warn(gltf->source, "%s",
                            _("The morph targets have become steps. The shape at rest is at time 0"));
}

static Branch read_leaf(Reading *reading, JsonObject *node, const SvGltfSamplers *samplers)
{
    SvGltf *gltf = reading->gltf;
    JsonObject *json = sv_gltf_follow(gltf, sv_gltf_member(node, "mesh"), "meshes");
    if (json && !g_hash_table_contains(reading->meshes, json))
        g_hash_table_insert(reading->meshes, json, sv_gltf_mesh_read(gltf, json));
    const SvGltfMesh *mesh = g_hash_table_lookup(reading->meshes, json);
    if (!mesh || gltf->error || mesh->mesh->triangle_count == 0)
        return (Branch){0};
    const bool morphs = mesh->targets->len > 0;
    if (morphs && !sv_gltf_afford(gltf, 3 * (mesh->mesh->vertex_count + mesh->mesh->triangle_count)))
        return (Branch){0};

    if (sv_gltf_member(node, "skin"))
        sv_mesh_source_warn(gltf->source, "%s", _("Skins are not read, so their meshes are not posed"));
    if (sv_gltf_member(sv_gltf_object(gltf, node, "extensions"), "EXT_mesh_gpu_instancing"))
        sv_mesh_source_warn(gltf->source, "%s",
                            _("EXT_mesh_gpu_instancing is not read, so its meshes appear once"));
    SvNode *leaf = sv_node_new(SV_NODE_MESH);
    leaf->mesh = morphs ? sv_mesh_copy(mesh->mesh) : sv_mesh_ref(mesh->mesh);
    if (morphs)
        add_morphs(gltf, leaf, mesh, json, node, samplers);
    return (Branch){leaf, mesh->bounds};
}

static void add_branch(Branch *group, Branch child)
{
    if (!child.node)
        return;
    sv_node_append(group->node, child.node);
    group->bounds = sv_bounds_unite(group->bounds, child.bounds);
}

/* Gives a group up for its only child, if that is allowed, and for nothing if it has none. */
static void dissolve(Branch *group, bool allowed)
{
    SvNode *node = group->node;
    if (node->child_count > (allowed ? 1 : 0))
        return;
    group->node = node->child_count == 1 ? sv_node_ref(node->children[0]) : NULL;
    sv_node_unref(node);
}

static SvVec3 reach_of(SvBounds bounds)
{
    return sv_vec3_max(sv_vec3_abs(bounds.min), sv_vec3_abs(bounds.max));
}

static void place(Branch *branch, const SvAffine *transform)
{
    SvNode *node = branch->node;
    if (sv_affine_is_identity(transform))
        return;
    /* Its numbers were floats in the program that wrote them. */
    const SvVec3 reach = sv_vec3_add(sv_affine_extent(transform, reach_of(branch->bounds)),
                                     sv_vec3_abs(sv_affine_column(transform, 3)));
    node->error = sv_vec3_add_scaled(sv_affine_extent(transform, node->error), reach, FLT_EPSILON / 2);
    node->matrix = sv_affine_multiply(transform, &node->matrix);
    branch->bounds = sv_affine_bounds(transform, branch->bounds);
}

/* Takes over the track. */
static void animate(Branch *branch, SvTrack *track)
{
    const SvBounds still = branch->bounds;
    branch->node->track = track;
    branch->bounds = sv_bounds_empty();
    for (size_t i = 0; i < track->key_count; i++) {
        const SvAffine transform = sv_node_transform(branch->node, track->keys[i].time);
        branch->bounds = sv_bounds_unite(branch->bounds, sv_affine_bounds(&transform, still));
    }
}

static bool may_enter(Reading *reading, JsonObject *json, int depth)
{
    SvGltf *gltf = reading->gltf;
    if (gltf->error)
        return false;
    if (depth >= SV_MAX_NESTING - 1)
        return sv_gltf_fail(gltf, SV_ERROR_LIMIT, _("nodes nest deeper than the limit of %d"),
                            SV_MAX_NESTING);
    return g_hash_table_add(reading->seen, json) ||
           sv_gltf_fail(gltf, SV_ERROR_INVALID, _("a node has two parents, or contains itself"));
}

static Branch read_node(Reading *reading, JsonObject *json, int depth);

static void add_children(Reading *reading, Branch *group, JsonArray *indices, int depth)
{
    for (guint i = 0; i < sv_gltf_length(indices); i++) {
        JsonObject *child = sv_gltf_follow(reading->gltf, json_array_get_element(indices, i), "nodes");
        add_branch(group, read_node(reading, child, depth));
    }
}

static Branch read_node(Reading *reading, JsonObject *json, int depth)
{
    static const SvGltfSamplers none = {0};
    SvGltf *gltf = reading->gltf;
    if (!may_enter(reading, json, depth))
        return (Branch){0};
    const SvGltfSamplers *found = g_hash_table_lookup(reading->samplers, json),
                         *samplers = found ? found : &none;
    const SvAffine transform = sv_gltf_node_transform(gltf, json);
    g_autoptr(SvTrack) track = sv_gltf_node_track(gltf, json, samplers);
    /* A scale of zero is how glTF hides a node. */
    if (!track && sv_affine_determinant(&transform) == 0)
        return (Branch){0};

    Branch branch = {sv_node_new(SV_NODE_UNION), sv_bounds_empty()};
    add_branch(&branch, read_leaf(reading, json, samplers));
    add_children(reading, &branch, sv_gltf_array(gltf, json, "children"), depth + 1);
    const SvNode *first = branch.node->child_count > 0 ? branch.node->children[0] : NULL;
    dissolve(&branch, first && !first->track && (!track || sv_affine_is_identity(&first->matrix)));
    if (!branch.node)
        return branch;

    if (track)
        animate(&branch, g_steal_pointer(&track));
    else
        place(&branch, &transform);
    if (!(sv_vec3_length(reach_of(branch.bounds)) + sv_vec3_length(branch.node->error) <= SV_MAX_COORDINATE))
        sv_gltf_fail(gltf, SV_ERROR_LIMIT, _("a transform takes coordinates past the limit of %g"),
                     SV_MAX_COORDINATE);
    const char *name = sv_gltf_string(gltf, json, "name", "");
    if (*name && !branch.node->name)
        branch.node->name = g_utf8_make_valid(name, -1);
    return branch;
}

/* A file with no scene is a library, and all of it is shown. */
static void add_orphans(Reading *reading, Branch *scene, JsonArray *nodes)
{
    SvGltf *gltf = reading->gltf;
    g_autoptr(GHashTable) adopted = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < sv_gltf_length(nodes); i++) {
        JsonArray *children = sv_gltf_array(gltf, sv_gltf_item(gltf, nodes, i, "nodes"), "children");
        for (guint k = 0; k < sv_gltf_length(children); k++)
            g_hash_table_add(adopted, sv_gltf_follow(gltf, json_array_get_element(children, k), "nodes"));
    }
    for (guint i = 0; i < sv_gltf_length(nodes); i++) {
        JsonObject *node = sv_gltf_item(gltf, nodes, i, "nodes");
        if (!g_hash_table_contains(adopted, node))
            add_branch(scene, read_node(reading, node, 0));
    }
}

static SvNode *read_scene(Reading *reading)
{
    SvGltf *gltf = reading->gltf;
    JsonArray *scenes = sv_gltf_array(gltf, gltf->root, "scenes"),
              *nodes = sv_gltf_array(gltf, gltf->root, "nodes");
    if (sv_gltf_length(nodes) > SV_MAX_LEAVES)
        sv_gltf_fail(gltf, SV_ERROR_LIMIT, _("the count of parts is past the limit of %d"), SV_MAX_LEAVES);
    Branch scene = {sv_node_new(SV_NODE_UNION), sv_bounds_empty()};
    if (sv_gltf_length(scenes) > 0) {
        JsonObject *json = sv_gltf_item(gltf, scenes, sv_gltf_size(gltf, gltf->root, "scene", 0), "scenes");
        add_children(reading, &scene, sv_gltf_array(gltf, json, "nodes"), 0);
    } else {
        add_orphans(reading, &scene, nodes);
    }
    dissolve(&scene, true);
    return scene.node ? scene.node : sv_node_new(SV_NODE_UNION);
}

static SvNode *parse(GBytes *bytes, const SvMeshSource *source, GError **error)
{
    g_auto(SvGltf) gltf = sv_gltf_open(bytes, source);
    g_autoptr(GHashTable) meshes = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)sv_gltf_mesh_free);
    g_autoptr(GHashTable) samplers = sv_gltf_list_samplers(&gltf), seen = g_hash_table_new(NULL, NULL);
    Reading reading = {&gltf, meshes, samplers, seen};
    g_autoptr(SvNode) tree = read_scene(&reading);
    if (gltf.error) {
        g_propagate_error(error, g_steal_pointer(&gltf.error));
        return NULL;
    }
    return g_steal_pointer(&tree);
}

const SvMeshReader sv_gltf_reader = {.parse_tree = parse};
