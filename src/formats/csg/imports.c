#include "base/suffix.h"
#include "formats/csg/leaves.h"
#include "formats/drawing/drawing-node.h"
#include "formats/drawing/drawing.h"
#include "formats/mesh/mesh-file.h"

/* OpenSCAD takes each mesh of a 3MF once, with no unit and no placement. Models were written around that. */
static void gather_meshes(const SvNode *node, GHashTable *seen, SvNode *group, SvBounds *bounds)
{
    for (size_t i = 0; i < node->child_count; i++)
        gather_meshes(node->children[i], seen, group, bounds);
    if (!node->mesh || !g_hash_table_add(seen, node->mesh))
        return;
    SvNode *leaf = sv_node_new(SV_NODE_MESH);
    leaf->mesh = sv_mesh_ref(node->mesh);
    leaf->source = g_strdup(node->source);
    leaf->repairs = g_strdup(node->repairs);
    sv_node_append(group, leaf);
    *bounds = sv_bounds_unite(*bounds, sv_mesh_bounds(leaf->mesh));
}

/* OpenSCAD reads no glTF, so its meshes can be where the file has them at time 0. */
static void place_meshes(const SvNode *node, const SvAffine *outer, SvNode *group, SvBounds *bounds)
{
    const SvAffine own = sv_node_transform(node, 0), transform = sv_affine_multiply(outer, &own);
    if (sv_affine_determinant(&transform) == 0)
        return;
    for (size_t i = 0; i < node->child_count; i++)
        place_meshes(node->children[i], &transform, group, bounds);
    if (!node->mesh)
        return;
    SvNode *leaf = sv_node_new(SV_NODE_MESH);
    leaf->mesh = sv_mesh_ref(node->mesh);
    leaf->repairs = g_strdup(node->repairs);
    leaf->matrix = transform;
    leaf->error = sv_affine_extent(outer, node->error);
    sv_node_append(group, leaf);
    *bounds = sv_bounds_unite(*bounds, sv_affine_bounds(&transform, sv_mesh_bounds(leaf->mesh)));
}

static void read_meshes(const char *path, const SvProgress *progress, SvCsgLeaf *leaf, GError **error)
{
    g_autoptr(SvLoadReport) report = sv_load_report_new();
    g_autoptr(SvNode) read = sv_mesh_file_read(path, progress, report, error);
    for (guint i = 0; i < report->warnings->len; i++)
        g_ptr_array_add(leaf->warnings, g_strdup(sv_load_report_warning(report, i)->text));
    if (!read)
        return;
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    g_autoptr(SvNode) group = sv_node_new(SV_NODE_UNION);
    const bool is_placed = !read->source && !sv_path_has_suffix(path, ".3mf");
    if (is_placed)
        place_meshes(read, &group->matrix, group, &leaf->bounds);
    else
        gather_meshes(read, seen, group, &leaf->bounds);
    if (group->child_count > 0)
        leaf->node = sv_node_ref(group->child_count == 1 && !is_placed ? group->children[0] : group);
}

static void read_drawing(const SvConversion *conversion, const SvCsgNode *from, SvCsgLeaf *leaf,
                         GError **error)
{
    SvNode *node = leaf->node;
    SvShape *shape = &node->shape;
    const SvCsgValue *origin = sv_csg_argument(from, "origin");
    sv_csg_copy_string(from, "layer", node, "layer");
    sv_csg_copy_string(from, "id", node, "element");
    shape->fineness = sv_conversion_fineness(conversion, from);
    shape->drawing.dpi = sv_csg_finite_argument(from, "dpi", SV_DEFAULT_DRAWING_OPTIONS.dpi);
    shape->drawing.as_openscad = true;
    shape->drawing.origin =
        (SvVec2){sv_csg_number(sv_csg_item(origin, 0), 0), sv_csg_number(sv_csg_item(origin, 1), 0)};
    /* An extrusion that names a file has a `center` of its own, and a linear one a `scale`. */
    shape->centred = from->kind == SV_CSG_IMPORT && sv_csg_is_true(sv_csg_argument(from, "center"));
    if (from->kind != SV_CSG_LINEAR_EXTRUDE)
        shape->drawing.scale = sv_csg_finite_argument(from, "scale", 1);
    if (sv_drawing_node_read(node, leaf->warnings, conversion->source->progress, error))
        leaf->bounds = sv_region_bounds(shape->outlines);
}

static void read_height_map(const SvCsgNode *from, const SvProgress *progress, SvCsgLeaf *leaf,
                            GError **error)
{
    leaf->node->shape.centred = sv_csg_is_true(sv_csg_argument(from, "center"));
    leaf->node->shape.height_map.inverted = sv_csg_is_true(sv_csg_argument(from, "invert"));
    if (sv_height_map_node_read(leaf->node, progress, error))
        leaf->bounds = sv_mesh_bounds(leaf->node->mesh);
}

void sv_csg_make_import(const SvConversion *conversion, const SvCsgNode *node, SvCsgLeaf *leaf)
{
    if (!sv_csg_file(node)) {
        sv_csg_leaf_fail(leaf, SV_NODE_MESH, _("“%s” is missing or malformed"), "file");
        return;
    }
    g_autofree char *path = sv_conversion_file(conversion, node);
    const SvProgress *progress = conversion->source->progress;
    const SvProgress silent = {.cancellable = progress ? progress->cancellable : NULL};
    const bool is_mesh = node->kind == SV_CSG_IMPORT && !sv_path_is_drawing(path);
    const SvNodeKind kind = is_mesh                        ? SV_NODE_MESH
                            : node->kind == SV_CSG_SURFACE ? SV_NODE_HEIGHT_MAP
                                                           : SV_NODE_DRAWING;

    g_autoptr(GError) error = NULL;
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR)) {
        g_set_error(&error, SV_ERROR, SV_ERROR_INVALID, _("there is no file “%s”"), path);
    } else if (is_mesh) {
        read_meshes(path, &silent, leaf, &error);
        if (leaf->node && sv_csg_is_true(sv_csg_argument(node, "center")))
            leaf->offset = sv_vec3_scale(sv_bounds_centre(leaf->bounds), -1);
    } else {
        leaf->node = sv_node_new(kind);
        leaf->node->source = g_strdup(path);
        if (kind == SV_NODE_DRAWING)
            read_drawing(conversion, node, leaf, &error);
        else
            read_height_map(node, &silent, leaf, &error);
    }
    if (error) {
        sv_csg_leaf_fail(leaf, kind, "%s", error->message);
        leaf->node->source = g_steal_pointer(&path);
    }
}
