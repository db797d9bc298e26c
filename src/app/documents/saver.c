#include "app/documents/saver.h"

#include "app/documents/alert.h"
#include "app/documents/paths.h"
#include "app/documents/recent.h"
#include "app/documents/writer.h"
#include "base/error.h"

#include <string.h>

/* The data of the task, which each step hands on to the next, and the last one ends. */
typedef struct {
    SvLoader *loader;
    SvSession *session;
    char *path;
} Save;

static void free_save(gpointer data)
{
    Save *save = data;
    g_object_unref(save->session);
    g_object_unref(save->loader);
    g_free(save->path);
    g_free(save);
}

static void end(GTask *task, bool settled)
{
    g_task_return_boolean(task, settled);
    g_object_unref(task);
}

static void on_written(GObject *loader G_GNUC_UNUSED, GAsyncResult *result, gpointer data)
{
    GTask *task = data;
    const Save *save = g_task_get_task_data(task);
    g_autoptr(GError) error = NULL;
    const bool written = sv_write_finish(result, &error);
    if (written) {
        sv_recent_add(save->path);
    } else {
        g_autofree char *body = g_strdup_printf(
            _("%s\n\nNothing on disk was changed, and your work is still open."), error->message);
        sv_alert(g_task_get_source_object(task), _("Could Not Save"), body);
    }
    end(task, written);
}

static void start_writing(GTask *task)
{
    const Save *save = g_task_get_task_data(task);
    sv_write_async(save->loader, save->path, on_written, task);
}

static void on_replace_answered(GTask *task, const char *response)
{
    if (g_str_equal(response, "destroy"))
        start_writing(task);
    else
        end(task, false);
}

static void ask_to_replace(GTask *task, const char *body)
{
    const Save *save = g_task_get_task_data(task);
    g_autofree char *title = sv_path_title(save->path);
    g_autofree char *heading = g_strdup_printf(_("Replace “%s”?"), title);
    const SvQuestion question = {heading, body, _("_Cancel"), _("_Replace"), NULL};
    g_signal_connect_swapped(sv_ask(g_task_get_source_object(task), &question), "response",
                             G_CALLBACK(on_replace_answered), task);
}

static void on_name_chosen(GtkNativeDialog *dialog, int response, GTask *task)
{
    Save *save = g_task_get_task_data(task);
    g_autoptr(GFile) file = gtk_file_chooser_get_file(GTK_FILE_CHOOSER(dialog));
    const char *chosen = response == GTK_RESPONSE_ACCEPT && file ? g_file_peek_path(file) : NULL;
    g_object_unref(dialog);
    if (!chosen) {
        end(task, false);
        return;
    }

    /* With the suffix always there no other kind of file is ever overwritten, but the chooser has then
     * checked another name than the one that is written. */
    const bool complete = sv_path_is_document(chosen);
    save->path = g_strconcat(chosen, complete ? "" : ".selvage", NULL);
    if (!complete && g_file_test(save->path, G_FILE_TEST_EXISTS))
        ask_to_replace(task, _("A file of that name is there already."));
    else
        start_writing(task);
}

static void choose_name(GTask *task)
{
    const Save *save = g_task_get_task_data(task);
    const char *path = sv_session_get_path(save->session);
    GtkFileChooserNative *dialog = gtk_file_chooser_native_new(_("Save As"), g_task_get_source_object(task),
                                                               GTK_FILE_CHOOSER_ACTION_SAVE, NULL, NULL);
    if (path) {
        g_autoptr(GFile) file = g_file_new_for_path(path);
        g_autoptr(GFile) folder = g_file_get_parent(file);
        gtk_file_chooser_set_current_folder(GTK_FILE_CHOOSER(dialog), folder, NULL);
    }
    g_autofree char *name = sv_session_file_name(save->session, ".selvage");
    gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(dialog), name);
    g_signal_connect(dialog, "response", G_CALLBACK(on_name_chosen), task);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(dialog), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(dialog));
}

static void save_in_place(GTask *task)
{
    Save *save = g_task_get_task_data(task);
    const char *path = sv_session_get_path(save->session);
    if (!sv_path_is_document(path)) {
        choose_name(task);
        return;
    }
    save->path = g_strdup(path);
    if (sv_loader_file_has_changed(save->loader))
        ask_to_replace(task, _("Another program has changed the file. Saving would undo its changes."));
    else
        start_writing(task);
}

static void on_closing_answered(GTask *task, const char *response)
{
    if (g_str_equal(response, "proceed"))
        save_in_place(task);
    else
        end(task, g_str_equal(response, "destroy"));
}

static void ask_to_save(GTask *task)
{
    const Save *save = g_task_get_task_data(task);
    const char *path = sv_session_get_path(save->session);
    g_autofree char *title = sv_session_title(save->session);
    g_autofree char *body =
        g_strdup_printf(_("“%s” has changes that will be lost unless you save them."), title);
    const SvQuestion question = {_("Save Changes?"), body, _("_Cancel"), _("_Discard"),
                                 sv_path_is_document(path) ? _("_Save") : _("_Save As…")};
    g_signal_connect_swapped(sv_ask(g_task_get_source_object(task), &question), "response",
                             G_CALLBACK(on_closing_answered), task);
}

void sv_save_async(GtkWindow *window, SvLoader *loader, SvSaveMode mode, GAsyncReadyCallback callback,
                   gpointer data)
{
    Save *save = g_new0(Save, 1);
    save->loader = g_object_ref(loader);
    save->session = g_object_ref(sv_loader_get_session(loader));
    GTask *task = g_task_new(window, NULL, callback, data);
    g_task_set_task_data(task, save, free_save);

    if (mode == SV_SAVE_CLOSING)
        ask_to_save(task);
    else if (mode == SV_SAVE_AS)
        choose_name(task);
    else
        save_in_place(task);
}

bool sv_save_finish(GAsyncResult *result)
{
    return g_task_propagate_boolean(G_TASK(result), NULL);
}
