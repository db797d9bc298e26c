#include "app/deform/step-editor.h"

#include "app/deform/rules/rule-chooser.h"
#include "app/deform/step-labels.h"
#include "app/inspector/field-row.h"
#include "app/viewport/controls.h"
#include "base/error.h"
#include "geometry/deform/smoothing.h"

#define LONGEST 1e9

/* The kinds of step that a parameter belongs to, as a set of bits. Each kind of warp has a bit of its own,
 * and so has fairing. */
enum {
    WARP_BITS = 16,
    MAGNET = 1 << SV_STEP_MAGNET,
    SMOOTH = 1 << SV_STEP_SMOOTH,
    CONTROL = 1 << SV_STEP_CONTROL,
    STROKE = 1 << SV_STEP_STROKE,
    LATTICE = 1 << SV_STEP_LATTICE,
    TWIST = 1 << (WARP_BITS + SV_WARP_TWIST),
    BEND = 1 << (WARP_BITS + SV_WARP_BEND),
    TAPER = 1 << (WARP_BITS + SV_WARP_TAPER),
    FAIR = 1 << (WARP_BITS - 1),
    FUSE = 1 << SV_STEP_FUSE,
    BRUSHES = MAGNET | SMOOTH | FAIR | STROKE,
    WARPS = TWIST | BEND | TAPER,
    ALL = 0xffffff,
};

typedef enum {
    AS_CHOICE, /* an enum or an int */
    AS_FLAG,
    AS_COUNT,
    AS_NUMBER,
    AS_PERCENT, /* stored as a share */
    AS_VECTOR,
} Storage;

typedef struct {
    unsigned kinds;
    bool for_tool;
    Storage storage;
    size_t offset; /* in SvStep */
    SvFieldSpec spec;
    const char *const *choices;
} Parameter;

#define AT(member) offsetof(SvStep, member)
#define LENGTH(label)                                                                                        \
    {                                                                                                        \
        label, SV_QUANTITY_LENGTH, -LONGEST, LONGEST, 1, false                                               \
    }
#define PASSES                                                                                               \
    {                                                                                                        \
        N_("Smoothing passes"), SV_QUANTITY_COUNT, 0, SV_MAX_SMOOTHING_PASSES, 1, false                      \
    }
#define ANGLE(label)                                                                                         \
    {                                                                                                        \
        label, SV_QUANTITY_ANGLE, -SV_MAX_WARP_DEGREES, SV_MAX_WARP_DEGREES, 5, false                        \
    }

