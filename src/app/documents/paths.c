#include "app/documents/paths.h"

#include "base/error.h"
#include "formats/format.h"

#include <string.h>

bool sv_path_is_document(const char *path)
{
    return path && sv_format_find(SV_FORMAT_DOCUMENT, path);
}

char *sv_path_title(const char *path)
{
    return path ? g_filename_display_basename(path) : g_strdup(_("Untitled"));
}

char *sv_path_folder_title(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    const char *home = g_get_home_dir();
    const size_t length = strlen(home);
    if (!g_str_has_prefix(folder, home) || (folder[length] != '\0' && folder[length] != G_DIR_SEPARATOR))
        return g_filename_display_name(folder);
    g_autofree char *shortened = g_strconcat("~", folder + length, NULL);
    return g_filename_display_name(shortened);
}

static void add_filter(GtkFileChooser *chooser, const char *name, SvFormatSet formats)
{
    g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();
    g_auto(GStrv) list = sv_format_list_suffixes(formats);
    gtk_file_filter_set_name(filter, name);
    for (size_t i = 0; list[i]; i++)
        gtk_file_filter_add_suffix(filter, list[i] + strlen("."));
    gtk_file_chooser_add_filter(chooser, filter);
}

typedef struct {
    SvPathFunc chosen;
    GWeakRef listener;
} Request;

static void on_response(GtkNativeDialog *dialog, int response, Request *request)
{
    g_autoptr(GObject) listener = g_weak_ref_get(&request->listener);
    g_autoptr(GFile) file = gtk_file_chooser_get_file(GTK_FILE_CHOOSER(dialog));
    if (response == GTK_RESPONSE_ACCEPT && listener && file && g_file_peek_path(file))
        request->chosen(listener, g_file_peek_path(file));
    g_weak_ref_clear(&request->listener);
    g_free(request);
    g_object_unref(dialog);
}

/* Takes over `dialog`. */
static void ask(GtkFileChooserNative *dialog, const char *near, SvPathFunc chosen, gpointer listener)
{
    GtkFileChooser *chooser = GTK_FILE_CHOOSER(dialog);
    if (near) {
        g_autoptr(GFile) file = g_file_new_for_path(near);
        g_autoptr(GFile) folder = g_file_get_parent(file);
        gtk_file_chooser_set_current_folder(chooser, folder, NULL);
    }

    Request *request = g_new0(Request, 1);
    request->chosen = chosen;
    g_weak_ref_init(&request->listener, listener);
    g_signal_connect(dialog, "response", G_CALLBACK(on_response), request);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(dialog), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(dialog));
}

void sv_path_choose(GtkWindow *parent, const char *title, const char *near, SvPathFunc chosen,
                    gpointer listener)
{
    GtkFileChooserNative *dialog =
        gtk_file_chooser_native_new(title, parent, GTK_FILE_CHOOSER_ACTION_OPEN, NULL, NULL);
    GtkFileChooser *chooser = GTK_FILE_CHOOSER(dialog);
    add_filter(chooser, _("All Models"), SV_FORMATS_OPENED | SV_FORMAT_DRAWING);
    add_filter(chooser, _("Selvage Documents"), SV_FORMAT_DOCUMENT);
    add_filter(chooser, _("OpenSCAD Models"), SV_FORMATS_OPENSCAD);
    add_filter(chooser, _("Meshes"), SV_FORMAT_MESH | SV_FORMAT_READ);
    add_filter(chooser, _("Drawings"), SV_FORMAT_DRAWING);
    add_filter(chooser, _("Height Maps"), SV_FORMAT_HEIGHT_MAP);
    ask(dialog, near, chosen, listener);
}

void sv_path_choose_by_suffix(GtkWindow *parent, const char *title, const char *suffix, const char *near,
                              SvPathFunc chosen, gpointer listener)
{
    GtkFileChooserNative *dialog =
        gtk_file_chooser_native_new(title, parent, GTK_FILE_CHOOSER_ACTION_OPEN, NULL, NULL);
    if (suffix) {
        g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();
        gtk_file_filter_add_suffix(filter, suffix);
        gtk_file_chooser_set_filter(GTK_FILE_CHOOSER(dialog), filter);
    }
    ask(dialog, near, chosen, listener);
}
