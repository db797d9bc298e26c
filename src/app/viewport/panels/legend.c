#include "app/viewport/panels/legend.h"

#include "app/viewport/controls.h"
#include "app/viewport/panels/findings-panel.h"
#include "app/viewport/panels/swatch.h"
#include "base/error.h"
#include "shaders/common.h"
#include "shaders/palette.h"

static GtkWidget *add_page(GtkStack *pages, SvStyle style, const char *title)
{
    GtkWidget *page = gtk_box_new(GTK_ORIENTATION_VERTICAL, 5);
    gtk_box_append(GTK_BOX(page), sv_control_heading(title));
    gtk_stack_add_named(pages, page, sv_style_name(style));
    return page;
}

static void add_key(GtkWidget *page, uint32_t colour, const char *meaning)
{
    gtk_box_append(GTK_BOX(page), sv_control_row(8, sv_swatch_new(colour), gtk_label_new(meaning), NULL));
}

/* The colours at the ends also stand for all that lies beyond them. */
static void add_scale(GtkWidget *page, int least, int most, uint (*colour_of)(int))
{
    GtkGrid *scale =
        g_object_new(GTK_TYPE_GRID, "column-homogeneous", TRUE, "column-spacing", 2, "row-spacing", 2, NULL);
    for (int value = least; value <= most; value++) {
        const char *beyond = value == most ? "≥" : value == least && least < 0 ? "≤" : "";
        g_autofree char *text = g_strdup_printf("%s%s%d", beyond, value < 0 ? "−" : "", ABS(value));
        GtkWidget *label = gtk_label_new(text);
        gtk_widget_add_css_class(label, "caption");
        gtk_grid_attach(scale, sv_swatch_new(colour_of(value)), value - least, 0, 1, 1);
        gtk_grid_attach(scale, label, value - least, 1, 1, 1);
    }
    gtk_box_append(GTK_BOX(page), GTK_WIDGET(scale));
}

static void add_note(GtkWidget *page, const char *text)
{
    gtk_box_append(GTK_BOX(page),
                   g_object_new(GTK_TYPE_LABEL, "label", text, "wrap", TRUE, "max-width-chars", 30, "xalign",
                                0.0F, "css-classes", (const char *[]){"caption", "dim-label", NULL}, NULL));
}

static void follow_style(GtkStack *pages, SvSession *session)
{
    GtkWidget *page =
        gtk_stack_get_child_by_name(pages, sv_style_name(sv_session_get_document(session)->look.style));
    gtk_widget_set_visible(GTK_WIDGET(pages), page != NULL);
    if (page)
        gtk_stack_set_visible_child(pages, page);
}

GtkWidget *sv_legend_new(SvCanvas *canvas)
{
    GtkStack *pages = g_object_new(GTK_TYPE_STACK, "hhomogeneous", FALSE, "vhomogeneous", FALSE, "halign",
                                   GTK_ALIGN_END, "valign", GTK_ALIGN_END, "margin-bottom", 46, "css-classes",
                                   (const char *[]){"viewport-bar", "viewport-legend", NULL}, NULL);
    GtkWidget *page = add_page(pages, SV_STYLE_COPLANARITY, _("Coincident Faces"));
    add_scale(page, 1, SV_COPLANARITY_MOST, sv_coplanarity_colour);
    gtk_box_append(GTK_BOX(page), sv_findings_panel_new(canvas, SV_STYLE_COPLANARITY));

    page = add_page(pages, SV_STYLE_INTERFERENCE, _("Interference"));
    add_key(page, SV_COLOUR_OVERLAP, _("Parts overlap"));
    add_key(page, SV_COLOUR_TOUCH, _("Parts touch"));
    add_key(page, SV_COLOUR_SELF_CROSSING, _("A surface crosses itself"));
    gtk_box_append(GTK_BOX(page), sv_findings_panel_new(canvas, SV_STYLE_INTERFERENCE));

    page = add_page(pages, SV_STYLE_WINDING, _("Winding Number"));
    add_scale(page, SV_WINDING_LEAST, SV_WINDING_MOST, sv_winding_colour);
    add_note(page, _("Shown on section planes, and hatched where the rule makes it solid"));

    page = add_page(pages, SV_STYLE_RAW, _("Raw Surfaces"));
    add_key(page, SV_COLOUR_RAW_FRONT, _("Front"));
    add_key(page, SV_COLOUR_RAW_BACK, _("Back"));

    SvSession *session = sv_canvas_get_session(canvas);
    g_signal_connect_object(session, "document-changed", G_CALLBACK(follow_style), pages, G_CONNECT_SWAPPED);
    follow_style(pages, session);
    return GTK_WIDGET(pages);
}
