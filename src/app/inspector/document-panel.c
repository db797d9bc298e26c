#include "app/inspector/document-panel.h"

#include "app/inspector/field-row.h"
#include "base/error.h"
#include "base/resources.h"

static const SvFieldSpec tolerance_spec = {N_("Flush within"), SV_QUANTITY_LENGTH, 0, 1e3, 0.0001, false};

struct _SvDocumentPanel {
    SvPanel parent_instance;
    GtkWidget *heading;
    SvFieldRow *tolerance;
};

G_DEFINE_FINAL_TYPE(SvDocumentPanel, sv_document_panel, SV_TYPE_PANEL)

static bool present(SvPanel *panel, const SvNode *node)
{
    const SvDocument *document = sv_session_get_document(sv_panel_get_session(panel));
    sv_field_row_set_value(SV_DOCUMENT_PANEL(panel)->tolerance, sv_vec3(document->tolerance, 0, 0));
    return node == NULL;
}

static void change_tolerance(SvPanel *panel G_GNUC_UNUSED, GtkWidget *row, SvDocument *draft,
                             SvNode *node G_GNUC_UNUSED)
{
    draft->tolerance = sv_field_row_get_value(SV_FIELD_ROW(row)).x;
}

static void on_edited(SvDocumentPanel *self, SvEditPhase phase, GtkWidget *row)
{
    sv_panel_edit(self, &(SvPanelEdit){_("Tolerance"), SV_SCOPE_DOCUMENT, phase, row, change_tolerance});
}

static void sv_document_panel_class_init(SvDocumentPanelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    SV_PANEL_CLASS(class)->present = present;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                SV_RESOURCE_ROOT "/inspector/document-panel.ui");
    gtk_widget_class_bind_template_child(widget_class, SvDocumentPanel, heading);
}

static void sv_document_panel_init(SvDocumentPanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->tolerance = sv_field_row_new(&tolerance_spec, 1);
    g_signal_connect_swapped(self->tolerance, "edited", G_CALLBACK(on_edited), self);
    gtk_box_insert_child_after(GTK_BOX(self), GTK_WIDGET(self->tolerance), self->heading);
}
