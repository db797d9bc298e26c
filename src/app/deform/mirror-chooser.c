#include "app/deform/mirror-chooser.h"

#include "app/deform/step-editor.h"
#include "app/deform/step-labels.h"
#include "app/deform/step-tool.h"
#include "app/viewport/controls.h"
#include "base/error.h"

#define FIRST_CHOOSER "sv-mirror-chooser"

static void on_chosen(SvStepTool *tool, GParamSpec *property G_GNUC_UNUSED, GtkDropDown *chooser)
{
    sv_step_tool_settings(tool)->brush.symmetry = (SvSymmetry)gtk_drop_down_get_selected(chooser);
}

GtkWidget *sv_mirror_chooser_new(SvTool *tool, SvCanvas *canvas)
{
    GtkWidget *chooser = sv_drop_down_new(sv_symmetry_labels, _("Repeat each gesture in a mirror"));
    g_signal_connect_object(chooser, "notify::selected", G_CALLBACK(on_chosen), tool, G_CONNECT_SWAPPED);
    GtkWidget *first = g_object_get_data(G_OBJECT(canvas), FIRST_CHOOSER);
    if (first)
        g_object_bind_property(first, "selected", chooser, "selected",
                               G_BINDING_BIDIRECTIONAL | G_BINDING_SYNC_CREATE);
    else
        g_object_set_data(G_OBJECT(canvas), FIRST_CHOOSER, chooser);
    return sv_control_row(6, gtk_label_new(_("Mirror")), chooser, NULL);
}
