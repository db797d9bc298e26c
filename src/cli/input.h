/* The model that a command works on, with the options applied to it. */
#pragma once

#include "cli/options.h"
#include "cli/terminal.h"
#include "formats/csg/csg-tree.h"
#include "formats/load.h"

typedef struct {
    SvDocument *document; /* with the look and the sections that the options give */
    SvLoadOptions load;   /* for reading it again; with no progress */
    SvLoadReport *report;
    SvPictureSpec spec;
    GArray *only;    /* SvNodeId: the nodes that --only names, which the spec borrows */
    SvCsgTree *tree; /* only from sv_input_evaluate() */
} SvInput;

/* Reads the file, and prints its echoes and warnings. */
SvInput *sv_input_load(const SvOptions *options, SvTerminal *terminal, GError **error);

/* The same for a .scad whose tree alone is wanted: it has no document and no spec. */
SvInput *sv_input_evaluate(const SvOptions *options, SvTerminal *terminal, GError **error);
void sv_input_free(SvInput *input);

/* Fails when `path` is a file that the model was read from, under any name. */
bool sv_input_check_output(const SvInput *input, const char *path, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvInput, sv_input_free)
