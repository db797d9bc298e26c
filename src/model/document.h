/* Everything that a user sets and a .selvage file holds. Like a node, a document is counted by reference,
 * and is constant once shared. Lengths are millimetres. */
#pragma once

#include "base/cache.h"
#include "model/node.h"

typedef struct {
    char *name;
    SvViewpoint viewpoint;
} SvNamedView;

typedef struct SvParameterTable SvParameterTable;

typedef struct {
    SvParameterTable *parameters; /* see model/parameters/table.h */

    SvNode *root;     /* a union */
    double tolerance; /* above 0: every face has this tolerance, whatever the precision of its numbers */

    bool has_viewpoint; /* without one, the result is framed */
    SvViewpoint viewpoint;
    SvTrack *viewpoint_track;

    SvSections sections;
    SvTrack *section_tracks[SV_MAX_SECTIONS];

    SvLook look;
    SvNamedView *views;
    size_t view_count;

    SvCache *cache; /* of what its recipes gave. Copies share it, and it is not saved */
} SvDocument;

/* An empty document. */
SvDocument *sv_document_new(void);

/* A copy that may be changed. It shares the tree. */
SvDocument *sv_document_copy(const SvDocument *document);
SvDocument *sv_document_ref(const SvDocument *document);
void sv_document_unref(SvDocument *document);

/* Takes over the reference to `root`. */
void sv_document_set_root(SvDocument *document, SvNode *root);

/* Shares the cache of another document, such as an earlier reading of the same file. */
void sv_document_set_cache(SvDocument *document, SvCache *cache);

/* Adds a named view, or replaces the one of that name. */
void sv_document_set_view(SvDocument *document, const char *name, const SvViewpoint *viewpoint);
void sv_document_remove_view(SvDocument *document, const char *name);
const SvNamedView *sv_document_find_view(const SvDocument *document, const char *name);

/* When the last step or keyframe ends, in seconds. */
double sv_document_duration(const SvDocument *document);

/* The sections and the camera at `time`. The second returns false when the document has no camera. */
SvSections sv_document_sections(const SvDocument *document, double time);
bool sv_document_viewpoint(const SvDocument *document, double time, SvViewpoint *viewpoint);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvDocument, sv_document_unref)
