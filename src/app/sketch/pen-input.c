#include "app/sketch/pen-input.h"

#include "app/sketch/marks.h"
#include "app/viewport/tools/handle-overlay.h"
#include "app/widgets.h"
#include "base/error.h"
#include "geometry/planar/vec2.h"
#include "model/parameters/driver.h"
#include "model/parameters/entry.h"

/* In pixels. */
#define REACH 9.0
#define LEAST_DRAG 8.0

struct SvPenInput {
    SvSketchEditor *editor;
    SvSketchSnap snap; /* where the pointer last was */
    bool is_pointing;
    SvVec2 now_at, pressed_at, typed_at; /* in the widget */
    bool press_began;                    /* the shape */
    GString *texts[SV_PEN_NUMBERS];
    int active; /* the text that typing goes to */
};

// clang-format off
static const struct {
    const char *undo_label, *first_hint, *next_hint;
    int number_count;
    SvSketchDimension dimensions[SV_PEN_NUMBERS];
} shapes[] = {
    [SV_PEN_LINE] = {N_("Draw Line"), N_("Click where a line starts"),
                     N_("Click its end, or type length, Tab, angle. Esc stops"),
                     2, {SV_SKETCH_LENGTH, SV_SKETCH_ANGLE}},
    [SV_PEN_RECTANGLE] = {N_("Draw Rectangle"), N_("Click a corner"),
                          N_("Click the opposite corner, or type width, Tab, height"),
                          2, {SV_SKETCH_LENGTH, SV_SKETCH_LENGTH}},
    [SV_PEN_CIRCLE] = {N_("Draw Circle"), N_("Click the centre"), N_("Click the rim, or type a diameter"),
                       1, {SV_SKETCH_DIAMETER}},
    [SV_PEN_ARC] = {N_("Draw Arc"), N_("Click where an arc starts"),
                    N_("Click its end, then a point between, or type a radius"), 1, {SV_SKETCH_RADIUS}},
    [SV_PEN_SPLINE] = {N_("Draw Spline"), N_("Click where a spline starts"),
                       N_("Click its next point. Enter ends it, and its first point closes it"), 0, {0}},
};
// clang-format on

SvPenInput *sv_pen_input_new(SvSketchEditor *editor)
{
    SvPenInput *input = g_new0(SvPenInput, 1);
    input->editor = editor;
    for (int i = 0; i < SV_PEN_NUMBERS; i++)
        input->texts[i] = g_string_new(NULL);
    return input;
}

void sv_pen_input_free(SvPenInput *input)
{
    for (int i = 0; i < SV_PEN_NUMBERS; i++)
        g_string_free(input->texts[i], true);
    g_free(input);
}

SvSketchTargets sv_sketch_targets_for(const SvSketchEditor *editor, SvCanvas *canvas,
                                      const SvPointer *pointer, SvVec2 place)
{
    const SvCamera *camera = sv_canvas_get_camera(canvas);
    const SvSnapping snapping = sv_snapping_for(canvas, pointer);
    return (SvSketchTargets){
        .profile = editor->profile,
        .face = snapping.faces ? editor->surroundings : NULL,
        .reach =
            pointer->modifiers & GDK_CONTROL_MASK ? 0 : REACH * sv_sketch_editor_pixel(editor, camera, place),
        .grid = snapping.grid ? sv_sketch_grid_spacing(editor, camera) : 0,
    };
}

/* A spline's own points are not in the sketch until it is finished, but they end it. */
static void snap_to_clicks(SvPenInput *input, SvVec2 place, double reach)
{
    const GArray *clicks = input->editor->pen.clicks;
    for (int end = 0; end < 2 && clicks->len > 0; end++) {
        const SvVec2 at = g_array_index(clicks, SvSketchSnap, end * (clicks->len - 1)).at;
        if (sv_vec2_distance(at, place) < reach)
            input->snap = (SvSketchSnap){.at = at, .kind = SV_SKETCH_SNAP_POINT};
    }
}

void sv_pen_input_hover(SvPenInput *input, SvCanvas *canvas, const SvPointer *pointer)
{
    const SvPen *pen = &input->editor->pen;
    SvVec2 place;
    input->is_pointing = pointer && sv_sketch_editor_locate(input->editor, &pointer->ray, &place);
    if (!input->is_pointing)
        return;
    input->now_at = pointer->at;
    SvSketchTargets targets = sv_sketch_targets_for(input->editor, canvas, pointer, place);
    if (pen->clicks->len > 0 && pen->shape != SV_PEN_RECTANGLE)
        targets.from = &g_array_index(pen->clicks, SvSketchSnap, pen->clicks->len - 1).at;
    input->snap = sv_sketch_snap(&targets, place);
    snap_to_clicks(input, place, targets.reach);
}

