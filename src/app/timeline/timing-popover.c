#include "app/timeline/timing-popover.h"

#include "app/inspector/field-row.h"
#include "app/viewport/controls.h"
#include "base/error.h"
#include "interaction/timeline/sheet-edit.h"

static const SvFieldSpec start_spec = {
    N_("Starts at (s)"), SV_QUANTITY_NUMBER, 0, SV_LATEST_TIME, 0.1, false};
static const SvFieldSpec length_spec = {
    N_("Lasts (s)"), SV_QUANTITY_NUMBER, 0.001, SV_LATEST_TIME, 0.1, false};

struct _SvTimingPopover {
    GtkPopover parent_instance;
    SvSessionSheet *sheet;
    GtkWidget *heading;
    SvFieldRow *start, *length;
    SvSpan span; /* that is shown */
};

G_DEFINE_FINAL_TYPE(SvTimingPopover, sv_timing_popover, GTK_TYPE_POPOVER)

static char *describe(SvSheetSelection selection)
{
    g_autofree char *keys =
        g_strdup_printf(ngettext("%zu keyframe", "%zu keyframes", selection.key_count), selection.key_count);
    g_autofree char *steps =
        g_strdup_printf(ngettext("%zu step", "%zu steps", selection.step_count), selection.step_count);
    return selection.step_count == 0  ? g_strdup(keys)
           : selection.key_count == 0 ? g_strdup(steps)
                                      : g_strjoin(", ", steps, keys, NULL);
}

static void present(SvTimingPopover *self)
{
    if (!gtk_widget_get_visible(GTK_WIDGET(self)))
        return;
    const SvSheetSelection selection = sv_dope_sheet_survey(sv_session_sheet_get(self->sheet));
    if (sv_sheet_selection_count(selection) == 0) {
        gtk_popover_popdown(GTK_POPOVER(self));
        return;
    }
    g_autofree char *heading = describe(selection);
    self->span = selection.span;
    gtk_label_set_text(GTK_LABEL(self->heading), heading);
    sv_field_row_set_value(self->start, sv_vec3(self->span.start, 0, 0));
    sv_field_row_set_value(self->length, sv_vec3(self->span.end - self->span.start, 0, 0));
    gtk_widget_set_visible(GTK_WIDGET(self->length), self->span.end > self->span.start);
}

static void on_visibility_changed(SvTimingPopover *self)
{
    present(self);
    GtkWidget *length = GTK_WIDGET(self->length);
    if (gtk_widget_get_visible(GTK_WIDGET(self)) && gtk_widget_get_visible(length))
        gtk_widget_child_focus(length, GTK_DIR_TAB_FORWARD);
}

static void on_field_done(GtkWidget *widget, const char *name G_GNUC_UNUSED,
                          GVariant *parameter G_GNUC_UNUSED)
{
    gtk_popover_popdown(GTK_POPOVER(widget));
    gtk_widget_grab_focus(gtk_widget_get_parent(widget));
}

static void on_edited(SvTimingPopover *self, SvEditPhase phase, SvFieldRow *row)
{
    const double typed = sv_field_row_get_value(row).x;
    const SvSpan span = row == self->start ? (SvSpan){typed, typed + (self->span.end - self->span.start)}
                                           : (SvSpan){self->span.start, self->span.start + typed};
    sv_session_sheet_retime(self->sheet, span, phase);
}

GtkWidget *sv_timing_popover_new(SvSessionSheet *sheet)
{
    SvTimingPopover *self =
        g_object_new(SV_TYPE_TIMING_POPOVER, "position", GTK_POS_TOP, "has-arrow", FALSE, NULL);
    self->sheet = g_object_ref(sheet);
    self->heading = sv_control_heading("");
    self->start = sv_field_row_new(&start_spec, 1);
    self->length = sv_field_row_new(&length_spec, 1);
    GtkWidget *box = sv_control_row(6, self->heading, self->start, self->length, NULL);
    gtk_orientable_set_orientation(GTK_ORIENTABLE(box), GTK_ORIENTATION_VERTICAL);
    gtk_popover_set_child(GTK_POPOVER(self), box);
    g_signal_connect_swapped(self->start, "edited", G_CALLBACK(on_edited), self);
    g_signal_connect_swapped(self->length, "edited", G_CALLBACK(on_edited), self);
    g_signal_connect(self, "notify::visible", G_CALLBACK(on_visibility_changed), NULL);
    g_signal_connect_object(sheet, "changed", G_CALLBACK(present), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}

static void sv_timing_popover_finalize(GObject *object)
{
    g_object_unref(SV_TIMING_POPOVER(object)->sheet);
    G_OBJECT_CLASS(sv_timing_popover_parent_class)->finalize(object);
}

static void sv_timing_popover_class_init(SvTimingPopoverClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_timing_popover_finalize;
    /* A number field asks for this after Enter or Escape. */
    gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), "workspace.focus-viewport", NULL, on_field_done);
}

static void sv_timing_popover_init(SvTimingPopover *self G_GNUC_UNUSED)
{
}
