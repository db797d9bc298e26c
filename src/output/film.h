/* Films of a document's animation, and turntables. Frame n shows the time n / fps, and depends on nothing but
 * the film and n: a range of frames is bit for bit what the whole run has. */
#pragma once

#include "output/animation.h"
#include "output/picture-spec.h"

typedef struct {
    SvPictureSpec spec;
    SvAnimation animation;
    double turntable; /* the seconds for one turn of the eye about the target; 0 for none */
    bool frozen;      /* the model stays as it is at the spec's time, which is otherwise ignored */
} SvFilm;

/* The whole of the spec's animation, at the default rate. */
SvFilm sv_film_default(const SvPictureSpec *spec);

/* Of the whole film, whatever the range. An animation's last frame shows its end. A turntable and a $t cycle
 * stop one frame short, so that they loop. The count stops at one over SV_MAX_FILM_FRAMES. */
int sv_film_frame_count(const SvFilm *film);

/* Fails with SV_ERROR_USAGE when `path` is not that of a video nor one of formats/film/frame-names.h, and
 * with SV_ERROR_UNAVAILABLE when it needs ffmpeg and that is missing. */
bool sv_film_check_path(const char *path, GError **error);

/* It blocks, and runs on any thread. After a failure or a cancel there is no new video, and every numbered
 * picture that exists is whole. Messages about frames that may be wrong are added to `warnings` (char *). */
bool sv_film_save(const SvFilm *film, const char *path, const SvProgress *progress, GPtrArray *warnings,
                  GError **error);
