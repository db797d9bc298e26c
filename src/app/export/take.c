#include "app/export/take.h"

#include "base/error.h"

SvTake *sv_take_new(SvViewport *viewport)
{
    SvSession *session = sv_viewport_get_session(viewport);
    SvTake *take = g_new0(SvTake, 1);
    take->document = sv_document_copy(sv_session_get_document(session));
    take->warnings = g_ptr_array_new_with_free_func(g_free);

    take->snapshot.legend = true;
    SvShot *shot = &take->snapshot.shot;
    *shot = sv_shot_default(take->document);
    const SvNodeId *isolation = sv_session_get_isolation(session, &shot->scene.only_count);
    shot->scene.only = take->isolation = g_memdup2(isolation, shot->scene.only_count * sizeof *isolation);
    shot->scene.time = sv_session_get_time(session);
    shot->engine = sv_viewport_get_engine_params(viewport);
    shot->engine.method = g_intern_string(shot->engine.method);
    if (sv_session_get_viewpoint(session, &shot->aim.viewpoint)) {
        shot->aim.fit = SV_FIT_NOTHING;
        shot->document_camera = false;
    }

    GtkWidget *widget = GTK_WIDGET(viewport);
    const int density = gtk_widget_get_scale_factor(widget);
    shot->scale = density;
    shot->width = CLAMP(gtk_widget_get_width(widget) * density, 1, SV_MAX_PICTURE_SIDE);
    shot->height = CLAMP(gtk_widget_get_height(widget) * density, 1, SV_MAX_PICTURE_SIDE);
    return take;
}

void sv_take_free(SvTake *take)
{
    g_clear_object(&take->texture);
    g_ptr_array_unref(take->warnings);
    g_free(take->path);
    g_free(take->isolation);
    sv_document_unref(take->document);
    g_free(take);
}

bool sv_take_paint(SvTake *take, const SvProgress *progress, GError **error)
{
    const SvShot *shot = &take->snapshot.shot;
    g_autoptr(GBytes) pixels = sv_snapshot_paint(&take->snapshot, progress, take->warnings, error);
    if (pixels)
        take->texture = gdk_memory_texture_new(shot->width, shot->height, GDK_MEMORY_R8G8B8A8_PREMULTIPLIED,
                                               pixels, shot->width * sizeof(SvPixel));
    return pixels != NULL;
}

static void paint(GTask *task, gpointer source G_GNUC_UNUSED, gpointer take, GCancellable *cancellable)
{
    GError *error = NULL;
    if (sv_take_paint(take, &(SvProgress){.cancellable = cancellable}, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

void sv_take_paint_async(SvTake *take, GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data)
{
    g_autoptr(GTask) task = g_task_new(NULL, cancellable, callback, data);
    g_task_set_task_data(task, take, NULL);
    g_task_run_in_thread(task, paint);
}

SvTake *sv_take_paint_finish(GAsyncResult *result, GError **error)
{
    g_task_propagate_boolean(G_TASK(result), error);
    return g_task_get_task_data(G_TASK(result));
}

void sv_take_announce(const SvTake *take, SvSession *session)
{
    g_autoptr(GString) message = g_string_new(take->path ? NULL : _("Copied the picture"));
    if (take->path) {
        g_autofree char *name = g_filename_display_basename(take->path);
        g_string_printf(message, _("Saved “%s”"), name);
    }
    for (guint i = 0; i < take->warnings->len; i++)
        g_string_append_printf(message, _(", but %s"), (const char *)take->warnings->pdata[i]);
    sv_session_notify(session, message->str);
}
