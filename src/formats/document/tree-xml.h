/* A document's tree as XML. The root element stands for the root node. */
#pragma once

#include "formats/document/xml-reader.h"
#include "formats/document/xml-writer.h"
#include "formats/load-report.h"
#include "model/document.h"

/* Refuses a text with too many leaves, many times faster than it could be parsed. */
bool sv_tree_xml_check_size(GBytes *text, const char *path, GError **error);

/* Always returns a union, which is incomplete after a fault. `progress` and `report` may be NULL. */
SvNode *sv_tree_xml_read(SvXmlElement *root, const SvProgress *progress, SvLoadReport *report);

/* Adds attributes and children to the root element, which is open. */
void sv_tree_xml_write(SvXmlWriter *writer, const SvDocument *document);
