#include "app/timeline/player.h"

#include "output/animation.h"

enum {
    PROP_PLAYING = 1,
    PROP_LOOPING,
};

struct _SvPlayer {
    GObject parent_instance;
    SvSession *session;
    GtkWidget *widget;
    guint tick; /* 0 while paused */
    bool looping;
    gint64 epoch; /* the clock's reading at time 0 */
    double shown; /* the time that it set last */
};

G_DEFINE_FINAL_TYPE(SvPlayer, sv_player, G_TYPE_OBJECT)

double sv_nearest_frame(double time)
{
    return round(time * SV_DEFAULT_FPS) / SV_DEFAULT_FPS;
}

static void pause_playing(SvPlayer *self)
{
    sv_player_set_playing(self, false);
}

SvPlayer *sv_player_new(SvSession *session, GtkWidget *widget)
{
    SvPlayer *self = g_object_new(SV_TYPE_PLAYER, NULL);
    self->session = g_object_ref(session);
    self->widget = widget;
    g_signal_connect_object(session, "loaded", G_CALLBACK(pause_playing), self, G_CONNECT_SWAPPED);
    return self;
}

/* Frames that cannot be drawn in time are skipped. Whoever else moves the time, or begins a gesture, stops
 * it. */
static gboolean on_tick(GtkWidget *widget G_GNUC_UNUSED, GdkFrameClock *clock G_GNUC_UNUSED, gpointer data)
{
    SvPlayer *self = data;
    const double duration = sv_session_duration(self->session);
    const double time = (double)(g_get_monotonic_time() - self->epoch) / G_USEC_PER_SEC;
    if (sv_session_get_time(self->session) != self->shown || sv_session_is_previewing(self->session)) {
        pause_playing(self);
    } else if (duration == 0 || (time >= duration && !self->looping)) {
        sv_player_seek(self, INFINITY);
    } else {
        self->shown = fmin(sv_nearest_frame(fmod(time, duration)), duration);
        sv_session_set_time(self->session, self->shown);
    }
    return G_SOURCE_CONTINUE;
}

bool sv_player_is_playing(SvPlayer *self)
{
    return self->tick != 0;
}

void sv_player_set_playing(SvPlayer *self, bool playing)
{
    if (playing == sv_player_is_playing(self))
        return;
    if (playing) {
        const double time = sv_session_get_time(self->session);
        self->shown = time < sv_session_duration(self->session) ? time : 0;
        self->epoch = g_get_monotonic_time() - (gint64)(self->shown * G_USEC_PER_SEC);
        sv_session_set_time(self->session, self->shown);
        self->tick = gtk_widget_add_tick_callback(self->widget, on_tick, self, NULL);
    } else {
        gtk_widget_remove_tick_callback(self->widget, self->tick);
        self->tick = 0;
    }
    g_object_notify(G_OBJECT(self), "playing");
}

void sv_player_seek(SvPlayer *self, double time)
{
    pause_playing(self);
    sv_session_set_time(self->session, fmax(0, time));
}

void sv_player_step(SvPlayer *self, int frames)
{
    sv_player_seek(self, sv_nearest_frame(sv_nearest_frame(sv_session_finite_time(self->session)) +
                                          frames / SV_DEFAULT_FPS));
}

static void sv_player_get_property(GObject *object, guint id, GValue *value, GParamSpec *spec G_GNUC_UNUSED)
{
    SvPlayer *self = SV_PLAYER(object);
    g_value_set_boolean(value, id == PROP_PLAYING ? sv_player_is_playing(self) : self->looping);
}

static void sv_player_set_property(GObject *object, guint id, const GValue *value,
                                   GParamSpec *spec G_GNUC_UNUSED)
{
    if (id == PROP_PLAYING)
        sv_player_set_playing(SV_PLAYER(object), g_value_get_boolean(value));
    else
        SV_PLAYER(object)->looping = g_value_get_boolean(value);
}

static void sv_player_finalize(GObject *object)
{
    g_object_unref(SV_PLAYER(object)->session);
    G_OBJECT_CLASS(sv_player_parent_class)->finalize(object);
}

static void sv_player_class_init(SvPlayerClass *class)
{
    GObjectClass *object_class = G_OBJECT_CLASS(class);
    const GParamFlags flags = G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS;
    object_class->get_property = sv_player_get_property;
    object_class->set_property = sv_player_set_property;
    object_class->finalize = sv_player_finalize;
    g_object_class_install_property(object_class, PROP_PLAYING,
                                    g_param_spec_boolean("playing", NULL, NULL, FALSE, flags));
    g_object_class_install_property(object_class, PROP_LOOPING,
                                    g_param_spec_boolean("looping", NULL, NULL, FALSE, flags));
}

static void sv_player_init(SvPlayer *self G_GNUC_UNUSED)
{
}
