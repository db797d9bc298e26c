#include "app/viewport/tool-bar.h"

#include "app/viewport/controls.h"
#include "base/error.h"

enum {
    COLUMNS = 2
};

struct _SvToolBar {
    AdwBin parent_instance;
    GtkBox *column;
    GtkToggleButton *modelling, *sculpting; /* the drawers' headings */
};

G_DEFINE_FINAL_TYPE(SvToolBar, sv_tool_bar, ADW_TYPE_BIN)

static GtkWidget *button_new(const SvToolInfo *info)
{
    guint key;
    GdkModifierType modifiers;
    gtk_accelerator_parse(info->keys, &key, &modifiers);
    g_autofree char *keys = gtk_accelerator_get_label(key, modifiers);
    g_autofree char *tooltip = g_strdup_printf("%s (%s)\n%s", info->label, keys, info->hint);
    g_autofree char *icon = g_strdup_printf("sv-%s-symbolic", info->name);
    GtkWidget *button =
        g_object_new(GTK_TYPE_TOGGLE_BUTTON, "icon-name", icon, "focus-on-click", FALSE, "has-frame", FALSE,
                     "action-target", g_variant_new_string(info->name), "action-name", "viewport.tool", NULL);
    gtk_widget_set_tooltip_text(sv_control_named(button, info->label), tooltip);
    return button;
}

static GtkWidget *buttons_new(const GArray *table, SvToolGroup group)
{
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-homogeneous", TRUE, NULL);
    int count = 0;
    for (guint i = 0; i < table->len; i++) {
        const SvToolInfo *info = &g_array_index(table, SvToolInfo, i);
        if (info->group != group)
            continue;
        gtk_grid_attach(grid, button_new(info), count % COLUMNS, count / COLUMNS, 1, 1);
        count++;
    }
    return GTK_WIDGET(grid);
}

/* Returns the heading, which opens it. */
static GtkToggleButton *add_drawer(SvToolBar *self, GtkWidget *buttons, const char *title, const char *name)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", title, "hexpand", TRUE, "xalign", 0.0F, NULL);
    GtkWidget *row = sv_control_row(0, label, gtk_image_new_from_icon_name("pan-end-symbolic"), NULL);
    GtkWidget *heading =
        g_object_new(GTK_TYPE_TOGGLE_BUTTON, "child", row, "focus-on-click", FALSE, "has-frame", FALSE, NULL);
    gtk_widget_add_css_class(heading, "drawer");
    g_object_bind_property(heading, "active", buttons, "visible", G_BINDING_SYNC_CREATE);
    gtk_box_append(self->column, gtk_separator_new(GTK_ORIENTATION_HORIZONTAL));
    gtk_box_append(self->column, sv_control_named(heading, name));
    gtk_box_append(self->column, buttons);
    return GTK_TOGGLE_BUTTON(heading);
}

SvToolBar *sv_tool_bar_new(const GArray *table)
{
    SvToolBar *self =
        g_object_new(SV_TYPE_TOOL_BAR, "halign", GTK_ALIGN_START, "valign", GTK_ALIGN_START, NULL);
    self->column = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    adw_bin_set_child(ADW_BIN(self), sv_control_scroller(GTK_WIDGET(self->column)));
    gtk_widget_add_css_class(GTK_WIDGET(self), "viewport-bar");
    gtk_widget_add_css_class(GTK_WIDGET(self), "tool-bar");
    gtk_box_append(self->column, buttons_new(table, SV_TOOLS_GENERAL));
    /* Translators: these two headings have room for about eight letters. */
    self->modelling =
        add_drawer(self, buttons_new(table, SV_TOOLS_MODELLING), C_("tools", "Model"), _("Modelling Tools"));
    self->sculpting =
        add_drawer(self, buttons_new(table, SV_TOOLS_SCULPTING), C_("tools", "Sculpt"), _("Sculpting Tools"));
    gtk_toggle_button_set_group(self->sculpting, self->modelling);
    sv_tool_bar_reveal(self, SV_TOOLS_MODELLING);
    return self;
}

void sv_tool_bar_reveal(SvToolBar *self, SvToolGroup group)
{
    if (group != SV_TOOLS_GENERAL)
        gtk_toggle_button_set_active(group == SV_TOOLS_MODELLING ? self->modelling : self->sculpting, TRUE);
}

static void sv_tool_bar_class_init(SvToolBarClass *class G_GNUC_UNUSED)
{
}

static void sv_tool_bar_init(SvToolBar *self G_GNUC_UNUSED)
{
}