static void start_at(SvPenInput *input, const SvSketchSnap *snap)
{
    sv_pen_lift(&input->editor->pen);
    g_array_append_vals(input->editor->pen.clicks, snap, 1);
    input->active = 0;
    for (int i = 0; i < SV_PEN_NUMBERS; i++)
        g_string_truncate(input->texts[i], 0);
}

/* Reads one of the texts into the pen. A parameter that it defines goes to `table`, where the next may use
 * it. */
static bool read_text(const SvPenInput *input, int index, SvParameterTable *table, SvEntry *entry,
                      GError **error)
{
    SvPen *pen = &input->editor->pen;
    const SvFieldSpec spec = sv_sketch_dimension_spec(shapes[pen->shape].dimensions[index]);
    pen->typed[index] = NAN;
    if (input->texts[index]->len == 0)
        return true;
    if (!sv_entry_read(entry, input->texts[index]->str, spec.quantity, table, error))
        return false;
    if (entry->value.kind != SV_SETTING_NUMBER) {
        g_set_error(error, SV_ERROR, SV_ERROR_INVALID, _("%s must be a number"), _(spec.label));
        return false;
    }
    if (!sv_field_spec_check(&spec, entry->value.numbers[0], error))
        return false;
    sv_entry_define(entry, table, sv_session_get_time(input->editor->session));
    pen->typed[index] = entry->value.numbers[0];
    return true;
}

/* Adds a click at `last`, and commits the shape if that finishes it. With NULL it ends a spline as it is. */
static void click(SvPenInput *input, const SvSketchSnap *last)
{
    SvSketchEditor *editor = input->editor;
    g_auto(SvSketchChange) change = {0};
    sv_sketch_change_init(&change, editor);
    g_auto(SvEntry) first = {0}, second = {0};
    SvParameterTable *table = sv_edit_parameters(change.draft);
    g_autoptr(GError) error = NULL;
    if (!read_text(input, 0, table, &first, &error) || !read_text(input, 1, table, &second, &error)) {
        g_autofree char *sentence = sv_capitalise(error->message);
        sv_session_notify(editor->session, sentence);
        return;
    }
    SvPenStroke stroke;
    if (!sv_pen_draw(&editor->pen, last, change.sketch, &stroke)) {
        if (editor->pen.shape == SV_PEN_LINE)
            sv_pen_lift(&editor->pen); /* a second click in one place ends a chain */
        return;
    }
    if (last && !stroke.is_complete) {
        g_array_append_vals(editor->pen.clicks, last, 1);
        return;
    }
    sv_node_set_sketch(change.node, change.sketch);
    SvLoneExpression *const expressions[] = {first.expression, second.expression};
    for (int i = 0; i < SV_PEN_NUMBERS; i++)
        if (expressions[i] && stroke.keys[i])
            sv_node_set_expression(change.node, sv_sketch_property(change.node, stroke.keys[i]),
                                   expressions[i]);
    sv_pen_lift(&editor->pen);
    sv_sketch_editor_apply(editor, &change, _(shapes[editor->pen.shape].undo_label), SV_EDIT_COMMIT);
    if (stroke.next_start)
        start_at(input, &(SvSketchSnap){.at = sv_sketch_find(change.sketch, stroke.next_start)->at});
}

void sv_pen_input_press(SvPenInput *input, SvCanvas *canvas, const SvPointer *pointer)
{
    sv_pen_input_hover(input, canvas, pointer);
    input->pressed_at = pointer->at;
    input->press_began = input->editor->pen.clicks->len == 0;
    if (input->press_began && input->is_pointing)
        start_at(input, &input->snap);
}

/* To press, drag and let go is to click twice. */
void sv_pen_input_release(SvPenInput *input, SvCanvas *canvas, const SvPointer *pointer)
{
    sv_pen_input_hover(input, canvas, pointer);
    if (input->is_pointing && input->editor->pen.clicks->len > 0 &&
        (!input->press_began || sv_vec2_distance(pointer->at, input->pressed_at) > LEAST_DRAG))
        click(input, &input->snap);
}

bool sv_pen_input_finish(SvPenInput *input)
{
    SvPen *pen = &input->editor->pen;
    const bool under_way = pen->clicks->len > 0;
    if (under_way && pen->shape == SV_PEN_SPLINE)
        click(input, NULL);
    sv_pen_lift(pen);
    return under_way;
}

