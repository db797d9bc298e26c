#include "app/export/picture-export.h"

#include "base/error.h"

SvPictureExport *sv_picture_export_new(SvViewport *viewport)
{
    SvSession *session = sv_viewport_get_session(viewport);
    SvPictureExport *picture = g_new0(SvPictureExport, 1);
    picture->document = sv_document_copy(sv_session_get_document(session));
    picture->warnings = g_ptr_array_new_with_free_func(g_free);

    picture->snapshot.legend = true;
    SvPictureSpec *spec = &picture->snapshot.spec;
    *spec = sv_picture_spec_default(picture->document);
    const SvNodeId *isolation = sv_session_get_isolation(session, &spec->scene.only_count);
    spec->scene.only = picture->isolation = g_memdup2(isolation, spec->scene.only_count * sizeof *isolation);
    spec->scene.time = sv_session_get_time(session);
    spec->engine = sv_viewport_get_engine_params(viewport);
    spec->engine.method = g_intern_string(spec->engine.method);
    if (sv_session_get_viewpoint(session, &spec->aim.viewpoint)) {
        spec->aim.fit = SV_FIT_NOTHING;
        spec->document_camera = false;
    }

    GtkWidget *widget = GTK_WIDGET(viewport);
    const int density = gtk_widget_get_scale_factor(widget);
    spec->scale = density;
    spec->width = CLAMP(gtk_widget_get_width(widget) * density, 1, SV_MAX_PICTURE_SIDE);
    spec->height = CLAMP(gtk_widget_get_height(widget) * density, 1, SV_MAX_PICTURE_SIDE);
    return picture;
}

void sv_picture_export_free(SvPictureExport *picture)
{
    g_clear_object(&picture->texture);
    g_ptr_array_unref(picture->warnings);
    g_free(picture->path);
    g_free(picture->isolation);
    sv_document_unref(picture->document);
    g_free(picture);
}

bool sv_picture_export_paint(SvPictureExport *picture, const SvProgress *progress, GError **error)
{
    const SvPictureSpec *spec = &picture->snapshot.spec;
    g_autoptr(GBytes) pixels = sv_snapshot_paint(&picture->snapshot, progress, picture->warnings, error);
    if (pixels)
        picture->texture =
            gdk_memory_texture_new(spec->width, spec->height, GDK_MEMORY_R8G8B8A8_PREMULTIPLIED, pixels,
                                   spec->width * sizeof(SvPixel));
    return pixels != NULL;
}

static void paint(GTask *task, gpointer source G_GNUC_UNUSED, gpointer picture, GCancellable *cancellable)
{
    GError *error = NULL;
    if (sv_picture_export_paint(picture, &(SvProgress){.cancellable = cancellable}, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

void sv_picture_export_paint_async(SvPictureExport *picture, GCancellable *cancellable,
                                   GAsyncReadyCallback callback, gpointer data)
{
    g_autoptr(GTask) task = g_task_new(NULL, cancellable, callback, data);
    g_task_set_task_data(task, picture, NULL);
    g_task_run_in_thread(task, paint);
}

SvPictureExport *sv_picture_export_paint_finish(GAsyncResult *result, GError **error)
{
    g_task_propagate_boolean(G_TASK(result), error);
    return g_task_get_task_data(G_TASK(result));
}

void sv_picture_export_announce(const SvPictureExport *picture, SvSession *session)
{
    g_autoptr(GString) message = g_string_new(picture->path ? NULL : _("Copied the picture"));
    if (picture->path) {
        g_autofree char *name = g_filename_display_basename(picture->path);
        g_string_printf(message, _("Saved “%s”"), name);
    }
    for (guint i = 0; i < picture->warnings->len; i++)
        g_string_append_printf(message, _(", but %s"), (const char *)picture->warnings->pdata[i]);
    sv_session_notify(session, message->str);
}
