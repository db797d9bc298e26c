#include "app/deform/deform-panel.h"

#include "app/deform/morph-import.h"
#include "app/deform/step-editor.h"
#include "app/deform/step-labels.h"
#include "app/documents/paths.h"
#include "app/inspector/field-row.h"
#include "base/error.h"
#include "base/resources.h"
#include "interaction/step-site.h"
#include "interaction/timeline/step-timing.h"
#include "model/spline.h"
#include "model/steps/fuse/fused.h"
#include "model/steps/step-edit.h"
#include "model/tree.h"

static const SvFieldSpec level_spec = {N_("Level"), SV_QUANTITY_COUNT, 0, 8, 1, false};
static const SvFieldSpec start_spec = {
    N_("Starts at (s)"), SV_QUANTITY_NUMBER, 0, SV_LATEST_TIME, 0.1, false};

struct _SvDeformPanel {
    SvPanel parent_instance;
    GtkWidget *step_box, *previous, *next, *morph, *subdivide;
    GtkLabel *title, *note, *source;
    SvStepEditor *editor;
    SvFieldRow *level, *start;

    SvNodeId leaf;
    size_t index;
    bool is_editing; /* keeps showing this step while an edit moves its end past the current time */
};

G_DEFINE_FINAL_TYPE(SvDeformPanel, sv_deform_panel, SV_TYPE_PANEL)

static SvSession *session_of(SvDeformPanel *self)
{
    return sv_panel_get_session(SV_PANEL(self));
}

static const SvNode *shown_leaf(SvDeformPanel *self)
{
    return sv_tree_find(sv_session_get_document(session_of(self))->root, self->leaf);
}

/* Steps may end together, so the time alone cannot tell them apart. */
static void follow_time(SvDeformPanel *self, const SvNode *leaf)
{
    const double time = fmin(sv_session_get_time(session_of(self)), sv_steps_duration(leaf->steps));
    const size_t count = sv_steps_count(leaf->steps), visited = sv_session_get_visited_step(session_of(self));
    const bool stays = self->is_editing && leaf->id == self->leaf && self->index < count;
    if (!stays)
        self->index = visited < count && sv_steps_end(leaf->steps, visited) == time
                          ? visited
                          : MAX(1, sv_steps_insertion_index(leaf->steps, time)) - 1;
    self->leaf = leaf->id;
}

/* What the user should know before changing a step, or NULL. */
static const char *note_on_step(const SvNode *node, size_t index)
{
    if (index == 0 && sv_node_is_fused_group(node))
        return _("A change to the group’s operands is fused anew. Deleting this step brings them back, and "
                 "deletes the steps after it too.");
    const SvFuse *fuse = sv_steps_get(node->steps, index)->fuse;
    if (fuse)
        return sv_fuse_shard_fate(fuse) == SV_SHARDS_KEPT
                   ? _("Makes the solid the new surface. A change to an earlier step is fused anew.")
                   : _("Added by a gesture. It makes the solid the new surface, without any shards. A change "
                       "to an earlier step is fused anew.");
    for (size_t i = index + 1; i < sv_steps_count(node->steps); i++)
        if (sv_steps_get(node->steps, i)->kind == SV_STEP_FUSE)
            return _("A fuse follows. After a change here it is made anew, which takes a moment.");
    return NULL;
}

static void present_step(SvDeformPanel *self, const SvNode *node)
{
    const SvSteps *steps = node->steps;
    const char *note = note_on_step(node, self->index);
    gtk_label_set_text(self->note, note ? note : "");
    gtk_widget_set_visible(GTK_WIDGET(self->note), note != NULL);
    const SvStep *step = sv_steps_get(steps, self->index);
    /* Translators: a step's name, its number, and how many there are. */
    g_autofree char *title =
        g_strdup_printf(_("%s, %zu of %zu"), sv_step_label(step), self->index + 1, sv_steps_count(steps));
    g_autofree char *name = step->source ? g_filename_display_basename(step->source) : g_strdup("");
    g_autofree char *missing = g_strdup_printf(_("%s is missing"), name);
    gtk_label_set_text(self->title, title);
    gtk_label_set_text(self->source, step->target ? name : missing);
    gtk_widget_set_visible(GTK_WIDGET(self->source), step->source != NULL);
    gtk_widget_set_sensitive(self->previous, self->index > 0);
    gtk_widget_set_sensitive(self->next, self->index + 1 < sv_steps_count(steps));
    sv_field_row_set_value(self->start, sv_vec3(sv_steps_start(steps, self->index), 0, 0));
    sv_step_editor_show(self->editor, step);
    sv_step_editor_show_drivers(self->editor, node, self->index);
}

