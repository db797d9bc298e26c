#include "app/widgets.h"

#include "app/window.h"

SvSession *sv_widget_get_session(GtkWidget *widget)
{
    GtkRoot *root = gtk_widget_get_root(widget);
    GtkWindow *window = GTK_IS_WINDOW(root) ? GTK_WINDOW(root) : NULL;
    while (window && !SV_IS_WINDOW(window))
        window = gtk_window_get_transient_for(window);
    return window ? sv_window_get_session(SV_WINDOW(window)) : NULL;
}

void sv_widget_set_css_class(GtkWidget *widget, const char *name, bool has_it)
{
    (has_it ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(widget, name);
}

GtkLabel *sv_caption_new(const char *text, const char *style)
{
    return g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                        PANGO_WRAP_WORD_CHAR, "max-width-chars", 1, "css-classes",
                        (const char *[]){"caption", style, NULL}, NULL);
}

void sv_caption_show_cause(GtkLabel *caption, const char *cause)
{
    g_autofree char *sentence = sv_capitalise(cause ? cause : "");
    if (!g_str_equal(sentence, gtk_label_get_text(caption)))
        gtk_label_set_text(caption, sentence);
    gtk_widget_set_visible(GTK_WIDGET(caption), cause != NULL);
}

char *sv_capitalise(const char *text)
{
    if (!*text)
        return g_strdup(text);
    GString *sentence = g_string_append_unichar(g_string_new(NULL), g_unichar_totitle(g_utf8_get_char(text)));
    return g_string_free(g_string_append(sentence, g_utf8_next_char(text)), false);
}
