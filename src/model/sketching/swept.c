#include "model/sketching/swept.h"

#include "base/error.h"
#include "geometry/planar/offset.h"
#include "geometry/planar/vec2.h"
#include "geometry/sketch/profile.h"
#include "model/text.h"

/* How far an outline may reach over its axis, by the rounding of solving and offsetting. */
#define AXIS_SLACK 1e-6

/* `frame` leads from the space that the region is wanted in to the leaf's. */
static void move_into(SvRegion *region, const SvAffine *frame)
{
    SvAffine inverse;
    if (sv_affine_invert(frame, &inverse))
        sv_region_transform(region, &inverse);
}

/* A twist and a taper are about the middle of the outline. */
static void place_extrusion(SvSweptShape *swept, const SvShape *shape)
{
    if (swept->region->points->len > 0 && !sv_extrusion_is_straight(shape)) {
        swept->placing = sv_affine_translation(sv_bounds_centre(sv_region_bounds(swept->region)));
        move_into(swept->region, &swept->placing);
    }
}

static bool place_revolution(SvSweptShape *swept, const SvSketch *sketch, GError **error)
{
    const SvEntity *line = sv_sketch_find(sketch, sketch->axis);
    const SvVec2 start = line ? sv_sketch_place(sketch, line, 0) : (SvVec2){0, 0};
    const SvVec2 along =
        line ? sv_vec2_unit(sv_vec2_sub(sv_sketch_place(sketch, line, 1), start)) : (SvVec2){0, 1};
    move_into(swept->region,
              &(SvAffine){{{along.y, along.x, 0, start.x}, {-along.x, along.y, 0, start.y}, {0, 0, 1, 0}}});
    const SvBounds bounds = sv_region_bounds(swept->region);
    if (bounds.min.x < -AXIS_SLACK && bounds.max.x > AXIS_SLACK) {
        g_set_error_literal(error, SV_ERROR, SV_ERROR_INVALID,
                            _("the outline lies on both sides of its axis; make one of its lines the axis"));
        return false;
    }
    const double side = bounds.max.x > AXIS_SLACK ? 1 : -1;
    move_into(swept->region, &(SvAffine){{{side, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}});
    for (guint i = 0; i < swept->region->points->len; i++)
        if (sv_region_point(swept->region, i).x < AXIS_SLACK)
            g_array_index(swept->region->points, SvVec2, i).x = 0;
    swept->placing = (SvAffine){
        {{side * along.y, 0, along.x, start.x}, {-side * along.x, 0, along.y, start.y}, {0, 1, 0, 0}}};
    return true;
}

static bool shape_sketch(SvSweptShape *swept, const SvNode *node, const SvProgress *progress, GError **error)
{
    const SvShape *shape = &node->shape;
    g_autoptr(SvProfile) profile = sv_profile_new(shape->sketch, shape->fineness, progress, error);
    if (!profile)
        return false;
    swept->flaw = sv_profile_flaw(profile);
    const SvOffset offset = {shape->growth, SV_JOIN_ROUND,
                             sv_fineness_sides(shape->fineness, fabs(shape->growth))};
    swept->region = sv_region_new_offset(profile->region, &offset, progress, error);
    if (swept->region && node->kind == SV_NODE_EXTRUDED_SKETCH)
        place_extrusion(swept, shape);
    return swept->region &&
           (node->kind != SV_NODE_REVOLVED_SKETCH || place_revolution(swept, profile->solved, error));
}

bool sv_swept_shape_init(SvSweptShape *swept, const SvNode *node, SvCache *cache, const SvProgress *progress,
                         GError **error)
{
    *swept = (SvSweptShape){.placing = sv_affine_identity()};
    if (node->kind == SV_NODE_LABEL)
        swept->region = sv_text_node_outlines(node, cache, progress, error);
    else if (!shape_sketch(swept, node, progress, error))
        return false;
    for (int column = 0; column < 3 && node->shape.inward; column++)
        swept->placing.m[2][column] = 0 - swept->placing.m[2][column];
    return swept->region != NULL;
}

void sv_swept_shape_clear(SvSweptShape *swept)
{
    g_clear_pointer(&swept->region, sv_region_free);
}
