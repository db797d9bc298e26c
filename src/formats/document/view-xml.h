/* How a document is looked at, as XML: its camera, sections, look and named views, and colours. */
#pragma once

#include "formats/document/xml-reader.h"
#include "formats/document/xml-writer.h"
#include "model/document.h"

/* Reads from, and writes, children of the root element. */
void sv_view_xml_read(SvXmlElement *root, SvDocument *document);
void sv_view_xml_write(SvXmlWriter *writer, const SvDocument *document);

/* Like the other values of formats/document/xml-reader.h and formats/document/xml-writer.h. */
bool sv_xml_colour(SvXmlElement *element, const char *name, SvColour *colour);
void sv_xml_put_colour(SvXmlWriter *writer, const char *name, SvColour colour);
