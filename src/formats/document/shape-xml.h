/* The element name and the dimensions of each kind of node. */
#pragma once

#include "formats/document/xml-reader.h"
#include "formats/document/xml-writer.h"
#include "model/node.h"

const char *sv_shape_xml_name(SvNodeKind kind);
bool sv_shape_xml_parse_name(const char *name, SvNodeKind *kind);

/* Only the dimensions that the node's kind uses are read and written. */
void sv_shape_xml_read(SvXmlElement *element, SvNode *node);
void sv_shape_xml_write(SvXmlWriter *writer, const SvNode *node);
