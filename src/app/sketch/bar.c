#include "app/sketch/bar.h"

#include "app/sketch/bar-field.h"
#include "app/sketch/dimension-field.h"
#include "app/sketch/planes.h"
#include "app/viewport/controls.h"
#include "base/error.h"

struct _SvSketchBar {
    GtkBox parent_instance;
    SvSketchEditor *editor;
    GPtrArray *controls[SV_SKETCH_STAGE_COUNT]; /* those that show throughout each stage */
    GtkWidget *dimensions[SV_SKETCH_DIMENSION_COUNT];
    GtkWidget *guide, *axis, *through, *done;
    SvBarField *height, *angle;
};

G_DEFINE_FINAL_TYPE(SvSketchBar, sv_sketch_bar, GTK_TYPE_BOX)

static GtkWidget *new_button(GType type, const char *action, const char *label, const char *hint)
{
    GtkWidget *button =
        g_object_new(type, "label", label, "tooltip-text", hint, "focus-on-click", FALSE, NULL);
    gtk_actionable_set_detailed_action_name(GTK_ACTIONABLE(button), action);
    return button;
}

static GtkWidget *new_flat_button(GType type, const char *action, const char *label, const char *hint)
{
    GtkWidget *button = new_button(type, action, label, hint);
    gtk_widget_add_css_class(button, "flat");
    return button;
}

static GtkWidget *new_icon_button(GType type, const char *action, const char *icon, const char *label,
                                  const char *key)
{
    GtkWidget *button = sv_control_named(new_flat_button(type, action, NULL, NULL), label);
    g_autofree char *hint = key ? g_strdup_printf("%s (%s)", label, key) : g_strdup(label);
    g_object_set(button, "icon-name", icon, "tooltip-text", hint, NULL);
    return button;
}

GtkWidget *sv_effect_buttons_new(const char *adds, const char *cuts)
{
    GtkWidget *row =
        sv_control_row(0, new_button(GTK_TYPE_TOGGLE_BUTTON, "sketch.effect::adds", adds, NULL),
                       new_button(GTK_TYPE_TOGGLE_BUTTON, "sketch.effect::cuts", cuts, NULL), NULL);
    gtk_widget_add_css_class(row, "linked");
    return row;
}

static gpointer add(SvSketchBar *self, gpointer control)
{
    gtk_box_append(GTK_BOX(self), control);
    return control;
}

static void add_for(SvSketchBar *self, SvSketchStage stage, GtkWidget *control)
{
    g_ptr_array_add(self->controls[stage], add(self, control));
}

static void add_drawing_controls(SvSketchBar *self)
{
    const GType toggle = GTK_TYPE_TOGGLE_BUTTON, plain = GTK_TYPE_BUTTON;
    add_for(self, SV_SKETCH_STAGE_DRAWING,
            sv_control_row(
                0, new_icon_button(toggle, "sketch.pen::none", "sv-select-symbolic", _("Select"), "Q"),
                new_icon_button(toggle, "sketch.pen::line", "sv-sketch-line-symbolic", _("Line"), "L"),
                new_icon_button(toggle, "sketch.pen::rectangle", "sv-node-rectangle-symbolic", _("Rectangle"),
                                "R"),
                new_icon_button(toggle, "sketch.pen::circle", "sv-node-circle-symbolic", _("Circle"), "C"),
                new_icon_button(toggle, "sketch.pen::arc", "sv-sketch-arc-symbolic", _("Arc"), "A"),
                new_icon_button(toggle, "sketch.pen::spline", "sv-sketch-spline-symbolic", _("Spline"), "S"),
                NULL));
    add_for(self, SV_SKETCH_STAGE_DRAWING,
            sv_control_row(
                0,
                new_icon_button(plain, "sketch.round", "sv-sketch-round-symbolic", _("Round Corners"), "B"),
                new_icon_button(plain, "sketch.offset", "sv-node-offset-symbolic", _("Offset Outline"), "O"),
                new_icon_button(plain, "sketch.import", "document-open-symbolic",
                                _("Import an SVG or DXF Outline"), NULL),
                NULL));
    add_for(self, SV_SKETCH_STAGE_DRAWING,
            sv_control_row(
                0,
                new_flat_button(plain, "sketch.extrude", _("Extrude"),
                                _("Raise the outline, and add it to the part (E)")),
                new_flat_button(plain, "sketch.cut", _("Cut"), _("Sink the outline into the part (X)")),
                new_flat_button(plain, "sketch.revolve", _("Revolve"),
                                _("Turn the outline about the selected line, or the upright axis (V)")),
                NULL));
}

