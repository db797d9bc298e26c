/* The drivers of a node: the expressions in its attributes, and its <keys> children. */
#pragma once

#include "formats/document/xml-reader.h"
#include "formats/document/xml-writer.h"
#include "model/parameters/property.h"

/* For a node whose plain values have been read, and that has no mesh yet. */
void sv_drivers_xml_read(SvXmlElement *element, SvNode *node);

/* The first comes before the node's plain attributes, and the second among its children. */
void sv_drivers_xml_write_expressions(SvXmlWriter *writer, const SvNode *node);
void sv_drivers_xml_write_keys(SvXmlWriter *writer, const SvNode *node);

/* The same for one property that has an attribute elsewhere. Both do nothing when it has no expression. */
void sv_expression_xml_read(SvXmlElement *element, const char *name, SvNode *node, SvProperty property);
void sv_expression_xml_write(SvXmlWriter *writer, const char *name, const SvNode *node, SvProperty property);

/* The same for the numbers of one of the node's steps: those of its movement, or else its own. */
void sv_step_expressions_xml_read(SvXmlElement *element, SvNode *node, size_t index, bool of_movement);
void sv_step_expressions_xml_write(SvXmlWriter *writer, const SvNode *node, size_t index, bool of_movement);
