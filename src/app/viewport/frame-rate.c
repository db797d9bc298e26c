#include "app/viewport/frame-rate.h"

#include "app/viewport/canvas-control.h"
#include "base/median.h"
#include "render/framing.h"

#include <json-glib/json-glib.h>

#define MOST_FRAMES 100000

typedef struct {
    guint64 frame_count;
    SvViewpoint start;
    gint64 start_time;
    GArray *times; /* that the pictures which reached the screen took to paint */
    bool fresh;    /* a picture has arrived since the last tick */
} Run;

static void report(const Run *run, const SvRendering *rendering)
{
    g_autoptr(JsonObject) figures = json_object_new();
    json_object_set_int_member(figures, "frames", run->times->len);
    json_object_set_double_member(figures, "frames_per_second",
                                  run->times->len * 1e6 / (double)(g_get_monotonic_time() - run->start_time));
    json_object_set_double_member(figures, "median_ms",
                                  sv_median(&g_array_index(run->times, double, 0), run->times->len));
    json_object_set_int_member(figures, "width", rendering->width);
    json_object_set_int_member(figures, "height", rendering->height);
    g_autoptr(JsonNode) root = json_node_init_object(json_node_alloc(), figures);
    g_autofree char *text = json_to_string(root, FALSE);
    g_print("%s\n", text);
}

/* Like a hand on the mouse, it moves the camera at every tick of the window's clock, whether or not the last
 * picture has come. */
static gboolean tick(GtkWidget *widget, GdkFrameClock *clock G_GNUC_UNUSED, gpointer data)
{
    Run *run = data;
    const SvRendering *rendering = sv_canvas_get_rendering(SV_CANVAS(widget));
    if (run->fresh)
        g_array_append_val(run->times, rendering->milliseconds);
    run->fresh = false;
    if (run->times->len == run->frame_count) {
        report(run, rendering);
        g_application_quit(g_application_get_default());
        return G_SOURCE_REMOVE;
    }
    const SvViewpoint viewpoint =
        sv_viewpoint_turn(&run->start, 360.0 * (run->times->len + 1) / (double)run->frame_count);
    sv_session_set_viewpoint(sv_canvas_get_session(SV_CANVAS(widget)), &viewpoint);
    return G_SOURCE_CONTINUE;
}

static void on_shown(SvCanvas *canvas, Run *run)
{
    const SvRendering *rendering = sv_canvas_get_rendering(canvas);
    if (run->start_time) {
        run->fresh = true;
    } else if (rendering->final &&
               (rendering->scene->leaf_count > 0 || sv_session_get_path(sv_canvas_get_session(canvas)))) {
        SvCanvasSettings settings = sv_canvas_get_settings(canvas);
        settings.full_size = true;
        sv_canvas_set_settings(canvas, settings);
        run->start = rendering->viewpoint;
        run->start_time = g_get_monotonic_time();
        gtk_widget_add_tick_callback(GTK_WIDGET(canvas), tick, run, NULL);
    }
}

static void free_run(gpointer data, GClosure *closure G_GNUC_UNUSED)
{
    g_array_unref(((Run *)data)->times);
    g_free(data);
}

void sv_frame_rate_measure_if_asked(SvCanvas *canvas)
{
    const char *asked = g_getenv(SV_FRAME_RATE_VARIABLE);
    guint64 frame_count;
    if (!asked || !g_ascii_string_to_unsigned(asked, 10, 1, MOST_FRAMES, &frame_count, NULL))
        return;
    Run *run = g_new(Run, 1);
    *run = (Run){.frame_count = frame_count, .times = g_array_new(FALSE, FALSE, sizeof(double))};
    g_signal_connect_data(canvas, "shown", G_CALLBACK(on_shown), run, free_run, 0);
}
