/* The entities of a sketch in documents. docs/sketches.md describes them. */
#pragma once

#include "formats/document/xml-reader.h"
#include "formats/document/xml-writer.h"
#include "model/node.h"

/* Both take the node's element, and do nothing for a node without a sketch. */
void sv_sketch_xml_read(SvXmlElement *element, SvNode *node);
void sv_sketch_xml_write(SvXmlWriter *writer, const SvNode *node);
