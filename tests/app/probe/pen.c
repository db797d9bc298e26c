/* Stands in for a tablet, which the tests' display lacks. The linker sends the program's own questions about
 * events here. With SELVAGE_TEST_PEN set, every event comes from a pen whose pressure rises from 0 at the
 * window's left edge to 1 at its right. */
#include <gtk/gtk.h>

/* NOLINTBEGIN(bugprone-reserved-identifier, cert-dcl37-c, cert-dcl51-cpp, readability-identifier-naming) */
GdkDeviceTool *__wrap_gdk_event_get_device_tool(GdkEvent *event);
gboolean __wrap_gdk_event_get_axis(GdkEvent *event, GdkAxisUse axis, double *value);

GdkDeviceTool *__wrap_gdk_event_get_device_tool(GdkEvent *event)
{
    if (!g_getenv("SELVAGE_TEST_PEN"))
        return NULL;
    GObject *display = G_OBJECT(gdk_event_get_display(event));
    if (!g_object_get_data(display, "pen"))
        g_object_set_data_full(display, "pen", g_object_new(GDK_TYPE_DEVICE_TOOL, NULL), g_object_unref);
    return g_object_get_data(display, "pen");
}

gboolean __wrap_gdk_event_get_axis(GdkEvent *event, GdkAxisUse axis, double *value)
{
    double x, y;
    if (axis != GDK_AXIS_PRESSURE || !gdk_event_get_position(event, &x, &y))
        return FALSE;
    *value = x / gdk_surface_get_width(gdk_event_get_surface(event));
    return TRUE;
}
/* NOLINTEND(bugprone-reserved-identifier, cert-dcl37-c, cert-dcl51-cpp, readability-identifier-naming) */
