#include "app/sketch/selector.h"

#include "app/sketch/marks.h"
#include "app/sketch/pen-input.h"
#include "base/error.h"
#include "geometry/planar/vec2.h"
#include "interaction/sketching/reshape.h"

/* In pixels. */
#define REACH 8.0
#define LEAST_DRAG 4.0

void sv_sketch_selector_hover(SvSketchSelector *selector, SvCanvas *canvas, const SvPointer *pointer)
{
    const SvSketchEditor *editor = selector->editor;
    SvVec2 place;
    selector->hovered =
        pointer && sv_sketch_editor_locate(editor, &pointer->ray, &place)
            ? sv_sketch_pick(editor->profile, place,
                             REACH * sv_sketch_editor_pixel(editor, sv_canvas_get_camera(canvas), place))
            : 0;
}

static bool is_adding(const SvPointer *pointer)
{
    return pointer->modifiers & (GDK_SHIFT_MASK | GDK_CONTROL_MASK);
}

void sv_sketch_selector_press(SvSketchSelector *selector, SvCanvas *canvas, const SvPointer *pointer)
{
    sv_sketch_selector_hover(selector, canvas, pointer);
    selector->grabbed = selector->hovered;
    selector->pressed_at = pointer->at;
    selector->is_dragging = false;
    sv_sketch_editor_locate(selector->editor, &pointer->ray, &selector->start);
}

static double snap_length(double length, double grid)
{
    return grid > 0 ? round(length / grid) * grid : length;
}

static void move(SvSketchSelector *selector, SvCanvas *canvas, const SvPointer *pointer, SvEditPhase phase)
{
    SvSketchEditor *editor = selector->editor;
    SvVec2 place = selector->snap.at;
    sv_sketch_editor_locate(editor, &pointer->ray, &place);
    SvSketchTargets targets = sv_sketch_targets_for(editor, canvas, pointer, place);
    targets.profile = selector->before;
    targets.moving = selector->grabbed;
    selector->snap = sv_sketch_snap(&targets, place);

    g_auto(SvSketchChange) change = {0};
    sv_sketch_change_init(&change, editor);
    if (editor->selection->len > 1 ||
        !sv_sketch_pull(change.sketch, selector->grabbed, &selector->snap, change.driven)) {
        const SvVec2 shift = {snap_length(place.x - selector->start.x, targets.grid),
                              snap_length(place.y - selector->start.y, targets.grid)};
        sv_sketch_shift(change.sketch, editor->selection, shift, change.driven);
        selector->snap = (SvSketchSnap){.at = sv_vec2_add(selector->start, shift)};
    }
    sv_sketch_editor_apply(editor, &change, _("Move in Sketch"), phase);
}

/* A point that joins another in a preview is gone from the selection, and may come back. */
static void select_grabbed(SvSketchSelector *selector)
{
    if (!sv_sketch_list_has(selector->editor->selection, selector->grabbed))
        sv_sketch_editor_select(selector->editor, &selector->grabbed, 1);
}

void sv_sketch_selector_drag(SvSketchSelector *selector, SvCanvas *canvas, const SvPointer *pointer)
{
    const SvSketchEditor *editor = selector->editor;
    selector->now_at = pointer->at;
    selector->is_dragging |= sv_vec2_distance(pointer->at, selector->pressed_at) > LEAST_DRAG;
    if (!selector->is_dragging || !selector->grabbed)
        return;
    select_grabbed(selector);
    if (!selector->before)
        selector->before =
            sv_profile_new_unfilled(editor->profile->solved, editor->node->shape.fineness, NULL);
    move(selector, canvas, pointer, SV_EDIT_PREVIEW);
}

static bool is_in_box(const SvSketchSelector *selector, const SvCamera *camera, const SvEntity *entity)
{
    const SvSketch *sketch = selector->editor->profile->solved;
    for (guint i = 0; i < entity->parts->len; i++)
        if (!is_in_box(selector, camera, sv_sketch_find(sketch, sv_entity_part(entity, i))))
            return false;
    const SvVec2 a = selector->pressed_at, b = selector->now_at;
    SvVec3 seen;
    return entity->type != SV_ENTITY_POINT ||
           (sv_camera_project(camera, sv_sketch_editor_lift(selector->editor, entity->at), &seen) &&
            (seen.x - a.x) * (seen.x - b.x) <= 0 && (seen.y - a.y) * (seen.y - b.y) <= 0);
}

static void toggle(GArray *ids, SvEntityId id)
{
    for (guint i = 0; i < ids->len; i++)
        if (g_array_index(ids, SvEntityId, i) == id) {
            g_array_remove_index(ids, i);
            return;
        }
    g_array_append_val(ids, id);
}

static void select_under(const SvSketchSelector *selector, const SvCamera *camera, bool adding)
{
    SvSketchEditor *editor = selector->editor;
    const SvSketch *sketch = editor->profile->solved;
    g_autoptr(GArray) ids = g_array_copy(editor->selection);
    g_array_set_size(ids, adding ? ids->len : 0);
    if (selector->grabbed)
        toggle(ids, selector->grabbed);
    for (guint i = 0; i < sketch->entities->len && selector->is_dragging; i++) {
        const SvEntity *entity = sv_sketch_entity(sketch, i);
        if (is_in_box(selector, camera, entity) &&
            !(adding && sv_sketch_list_has(editor->selection, entity->id)))
            g_array_append_val(ids, entity->id);
    }
    sv_sketch_editor_select(editor, (const SvEntityId *)ids->data, ids->len);
}

void sv_sketch_selector_release(SvSketchSelector *selector, SvCanvas *canvas, const SvPointer *pointer)
{
    if (selector->before)
        move(selector, canvas, pointer, SV_EDIT_COMMIT);
    else
        select_under(selector, sv_canvas_get_camera(canvas), is_adding(pointer));
    g_clear_pointer(&selector->before, sv_profile_free);
    selector->is_dragging = false;
}

void sv_sketch_selector_cancel(SvSketchSelector *selector)
{
    if (selector->before)
        sv_session_cancel_preview(selector->editor->session);
    g_clear_pointer(&selector->before, sv_profile_free);
    selector->is_dragging = false;
}

void sv_sketch_selector_draw(const SvSketchSelector *selector, const SvCamera *camera, cairo_t *cr)
{
    const SvVec2 corner = selector->pressed_at, span = sv_vec2_sub(selector->now_at, corner);
    if (selector->before) {
        sv_sketch_draw_snap(cr, camera, selector->editor, &selector->snap);
    } else if (selector->is_dragging) {
        cairo_rectangle(cr, corner.x, corner.y, span.x, span.y);
        sv_overlay_stroke(cr, SV_OVERLAY_ACTIVE, 1);
    }
}