static bool has_text(const SvPenInput *input)
{
    return input->texts[0]->len + input->texts[1]->len > 0;
}

bool sv_pen_input_key(SvPenInput *input, guint keyval)
{
    SvSketchEditor *editor = input->editor;
    if (editor->pen.clicks->len == 0)
        return false;
    if (keyval == GDK_KEY_Return || keyval == GDK_KEY_KP_Enter) {
        if (has_text(input))
            click(input, &input->snap);
        else
            sv_pen_input_finish(input);
        return true;
    }
    const int count = shapes[editor->pen.shape].number_count;
    const gunichar character = gdk_keyval_to_unicode(keyval);
    GString *text = input->texts[input->active];
    if (keyval == GDK_KEY_BackSpace && !has_text(input)) {
        g_array_set_size(editor->pen.clicks, editor->pen.clicks->len - 1);
        return true;
    }
    if (count == 0 || (editor->pen.shape == SV_PEN_ARC && editor->pen.clicks->len < 2))
        return false;
    if (keyval == GDK_KEY_Tab || keyval == GDK_KEY_ISO_Left_Tab)
        input->active = (input->active + 1) % count;
    else if (keyval == GDK_KEY_BackSpace)
        g_string_truncate(text, text->len > 0 ? g_utf8_prev_char(text->str + text->len) - text->str : 0);
    else if (g_unichar_isprint(character))
        g_string_append_unichar(text, character);
    else
        return false;
    input->typed_at = input->now_at;
    g_autoptr(SvParameterTable) scratch =
        sv_parameter_table_copy(sv_session_get_document(editor->session)->parameters);
    for (int i = 0; i < count; i++) {
        g_auto(SvEntry) entry = {0};
        read_text(input, i, scratch, &entry, NULL);
    }
    return true;
}

guint sv_pen_input_stray_key(const SvPenInput *input, const SvPointer *pointer, bool is_pressed)
{
    const GString *text = input->texts[0];
    const SvSketchEditor *editor = input->editor;
    return pointer && editor->pen.clicks->len > 0 && text->len == 1 && input->active == 0 &&
                   (is_pressed || sv_vec2_distance(pointer->at, input->typed_at) > LEAST_DRAG) &&
                   !sv_parameter_find(sv_session_get_document(editor->session)->parameters, text->str)
               ? gdk_unicode_to_keyval((guchar)text->str[0])
               : 0;
}

void sv_pen_input_draw(const SvPenInput *input, const SvCamera *camera, cairo_t *cr)
{
    const SvSketchEditor *editor = input->editor;
    const SvPen *pen = &editor->pen;
    g_autoptr(SvSketch) trial = sv_sketch_copy(editor->profile->solved);
    SvPenStroke stroke;
    const bool makes_shape = pen->clicks->len > 0 && sv_pen_draw(pen, &input->snap, trial, &stroke);
    if (makes_shape)
        sv_sketch_draw_additions(cr, camera, editor, trial);
    for (guint i = 0; i < pen->clicks->len; i++)
        sv_overlay_dot(cr, camera,
                       sv_sketch_editor_lift(editor, g_array_index(pen->clicks, SvSketchSnap, i).at),
                       SV_OVERLAY_ACTIVE, 3.5);
    if (input->is_pointing)
        sv_sketch_draw_snap(cr, camera, editor, &input->snap);
    for (int i = 0; i < SV_PEN_NUMBERS && pen->clicks->len > 0; i++) {
        g_autofree char *text = input->texts[i]->len > 0
                                    ? g_strconcat(input->texts[i]->str, i == input->active ? "▏" : "", NULL)
                                    : NULL;
        const SvOverlayColour colour = i == input->active ? SV_OVERLAY_ACCENT : SV_OVERLAY_PLAIN;
        SvVec3 seen;
        if (makes_shape && stroke.keys[i])
            sv_sketch_draw_dimension(cr, camera, editor, trial, stroke.keys[i], text, colour);
        else if (text && sv_camera_project(camera, sv_sketch_editor_lift(editor, input->snap.at), &seen))
            sv_overlay_label(cr, camera, (SvVec2){seen.x, seen.y - 48 + 24 * i}, colour, text);
    }
}

const char *sv_pen_input_hint(const SvPenInput *input)
{
    const SvPen *pen = &input->editor->pen;
    return _(pen->clicks->len == 0 ? shapes[pen->shape].first_hint : shapes[pen->shape].next_hint);
}
