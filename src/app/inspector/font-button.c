#include "app/inspector/font-button.h"

#include "base/error.h"

static void append_escaped(GString *pattern, const char *name)
{
    for (; *name; name++)
        g_string_append_printf(pattern, "%s%c", strchr("\\-:,", *name) ? "\\" : "", *name);
}

static void on_response(GtkFontChooser *chooser, int response, GtkEntry *field)
{
    PangoFontFamily *family = gtk_font_chooser_get_font_family(chooser);
    PangoFontFace *face = gtk_font_chooser_get_font_face(chooser);
    if (response == GTK_RESPONSE_OK && family && face) {
        g_autoptr(GString) pattern = g_string_new(NULL);
        append_escaped(pattern, pango_font_family_get_name(family));
        g_string_append(pattern, ":style=");
        append_escaped(pattern, pango_font_face_get_face_name(face));
        gtk_editable_set_text(GTK_EDITABLE(field), pattern->str);
    }
    gtk_window_destroy(GTK_WINDOW(chooser));
}

/* Pango makes up slanted and bold faces, which no file has the outlines of. */
static gboolean is_real(const PangoFontFamily *family G_GNUC_UNUSED, const PangoFontFace *face,
                        gpointer data G_GNUC_UNUSED)
{
    return !pango_font_face_is_synthesized((PangoFontFace *)face);
}

static void on_clicked(GtkWidget *field)
{
    GtkWidget *dialog = gtk_font_chooser_dialog_new(_("Font"), GTK_WINDOW(gtk_widget_get_root(field)));
    g_object_set(dialog, "modal", TRUE, "destroy-with-parent", TRUE, "level", GTK_FONT_CHOOSER_LEVEL_STYLE,
                 NULL);
    gtk_font_chooser_set_filter_func(GTK_FONT_CHOOSER(dialog), is_real, NULL, NULL);
    g_signal_connect_object(dialog, "response", G_CALLBACK(on_response), field, G_CONNECT_DEFAULT);
    g_signal_connect_object(field, "destroy", G_CALLBACK(gtk_window_destroy), dialog, G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(dialog));
}

GtkWidget *sv_font_button_new(GtkEditable *field)
{
    GtkWidget *button = gtk_button_new_with_label(_("Choose Font…"));
    g_signal_connect_object(button, "clicked", G_CALLBACK(on_clicked), field, G_CONNECT_SWAPPED);
    return button;
}
