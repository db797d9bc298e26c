#include "app/deform/rules/rule-chooser.h"

#include "app/deform/rules/rule-diagram.h"
#include "app/deform/step-labels.h"
#include "app/viewport/controls.h"
#include "base/error.h"

enum {
    /* The width of an explanation in the list, and its least below the chooser. */
    LIST_CHARACTERS = 36,
    CARD_CHARACTERS = 16,
};

/* A diagram, and beside it a title over an explanation. */
static GtkWidget *new_card(bool has_title)
{
    const int characters = has_title ? LIST_CHARACTERS : CARD_CHARACTERS;
    GtkWidget *words = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "valign",
                                    GTK_ALIGN_CENTER, "hexpand", TRUE, NULL);
    gtk_box_append(GTK_BOX(words), g_object_new(GTK_TYPE_LABEL, "xalign", 0.0F, "visible", has_title, NULL));
    gtk_box_append(GTK_BOX(words), g_object_new(GTK_TYPE_LABEL, "xalign", 0.0F, "wrap", TRUE, "wrap-mode",
                                                PANGO_WRAP_WORD_CHAR, "width-chars", characters,
                                                "max-width-chars", characters, "css-classes",
                                                (const char *[]){"caption", "dim-label", NULL}, NULL));
    return sv_control_row(10, g_object_new(SV_TYPE_RULE_DIAGRAM, NULL), words, NULL);
}

static void show_rule(GtkWidget *card, SvStepRule rule)
{
    GtkWidget *words = gtk_widget_get_last_child(card);
    sv_rule_diagram_set_rule(SV_RULE_DIAGRAM(gtk_widget_get_first_child(card)), rule);
    gtk_label_set_text(GTK_LABEL(gtk_widget_get_first_child(words)), _(sv_step_rule_labels[rule]));
    gtk_label_set_text(GTK_LABEL(gtk_widget_get_last_child(words)), sv_step_rule_explanation(rule));
}

static void set_up_item(GtkListItemFactory *factory G_GNUC_UNUSED, GtkListItem *item)
{
    gtk_list_item_set_child(item, new_card(true));
}

static void bind_item(GtkListItemFactory *factory G_GNUC_UNUSED, GtkListItem *item)
{
    show_rule(gtk_list_item_get_child(item), (SvStepRule)gtk_list_item_get_position(item));
}

static void on_chosen(GtkWidget *card, GParamSpec *property G_GNUC_UNUSED, GtkDropDown *rules)
{
    show_rule(card, (SvStepRule)gtk_drop_down_get_selected(rules));
}

GtkWidget *sv_rule_chooser_explain(GtkDropDown *rules)
{
    g_autoptr(GtkListItemFactory) factory = gtk_signal_list_item_factory_new();
    g_signal_connect(factory, "setup", G_CALLBACK(set_up_item), NULL);
    g_signal_connect(factory, "bind", G_CALLBACK(bind_item), NULL);
    gtk_drop_down_set_list_factory(rules, factory);

    GtkWidget *card = new_card(false);
    g_signal_connect_object(rules, "notify::selected", G_CALLBACK(on_chosen), card, G_CONNECT_SWAPPED);
    on_chosen(card, NULL, rules);
    return card;
}
