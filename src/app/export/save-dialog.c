#include "app/export/save-dialog.h"

#include "base/error.h"

#include <adwaita.h>

typedef struct {
    GtkWindow *parent;
    char *suffix, *path;
    SvSavePathFunc chosen;
} Request;

static void finish(Request *request, bool accepted)
{
    if (accepted && gtk_widget_get_visible(GTK_WIDGET(request->parent)))
        request->chosen(request->parent, request->path);
    g_object_unref(request->parent);
    g_free(request->suffix);
    g_free(request->path);
    g_free(request);
}

static void on_replace_answered(Request *request, const char *response)
{
    finish(request, g_str_equal(response, "replace"));
}

/* The chooser confirmed overwriting only the name as typed. */
static void ask_to_replace(Request *request, const char *existing)
{
    g_autofree char *name = g_filename_display_basename(existing);
    AdwMessageDialog *dialog =
        ADW_MESSAGE_DIALOG(adw_message_dialog_new(request->parent, _("Replace the File?"), NULL));
    adw_message_dialog_format_body(dialog, _("A file named “%s” exists already."), name);
    adw_message_dialog_add_responses(dialog, "close", _("_Cancel"), "replace", _("_Replace"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "replace", ADW_RESPONSE_DESTRUCTIVE);
    g_signal_connect_swapped(dialog, "response", G_CALLBACK(on_replace_answered), request);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void on_response(GtkNativeDialog *dialog, int response, Request *request)
{
    g_autoptr(GFile) file =
        response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(dialog)) : NULL;
    g_object_unref(dialog);
    const char *typed = file ? g_file_peek_path(file) : NULL;
    if (!typed) {
        finish(request, false);
        return;
    }
    g_autofree char *name = g_path_get_basename(typed);
    const bool complete = strchr(name, '.') != NULL;
    request->path = g_strconcat(typed, complete ? "" : request->suffix, NULL);
    if (!complete && g_file_test(request->path, G_FILE_TEST_EXISTS))
        ask_to_replace(request, request->path);
    else
        finish(request, true);
}

static void suggest(GtkFileChooser *chooser, SvSession *session, const char *suffix)
{
    const char *model = sv_session_get_path(session);
    g_autofree char *name = sv_session_file_name(session, suffix);
    if (model) {
        g_autoptr(GFile) file = g_file_new_for_path(model);
        g_autoptr(GFile) folder = g_file_get_parent(file);
        gtk_file_chooser_set_current_folder(chooser, folder, NULL);
    }
    gtk_file_chooser_set_current_name(chooser, name);
}

void sv_choose_save_path(GtkWindow *parent, const char *title, SvSession *session, const char *suffix,
                         SvSavePathFunc chosen)
{
    GtkFileChooserNative *dialog =
        gtk_file_chooser_native_new(title, parent, GTK_FILE_CHOOSER_ACTION_SAVE, NULL, NULL);
    suggest(GTK_FILE_CHOOSER(dialog), session, suffix);

    Request *request = g_new(Request, 1);
    *request = (Request){.parent = g_object_ref(parent), .suffix = g_strdup(suffix), .chosen = chosen};
    g_signal_connect(dialog, "response", G_CALLBACK(on_response), request);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(dialog), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(dialog));
}

void sv_confirm_save_path(GtkWindow *parent, const char *path, char *const *files, SvSavePathFunc chosen)
{
    Request *request = g_new(Request, 1);
    *request = (Request){.parent = g_object_ref(parent), .path = g_strdup(path), .chosen = chosen};
    while (*files && (g_str_equal(*files, path) || !g_file_test(*files, G_FILE_TEST_EXISTS)))
        files++;
    if (*files)
        ask_to_replace(request, *files);
    else
        finish(request, true);
}
