/* Keyframes in a document: the <key> children of whatever they move. */
#pragma once

#include "formats/document/xml-reader.h"
#include "formats/document/xml-writer.h"
#include "model/track.h"

/* A key has the attributes of the thing that it moves. These carry them to and from SvKey's values. */
typedef void (*SvKeyReadFunc)(SvXmlElement *key, double values[SV_KEY_VALUES]);
typedef void (*SvKeyWriteFunc)(SvXmlWriter *writer, const double values[SV_KEY_VALUES]);

/* NULL when `owner` has no keys. */
SvTrack *sv_track_xml_read(SvXmlElement *owner, SvKeyReadFunc read_values);
void sv_track_xml_write(SvXmlWriter *writer, const SvTrack *track, SvKeyWriteFunc write_values);
