/* Keyframes in a document: the <key> children of whatever they move. */
#pragma once

#include "formats/document/xml-reader.h"
#include "formats/document/xml-writer.h"
#include "model/track.h"

/* A key has the attributes of the thing that it moves. These carry them to and from SvKey's values. */
typedef void (*SvKeyReadFunc)(SvXmlElement *key, double values[SV_KEY_VALUES]);
typedef void (*SvKeyWriteFunc)(SvXmlWriter *writer, const double values[SV_KEY_VALUES]);

/* NULL when `owner` has no keys. Without `read_values`, the values are left to the caller. */
SvTrack *sv_track_xml_read(SvXmlElement *owner, SvKeyReadFunc read_values);
void sv_track_xml_write(SvXmlWriter *writer, const SvTrack *track, SvKeyWriteFunc write_values);

/* For a caller that puts the values itself, and closes the element. */
void sv_track_xml_open_key(SvXmlWriter *writer, const SvKey *key);

/* Adds what only the camera's keys have to the track that was just read from it. */
void sv_track_xml_read_paths(SvXmlElement *camera, SvTrack *track);