SvSketchBar *sv_sketch_bar_new(SvSketchEditor *editor)
{
    SvSketchBar *self = g_object_new(SV_TYPE_SKETCH_BAR, "spacing", 6, NULL);
    self->editor = g_object_ref(editor);
    for (SvGroundPlane plane = 0; plane < SV_GROUND_PLANE_COUNT; plane++) {
        g_autofree char *action = g_strdup_printf("sketch.plane(%d)", plane);
        add_for(self, SV_SKETCH_STAGE_CHOOSING,
                new_button(GTK_TYPE_BUTTON, action, sv_ground_plane_label(plane),
                           _("Sketch on this ground plane")));
    }
    add_drawing_controls(self);
    add_for(self, SV_SKETCH_STAGE_SIZING, sv_effect_buttons_new(_("Add"), _("Cut")));
    self->height = add(self, sv_bar_field_new(editor->session, SV_NODE_EXTRUDED_SKETCH, "height"));
    self->angle = add(self, sv_bar_field_new(editor->session, SV_NODE_REVOLVED_SKETCH, "degrees"));
    self->through = add(
        self, new_button(GTK_TYPE_TOGGLE_BUTTON, "sketch.through", _("Through"), _("Through everything")));
    self->done = add(self, new_button(GTK_TYPE_BUTTON, "sketch.done", _("Done"), NULL));
    gtk_widget_add_css_class(self->done, "suggested-action");

    /* What comes and goes with the selection is last, so that the buttons stay where they are. */
    for (int i = 0; i < SV_SKETCH_DIMENSION_COUNT; i++)
        self->dimensions[i] = add(self, sv_dimension_field_new(editor, i));
    self->guide = add(self, new_button(GTK_TYPE_TOGGLE_BUTTON, "sketch.guide", _("Guide"),
                                       _("A guide holds points in place, but is no part of the outline")));
    self->axis = add(self, new_button(GTK_TYPE_TOGGLE_BUTTON, "sketch.axis", _("Axis"),
                                      _("A revolution turns about this line")));
    return self;
}

void sv_sketch_bar_show(SvSketchBar *self, SvSketchStage stage)
{
    for (SvSketchStage each = 0; each < SV_SKETCH_STAGE_COUNT; each++)
        for (guint i = 0; i < self->controls[each]->len; i++)
            gtk_widget_set_visible(self->controls[each]->pdata[i], each == stage);
    const SvNode *solid =
        stage == SV_SKETCH_STAGE_SIZING ? sv_session_get_selected_node(self->editor->session) : NULL;
    const SvEntity *entity = sv_sketch_editor_selected(self->editor);
    sv_bar_field_show(self->height, solid && !solid->shape.endless ? solid : NULL);
    sv_bar_field_show(self->angle, solid);
    gtk_widget_set_visible(self->through, solid && solid->kind == SV_NODE_EXTRUDED_SKETCH);
    gtk_widget_set_visible(self->done, stage != SV_SKETCH_STAGE_CHOOSING);
    gtk_widget_set_visible(self->guide, entity && sv_entity_is_curve(entity));
    gtk_widget_set_visible(self->axis, entity && entity->type == SV_ENTITY_LINE);
}

void sv_sketch_bar_focus(SvSketchBar *self, SvSketchDimension dimension)
{
    gtk_widget_grab_focus(sv_bar_find_text(self->dimensions[dimension]));
}

bool sv_sketch_bar_type(SvSketchBar *self, gunichar character)
{
    GtkWidget *field = sv_bar_find_text(GTK_WIDGET(self));
    if (!field)
        return false;
    char text[8] = "";
    g_unichar_to_utf8(character, text);
    gtk_widget_grab_focus(field);
    gtk_editable_set_text(GTK_EDITABLE(field), text);
    gtk_editable_set_position(GTK_EDITABLE(field), -1);
    return true;
}

static void sv_sketch_bar_finalize(GObject *object)
{
    SvSketchBar *self = SV_SKETCH_BAR(object);
    for (int i = 0; i < SV_SKETCH_STAGE_COUNT; i++)
        g_ptr_array_unref(self->controls[i]);
    g_object_unref(self->editor);
    G_OBJECT_CLASS(sv_sketch_bar_parent_class)->finalize(object);
}

static void sv_sketch_bar_class_init(SvSketchBarClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_sketch_bar_finalize;
}

static void sv_sketch_bar_init(SvSketchBar *self)
{
    for (int i = 0; i < SV_SKETCH_STAGE_COUNT; i++)
        self->controls[i] = g_ptr_array_new();
}
