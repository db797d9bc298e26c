/* Reads and writes .selvage documents; docs/document-format.md describes them. */
#pragma once

#include "formats/load-report.h"
#include "model/document.h"

/* `path` names the text in messages, and linked files are relative to its folder. `options`, whose
 * definitions set its parameters, and `report` may be NULL. A missing linked mesh is a warning, and leaves a
 * leaf with a source and no mesh. */
SvDocument *sv_document_parse(GBytes *text, const char *path, const SvLoadOptions *options,
                              SvLoadReport *report, GError **error);

/* The text of a document that is to live at `path`. With NULL, links are absolute, as a clipboard needs. */
GBytes *sv_document_serialise(const SvDocument *document, const char *path);

/* Writes atomically: after a failure an older file is whole. */
bool sv_document_save(const SvDocument *document, const char *path, GError **error);
