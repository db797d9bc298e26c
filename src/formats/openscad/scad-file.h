/* Reads OpenSCAD source, by having the installed `openscad` run it. */
#pragma once

#include "formats/load-report.h"
#include "model/node.h"

/* The model's tree, under a union. `report` may be NULL. */
SvNode *sv_scad_file_read(const char *path, const SvLoadOptions *options, SvLoadReport *report,
                          GError **error);
