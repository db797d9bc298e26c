#include "app/sketch/height-arrow.h"

#include "app/sketch/effect.h"
#include "app/viewport/tools/handle-overlay.h"
#include "base/error.h"
#include "geometry/planar/vec2.h"
#include "model/edit.h"
#include "model/placement.h"

/* In pixels. */
#define LENGTH 56.0
#define REACH 12.0
#define FINEST_STEP 4.0

static const SvNode *find_node(SvCanvas *canvas)
{
    const SvNode *node = sv_session_get_selected_node(sv_canvas_get_session(canvas));
    return node && node->kind == SV_NODE_EXTRUDED_SKETCH && !node->shape.endless ? node : NULL;
}

/* Along the node's Z. */
static double tip_of(const SvShape *shape)
{
    return shape->height * (shape->inward ? -1 : 1) * (shape->centred ? 0.5 : 1);
}

/* The length along the node's Z that a pixel shows. */
static double pixel_at(const SvHeightArrow *arrow, const SvCamera *camera)
{
    SvVec3 seen;
    return sv_camera_project(camera, arrow->foot, &seen)
               ? sv_camera_pixel_size_at(camera, seen.z) / sv_vec3_length(arrow->normal)
               : 0;
}

static void find_ends(const SvHeightArrow *arrow, const SvNode *node, const SvCamera *camera, SvVec3 ends[2])
{
    ends[0] = sv_vec3_add_scaled(arrow->foot, arrow->normal, tip_of(&node->shape));
    ends[1] = sv_vec3_add_scaled(ends[0], arrow->normal,
                                 copysign(LENGTH * pixel_at(arrow, camera), tip_of(&node->shape)));
}

/* The place along the arrow's line that is nearest to the ray; not finite when they are parallel. */
static double place_under(const SvHeightArrow *arrow, const SvRay *ray)
{
    const SvVec3 across =
        sv_vec3_add_scaled(arrow->normal, ray->direction, -sv_vec3_dot(arrow->normal, ray->direction));
    return sv_vec3_dot(sv_vec3_sub(ray->origin, arrow->foot), across) / sv_vec3_dot(across, across);
}

bool sv_height_arrow_hover(SvHeightArrow *arrow, SvCanvas *canvas, const SvPointer *pointer)
{
    const SvNode *node = find_node(canvas);
    const SvCamera *camera = sv_canvas_get_camera(canvas);
    arrow->is_hovered = arrow->has_moved = false;
    if (!node || !pointer)
        return false;
    const double tip = tip_of(&node->shape), pixel = pixel_at(arrow, camera),
                 place = place_under(arrow, &pointer->ray);
    const double beyond = CLAMP((place - tip) * copysign(1, tip), 0, LENGTH * pixel);
    SvVec3 seen;
    arrow->grab = place - tip;
    arrow->is_hovered =
        sv_camera_project(camera, sv_vec3_add_scaled(arrow->foot, arrow->normal, tip + copysign(beyond, tip)),
                          &seen) &&
        sv_vec2_distance((SvVec2){seen.x, seen.y}, pointer->at) < REACH;
    return arrow->is_hovered;
}

/* `node` is the draft's. */
static void turn(const SvHeightArrow *arrow, SvCanvas *canvas, SvDocument *draft, SvNode *node)
{
    node->shape.inward = !node->shape.inward;
    if (node->attachment && !arrow->is_beside)
        sv_edit_set_effect(draft, node->id, node->shape.inward ? SV_FEATURE_CUTS : SV_FEATURE_ADDS, canvas);
}

bool sv_height_arrow_point(const SvHeightArrow *arrow, SvCanvas *canvas, bool inward)
{
    SvSession *session = sv_canvas_get_session(canvas);
    const SvNode *shown = find_node(canvas);
    if (!shown || shown->shape.inward == inward)
        return shown != NULL;
    g_autoptr(SvDocument) draft = sv_session_new_draft(session);
    turn(arrow, canvas, draft, sv_edit_node(draft, shown->id));
    sv_session_commit(session, draft, _("Height"));
    return true;
}

void sv_height_arrow_drag(SvHeightArrow *arrow, SvCanvas *canvas, const SvPointer *pointer)
{
    SvSession *session = sv_canvas_get_session(canvas);
    const SvNode *shown = find_node(canvas);
    const double step = pow(10, ceil(log10(FINEST_STEP * pixel_at(arrow, sv_canvas_get_camera(canvas)))));
    double tip = place_under(arrow, &pointer->ray) - arrow->grab;
    if (sv_snapping_for(canvas, pointer).grid)
        tip = sv_tidy_number(round(tip / step) * step);
    if (!shown || !(fabs(tip) > 0 && fabs(tip) < 1e5))
        return;
    g_autoptr(SvDocument) draft = sv_session_new_draft(session);
    SvNode *node = sv_edit_node(draft, shown->id);
    node->shape.height = fabs(tip) * (node->shape.centred ? 2 : 1);
    if (node->shape.inward != (tip < 0))
        turn(arrow, canvas, draft, node);
    sv_session_preview(session, draft);
    arrow->has_moved = true;
}

void sv_height_arrow_release(SvHeightArrow *arrow, SvCanvas *canvas)
{
    SvSession *session = sv_canvas_get_session(canvas);
    g_autoptr(SvDocument) shown = sv_document_ref(sv_session_get_document(session));
    if (arrow->has_moved)
        sv_session_commit(session, shown, _("Height"));
}

void sv_height_arrow_draw(const SvHeightArrow *arrow, SvCanvas *canvas, cairo_t *cr)
{
    const SvNode *node = find_node(canvas);
    const SvCamera *camera = sv_canvas_get_camera(canvas);
    if (!node)
        return;
    SvVec3 ends[2], seen;
    find_ends(arrow, node, camera, ends);
    const SvOverlayColour colour = arrow->is_hovered ? SV_OVERLAY_ACTIVE : SV_OVERLAY_ACCENT;
    sv_overlay_arrow(cr, camera, ends[0], ends[1], colour);
    g_autofree char *text = sv_length_to_string(node->shape.height);
    if (sv_camera_project(camera, ends[1], &seen))
        sv_overlay_label(cr, camera, (SvVec2){seen.x + 48, seen.y}, colour, text);
}
