/* The fields of a node, as its kind lists them. */
#pragma once

#include "formats/document/xml-reader.h"
#include "formats/document/xml-writer.h"
#include "model/node.h"

void sv_shape_xml_read(SvXmlElement *element, SvNode *node);

/* The <outlines> in an element, or NULL. */
SvRegion *sv_shape_xml_read_outlines(SvXmlElement *element);

/* The first writes attributes. Outlines are a child element, so they come after those. */
void sv_shape_xml_write(SvXmlWriter *writer, const SvNode *node);
void sv_shape_xml_write_outlines(SvXmlWriter *writer, const SvRegion *region);
