/* The camera's way through its keys.
 *
 * A straight way mixes two keys number by number. An orbit swings the eye about the target, the shorter way
 * round and with the key's whole turns added, and passes from one orbit into the next with no jump in
 * velocity. Both are part of the document format. */
#pragma once

#include "model/track.h"
#include "model/view.h"

enum {
    SV_MAX_TURNS = 1000 /* on the way to one key, in either direction */
};

SvViewpoint sv_viewpoint_from_values(const double values[SV_KEY_VALUES]);
void sv_viewpoint_to_values(const SvViewpoint *viewpoint, double values[SV_KEY_VALUES]);

/* The track has keys. */
SvViewpoint sv_camera_path_sample(const SvTrack *track, double time);

/* A new track with a key at `time`. The ways to and from it are orbits, and share any whole turns of the way
 * that it divides. */
SvTrack *sv_camera_path_with_key(const SvTrack *track, double time, const SvViewpoint *viewpoint);
