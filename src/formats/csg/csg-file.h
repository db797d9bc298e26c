/* Turns OpenSCAD's tree, from a .csg file or from the language, into a tidy tree of recipes. Every function
 * blocks, and may run on any thread. */
#pragma once

#include "formats/csg/csg-tree.h"
#include "formats/load-report.h"
#include "model/node.h"

typedef struct {
    const char *path;         /* names the text in messages; imports are relative to its folder */
    bool generated;           /* the text is OpenSCAD's output for `path`, so its lines mean nothing there */
    bool exact;               /* the numbers were never printed, so they carry no rounding */
    bool sealed;              /* open no other file and start no program: refuse what needs them */
    size_t triangle_limit;    /* for all primitives and polyhedra; 0 means SV_MAX_TRIANGLES */
    const char *const *fonts; /* the font files that the model uses, ending in NULL; may be NULL */
    const char *openscad;     /* the program that makes what Selvage cannot; NULL for the installed one */
    SvCache *cache;           /* keeps meshes and imported files between readings; may be NULL */
    const SvProgress *progress; /* may be NULL */
    SvLoadReport *report;       /* may be NULL */
} SvCsgSource;

/* The model's tree, under a union. A leaf that cannot be made is no error: it has a `fault`. Ids are derived,
 * so a node has the same one each time that its model is read. */
SvNode *sv_csg_convert_tree(const SvCsgTree *tree, const SvCsgSource *source, GError **error);

/* The same from text, which is as sv_text_decode() gives it, and from a file. */
SvNode *sv_csg_read(const char *text, const SvCsgSource *source, GError **error);
SvNode *sv_csg_file_read(const char *path, const SvLoadOptions *options, SvLoadReport *report,
                         GError **error);
