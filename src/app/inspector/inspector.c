#include "app/inspector/inspector.h"

#include "app/deform/deform-panel.h"
#include "app/faces/attachment-panel.h"
#include "app/faces/edges-panel.h"
#include "app/inspector/appearance-panel.h"
#include "app/inspector/document-panel.h"
#include "app/inspector/mass-panel.h"
#include "app/inspector/mesh-panel.h"
#include "app/inspector/name-panel.h"
#include "app/inspector/placement-panel.h"
#include "app/inspector/shape-panel.h"
#include "app/placing/mesh-size-panel.h"
#include "app/sketch/sketch-panel.h"
#include "base/resources.h"

struct _SvInspector {
    AdwBin parent_instance;
    GtkWidget *panels;
    SvNamePanel *name_panel;
};

G_DEFINE_FINAL_TYPE(SvInspector, sv_inspector, ADW_TYPE_BIN)

GtkWidget *sv_inspector_new(SvSession *session)
{
    SvInspector *self = g_object_new(SV_TYPE_INSPECTOR, NULL);
    for (GtkWidget *panel = gtk_widget_get_first_child(self->panels); panel;
         panel = gtk_widget_get_next_sibling(panel))
        sv_panel_follow(SV_PANEL(panel), session);
    return GTK_WIDGET(self);
}

void sv_inspector_start_renaming(SvInspector *self)
{
    sv_name_panel_start_renaming(self->name_panel);
}

static void sv_inspector_class_init(SvInspectorClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    g_type_ensure(SV_TYPE_APPEARANCE_PANEL);
    g_type_ensure(SV_TYPE_ATTACHMENT_PANEL);
    g_type_ensure(SV_TYPE_DEFORM_PANEL);
    g_type_ensure(SV_TYPE_DOCUMENT_PANEL);
    g_type_ensure(SV_TYPE_EDGES_PANEL);
    g_type_ensure(SV_TYPE_MASS_PANEL);
    g_type_ensure(SV_TYPE_MESH_PANEL);
    g_type_ensure(SV_TYPE_MESH_SIZE_PANEL);
    g_type_ensure(SV_TYPE_NAME_PANEL);
    g_type_ensure(SV_TYPE_PLACEMENT_PANEL);
    g_type_ensure(SV_TYPE_SHAPE_PANEL);
    g_type_ensure(SV_TYPE_SKETCH_PANEL);
    gtk_widget_class_set_template_from_resource(widget_class, SV_RESOURCE_ROOT "/inspector/inspector.ui");
    gtk_widget_class_bind_template_child(widget_class, SvInspector, panels);
    gtk_widget_class_bind_template_child(widget_class, SvInspector, name_panel);
}

static void sv_inspector_init(SvInspector *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
