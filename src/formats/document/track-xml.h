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

/* Adds what only the camera's keys have to the track that was just read from it. */
void sv_track_xml_read_paths(SvXmlElement *camera, int version, SvTrack *track);

/* Such a track needs format version 2. */
bool sv_track_xml_has_paths(const SvTrack *track);
