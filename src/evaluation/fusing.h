/* Makes the fusions that a document's fuses lack; see model/steps/fuse/fuse.h. They are kept with the steps,
 * so the document stays the same. sv_scene_new() makes those that it needs by itself. Any thread may call
 * these. */
#pragma once

#include "base/progress.h"
#include "model/document.h"

/* Makes the first that is missing, and returns whether there was one. If that fails, `fault` gets the cause,
 * which is to be freed. Progress is reported only once there is something to make. */
bool sv_document_fuse_next(const SvDocument *document, const SvProgress *progress, char **fault);

/* Makes them all, so that saving keeps them. */
void sv_document_fuse_all(const SvDocument *document);

/* Makes those of the first `count` steps of one node, and of its operands. */
void sv_document_fuse_node(const SvDocument *document, const SvNode *node, size_t count,
                           const SvProgress *progress);

/* Whether the solid after the steps from `first` up to `count` has shards, which a fuse could drop. It asks
 * the exact kernel only if those steps have made the surface cross itself. */
bool sv_steps_left_shards(const SvDocument *document, const SvNode *node, size_t first, size_t count,
                          const SvProgress *progress);
