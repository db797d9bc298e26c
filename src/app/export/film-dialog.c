#include "app/export/film-dialog.h"

#include "app/export/format-row.h"
#include "app/export/job-bar.h"
#include "app/export/picture-form.h"
#include "app/export/save-dialog.h"
#include "base/error.h"
#include "base/resources.h"
#include "formats/film/video-file.h"
#include "output/film.h"

/* The rows of the combo box. */
typedef enum {
    MOTION_ANIMATION = 0,
    MOTION_TURNTABLE = 1,
    MOTION_BOTH = 2,
} Motion;

struct _SvFilmDialog {
    AdwWindow parent_instance;
    SvPictureForm *form;
    SvJobBar *job_bar;
    AdwComboRow *motion, *format;
    GtkWidget *turn_row;
    GtkSpinButton *turn, *fps, *first, *last;
    AdwActionRow *range_row;
    SvSession *session;   /* kept alive by the parent */
    SvScadInputs *inputs; /* so is this */
};

G_DEFINE_FINAL_TYPE(SvFilmDialog, sv_film_dialog, ADW_TYPE_WINDOW)

/* A film that owns all it refers to. */
typedef struct {
    SvFilm film;
    SvPictureExport *picture;
    char *scad_path;
    SvLoadOptions *scad_options;
} FilmExport;

static FilmExport *film_export_new(SvFilmDialog *self)
{
    FilmExport *job = g_new0(FilmExport, 1);
    job->picture = sv_picture_form_new_export(self->form);
    job->scad_options = sv_scad_inputs_new_options(self->inputs);
    if (sv_session_uses_scad_time(self->session))
        job->scad_path = g_strdup(sv_session_get_path(self->session));

    const Motion motion = (Motion)adw_combo_row_get_selected(self->motion);
    job->film = (SvFilm){
        .spec = job->picture->snapshot.spec,
        .animation =
            {
                .fps = gtk_spin_button_get_value(self->fps),
                .first_frame = gtk_spin_button_get_value_as_int(self->first),
                .last_frame = gtk_spin_button_get_value_as_int(self->last),
                .scad_path = job->scad_path,
                .scad_options = *job->scad_options,
            },
        .turntable = motion == MOTION_ANIMATION ? 0 : gtk_spin_button_get_value(self->turn),
        .frozen = motion == MOTION_TURNTABLE,
    };
    return job;
}

static void film_export_free(gpointer data)
{
    FilmExport *job = data;
    sv_picture_export_free(job->picture);
    g_free(job->scad_path);
    sv_load_options_free(job->scad_options);
    g_free(job);
}

static bool save(gpointer data, const SvProgress *progress, GError **error)
{
    const FilmExport *job = data;
    return sv_film_save(&job->film, job->picture->path, progress, job->picture->warnings, error);
}

static void on_done(gpointer data, const GError *error, GObject *owner)
{
    const FilmExport *job = data;
    if (error)
        return;
    sv_picture_export_announce(job->picture, SV_FILM_DIALOG(owner)->session);
    gtk_window_close(GTK_WINDOW(owner));
}

/* NULL for a folder of numbered pictures. The chooser enters a folder that exists, so none is overwritten. */
static const SvFormat *chosen_format(SvFilmDialog *self)
{
    return sv_format_at(SV_FORMAT_VIDEO, adw_combo_row_get_selected(self->format));
}

static void on_path_chosen(GtkWindow *window, const char *path)
{
    SvFilmDialog *self = SV_FILM_DIALOG(window);
    FilmExport *job = film_export_new(self);
    job->picture->path = g_strconcat(
        path, sv_format_find(SV_FORMAT_VIDEO, path) || chosen_format(self) ? "" : G_DIR_SEPARATOR_S, NULL);
    sv_job_bar_run(self->job_bar, &(SvExportJob){_("Making the film"), save, on_done, job, film_export_free},
                   self);
}

static void on_save_clicked(SvFilmDialog *self)
{
    const SvFormat *format = chosen_format(self);
    g_autoptr(GError) error = NULL;
    if (format && !sv_video_file_check_encoder(&error))
        sv_job_bar_show_message(self->job_bar, error->message, true);
    else
        sv_choose_save_path(GTK_WINDOW(self), _("Save Film"), self->session,
                            format ? format->suffixes[0] : "", on_path_chosen);
}

/* When the film's length changes, the range of frames is reset to all of it. */
static void on_length_changed(SvFilmDialog *self)
{
    if (!self->session)
        return;
    FilmExport *job = film_export_new(self);
    const int count = MIN(sv_film_frame_count(&job->film), SV_MAX_FILM_FRAMES);
    g_autofree char *length = g_strdup_printf(_("%d in all, %.1f s"), count, count / job->film.animation.fps);
    gtk_widget_set_visible(self->turn_row, job->film.turntable > 0);
    sv_picture_form_set_turning(self->form, job->film.turntable > 0);
    film_export_free(job);

    adw_action_row_set_subtitle(self->range_row, length);
    gtk_spin_button_set_value(self->first, 0);
    gtk_spin_button_set_range(self->last, 0, count - 1);
    gtk_spin_button_set_value(self->last, count - 1);
}

void sv_film_dialog_present(SvFilmDialog *self, SvViewport *viewport, SvScadInputs *inputs)
{
    SvSession *session = sv_viewport_get_session(viewport);
    const bool moves = sv_session_duration(session) > 0;
    sv_picture_form_follow(self->form, viewport, true);
    if (!moves || !gtk_widget_get_sensitive(GTK_WIDGET(self->motion)))
        adw_combo_row_set_selected(self->motion, moves ? MOTION_ANIMATION : MOTION_TURNTABLE);
    gtk_widget_set_sensitive(GTK_WIDGET(self->motion), moves);

    self->session = session;
    self->inputs = inputs;
    on_length_changed(self);
    gtk_window_present(GTK_WINDOW(self));
}

static void sv_film_dialog_class_init(SvFilmDialogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    g_type_ensure(SV_TYPE_PICTURE_FORM);
    g_type_ensure(SV_TYPE_JOB_BAR);
    gtk_widget_class_set_template_from_resource(widget_class, SV_RESOURCE_ROOT "/export/film-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, SvFilmDialog, form);
    gtk_widget_class_bind_template_child(widget_class, SvFilmDialog, job_bar);
    gtk_widget_class_bind_template_child(widget_class, SvFilmDialog, motion);
    gtk_widget_class_bind_template_child(widget_class, SvFilmDialog, format);
    gtk_widget_class_bind_template_child(widget_class, SvFilmDialog, turn_row);
    gtk_widget_class_bind_template_child(widget_class, SvFilmDialog, turn);
    gtk_widget_class_bind_template_child(widget_class, SvFilmDialog, fps);
    gtk_widget_class_bind_template_child(widget_class, SvFilmDialog, first);
    gtk_widget_class_bind_template_child(widget_class, SvFilmDialog, last);
    gtk_widget_class_bind_template_child(widget_class, SvFilmDialog, range_row);
    gtk_widget_class_bind_template_callback(widget_class, on_save_clicked);
    gtk_widget_class_bind_template_callback(widget_class, on_length_changed);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void sv_film_dialog_init(SvFilmDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_string_list_append(sv_format_row_fill(self->format, SV_FORMAT_VIDEO), _("Folder of PNG Files"));
    gtk_window_set_focus(GTK_WINDOW(self), gtk_window_get_default_widget(GTK_WINDOW(self)));
}
