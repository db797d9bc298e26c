/* The language's host for .scad files: it builds the tree that a .csg file would hold, at full precision. */
#pragma once

#include "formats/csg/csg-tree.h"
#include "formats/load-report.h"
#include "geometry/text/fonts.h"
#include "language/host.h"

/* A node that has begun. */
typedef struct {
    SvCsgKind kind;
    bool is_optional;
    int height;    /* of its highest child */
    int64_t bytes; /* of its arguments */
    SvOrigin *origin;
    guint first_argument, first_child;
} SvOpenNode;

typedef struct {
    SvHost host;
    const char *path;      /* of the model, as the user named it */
    SvLoadReport *report;  /* gets the messages and the files that are read */
    SvFonts *fonts;        /* borrowed */
    GPtrArray *font_files; /* char *, ending in NULL: those that the model uses */

    SvCsgTree *tree;
    GArray *open;            /* SvOpenNode, the root first */
    GArray *arguments;       /* SvCsgArgument: of all the open nodes */
    GPtrArray *children;     /* SvCsgNode *: the same */
    int64_t bytes;           /* of the tree */
    const SvCsgNode *chosen; /* by a ! */
} SvTreeHost;

/* It borrows its arguments. */
SvTreeHost *sv_tree_host_new(const char *path, SvLoadReport *report, SvFonts *fonts);
void sv_tree_host_free(SvTreeHost *host);

/* After the run: the tree, for the caller to free. */
SvCsgTree *sv_tree_host_finish(SvTreeHost *host);

static inline SvOpenNode *sv_tree_host_innermost(const SvTreeHost *host)
{
    return &g_array_index(host->open, SvOpenNode, host->open->len - 1);
}

/* Whether the innermost node's arguments may take so much more memory. The run fails if not. */
bool sv_tree_host_afford(SvTreeHost *host, SvMachine *machine, size_t bytes);

/* "file:line", for a message about the model at `path`. `origin` may be NULL. */
char *sv_describe_origin(const SvOrigin *origin, const char *path);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvTreeHost, sv_tree_host_free)
