/* Attachments, and the edges of fillets, as XML. A node that a face's name refers to is given a number. */
#pragma once

#include "formats/document/xml-reader.h"
#include "formats/document/xml-writer.h"
#include "model/node.h"

typedef struct SvFacesXml SvFacesXml;

SvFacesXml *sv_faces_xml_new_reader(void);
SvFacesXml *sv_faces_xml_new_writer(const SvNode *root);
void sv_faces_xml_free(SvFacesXml *xml);

/* To be called for every node. Its names lead nowhere until the tree has been through the second, which
 * takes over the reference to `root`. */
void sv_faces_xml_read(SvFacesXml *xml, SvXmlElement *element, SvNode *node);
SvNode *sv_faces_xml_link(SvFacesXml *xml, SvNode *root);

/* Every node needs both: the first among its attributes, and the second among its children. */
void sv_faces_xml_write_number(const SvFacesXml *xml, SvXmlWriter *writer, const SvNode *node);
void sv_faces_xml_write(const SvFacesXml *xml, SvXmlWriter *writer, const SvNode *node);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvFacesXml, sv_faces_xml_free)
