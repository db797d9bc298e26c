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
