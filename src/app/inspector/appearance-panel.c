#include "app/inspector/appearance-panel.h"

#include "app/inspector/drive-button.h"
#include "app/inspector/field-control.h"
#include "base/error.h"
#include "base/resources.h"
#include "model/tree.h"
#include "scene/scene.h"

static const char *const role_labels[] = {
    [SV_ROLE_SOLID] = N_("Solid"), [SV_ROLE_HIGHLIGHT] = N_("Highlighted"), [SV_ROLE_GHOST] = N_("Ghost")};

struct _SvAppearancePanel {
    SvPanel parent_instance;
    GtkWidget *colour, *reset, *role, *rule, *rule_box, *colour_box;
    GtkLabel *rule_explanation;
    SvDriveButton *colour_drive;
    SvFieldControl *opacity, *hidden;
    SvColour shown;
};

G_DEFINE_FINAL_TYPE(SvAppearancePanel, sv_appearance_panel, SV_TYPE_PANEL)

static SvColour effective_colour(SvPanel *panel, const SvNode *node)
{
    g_autoptr(GPtrArray) path =
        sv_tree_path(sv_session_get_document(sv_panel_get_session(panel))->root, node->id);
    for (guint i = path->len; i-- > 0;) {
        const SvNode *ancestor = path->pdata[i];
        if (ancestor->has_colour)
            return ancestor->colour;
    }
    return sv_scene_default_colour();
}

static bool present(SvPanel *panel, const SvNode *node)
{
    SvAppearancePanel *self = SV_APPEARANCE_PANEL(panel);
    if (!node)
        return false;

    self->shown = effective_colour(panel, node);
    const GdkRGBA rgba = {self->shown.red, self->shown.green, self->shown.blue, 1};
    GdkRGBA before;
    gtk_color_chooser_get_rgba(GTK_COLOR_CHOOSER(self->colour), &before);
    if (!gdk_rgba_equal(&rgba, &before))
        gtk_color_chooser_set_rgba(GTK_COLOR_CHOOSER(self->colour), &rgba);
    g_autoptr(SvNode) coloured = sv_node_copy(node);
    coloured->colour = self->shown;
    coloured->has_colour = true;
    sv_drive_button_show(self->colour_drive, coloured);
    sv_field_control_show(self->opacity, coloured, sv_panel_get_time(panel));
    sv_field_control_show(self->hidden, node, sv_panel_get_time(panel));
    gtk_widget_set_sensitive(self->reset, node->has_colour);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(self->role), node->role);

    gtk_widget_set_visible(self->rule_box, sv_node_stores_mesh(node) || sv_node_kind(node)->tessellate);
    const int rule = sv_named_rule_index(node->rule);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(self->rule), (guint)rule);
    gtk_label_set_text(self->rule_explanation, _(sv_named_rules[rule].explanation));
    return true;
}

static double eight_bit(float channel)
{
    return round(channel * 255.0) / 255;
}

static void change_colour(SvPanel *panel, GtkWidget *control, SvDocument *draft, SvNode *node)
{
    SvAppearancePanel *self = SV_APPEARANCE_PANEL(panel);
    if (!node->has_colour)
        node->colour = self->shown;
    node->has_colour = control != self->reset;
    if (control == GTK_WIDGET(self->opacity)) {
        sv_panel_apply_field(panel, control, draft, node);
    } else if (control == GTK_WIDGET(self->colour_drive)) {
        sv_drive_button_apply(self->colour_drive, draft, node);
    } else if (control == self->colour) {
        GdkRGBA rgba;
        gtk_color_chooser_get_rgba(GTK_COLOR_CHOOSER(control), &rgba);
        node->colour =
            (SvColour){eight_bit(rgba.red), eight_bit(rgba.green), eight_bit(rgba.blue), node->colour.alpha};
    }
}

static void on_colour_chosen(SvAppearancePanel *self, GtkWidget *control)
{
    sv_panel_edit(self,
                  &(SvPanelEdit){_("Colour"), SV_SCOPE_SELECTION, SV_EDIT_COMMIT, control, change_colour});
}

