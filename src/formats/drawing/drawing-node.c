#include "formats/drawing/drawing-node.h"

#include "formats/drawing/drawing.h"
#include "formats/drawing/height-map.h"

bool sv_drawing_node_read(SvNode *node, GPtrArray *warnings, const SvProgress *progress, GError **error)
{
    SvShape *shape = &node->shape;
    const SvDrawingOptions options = {
        .layer = shape->drawing.layer,
        .fineness = shape->fineness,
        .centred = shape->centred,
        .as_drawn = !shape->drawing.as_openscad,
        .id = shape->drawing.id,
        .dpi = shape->drawing.dpi,
        .origin = shape->drawing.origin,
        .scale = shape->drawing.scale,
    };
    SvRegion *outlines = sv_drawing_read(node->source, &options, warnings, progress, error);
    if (!outlines)
        return false;
    g_clear_pointer(&shape->outlines, sv_region_free);
    shape->outlines = outlines;
    return true;
}

bool sv_height_map_node_read(SvNode *node, const SvProgress *progress, GError **error)
{
    const SvHeightMapOptions options = {.centred = node->shape.centred,
                                        .inverted = node->shape.height_map.inverted};
    SvMesh *mesh = sv_height_map_read(node->source, options, progress, error);
    if (!mesh)
        return false;
    g_clear_pointer(&node->mesh, sv_mesh_unref);
    node->mesh = mesh;
    return true;
}

bool sv_linked_node_read(SvNode *node, const SvProgress *progress, SvLoadReport *report, GError **error)
{
    if (node->kind == SV_NODE_HEIGHT_MAP)
        return sv_height_map_node_read(node, progress, error);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    const bool is_read = sv_drawing_node_read(node, warnings, progress, error);
    for (guint i = 0; i < warnings->len; i++)
        sv_load_report_warn(report, NULL, warnings->pdata[i]);
    return is_read;
}

SvNode *sv_linked_node_new(SvNodeKind kind, const char *path, const SvProgress *progress,
                           SvLoadReport *report, GError **error)
{
    g_autoptr(SvNode) node = sv_node_new(kind);
    node->source = g_canonicalize_filename(path, NULL);
    return sv_linked_node_read(node, progress, report, error) ? g_steal_pointer(&node) : NULL;
}