static const Parameter parameters[] = {
    {ALL & ~FUSE, true, AS_CHOICE, AT(rule), {.label = N_("Rule")}, sv_step_rule_labels},
    {ALL,
     true,
     AS_NUMBER,
     AT(seconds),
     {N_("Seconds"), SV_QUANTITY_NUMBER, 0.01, SV_MAX_STEP_SECONDS, 0.1, false},
     NULL},
    {ALL & ~FUSE, true, AS_CHOICE, AT(easing), {.label = N_("Easing")}, sv_easing_labels},
    {MAGNET | CONTROL, false, AS_VECTOR, AT(offset), LENGTH(N_("Move by")), NULL},
    {CONTROL,
     false,
     AS_NUMBER,
     AT(weight),
     {N_("Weight factor"), SV_QUANTITY_NUMBER, SV_MIN_WEIGHT, SV_MAX_WEIGHT, 0.1, false},
     NULL},
    {BRUSHES,
     false,
     AS_NUMBER,
     AT(brush.radius),
     {N_("Radius"), SV_QUANTITY_LENGTH, SV_MIN_BRUSH_RADIUS, LONGEST, 0.5, false},
     NULL},
    {STROKE | LATTICE,
     false,
     AS_PERCENT,
     AT(strength),
     {N_("Strength"), SV_QUANTITY_PERCENT, -100, 100, 5, false},
     NULL},
    {BRUSHES,
     true,
     AS_PERCENT,
     AT(brush.core),
     {N_("Full-strength core"), SV_QUANTITY_PERCENT, 0, 100 * SV_MAX_BRUSH_CORE, 5, false},
     NULL},
    {FAIR, false, AS_PERCENT, AT(strength), {N_("Strength"), SV_QUANTITY_PERCENT, 0, 100, 5, false}, NULL},
    {SMOOTH, false, AS_COUNT, AT(passes), PASSES, NULL},
    {MAGNET, true, AS_COUNT, AT(passes), PASSES, NULL},
    {TWIST | BEND, false, AS_NUMBER, AT(warp.amount), ANGLE(N_("Angle")), NULL},
    {TAPER,
     false,
     AS_NUMBER,
     AT(warp.amount),
     {N_("Scale at the end"), SV_QUANTITY_NUMBER, SV_MIN_WARP_SCALE, SV_MAX_WARP_SCALE, 0.05, false},
     NULL},
    {BEND, true, AS_NUMBER, AT(warp.towards), ANGLE(N_("Towards")), NULL},
    {WARPS, false, AS_CHOICE, AT(warp.axis), {.label = N_("Axis")}, sv_axis_labels},
    {WARPS, false, AS_VECTOR, AT(warp.start), LENGTH(N_("Start")), NULL},
    {WARPS,
     false,
     AS_NUMBER,
     AT(warp.length),
     {N_("Length"), SV_QUANTITY_LENGTH, -LONGEST, LONGEST, 1, true},
     NULL},
    {LATTICE, false, AS_VECTOR, AT(lattice.start), LENGTH(N_("Start")), NULL},
    {LATTICE,
     false,
     AS_VECTOR,
     AT(lattice.size),
     {N_("Size"), SV_QUANTITY_LENGTH, SV_MIN_LATTICE_SIZE, LONGEST, 1, false},
     NULL},
    {BRUSHES | CONTROL, false, AS_CHOICE, AT(brush.symmetry), {.label = N_("Mirror")}, sv_symmetry_labels},
    {MAGNET, false, AS_FLAG, AT(curved), {.label = N_("Follow an arc")}, NULL},
    {BRUSHES | WARPS | LATTICE, true, AS_FLAG, AT(brush.refine), {.label = N_("Refine triangles")}, NULL},
};

struct _SvStepEditor {
    GtkBox parent_instance;
    bool showing;  /* the controls are being set from a step */
    size_t edited; /* the parameter that changed last */
    GtkWidget *rows[G_N_ELEMENTS(parameters)], *controls[G_N_ELEMENTS(parameters)];
};

G_DEFINE_FINAL_TYPE(SvStepEditor, sv_step_editor, GTK_TYPE_BOX)

GtkWidget *sv_drop_down_new(const char *const *labels, const char *name)
{
    GtkStringList *list = gtk_string_list_new(NULL);
    for (; *labels; labels++)
        gtk_string_list_append(list, _(*labels));
    return sv_control_named(gtk_drop_down_new(G_LIST_MODEL(list), NULL), name);
}

static void on_field_edited(SvStepEditor *self, SvEditPhase phase, GtkWidget *control)
{
    if (self->showing)
        return;
    for (self->edited = 0; self->controls[self->edited] != control;)
        self->edited++;
    g_signal_emit_by_name(self, "edited", phase);
}

static void on_property_changed(SvStepEditor *self, GParamSpec *property G_GNUC_UNUSED, GtkWidget *control)
{
    on_field_edited(self, SV_EDIT_COMMIT, control);
}

static void add_row(SvStepEditor *self, size_t index)
{
    const Parameter *parameter = &parameters[index];
    const char *name = _(parameter->spec.label);
    GtkWidget *control, *row;
    if (parameter->storage == AS_CHOICE) {
        control = sv_drop_down_new(parameter->choices, name);
        row = sv_control_row(
            6, g_object_new(GTK_TYPE_LABEL, "label", name, "xalign", 0.0F, "hexpand", TRUE, NULL), control,
            NULL);
        g_signal_connect_swapped(control, "notify::selected", G_CALLBACK(on_property_changed), self);
    } else if (parameter->storage == AS_FLAG) {
        row = control = gtk_check_button_new_with_label(name);
        g_signal_connect_swapped(control, "notify::active", G_CALLBACK(on_property_changed), self);
    } else {
        row = control =
            GTK_WIDGET(sv_field_row_new(&parameter->spec, parameter->storage == AS_VECTOR ? 3 : 1));
        g_signal_connect_swapped(control, "edited", G_CALLBACK(on_field_edited), self);
    }
    if (parameter->offset == AT(rule)) {
        GtkWidget *column = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);
        gtk_box_append(GTK_BOX(column), row);
        gtk_box_append(GTK_BOX(column), sv_rule_chooser_explain(GTK_DROP_DOWN(control)));
        row = column;
    }
    self->rows[index] = row;
    self->controls[index] = control;
    gtk_box_append(GTK_BOX(self), row);
}

