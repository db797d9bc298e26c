/* Where the leaves of a document get their meshes: from their dimensions, a linked file, or rows of numbers.
 * Leaves with the same dimensions, link or rows share one mesh. */
#pragma once

#include "formats/document/xml-reader.h"
#include "formats/document/xml-writer.h"
#include "formats/load-report.h"
#include "model/node.h"

typedef struct SvMeshXmlReader SvMeshXmlReader;

/* `progress` and `report` are borrowed, and may be NULL. */
SvMeshXmlReader *sv_mesh_xml_reader_new(const SvProgress *progress, SvLoadReport *report);
void sv_mesh_xml_reader_free(SvMeshXmlReader *reader);

/* To be called for every leaf before any is read, so that too many triangles are refused before one is made.
 */
void sv_mesh_xml_expect(SvMeshXmlReader *reader, SvXmlElement *element, SvNodeKind kind);

/* Sets the mesh, source and repairs of `leaf`, whose shape has been read. A link to a file of several parts
 * turns a plain mesh leaf into a union of them. */
void sv_mesh_xml_read(SvMeshXmlReader *reader, SvXmlElement *element, SvNode *leaf);

typedef struct SvMeshXmlWriter SvMeshXmlWriter;

SvMeshXmlWriter *sv_mesh_xml_writer_new(SvXmlWriter *xml, const SvNode *root);
void sv_mesh_xml_writer_free(SvMeshXmlWriter *writer);

/* A leaf under `root` needs both: the first among its attributes, and the second among its children. */
void sv_mesh_xml_write_attributes(SvMeshXmlWriter *writer, const SvNode *leaf);
void sv_mesh_xml_write_rows(SvMeshXmlWriter *writer, const SvNode *leaf);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvMeshXmlReader, sv_mesh_xml_reader_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvMeshXmlWriter, sv_mesh_xml_writer_free)
