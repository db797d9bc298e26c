/* Holds solids to those of OpenSCAD's exact kernel. Each function fails the running test at a fault. */
#pragma once

#include "model/document.h"

/* Writes `text` to a file in the scratch folder, and returns its path. */
char *sv_test_write_model(const char *name, const char *text);

SvDocument *sv_test_load(const char *path);

/* Has OpenSCAD export the model to `stl_path`. Returns false when it finds no solid in it. */
bool sv_test_export_exact(const char *model_path, const char *stl_path);

/* Casts two bundles of `across` by `across` rays at both. All but two of each must first hit at the same
 * depth, to 1e-4 of the mesh's size and a sixteenth of their spacing, and the volumes that they find must
 * agree. */
void sv_test_assert_same_solid(const SvDocument *document, const char *stl_path, int across);
