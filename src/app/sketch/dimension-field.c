#include "app/sketch/dimension-field.h"

#include "app/sketch/bar-field.h"
#include "app/viewport/controls.h"
#include "base/error.h"
#include "geometry/planar/vec2.h"
#include "interaction/sketching/reshape.h"
#include "model/parameters/driver.h"
#include "model/placement.h"

struct _SvDimensionField {
    GtkBox parent_instance;
    SvSketchEditor *editor;
    SvSketchDimension dimension;
    int axis; /* -1 unless the dimension is X or Y */
    SvFieldSpec spec;
    SvNumberField *number;
    GtkWidget *label, *datum_button, *lock;
    SvDatum datum; /* that is shown */
    SvEntityId shown;
    bool is_answered; /* what was typed has been applied or refused */
};

G_DEFINE_FINAL_TYPE(SvDimensionField, sv_dimension_field, GTK_TYPE_BOX)

static const char *const datum_labels[][2] = {
    [SV_DATUM_ORIGIN] = {N_("X"), N_("Y")},
    [SV_DATUM_LOW] = {N_("From left"), N_("From bottom")},
    [SV_DATUM_MIDDLE] = {N_("Right of centre"), N_("Above centre")},
    [SV_DATUM_HIGH] = {N_("From right"), N_("From top")},
};

static const SvDatum next_datums[] = {[SV_DATUM_ORIGIN] = SV_DATUM_LOW,
                                      [SV_DATUM_LOW] = SV_DATUM_MIDDLE,
                                      [SV_DATUM_MIDDLE] = SV_DATUM_HIGH,
                                      [SV_DATUM_HIGH] = SV_DATUM_LOW};

static SvDatum find_nearest_datum(const SvSketch *sketch, double place, int axis)
{
    if (!sv_sketch_has_face(sketch))
        return SV_DATUM_ORIGIN;
    SvDatum nearest = SV_DATUM_MIDDLE;
    for (SvDatum datum = next_datums[nearest]; datum != SV_DATUM_MIDDLE; datum = next_datums[datum])
        if (fabs(place - sv_sketch_datum(sketch, datum, axis)) <
            fabs(place - sv_sketch_datum(sketch, nearest, axis)))
            nearest = datum;
    return nearest;
}

/* What the dimension is, or would be if it were set from the datum that is shown. */
static double measure(const SvDimensionField *self, const SvSketch *sketch, const SvEntity *entity)
{
    SvEntity trial = *entity;
    if (self->axis >= 0 && trial.datums[self->axis] != self->datum) {
        trial.datums[self->axis] = self->datum;
        trial.dimensions[self->dimension] = NAN;
    }
    return sv_tidy_number(sv_sketch_measure(sketch, &trial, self->dimension));
}

/* A place is for one point, since several would all go there. Only a corner has a rounding. */
static bool applies(const SvDimensionField *self, const SvEntity *entity)
{
    const SvSketchEditor *editor = self->editor;
    if (!entity || entity->type != sv_sketch_dimensions[self->dimension].owner)
        return false;
    if (self->dimension == SV_SKETCH_ROUNDING)
        return sv_entity_has(entity, SV_SKETCH_ROUNDING) ||
               sv_sketch_corner_room(editor->profile->solved, entity->id) > 0;
    return self->axis < 0 || editor->selection->len == 1;
}

static void show(SvDimensionField *self)
{
    self->is_answered = false;
    const SvEntity *entity = sv_sketch_editor_selected(self->editor);
    if (!applies(self, entity)) {
        gtk_widget_set_visible(GTK_WIDGET(self), false);
        return;
    }
    const SvSketch *sketch = self->editor->profile->solved;
    const SvNode *node = self->editor->node;
    const bool is_set = sv_entity_has(entity, self->dimension),
               has_datums = self->axis >= 0 && sv_sketch_has_face(sketch);
    if (self->axis >= 0 && (is_set || entity->id != self->shown))
        self->datum = is_set ? entity->datums[self->axis]
                             : find_nearest_datum(sketch, sv_vec2_along(entity->at, self->axis), self->axis);
    self->shown = entity->id;
    gtk_button_set_label(GTK_BUTTON(self->datum_button), _(datum_labels[self->datum][self->axis > 0]));
    gtk_widget_set_visible(self->datum_button, has_datums);
    gtk_widget_set_visible(self->label, !has_datums);
    g_object_set(self->lock, "icon-name", is_set ? "changes-prevent-symbolic" : "changes-allow-symbolic",
                 "opacity", is_set ? 1.0 : 0.45, "tooltip-text",
                 is_set ? _("It is kept. Click to free it") : _("It is free. Click to keep it"), NULL);
    sv_bar_number_show(self->number, node,
                       sv_sketch_property(node, sv_sketch_key(entity->id, self->dimension)),
                       measure(self, sketch, entity));
    gtk_widget_set_visible(GTK_WIDGET(self), true);
}

/* For every selected entity that has such a dimension. `entry` may be NULL, and a `value` of NAN frees them.
 */