static bool present(SvPanel *panel, const SvNode *node)
{
    SvDeformPanel *self = SV_DEFORM_PANEL(panel);
    if (!node || node->kind == SV_NODE_HALF_SPACE || sv_node_dimension(node) != SV_DIMENSION_SOLID)
        return false;
    follow_time(self, node);
    const bool has_steps = sv_steps_count(node->steps) > 0;
    gtk_widget_set_visible(self->step_box, has_steps);
    if (has_steps)
        present_step(self, node);
    gtk_widget_set_visible(gtk_widget_get_parent(self->morph), node->mesh != NULL);
    gtk_widget_set_visible(self->subdivide, !sv_node_is_spline(node));
    gtk_widget_set_visible(GTK_WIDGET(self->level), sv_node_is_spline(node));
    sv_field_row_set_value(self->level, sv_vec3(node->shape.level, 0, 0));
    return true;
}

static void go_to_step(SvDeformPanel *self, size_t index)
{
    const SvNode *leaf = shown_leaf(self);
    if (!leaf || index >= sv_steps_count(leaf->steps))
        return;
    self->index = index;
    sv_session_visit_step(session_of(self), index,
                          sv_step_end_time(sv_session_get_document(session_of(self)), leaf, index));
}

static void on_previous(SvDeformPanel *self)
{
    go_to_step(self, self->index - 1);
}

static void on_next(SvDeformPanel *self)
{
    go_to_step(self, self->index + 1);
}

static void on_insert_before(SvDeformPanel *self)
{
    sv_session_set_time(session_of(self), sv_steps_start(shown_leaf(self)->steps, self->index));
    sv_session_notify(session_of(self), _("The next gesture will insert its step here"));
}

static void retime_step(SvDeformPanel *self, SvNode *node, SvStepTiming timing)
{
    g_autoptr(GError) error = NULL;
    if (!sv_node_retime_step(node, self->index, timing, &error))
        sv_session_notify(session_of(self), error->message);
}

static void change_step(SvPanel *panel, GtkWidget *control, SvDocument *draft, SvNode *node)
{
    SvDeformPanel *self = SV_DEFORM_PANEL(panel);
    if (self->index >= sv_steps_count(node->steps))
        return;
    const SvStep *old = sv_steps_get(node->steps, self->index);
    if (control == GTK_WIDGET(self->start)) {
        retime_step(self, node,
                    (SvStepTiming){sv_field_row_get_value(self->start).x, old->seconds, old->easing});
        return;
    }
    g_auto(SvStep) step = sv_step_copy(old);
    sv_step_editor_apply(self->editor, &step);
    if (step.seconds != old->seconds || step.easing != old->easing)
        retime_step(self, node,
                    (SvStepTiming){sv_steps_start(node->steps, self->index), step.seconds, step.easing});
    else
        sv_node_replace_step(node, self->index, &step);
    sv_step_editor_apply_entries(self->editor, draft, node, self->index,
                                 sv_session_get_time(session_of(self)));
}

/* A time at the step's end moves with that end. Any other time is kept, so that the effect of the edit on
 * later steps can be watched. */
static void on_step_edited(SvDeformPanel *self, SvEditPhase phase, GtkWidget *source)
{
    GtkWidget *control =
        source == GTK_WIDGET(self->start) ? source : sv_step_editor_get_control(self->editor);
    const SvNode *leaf = shown_leaf(self);
    const double before =
        leaf && self->index < sv_steps_count(leaf->steps) ? sv_steps_end(leaf->steps, self->index) : 0;
    self->is_editing = true;
    sv_panel_edit(self, &(SvPanelEdit){_("Change Step"), SV_SCOPE_NODE, phase, control, change_step});
    leaf = shown_leaf(self);
    if (leaf && self->index < sv_steps_count(leaf->steps) && sv_steps_end(leaf->steps, self->index) != before)
        go_to_step(self, self->index);
    self->is_editing = false;
}

static void remove_step(SvPanel *panel, GtkWidget *control G_GNUC_UNUSED, SvDocument *draft G_GNUC_UNUSED,
                        SvNode *node)
{
    if (SV_DEFORM_PANEL(panel)->index < sv_steps_count(node->steps))
        sv_node_remove_step(node, SV_DEFORM_PANEL(panel)->index);
}

