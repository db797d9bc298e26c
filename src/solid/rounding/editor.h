/* Local edits of linked shells, each of which is kept only if it leaves few enough clashes. */
#pragma once

#include "solid/rounding/clashes.h"
#include "solid/rounding/shells.h"

typedef struct {
    SvShells *shells;
    SvMesh *mesh;
    SvBoxTree *tree; /* borrowed, of the mesh's triangles. It is kept up to date */
    SvClashes made;  /* each edit that is kept adds the clashes of its triangles */

    /* The edit in hand. */
    SvIndices edited;
    uint32_t *stamps, stamp; /* equal for those triangles */
    SvClashes pairs;         /* all that it could make clash */
    SvIndices found;
} SvEditor;

SvEditor sv_editor_new(SvShells *shells, SvBoxTree *tree);
void sv_editor_clear(SvEditor *editor);

/* False for triangles that have been collapsed. */
bool sv_editor_clashes(const SvEditor *editor, SvClash pair);

/* An edit names the triangles that it will change, */
void sv_editor_begin(SvEditor *editor);
void sv_editor_include(SvEditor *editor, uint32_t triangle);
void sv_editor_include_fan(SvEditor *editor, uint32_t spoke);

/* and how far they may go: each stays within `margin` of its box, and of `more` if that is given. */
void sv_editor_reach(SvEditor *editor, double margin, const SvBox *more);

/* How many clashes those triangles have. They will be looked at first, so a futile edit is soon found out. */
size_t sv_editor_count_clashes(SvEditor *editor);

/* After the mesh is changed: whether they now have at most so many. If not, the caller undoes the change. */
bool sv_editor_accept(SvEditor *editor, size_t most);

/* Whether the vertex at which `spoke` starts has an edge to this one. */
bool sv_editor_is_neighbour(const SvEditor *editor, uint32_t spoke, uint32_t vertex);

/* Begins the edit that moves a half-edge's start to its end. Returns false when that would change the
 * topology. */
bool sv_editor_plan_collapse(SvEditor *editor, uint32_t half_edge);
bool sv_editor_try_collapse(SvEditor *editor, uint32_t half_edge, size_t most_clashes);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvEditor, sv_editor_clear)
