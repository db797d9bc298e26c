#include "model/sketching/sketch-node.h"

#include "geometry/planar/vec2.h"
#include "model/faces/attachment.h"
#include "model/parameters/driver.h"
#include "model/placement.h"

SvFieldSpec sv_sketch_dimension_spec(SvSketchDimension dimension)
{
    const SvSketchDimensionInfo *info = &sv_sketch_dimensions[dimension];
    return (SvFieldSpec){info->label, info->in_degrees ? SV_QUANTITY_ANGLE : SV_QUANTITY_LENGTH,
                         info->least, info->most,
                         1,           false};
}

SvProperty sv_sketch_property(const SvNode *node, SvSketchKey key)
{
    return (SvProperty){sv_fields_find(sv_node_kind(node)->fields, "entities"), key};
}

GArray *sv_node_driven_dimensions(const SvNode *node)
{
    GArray *keys = g_array_new(false, false, sizeof(SvSketchKey));
    for (size_t i = 0; i < sv_node_driver_count(node); i++)
        if (sv_node_driver(node, i)->property.field->type == SV_FIELD_SKETCH)
            g_array_append_val(keys, sv_node_driver(node, i)->property.part);
    return keys;
}

void sv_node_set_sketch(SvNode *node, const SvSketch *sketch)
{
    g_autoptr(SvSketch) old = node->shape.sketch;
    node->shape.sketch = sv_sketch_ref(sketch);
    sv_node_edit_drivers(node);
}

void sv_node_set_sketch_kind(SvNode *node, SvNodeKind kind)
{
    g_autoptr(SvNode) old = sv_node_copy(node);
    sv_node_set_operator(node, kind);
    node->shape.sketch = old->shape.sketch ? sv_sketch_ref(old->shape.sketch) : NULL;
    for (const SvField *field = sv_node_kind(node)->fields; field->name; field++) {
        const SvField *former = sv_fields_find(sv_node_kind(old)->fields, field->name);
        if (former)
            sv_field_set(field, &node->shape, sv_field_get(former, &old->shape));
    }
    for (size_t i = 0; i < sv_node_driver_count(old); i++) {
        const SvDriver *driver = sv_node_driver(old, i);
        const SvProperty property = {sv_node_find_field(node, driver->property.field->name),
                                     driver->property.part};
        if (property.field && driver->expression)
            sv_node_set_expression(node, property, driver->expression);
        else if (property.field)
            sv_node_set_keys(node, property, driver->track);
    }
    sv_node_edit_drivers(node);
}

static SvAffine placement_in_frame(const SvNode *node)
{
    const SvAffine placed = sv_placement_to_affine(&node->placement);
    return sv_affine_multiply(&placed, &node->matrix);
}

SvSketch *sv_node_copy_sketch(const SvNode *node)
{
    SvSketch *sketch = sv_sketch_copy(node->shape.sketch);
    const SvAffine to_frame = placement_in_frame(node);
    SvAffine to_node;
    if (!node->attachment || !sv_affine_invert(&to_frame, &to_node))
        return sketch;
    const SvVec2 low = node->attachment->marks[SV_ANCHOR_LOW], high = node->attachment->marks[SV_ANCHOR_HIGH];
    if (sv_vec2_equal(low, high))
        return sketch; /* the face has not been found since the document was read, or has no end */
    const SvBounds face =
        sv_affine_bounds(&to_node, (SvBounds){sv_vec3(low.x, low.y, 0), sv_vec3(high.x, high.y, 0)});
    sketch->face_low = (SvVec2){sv_tidy_number(face.min.x), sv_tidy_number(face.min.y)};
    sketch->face_high = (SvVec2){sv_tidy_number(face.max.x), sv_tidy_number(face.max.y)};
    return sketch;
}

static bool measures_from_face(const SvSketch *sketch)
{
    for (guint i = 0; i < sketch->entities->len; i++) {
        const SvDatum *datums = sv_sketch_entity(sketch, i)->datums;
        if (datums[0] != SV_DATUM_ORIGIN || datums[1] != SV_DATUM_ORIGIN)
            return true;
    }
    return false;
}

bool sv_node_fit_sketch_to_face(SvNode *node)
{
    const SvSketch *old = node->shape.sketch;
    if (!old || !measures_from_face(old))
        return false;
    g_autoptr(SvSketch) fitted = sv_node_copy_sketch(node);
    if (sv_vec2_equal(fitted->face_low, old->face_low) && sv_vec2_equal(fitted->face_high, old->face_high))
        return false;
    sv_node_set_sketch(node, fitted);
    return true;
}

void sv_node_anchor_sketch(SvNode *node)
{
    if (!node->attachment)
        return;
    const SvAffine to_frame = placement_in_frame(node);
    sv_node_take_anchors_near(
        node, sv_affine_point(&to_frame, sv_bounds_centre(sv_sketch_bounds(node->shape.sketch))));
}