static void on_edited(SvAppearancePanel *self, SvEditPhase phase, GtkWidget *control)
{
    const bool hides = control == GTK_WIDGET(self->hidden);
    const char *label = hides                                  ? _("Visibility")
                        : control == GTK_WIDGET(self->opacity) ? _("Opacity")
                                                               : _("Colour");
    sv_panel_edit(self, &(SvPanelEdit){label, SV_SCOPE_SELECTION, phase, control,
                                       hides ? sv_panel_apply_field : change_colour});
}

static void change_choice(SvPanel *panel, GtkWidget *control, SvDocument *draft G_GNUC_UNUSED, SvNode *node)
{
    const guint choice = gtk_drop_down_get_selected(GTK_DROP_DOWN(control));
    if (control == SV_APPEARANCE_PANEL(panel)->role)
        node->role = choice;
    else if (sv_node_is_leaf(node))
        node->rule = sv_named_rules[choice].rule;
}

static void on_chosen(SvAppearancePanel *self, GParamSpec *property G_GNUC_UNUSED, GtkWidget *control)
{
    sv_panel_edit(self, &(SvPanelEdit){control == self->role ? _("Show As") : _("Rule"), SV_SCOPE_SELECTION,
                                       SV_EDIT_COMMIT, control, change_choice});
}

static void sv_appearance_panel_class_init(SvAppearancePanelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    SV_PANEL_CLASS(class)->present = present;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                SV_RESOURCE_ROOT "/inspector/appearance-panel.ui");
    gtk_widget_class_bind_template_child(widget_class, SvAppearancePanel, colour_box);
    gtk_widget_class_bind_template_child(widget_class, SvAppearancePanel, colour);
    gtk_widget_class_bind_template_child(widget_class, SvAppearancePanel, reset);
    gtk_widget_class_bind_template_child(widget_class, SvAppearancePanel, role);
    gtk_widget_class_bind_template_child(widget_class, SvAppearancePanel, rule_box);
    gtk_widget_class_bind_template_child(widget_class, SvAppearancePanel, rule);
    gtk_widget_class_bind_template_child(widget_class, SvAppearancePanel, rule_explanation);
    gtk_widget_class_bind_template_callback(widget_class, on_colour_chosen);
    gtk_widget_class_bind_template_callback(widget_class, on_chosen);
}

/* Just below the colour. */
static SvFieldControl *add_control(SvAppearancePanel *self, SvNodeField field)
{
    SvFieldControl *control = sv_field_control_new(&sv_node_fields[field]);
    g_signal_connect_swapped(control, "edited", G_CALLBACK(on_edited), self);
    gtk_box_insert_child_after(GTK_BOX(self), GTK_WIDGET(control), self->colour_box);
    return control;
}

static void sv_appearance_panel_init(SvAppearancePanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_autoptr(GtkStringList) roles = gtk_string_list_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(role_labels); i++)
        gtk_string_list_append(roles, _(role_labels[i]));
    gtk_drop_down_set_model(GTK_DROP_DOWN(self->role), G_LIST_MODEL(roles));
    g_autoptr(GtkStringList) rules = gtk_string_list_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(sv_named_rules); i++)
        gtk_string_list_append(rules, _(sv_named_rules[i].label));
    gtk_drop_down_set_model(GTK_DROP_DOWN(self->rule), G_LIST_MODEL(rules));

    self->colour_drive = sv_drive_button_new(&sv_node_fields[SV_PROPERTY_COLOUR], self->colour_box);
    g_signal_connect_swapped(self->colour_drive, "edited", G_CALLBACK(on_edited), self);
    gtk_box_insert_child_after(GTK_BOX(self->colour_box), GTK_WIDGET(self->colour_drive),
                               gtk_widget_get_first_child(self->colour_box));
    self->hidden = add_control(self, SV_PROPERTY_HIDDEN);
    self->opacity = add_control(self, SV_PROPERTY_OPACITY);
    gtk_box_insert_child_after(GTK_BOX(self), sv_drive_button_get_caption(self->colour_drive),
                               self->colour_box);
}
