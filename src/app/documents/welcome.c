#include "app/documents/welcome.h"

#include "app/documents/example-card.h"
#include "app/documents/paths.h"
#include "app/documents/recent.h"
#include "base/resources.h"

enum {
    RECENT_ROWS = 5
};

struct _SvWelcome {
    AdwBin parent_instance;
    GtkFlowBox *examples;
    GtkWidget *recent_group;
    GtkListBox *recent;
};

G_DEFINE_FINAL_TYPE(SvWelcome, sv_welcome, ADW_TYPE_BIN)

static GtkWidget *new_recent_row(const char *path)
{
    g_autofree char *title = sv_path_title(path);
    g_autofree char *folder = sv_path_folder_title(path);
    GtkWidget *row = g_object_new(ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "activatable", TRUE,
                                  "title-lines", 1, "subtitle-lines", 1, NULL);
    g_object_set(row, "title", title, "subtitle", folder, "action-target", g_variant_new_bytestring(path),
                 "action-name", "win.open-path", NULL);
    return row;
}

static void fill_recent(SvWelcome *self)
{
    if (!gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(self->recent, 0));)
        gtk_list_box_remove(self->recent, GTK_WIDGET(row));

    g_auto(GStrv) paths = sv_recent_paths(RECENT_ROWS);
    for (size_t i = 0; paths[i]; i++)
        gtk_list_box_append(self->recent, new_recent_row(paths[i]));
    gtk_widget_set_visible(self->recent_group, paths[0] != NULL);
}

static void fill_examples(SvWelcome *self)
{
    size_t count;
    const SvExample *examples = sv_examples(&count);
    for (size_t i = 0; i < count; i++) {
        GtkWidget *card = sv_example_card_new(&examples[i]);
        gtk_flow_box_append(self->examples, card);
        gtk_widget_set_focusable(gtk_widget_get_parent(card), FALSE);
    }
}

/* A window that opens on a file never pays for this page. */
static void sv_welcome_map(GtkWidget *widget)
{
    SvWelcome *self = SV_WELCOME(widget);
    GTK_WIDGET_CLASS(sv_welcome_parent_class)->map(widget);
    if (!gtk_flow_box_get_child_at_index(self->examples, 0))
        fill_examples(self);
    fill_recent(self);
}

static void sv_welcome_class_init(SvWelcomeClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    widget_class->map = sv_welcome_map;
    gtk_widget_class_set_template_from_resource(widget_class, SV_RESOURCE_ROOT "/documents/welcome.ui");
    gtk_widget_class_bind_template_child(widget_class, SvWelcome, examples);
    gtk_widget_class_bind_template_child(widget_class, SvWelcome, recent_group);
    gtk_widget_class_bind_template_child(widget_class, SvWelcome, recent);
}

static void sv_welcome_init(SvWelcome *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_signal_connect_object(gtk_recent_manager_get_default(), "changed", G_CALLBACK(fill_recent), self,
                            G_CONNECT_SWAPPED);
}
