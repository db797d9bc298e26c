/* The names of a film's numbered pictures or meshes:
 *
 *   turn.png       turn-0000.png, turn-0001.png, …  (and the same for any other suffix)
 *   turn%03d.png   turn000.png, turn001.png, …
 *   turn  turn/    turn/frame-0000.png, …
 */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct {
    char *head, *tail; /* before and after the number */
    int digits;        /* the least; zeros fill them */
    char *folder;      /* to be made; NULL unless the path named one */
    bool has_pattern;  /* the path said where the number goes */
} SvFrameNames;

/* Returns NULL when `path` has none of these forms. Numbers are wide enough for `last_frame`, so that the
 * names sort, unless the path gives a width. */
SvFrameNames *sv_frame_names_new(const char *path, int last_frame);
void sv_frame_names_free(SvFrameNames *names);

char *sv_frame_names_get(const SvFrameNames *names, int frame);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvFrameNames, sv_frame_names_free)
