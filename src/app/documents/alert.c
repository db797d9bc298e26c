#include "app/documents/alert.h"

#include "base/error.h"

static void add_response(AdwMessageDialog *dialog, const char *id, const char *label,
                         AdwResponseAppearance appearance)
{
    if (!label)
        return;
    adw_message_dialog_add_response(dialog, id, label);
    adw_message_dialog_set_response_appearance(dialog, id, appearance);
}

AdwMessageDialog *sv_ask(GtkWindow *parent, const SvQuestion *question)
{
    g_autofree char *body = g_utf8_make_valid(question->body, -1);
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(adw_message_dialog_new(parent, question->heading, body));
    add_response(dialog, "cancel", question->cancel, ADW_RESPONSE_DEFAULT);
    add_response(dialog, "destroy", question->destroy, ADW_RESPONSE_DESTRUCTIVE);
    add_response(dialog, "proceed", question->proceed, ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_close_response(dialog, "cancel");
    adw_message_dialog_set_default_response(dialog, question->proceed ? "proceed" : "cancel");
    /* An answer may close the parent, which GTK still touches when the dialog goes a moment later. */
    g_object_set_data_full(G_OBJECT(dialog), "parent", g_object_ref(parent), g_object_unref);
    gtk_window_set_title(GTK_WINDOW(dialog), question->heading);
    gtk_window_present(GTK_WINDOW(dialog));
    return dialog;
}

void sv_alert(GtkWindow *parent, const char *heading, const char *body)
{
    sv_ask(parent, &(SvQuestion){.heading = heading, .body = body, .cancel = _("_Close")});
}
