/* Reads OpenSCAD source. Every function blocks, and may run on any thread. `report` may be NULL. */
#pragma once

#include "formats/csg/csg-tree.h"
#include "formats/load-report.h"
#include "model/node.h"

/* Runs the model's code, and computes no geometry. `text` stands in for the file's when it is not NULL. The
 * files that the tree names have absolute paths, unless `options->openscad` made it. */
SvCsgTree *sv_scad_evaluate(const char *text, const char *path, const SvLoadOptions *options,
                            SvLoadReport *report, GError **error);

/* The model's nodes, under a union. */
SvNode *sv_scad_file_read(const char *path, const SvLoadOptions *options, SvLoadReport *report,
                          GError **error);

/* A source as the language reads it: UTF-8, with lines that end in "\n". */
char *sv_scad_file_read_text(const char *path, GError **error);