static void set(SvDimensionField *self, double value, const SvEntry *entry, SvEditPhase phase)
{
    SvSketchEditor *editor = self->editor;
    if (!editor->node)
        return;
    g_auto(SvSketchChange) change = {0};
    sv_sketch_change_init(&change, editor);
    if (entry)
        sv_entry_define(entry, sv_edit_parameters(change.draft), sv_session_get_time(editor->session));
    bool holds = true;
    for (guint i = 0; i < editor->selection->len; i++) {
        SvEntity *entity = sv_sketch_find(change.sketch, g_array_index(editor->selection, SvEntityId, i));
        const SvSketchKey key = sv_sketch_key(entity->id, self->dimension);
        if (!applies(self, entity))
            continue;
        if (self->axis >= 0)
            entity->datums[self->axis] = isnan(value) ? SV_DATUM_ORIGIN : self->datum;
        holds = sv_sketch_set_dimension(change.sketch, key, value, change.driven);
        g_autoptr(SvSketch) so_far = sv_sketch_copy(change.sketch);
        sv_node_set_sketch(change.node, so_far);
        if (entry)
            sv_node_set_expression(change.node, sv_sketch_property(change.node, key), entry->expression);
    }
    if (holds || editor->profile->is_contradictory || phase == SV_EDIT_CANCEL) {
        sv_sketch_editor_apply(editor, &change, _(self->spec.label), phase);
        return;
    }
    if (phase != SV_EDIT_PREVIEW)
        sv_session_notify(editor->session,
                          _("That contradicts another dimension. Free one of them with its lock"));
    sv_session_cancel_preview(editor->session);
    show(self);
}

static void on_edited(SvDimensionField *self, SvEditPhase phase)
{
    set(self, sv_number_field_get_value(self->number), sv_number_field_get_entry(self->number), phase);
    self->is_answered = phase == SV_EDIT_COMMIT;
}

static void on_lock(SvDimensionField *self)
{
    const bool is_set = sv_entity_has(sv_sketch_editor_selected(self->editor), self->dimension);
    set(self,
        is_set ? NAN : CLAMP(sv_number_field_get_value(self->number), self->spec.minimum, self->spec.maximum),
        NULL, SV_EDIT_COMMIT);
}

/* To type the number that it has already is no edit of the field, but it keeps that number. */
static void on_entered(SvDimensionField *self)
{
    const SvEntity *entity = sv_sketch_editor_selected(self->editor);
    if (entity && !self->is_answered && !sv_entity_has(entity, self->dimension) &&
        !gtk_widget_has_css_class(GTK_WIDGET(self->number), "error"))
        on_lock(self);
}

static void on_datum(SvDimensionField *self)
{
    const SvEntity *point = sv_sketch_editor_selected(self->editor);
    self->datum = next_datums[self->datum];
    if (sv_entity_has(point, self->dimension))
        set(self, measure(self, self->editor->profile->solved, point), NULL, SV_EDIT_COMMIT);
    show(self);
}

static GtkWidget *append_button(SvDimensionField *self, const char *name, GCallback clicked)
{
    GtkWidget *button = sv_control_named(g_object_new(GTK_TYPE_BUTTON, "focus-on-click", FALSE, NULL), name);
    gtk_widget_add_css_class(button, "flat");
    g_signal_connect_swapped(button, "clicked", clicked, self);
    gtk_box_append(GTK_BOX(self), button);
    return button;
}

SvDimensionField *sv_dimension_field_new(SvSketchEditor *editor, SvSketchDimension dimension)
{
    SvDimensionField *self = g_object_new(SV_TYPE_DIMENSION_FIELD, "spacing", 3, "visible", FALSE, NULL);
    self->editor = g_object_ref(editor);
    self->dimension = dimension;
    self->axis = dimension == SV_SKETCH_X ? 0 : dimension == SV_SKETCH_Y ? 1 : -1;
    self->spec = sv_sketch_dimension_spec(dimension);
    self->label = gtk_label_new(_(self->spec.label));
    gtk_widget_add_css_class(self->label, "dim-label");
    gtk_box_append(GTK_BOX(self), self->label);
    self->datum_button = append_button(self, _("Measure from Elsewhere"), G_CALLBACK(on_datum));
    self->number = sv_bar_number_new(&self->spec);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->number));
    self->lock = append_button(self, _("Keep or Free"), G_CALLBACK(on_lock));
    gtk_widget_set_visible(self->lock,
                           !sv_sketch_dimensions[dimension].required && dimension != SV_SKETCH_ROUNDING);
    g_signal_connect_swapped(self->number, "edited", G_CALLBACK(on_edited), self);
    g_signal_connect_swapped(sv_bar_find_text(GTK_WIDGET(self->number)), "activate", G_CALLBACK(on_entered),
                             self);
    g_signal_connect_object(editor, "changed", G_CALLBACK(show), self, G_CONNECT_SWAPPED);
    return self;
}

static void sv_dimension_field_finalize(GObject *object)
{
    g_object_unref(SV_DIMENSION_FIELD(object)->editor);
    G_OBJECT_CLASS(sv_dimension_field_parent_class)->finalize(object);
}

static void sv_dimension_field_class_init(SvDimensionFieldClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_dimension_field_finalize;
}

static void sv_dimension_field_init(SvDimensionField *self G_GNUC_UNUSED)
{
}