static void on_delete(SvDeformPanel *self)
{
    const size_t index = self->index;
    sv_panel_edit(self, &(SvPanelEdit){_("Delete Step"), SV_SCOPE_NODE, SV_EDIT_COMMIT, NULL, remove_step});
    if (index < sv_steps_count(shown_leaf(self)->steps))
        go_to_step(self, index);
    else
        sv_session_set_time(session_of(self), INFINITY);
}

static void change_level(SvPanel *panel G_GNUC_UNUSED, GtkWidget *row, SvDocument *draft G_GNUC_UNUSED,
                         SvNode *node)
{
    node->shape.level = (int)sv_field_row_get_value(SV_FIELD_ROW(row)).x;
}

static void on_level_edited(SvDeformPanel *self, SvEditPhase phase, GtkWidget *row)
{
    sv_panel_edit(self, &(SvPanelEdit){_("Change Level"), SV_SCOPE_NODE, phase, row, change_level});
}

static void subdivide(SvPanel *panel G_GNUC_UNUSED, GtkWidget *control G_GNUC_UNUSED,
                      SvDocument *draft G_GNUC_UNUSED, SvNode *node)
{
    sv_spline_subdivide(node);
}

static void on_subdivide(SvDeformPanel *self)
{
    sv_panel_edit(self, &(SvPanelEdit){_("Subdivide"), SV_SCOPE_NODE, SV_EDIT_COMMIT, NULL, subdivide});
}

static void on_target_chosen(GObject *panel, const char *path)
{
    SvDeformPanel *self = SV_DEFORM_PANEL(panel);
    if (session_of(self))
        sv_morph_import(session_of(self), self->leaf, path);
}

static void on_morph(SvDeformPanel *self)
{
    const char *source = shown_leaf(self)->source;
    sv_path_choose(GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self))),
                   _("Morph to a Mesh with the Same Vertices"),
                   source ? source : sv_session_get_path(session_of(self)), on_target_chosen, self);
}

static void sv_deform_panel_class_init(SvDeformPanelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    SV_PANEL_CLASS(class)->present = present;
    gtk_widget_class_set_template_from_resource(widget_class, SV_RESOURCE_ROOT "/deform-panel.ui");
    gtk_widget_class_bind_template_child(widget_class, SvDeformPanel, step_box);
    gtk_widget_class_bind_template_child(widget_class, SvDeformPanel, previous);
    gtk_widget_class_bind_template_child(widget_class, SvDeformPanel, next);
    gtk_widget_class_bind_template_child(widget_class, SvDeformPanel, subdivide);
    gtk_widget_class_bind_template_child(widget_class, SvDeformPanel, title);
    gtk_widget_class_bind_template_child(widget_class, SvDeformPanel, source);
    gtk_widget_class_bind_template_child(widget_class, SvDeformPanel, note);
    gtk_widget_class_bind_template_child(widget_class, SvDeformPanel, morph);
    gtk_widget_class_bind_template_callback(widget_class, on_previous);
    gtk_widget_class_bind_template_callback(widget_class, on_next);
    gtk_widget_class_bind_template_callback(widget_class, on_insert_before);
    gtk_widget_class_bind_template_callback(widget_class, on_delete);
    gtk_widget_class_bind_template_callback(widget_class, on_subdivide);
    gtk_widget_class_bind_template_callback(widget_class, on_morph);
}

static void sv_deform_panel_init(SvDeformPanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->editor = sv_step_editor_new(false);
    self->level = sv_field_row_new(&level_spec, 1);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->level),
                                _("How finely the surface is tessellated; 0 follows the view"));
    self->start = sv_field_row_new(&start_spec, 1);
    gtk_box_append(GTK_BOX(self->step_box), GTK_WIDGET(self->start));
    gtk_box_append(GTK_BOX(self->step_box), GTK_WIDGET(self->editor));
    g_signal_connect_swapped(self->start, "edited", G_CALLBACK(on_step_edited), self);
    gtk_box_insert_child_after(GTK_BOX(self), GTK_WIDGET(self->level), self->step_box);
    g_signal_connect_swapped(self->editor, "edited", G_CALLBACK(on_step_edited), self);
    g_signal_connect_swapped(self->level, "edited", G_CALLBACK(on_level_edited), self);
}
