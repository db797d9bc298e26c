/* The job that writes a model, or some of it, in any format that is exported. */
#pragma once

#include "evaluation/evaluation.h"

typedef struct {
    const SvDocument *document;
    SvSceneParams scene; /* the time and the rule, and the subtrees if it is not the whole model */
    const char *path;    /* its suffix chooses the format */
    bool separate_parts; /* a file for each part of those; see export-parts.h */
    SvSections sections; /* they cut a mesh; a drawing is the outline in the first that is enabled */
    double accuracy;     /* above 0, a mesh may be simplified by this much */
} SvModelExport;

/* The files that it would write: `path`, or for separate parts such as NAME-1-lid.stl and NAME-2.stl. */
GStrv sv_model_export_list_paths(const SvModelExport *export);

/* Blocks, on any thread. Returns a translated summary, which may be empty, to be freed with g_free(), and
 * adds to `warnings` (char *). An empty result is an error and writes no file; an empty one among parts is a
 * warning. */
char *sv_model_export_run(const SvModelExport *export, const SvProgress *progress, GPtrArray *warnings,
                          GError **error);
