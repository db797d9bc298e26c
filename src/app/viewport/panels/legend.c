#include "app/viewport/panels/legend.h"

#include "app/viewport/controls.h"
#include "app/viewport/panels/findings-panel.h"
#include "app/viewport/panels/swatch.h"
#include "base/error.h"

static void add_scale(GtkBox *page, const SvLegend *legend)
{
    GtkGrid *scale =
        g_object_new(GTK_TYPE_GRID, "column-homogeneous", TRUE, "column-spacing", 2, "row-spacing", 2, NULL);
    for (int value = legend->least; value <= legend->most; value++) {
        g_autofree char *text = sv_legend_scale_label(legend, value, "");
        GtkWidget *label = gtk_label_new(text);
        gtk_widget_add_css_class(label, "caption");
        gtk_grid_attach(scale, sv_swatch_new(legend->scale_colour(value)), value - legend->least, 0, 1, 1);
        gtk_grid_attach(scale, label, value - legend->least, 1, 1, 1);
    }
    gtk_box_append(page, GTK_WIDGET(scale));
}

static void add_note(GtkBox *page, const char *text)
{
    gtk_box_append(page,
                   g_object_new(GTK_TYPE_LABEL, "label", text, "wrap", TRUE, "max-width-chars", 30, "xalign",
                                0.0F, "css-classes", (const char *[]){"caption", "dim-label", NULL}, NULL));
}

static GtkWidget *page_new(SvCanvas *canvas, SvStyle style)
{
    const SvStyleInfo *info = sv_style_info(style);
    const SvLegend *legend = &info->legend;
    GtkBox *page = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 5));
    gtk_box_append(page, sv_control_heading(_(legend->title)));
    for (size_t i = 0; i < legend->key_count; i++)
        gtk_box_append(page, sv_control_row(8, sv_swatch_new(legend->keys[i].colour),
                                            gtk_label_new(_(legend->keys[i].meaning)), NULL));
    if (legend->scale_colour)
        add_scale(page, legend);
    if (legend->note)
        add_note(page, _(legend->note));
    if (info->findings != SV_STYLE_LISTS_NOTHING)
        gtk_box_append(page, sv_findings_panel_new(canvas, style));
    return GTK_WIDGET(page);
}

static void follow_style(GtkStack *pages, SvSession *session)
{
    GtkWidget *page =
        gtk_stack_get_child_by_name(pages, sv_style_info(sv_session_get_document(session)->look.style)->name);
    gtk_widget_set_visible(gtk_widget_get_ancestor(GTK_WIDGET(pages), GTK_TYPE_SCROLLED_WINDOW),
                           page != NULL);
    if (page)
        gtk_stack_set_visible_child(pages, page);
}

GtkWidget *sv_legend_new(SvCanvas *canvas)
{
    GtkStack *pages = g_object_new(GTK_TYPE_STACK, "hhomogeneous", FALSE, "vhomogeneous", FALSE, NULL);
    GtkWidget *card = sv_control_scroller(GTK_WIDGET(pages));
    g_object_set(card, "name", "legend", "halign", GTK_ALIGN_END, "valign", GTK_ALIGN_END,
                 "propagate-natural-width", TRUE, "css-classes",
                 (const char *[]){"viewport-bar", "viewport-legend", NULL}, NULL);
    for (SvStyle style = 0; style < SV_STYLE_COUNT; style++)
        if (sv_style_info(style)->legend.title)
            gtk_stack_add_named(pages, page_new(canvas, style), sv_style_info(style)->name);

    SvSession *session = sv_canvas_get_session(canvas);
    g_signal_connect_object(session, "document-changed", G_CALLBACK(follow_style), pages, G_CONNECT_SWAPPED);
    follow_style(pages, session);
    return card;
}
