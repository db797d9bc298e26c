#include "app/timeline/time-zoom.h"

/* In seconds. */
#define SHORTEST_SPAN 0.05
#define SHORTEST_TIMELINE 5.0

struct _SvTimeZoom {
    GtkAdjustment parent_instance;
    SvSession *session;
    bool is_held;
};

G_DEFINE_FINAL_TYPE(SvTimeZoom, sv_time_zoom, GTK_TYPE_ADJUSTMENT)

static double whole_length(SvTimeZoom *self)
{
    const double used = fmax(sv_session_duration(self->session), sv_session_finite_time(self->session) - 1);
    return fmax(SHORTEST_TIMELINE, ceil(1.15 * used + 1));
}

SvSpan sv_time_zoom_get_span(SvTimeZoom *self)
{
    const double start = gtk_adjustment_get_value(GTK_ADJUSTMENT(self));
    return (SvSpan){start, start + gtk_adjustment_get_page_size(GTK_ADJUSTMENT(self))};
}

bool sv_time_zoom_shows_all(SvTimeZoom *self)
{
    return gtk_adjustment_get_page_size(GTK_ADJUSTMENT(self)) >=
           gtk_adjustment_get_upper(GTK_ADJUSTMENT(self));
}

void sv_time_zoom_show(SvTimeZoom *self, SvSpan span)
{
    const double whole = whole_length(self),
                 length = CLAMP(span.end - span.start, fmax(SHORTEST_SPAN, whole * 1e-9), whole);
    gtk_adjustment_configure(GTK_ADJUSTMENT(self), CLAMP(span.start, 0, whole - length), 0, whole,
                             length / 10, length * 0.9, length);
}

void sv_time_zoom_scale(SvTimeZoom *self, double factor, double fixed_time)
{
    const SvSpan span = sv_time_zoom_get_span(self);
    const double allowed = fmax(factor, SHORTEST_SPAN / (span.end - span.start));
    sv_time_zoom_show(self, (SvSpan){fixed_time + (span.start - fixed_time) * allowed,
                                     fixed_time + (span.end - fixed_time) * allowed});
}

static void show_all(SvTimeZoom *self)
{
    sv_time_zoom_show(self, (SvSpan){0, INFINITY});
}

static void follow_length(SvTimeZoom *self)
{
    if (self->is_held)
        return;
    if (sv_time_zoom_shows_all(self))
        show_all(self);
    else
        sv_time_zoom_show(self, sv_time_zoom_get_span(self));
}

/* It turns a page, rather than scroll with each frame. */
static void follow_time(SvTimeZoom *self)
{
    follow_length(self);
    const SvSpan span = sv_time_zoom_get_span(self);
    const double time = sv_session_finite_time(self->session), length = span.end - span.start;
    if (!self->is_held && (time < span.start || time > span.end))
        sv_time_zoom_show(self, (SvSpan){time - 0.2 * length, time + 0.8 * length});
}

void sv_time_zoom_hold(SvTimeZoom *self, bool held)
{
    self->is_held = held;
    follow_length(self);
}

SvTimeZoom *sv_time_zoom_new(SvSession *session)
{
    SvTimeZoom *self = g_object_ref_sink(g_object_new(SV_TYPE_TIME_ZOOM, NULL));
    self->session = g_object_ref(session);
    g_signal_connect_object(session, "document-changed", G_CALLBACK(follow_length), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "time-changed", G_CALLBACK(follow_time), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "loaded", G_CALLBACK(show_all), self, G_CONNECT_SWAPPED);
    show_all(self);
    return self;
}

static void sv_time_zoom_finalize(GObject *object)
{
    g_object_unref(SV_TIME_ZOOM(object)->session);
    G_OBJECT_CLASS(sv_time_zoom_parent_class)->finalize(object);
}

static void sv_time_zoom_class_init(SvTimeZoomClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_time_zoom_finalize;
}

static void sv_time_zoom_init(SvTimeZoom *self G_GNUC_UNUSED)
{
}
