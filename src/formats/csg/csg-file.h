/* Reads OpenSCAD's .csg format as a tidy tree of nodes. Every function blocks, and may run on any thread. */
#pragma once

#include "formats/csg/csg-tree.h"
#include "formats/load-report.h"
#include "model/node.h"

typedef struct {
    const char *path;         /* names the text in messages; imports are relative to its folder */
    bool generated;           /* the text is OpenSCAD's output for `path`, so its lines mean nothing there */
    bool sealed;              /* open no other file and start no program: refuse what needs them */
    size_t triangle_limit;    /* for all that is tessellated; 0 means SV_MAX_TRIANGLES */
    const char *const *fonts; /* the font files that the model uses, ending in NULL; may be NULL */
    const SvProgress *progress; /* may be NULL */
    SvLoadReport *report;       /* may be NULL */
} SvCsgSource;

/* The model's tree, under a union. `text` is as sv_text_decode() gives it. */
SvNode *sv_csg_read(const char *text, const SvCsgSource *source, GError **error);

SvNode *sv_csg_convert_tree(const SvCsgTree *tree, const SvCsgSource *source, GError **error);

SvNode *sv_csg_file_read(const char *path, const SvProgress *progress, SvLoadReport *report, GError **error);