SvStepEditor *sv_step_editor_new(bool for_tool)
{
    SvStepEditor *self =
        g_object_new(SV_TYPE_STEP_EDITOR, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(parameters); i++)
        if (parameters[i].for_tool || !for_tool)
            add_row(self, i);
    return self;
}

static void show_value(const Parameter *parameter, GtkWidget *control, const SvStep *step)
{
    const void *member = (const char *)step + parameter->offset;
    if (parameter->storage == AS_CHOICE)
        gtk_drop_down_set_selected(GTK_DROP_DOWN(control), *(const int *)member);
    else if (parameter->storage == AS_FLAG)
        gtk_check_button_set_active(GTK_CHECK_BUTTON(control), *(const bool *)member);
    else if (parameter->storage == AS_VECTOR)
        sv_field_row_set_value(SV_FIELD_ROW(control), *(const SvVec3 *)member);
    else if (parameter->storage == AS_COUNT)
        sv_field_row_set_value(SV_FIELD_ROW(control), sv_vec3(*(const int *)member, 0, 0));
    else
        sv_field_row_set_value(
            SV_FIELD_ROW(control),
            sv_vec3(*(const double *)member * (parameter->storage == AS_PERCENT ? 100 : 1), 0, 0));
}

void sv_step_editor_show(SvStepEditor *self, const SvStep *step)
{
    const unsigned kind = step->kind == SV_STEP_WARP ? 1U << (WARP_BITS + step->warp.kind)
                          : step->fair               ? FAIR
                                                     : 1U << step->kind;
    self->showing = true;
    for (size_t i = 0; i < G_N_ELEMENTS(parameters); i++) {
        if (self->rows[i])
            gtk_widget_set_visible(self->rows[i], (parameters[i].kinds & kind) != 0);
        if (self->rows[i] && parameters[i].kinds & kind)
            show_value(&parameters[i], self->controls[i], step);
    }
    self->showing = false;
}

void sv_step_editor_apply(SvStepEditor *self, SvStep *step)
{
    const Storage storage = parameters[self->edited].storage;
    GtkWidget *control = self->controls[self->edited];
    void *member = (char *)step + parameters[self->edited].offset;
    if (storage == AS_CHOICE)
        *(int *)member = (int)gtk_drop_down_get_selected(GTK_DROP_DOWN(control));
    else if (storage == AS_FLAG)
        *(bool *)member = gtk_check_button_get_active(GTK_CHECK_BUTTON(control));
    else if (storage == AS_VECTOR)
        *(SvVec3 *)member = sv_field_row_get_value(SV_FIELD_ROW(control));
    else if (storage == AS_COUNT)
        *(int *)member = (int)sv_field_row_get_value(SV_FIELD_ROW(control)).x;
    else
        *(double *)member =
            sv_field_row_get_value(SV_FIELD_ROW(control)).x / (storage == AS_PERCENT ? 100 : 1);
    if (fabs(step->warp.length) < SV_MIN_WARP_LENGTH)
        step->warp.length = SV_MIN_WARP_LENGTH;
}

GtkWidget *sv_step_editor_get_control(SvStepEditor *self)
{
    return self->controls[self->edited];
}

static void sv_step_editor_class_init(SvStepEditorClass *class)
{
    g_signal_new("edited", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_INT);
}

static void sv_step_editor_init(SvStepEditor *self G_GNUC_UNUSED)
{
}
