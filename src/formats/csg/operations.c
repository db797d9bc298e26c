#include "formats/csg/operations.h"

#include "formats/csg/rounding.h"
#include "geometry/planar/offset.h"

#define RADIANS (G_PI / 180)

static double finite_or(const SvCsgValue *value, double otherwise)
{
    return isfinite(sv_csg_number(value, NAN)) ? value->number : otherwise;
}

static int count_argument(const SvCsgNode *from, const char *name)
{
    return (int)fmin(fmax(sv_csg_finite_argument(from, name, 0), 0), SV_MAX_TRIANGLES);
}

static SvNode *new_extrusion(const SvConversion *conversion, const SvCsgNode *from, SvAffine *lean)
{
    const SvCsgValue *v = sv_csg_argument(from, "v"), *scale = sv_csg_argument(from, "scale");
    const SvVec3 direction = sv_vec3_unit(sv_vec3(
        finite_or(sv_csg_item(v, 0), 0), finite_or(sv_csg_item(v, 1), 0), finite_or(sv_csg_item(v, 2), 1)));
    if (direction.z > 0) {
        lean->m[0][2] = direction.x / direction.z;
        lean->m[1][2] = direction.y / direction.z;
    }
    SvNode *node = sv_node_new(SV_NODE_EXTRUSION);
    SvShape *shape = &node->shape;
    shape->height = fmax(0, finite_or(sv_csg_main_argument(from, "height"), 0) * direction.z);
    shape->centred = sv_csg_is_true(sv_csg_argument(from, "center"));
    shape->degrees = sv_csg_finite_argument(from, "twist", 0);
    shape->extrusion.top_scale = (SvVec2){fmax(0, finite_or(sv_csg_component(scale, 0), 1)),
                                          fmax(0, finite_or(sv_csg_component(scale, 1), 1))};
    shape->extrusion.slices = count_argument(from, "slices");
    if (sv_csg_argument(from, "segments")->type == SV_CSG_NUMBER)
        shape->extrusion.segments = MAX(1, count_argument(from, "segments"));
    shape->fineness = sv_conversion_fineness(conversion, from);
    shape->finer = conversion->newer;
    return node;
}

static SvNode *new_revolution(const SvConversion *conversion, const SvCsgNode *from)
{
    SvNode *node = sv_node_new(SV_NODE_REVOLUTION);
    const double degrees = sv_csg_finite_argument(from, "angle", 360);
    node->shape.degrees = fabs(degrees) >= 360 ? 360 : degrees;
    node->shape.revolution.start = sv_csg_finite_argument(from, "start", fabs(degrees) >= 360 ? 180 : 0);
    node->shape.fineness = sv_conversion_fineness(conversion, from);
    node->shape.finer = conversion->newer;
    return node;
}

static const SvCsgValue *distance_of(const SvCsgNode *offset)
{
    const SvCsgValue *radius = sv_csg_main_argument(offset, "r");
    return radius->type == SV_CSG_NUMBER ? radius : sv_csg_argument(offset, "delta");
}

static SvNode *new_offset(const SvConversion *conversion, const SvCsgNode *from)
{
    SvNode *node = sv_node_new(SV_NODE_OFFSET);
    node->shape.offset.distance = finite_or(distance_of(from), 0);
    if (distance_of(from) == sv_csg_argument(from, "delta"))
        node->shape.offset.join =
            sv_csg_is_true(sv_csg_argument(from, "chamfer")) ? SV_JOIN_CHAMFER : SV_JOIN_MITRE;
    node->shape.fineness = sv_conversion_fineness(conversion, from);
    return node;
}

static SvNode *new_resize(const SvCsgNode *from)
{
    SvNode *node = sv_node_new(SV_NODE_RESIZE);
    for (int axis = 0; axis < 3; axis++) {
        node->shape.size.at[axis] =
            fmax(0, finite_or(sv_csg_component(sv_csg_main_argument(from, "newsize"), axis), 0));
        node->shape.resize.follows[axis] = sv_csg_is_true(sv_csg_item(sv_csg_argument(from, "auto"), axis));
    }
    return node;
}

static SvNode *new_projection(const SvCsgNode *from)
{
    SvNode *node = sv_node_new(SV_NODE_PROJECTION);
    node->shape.projection.cut = sv_csg_is_true(sv_csg_argument(from, "cut"));
    return node;
}

