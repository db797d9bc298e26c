/* A model's animation as frames, for films and for sequences of meshes. Frame n shows the time n / fps. */
#pragma once

#include "formats/load-report.h"
#include "model/document.h"

#define SV_DEFAULT_FPS 30.0

enum {
    SV_MAX_FILM_FRAMES = 10000000
};

typedef struct {
    double fps;
    int first_frame, last_frame; /* both are written. A range that runs past the end stops there */

    /* A .scad that uses $t, to be run again for each frame; NULL for any other model. */
    const char *scad_path;
    SvLoadOptions scad_options; /* but for the time and the progress */
} SvAnimation;

/* All the frames of a document, at the default rate. */
SvAnimation sv_animation_default(void);

double sv_animation_seconds(const SvAnimation *animation, const SvDocument *document);

/* The last frame shows the end, or in a loop stops one short of it. The count stops at one over
 * SV_MAX_FILM_FRAMES. */
int sv_animation_count_frames(const SvAnimation *animation, double seconds, bool loops);

/* Fails when `count` is over SV_MAX_FILM_FRAMES, or the range begins after that many frames. */
bool sv_animation_check_range(const SvAnimation *animation, int count, GError **error);

/* A new reference to `document`; or for a .scad, a copy whose tree is that of `time`, with the same nodes
 * hidden. */
SvDocument *sv_animation_document_at(const SvAnimation *animation, const SvDocument *document, double time,
                                     GCancellable *cancellable, GError **error);
