/* The job that exports a moving solid: a numbered mesh for each frame, named as in
 * formats/film/frame-names.h, or one .glb that plays. */
#pragma once

#include "evaluation/evaluation.h"
#include "formats/format.h"
#include "output/animation.h"

enum {
    SV_MAX_MESH_FRAMES = 100000 /* in one job */
};

typedef struct {
    const SvDocument *document;
    SvSceneParams scene; /* but for the time and the progress */
    SvAnimation animation;
    const char *path;
    bool sectioned;  /* the document's planes cut each frame */
    double accuracy; /* above 0, the meshes may be simplified by this much */
} SvMeshSequence;

/* Whether the path names meshes, rather than a film or a folder. */
bool sv_mesh_sequence_takes_path(const char *path);

/* Whether the format holds all the frames in one file, unless the path asks for numbers. */
bool sv_mesh_sequence_plays(const SvFormat *format);

/* Of the whole animation, whatever the range. */
int sv_mesh_sequence_frame_count(const SvMeshSequence *sequence);

/* The files that it would write. */
GStrv sv_mesh_sequence_list_paths(const SvMeshSequence *sequence);

/* Blocks, on any thread. Returns a translated summary, to be freed with g_free(), and adds to `warnings`
 * (char *). An empty frame is a mesh with no triangles, but if all are empty it fails and writes nothing.
 * After any other failure or a cancel, each file that exists is whole. */
char *sv_mesh_sequence_save(const SvMeshSequence *sequence, const SvProgress *progress, GPtrArray *warnings,
                            GError **error);
