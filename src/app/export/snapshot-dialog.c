#include "app/export/snapshot-dialog.h"

#include "app/export/format-row.h"
#include "app/export/job-bar.h"
#include "app/export/picture-form.h"
#include "app/export/save-dialog.h"
#include "base/error.h"
#include "base/resources.h"

/* The clipboard holds the whole picture in memory, and packs it again for each paste. */
enum {
    MOST_COPIED_PIXELS = 36000000
};

struct _SvSnapshotDialog {
    AdwWindow parent_instance;
    SvPictureForm *form;
    SvJobBar *job_bar;
    AdwComboRow *format;
    SvSession *session; /* kept alive by the parent */
};

G_DEFINE_FINAL_TYPE(SvSnapshotDialog, sv_snapshot_dialog, ADW_TYPE_WINDOW)

static bool save(gpointer data, const SvProgress *progress, GError **error)
{
    SvPictureExport *picture = data;
    return sv_snapshot_save(&picture->snapshot, picture->path, progress, picture->warnings, error);
}

static bool paint(gpointer picture, const SvProgress *progress, GError **error)
{
    return sv_picture_export_paint(picture, progress, error);
}

static void on_done(gpointer data, const GError *error, GObject *owner)
{
    SvSnapshotDialog *self = SV_SNAPSHOT_DIALOG(owner);
    const SvPictureExport *picture = data;
    if (error)
        return;
    if (picture->texture)
        gdk_clipboard_set_texture(gtk_widget_get_clipboard(GTK_WIDGET(self)), picture->texture);
    sv_picture_export_announce(picture, self->session);
    gtk_window_close(GTK_WINDOW(self));
}

static void on_path_chosen(GtkWindow *window, const char *path)
{
    SvSnapshotDialog *self = SV_SNAPSHOT_DIALOG(window);
    SvPictureExport *picture = sv_picture_form_new_export(self->form);
    picture->path = g_strdup(path);
    sv_job_bar_run(self->job_bar,
                   &(SvExportJob){_("Saving the picture"), save, on_done, picture,
                                  (GDestroyNotify)sv_picture_export_free},
                   self);
}

static void on_save_clicked(SvSnapshotDialog *self)
{
    sv_choose_save_path(
        GTK_WINDOW(self), _("Save Picture"), self->session,
        sv_format_at(SV_FORMAT_PICTURE, adw_combo_row_get_selected(self->format))->suffixes[0],
        on_path_chosen);
}

static void on_copy_clicked(SvSnapshotDialog *self)
{
    g_autoptr(SvPictureExport) picture = sv_picture_form_new_export(self->form);
    if (picture->snapshot.spec.width * picture->snapshot.spec.height > MOST_COPIED_PIXELS) {
        sv_job_bar_show_message(self->job_bar,
                                _("This picture is too large for the clipboard. Save it instead."), true);
        return;
    }
    sv_job_bar_run(self->job_bar,
                   &(SvExportJob){_("Painting the picture"), paint, on_done, g_steal_pointer(&picture),
                                  (GDestroyNotify)sv_picture_export_free},
                   self);
}

void sv_snapshot_dialog_present(SvSnapshotDialog *self, SvViewport *viewport)
{
    self->session = sv_viewport_get_session(viewport);
    sv_picture_form_follow(self->form, viewport, false);
    gtk_window_present(GTK_WINDOW(self));
}

static void sv_snapshot_dialog_class_init(SvSnapshotDialogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    g_type_ensure(SV_TYPE_PICTURE_FORM);
    g_type_ensure(SV_TYPE_JOB_BAR);
    gtk_widget_class_set_template_from_resource(widget_class, SV_RESOURCE_ROOT "/export/snapshot-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, SvSnapshotDialog, form);
    gtk_widget_class_bind_template_child(widget_class, SvSnapshotDialog, job_bar);
    gtk_widget_class_bind_template_child(widget_class, SvSnapshotDialog, format);
    gtk_widget_class_bind_template_callback(widget_class, on_save_clicked);
    gtk_widget_class_bind_template_callback(widget_class, on_copy_clicked);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void sv_snapshot_dialog_init(SvSnapshotDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    sv_format_row_fill(self->format, SV_FORMAT_PICTURE);
    gtk_window_set_focus(GTK_WINDOW(self), gtk_window_get_default_widget(GTK_WINDOW(self)));
}
