/* Moves a session's time: by the clock, or by frames. It notifies of its properties "playing" and "looping".
 */
#pragma once

#include "app/session.h"

#include <gtk/gtk.h>

#define SV_TYPE_PLAYER (sv_player_get_type())
G_DECLARE_FINAL_TYPE(SvPlayer, sv_player, SV, PLAYER, GObject)

/* It plays by the frame clock of `widget`, which must stop it before going away. */
SvPlayer *sv_player_new(SvSession *session, GtkWidget *widget);

bool sv_player_is_playing(SvPlayer *self);

/* From the start, if the time is at the end. */
void sv_player_set_playing(SvPlayer *self, bool playing);

/* Pauses, and goes to a time, or so many frames on. */
void sv_player_seek(SvPlayer *self, double time);
void sv_player_step(SvPlayer *self, int frames);

/* The time of the nearest frame of a film at the usual rate. */
double sv_nearest_frame(double time);
