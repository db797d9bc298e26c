#include "app/viewport/panels/views-panel.h"

#include "app/viewport/controls.h"
#include "base/error.h"

struct _SvViewsPanel {
    GtkBox parent_instance;
    SvSession *session;
    GtkWidget *saved, *entry;
};

G_DEFINE_FINAL_TYPE(SvViewsPanel, sv_views_panel, GTK_TYPE_BOX)

static GtkWidget *aim(GtkWidget *button, const char *action, const char *name)
{
    gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "s", name);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), action);
    return button;
}

static void show_saved_views(SvViewsPanel *self)
{
    if (!gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    for (GtkWidget *row; (row = gtk_widget_get_first_child(self->saved));)
        gtk_box_remove(GTK_BOX(self->saved), row);
    const SvDocument *document = sv_session_get_document(self->session);
    for (size_t i = 0; i < document->view_count; i++) {
        const char *name = document->views[i].name;
        GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", name, "xalign", 0.0F, "ellipsize",
                                        PANGO_ELLIPSIZE_END, "max-width-chars", 1, NULL);
        GtkWidget *go =
            g_object_new(GTK_TYPE_BUTTON, "child", label, "has-frame", FALSE, "hexpand", TRUE, NULL);
        GtkWidget *forget = sv_control_icon_button("edit-delete-symbolic", _("Remove View"));
        gtk_box_append(GTK_BOX(self->saved), sv_control_row(0, aim(go, "viewport.recall", name),
                                                            aim(forget, "viewport.forget", name), NULL));
    }
}

static char *unused_name(const SvDocument *document)
{
    for (int number = 1;; number++) {
        g_autofree char *name = g_strdup_printf(_("View %d"), number);
        if (!sv_document_find_view(document, name))
            return g_steal_pointer(&name);
    }
}

static void save_view(SvViewsPanel *self)
{
    SvViewpoint viewpoint;
    if (!sv_session_get_viewpoint(self->session, &viewpoint))
        return;
    g_autoptr(SvDocument) draft = sv_document_copy(sv_session_get_document(self->session));
    g_autofree char *typed = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->entry))));
    g_autofree char *fallback = unused_name(draft);
    sv_document_set_view(draft, *typed ? typed : fallback, &viewpoint);
    sv_session_commit(self->session, draft, _("Save View"));
    gtk_editable_set_text(GTK_EDITABLE(self->entry), "");
}

static GtkWidget *create_standard_views(void)
{
    static const struct {
        const char *name, *label;
    } views[] = {{"front", N_("Front")},         {"right", N_("Right")}, {"top", N_("Top")},
                 {"isometric", N_("Isometric")}, {"back", N_("Back")},   {"left", N_("Left")},
                 {"bottom", N_("Bottom")},       {"default", N_("Home")}};
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 4, "column-spacing", 4, NULL);
    for (int i = 0; i < (int)G_N_ELEMENTS(views); i++)
        gtk_grid_attach(grid,
                        aim(gtk_button_new_with_label(_(views[i].label)), "viewport.look", views[i].name),
                        i % 4, i / 4, 1, 1);
    return GTK_WIDGET(grid);
}

GtkWidget *sv_views_panel_new(SvSession *session)
{
    SvViewsPanel *self =
        g_object_new(SV_TYPE_VIEWS_PANEL, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6, NULL);
    self->session = g_object_ref(session);
    self->saved = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    self->entry =
        sv_control_named(g_object_new(GTK_TYPE_ENTRY, "placeholder-text", _("Name"), "hexpand", TRUE, NULL),
                         _("Name for the current view"));
    GtkWidget *save = gtk_button_new_with_label(_("Save View"));
    gtk_box_append(GTK_BOX(self), create_standard_views());
    gtk_box_append(GTK_BOX(self), sv_control_heading(_("Saved Views")));
    gtk_box_append(GTK_BOX(self), self->saved);
    gtk_box_append(GTK_BOX(self), sv_control_row(6, self->entry, save, NULL));

    g_signal_connect_swapped(save, "clicked", G_CALLBACK(save_view), self);
    g_signal_connect_swapped(self->entry, "activate", G_CALLBACK(save_view), self);
    g_signal_connect_after(self, "map", G_CALLBACK(show_saved_views), NULL);
    g_signal_connect_object(session, "state-changed", G_CALLBACK(show_saved_views), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}

static void sv_views_panel_finalize(GObject *object)
{
    g_clear_object(&SV_VIEWS_PANEL(object)->session);
    G_OBJECT_CLASS(sv_views_panel_parent_class)->finalize(object);
}

static void sv_views_panel_class_init(SvViewsPanelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_views_panel_finalize;
}

static void sv_views_panel_init(SvViewsPanel *self G_GNUC_UNUSED)
{
}
