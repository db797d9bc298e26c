/* The <fuse> of a step, with the mesh that it made. */
#pragma once

#include "formats/document/xml-reader.h"
#include "formats/document/xml-writer.h"
#include "model/node.h"
#include "model/steps/step.h"

void sv_fuse_xml_read(SvXmlElement *element, SvStep *step);

/* `states` are the node's, from sv_replay_fuses(). */
void sv_fuse_xml_write(SvXmlWriter *writer, const SvNode *node, size_t index, const GArray *states);