SvNode *sv_csg_new_operation(const SvConversion *conversion, const SvCsgNode *from, SvAffine *lean)
{
    switch (from->kind) {
    case SV_CSG_HULL:
        return sv_node_new(SV_NODE_HULL);
    case SV_CSG_MINKOWSKI:
        return sv_csg_operand_count(from) > 1 ? sv_node_new(SV_NODE_MINKOWSKI) : NULL;
    case SV_CSG_RESIZE:
        return new_resize(from);
    case SV_CSG_LINEAR_EXTRUDE:
        return new_extrusion(conversion, from, lean);
    case SV_CSG_ROTATE_EXTRUDE:
        return new_revolution(conversion, from);
    case SV_CSG_OFFSET:
        return new_offset(conversion, from);
    case SV_CSG_FILL:
        return sv_node_new(SV_NODE_FILL);
    case SV_CSG_PROJECTION:
        return new_projection(from);
    default:
        return NULL;
    }
}

static double rounding_of(const SvCsgNode *from, const char *name)
{
    return sv_csg_rounding(sv_csg_argument(from, name), false);
}

static SvBounds estimate_extrusion(const SvCsgNode *from, SvBounds profile, SvVec3 reach, SvNode *node)
{
    const SvShape *shape = &node->shape;
    const SvCsgValue *scale = sv_csg_argument(from, "scale");
    const double growth = fmax(1, fmax(shape->extrusion.top_scale.x, shape->extrusion.top_scale.y));
    const double radius = hypot(reach.x, reach.y), bottom = shape->centred ? -shape->height / 2 : 0;
    const double across = radius * (fmax(sv_csg_rounding(sv_csg_component(scale, 0), false),
                                         sv_csg_rounding(sv_csg_component(scale, 1), false)) +
                                    growth * rounding_of(from, "twist") * RADIANS);
    node->error =
        sv_vec3(across, across,
                sv_csg_rounding(sv_csg_main_argument(from, "height"), false) / (shape->centred ? 2 : 1));
    if (growth > 1 || shape->degrees != 0)
        profile = (SvBounds){sv_vec3(-radius * growth, -radius * growth, 0),
                             sv_vec3(radius * growth, radius * growth, 0)};
    profile.min.z = bottom;
    profile.max.z = bottom + shape->height;
    return profile;
}

static SvBounds estimate_resize(const SvCsgNode *from, SvBounds operands, SvVec3 reach, SvNode *node)
{
    SvVec3 factors = sv_vec3(1, 1, 1);
    for (int axis = 0; axis < 3; axis++) {
        const double extent = sv_bounds_size(operands).at[axis];
        if (!(node->shape.size.at[axis] > 0 && extent > 0))
            continue;
        factors.at[axis] = node->shape.size.at[axis] / extent;
        node->error.at[axis] =
            reach.at[axis] / extent *
            sv_csg_rounding(sv_csg_component(sv_csg_main_argument(from, "newsize"), axis), false);
    }
    const SvAffine scaling = sv_affine_scaling(factors);
    return sv_affine_bounds(&scaling, operands);
}

SvBounds sv_csg_estimate_operation(const SvCsgNode *from, SvBounds operands, SvNode *node)
{
    if (sv_bounds_is_empty(operands))
        return operands;
    const SvVec3 reach = sv_vec3_max(sv_vec3_abs(operands.min), sv_vec3_abs(operands.max));
    switch (node->kind) {
    case SV_NODE_EXTRUSION:
        return estimate_extrusion(from, operands, reach, node);
    case SV_NODE_RESIZE:
        return estimate_resize(from, operands, reach, node);
    case SV_NODE_REVOLUTION:
        node->error.x = node->error.y =
            reach.x * RADIANS * (rounding_of(from, "angle") + rounding_of(from, "start"));
        return (SvBounds){sv_vec3(-reach.x, -reach.x, operands.min.y),
                          sv_vec3(reach.x, reach.x, operands.max.y)};
    case SV_NODE_OFFSET:
        node->error.x = node->error.y = sv_csg_rounding(distance_of(from), false);
        return sv_bounds_grow(operands,
                              sv_vec3_scale(sv_vec3(1, 1, 0), fmax(0, node->shape.offset.distance)));
    case SV_NODE_PROJECTION:
        operands.min.z = operands.max.z = 0;
        return operands;
    default:
        return operands;
    }
}
