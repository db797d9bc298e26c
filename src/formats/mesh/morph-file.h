/* Reads the targets of morphs: mesh files that list the same vertices, in the same order, as a leaf's file.
 */
#pragma once

#include "model/node.h"
#include "model/steps/step.h"

/* Returns the leaf's vertices in the order that targets follow. A linked leaf, which is not yet shared, gets
 * the mesh of its file as it stands when that is closed, and the repaired one otherwise. `is_raw` says which
 * of the two it has now. */
SvMesh *sv_morph_file_prepare(SvNode *leaf, bool is_raw, GError **error);

/* For a leaf, not yet shared, that has just been given the repaired mesh of another file: reads its linked
 * targets again, as far as they exist. */
bool sv_morph_file_renew(SvNode *leaf, GError **error);

/* For a leaf, not yet shared, that came with its morphs in one file and whose mesh has since been repaired:
 * makes their targets, which followed `original`, follow that mesh. */
void sv_morph_file_follow_repair(SvNode *leaf, const SvMesh *original);

/* Sets the target of a step. `original` is from sv_morph_file_prepare(), and `path` is absolute. */
bool sv_morph_file_read(SvStep *step, const SvNode *leaf, const SvMesh *original, const char *path,
                        GError **error);
