/* The <step> elements of a leaf; docs/steps-format.md describes them. */
#pragma once

#include "formats/document/xml-reader.h"
#include "formats/document/xml-writer.h"
#include "formats/load-report.h"
#include "model/node.h"

/* When it has one, the leaf's own file must be read without repair. */
bool sv_steps_xml_has_linked_target(const SvXmlElement *leaf_element);

/* The rest of the leaf has been read. Its mesh is NULL when a link is missing. `report` may be NULL. */
void sv_steps_xml_read(SvXmlElement *leaf_element, SvNode *leaf, SvLoadReport *report);

void sv_steps_xml_write(SvXmlWriter *writer, const SvNode *leaf);
