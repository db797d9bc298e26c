/* Writes indented XML, one element a line, with the shortest numbers that read back exactly. Attributes go
 * to the element that was opened last, before any of its children or rows. */
#pragma once

#include "geometry/vector.h"

#include <glib.h>

typedef struct SvXmlWriter SvXmlWriter;

/* Links are written relative to the folder of `path`, or absolute when it is NULL. */
SvXmlWriter *sv_xml_writer_new(const char *path);

/* Frees the writer. Every element must have been closed. */
GBytes *sv_xml_writer_finish(SvXmlWriter *writer);

/* False once a number was written that the reader would refuse, such as a NaN. */
bool sv_xml_writer_is_sound(const SvXmlWriter *writer);

/* A document is saved as version 1, which an older Selvage opens too, unless something that is new in version
 * 2 calls the second function as it is written. The first puts the attribute that tells. */
void sv_xml_put_version(SvXmlWriter *writer);
void sv_xml_need_version_2(SvXmlWriter *writer);

/* `name` must live until the element is closed. */
void sv_xml_open(SvXmlWriter *writer, const char *name);
void sv_xml_close(SvXmlWriter *writer);

/* What XML cannot hold, such as most control characters, becomes U+FFFD. */
void sv_xml_put_string(SvXmlWriter *writer, const char *name, const char *value);
void sv_xml_put_numbers(SvXmlWriter *writer, const char *name, const double *values, size_t count);
void sv_xml_put_number(SvXmlWriter *writer, const char *name, double value);
void sv_xml_put_vector(SvXmlWriter *writer, const char *name, SvVec3 value);

/* It prevails over a plain value that is put for the same attribute afterwards. `name` must live until the
 * next element is opened. */
void sv_xml_put_expression(SvXmlWriter *writer, const char *name, const char *expression);

/* Writes nothing for false. */
void sv_xml_put_flag(SvXmlWriter *writer, const char *name, bool value);

/* `target` is an absolute path, of any bytes. */
void sv_xml_put_link(SvXmlWriter *writer, const char *name, const char *target);

/* One line of the element's text. */
void sv_xml_put_row(SvXmlWriter *writer, const double *values, size_t count);

/* The same for `length` characters that need no escaping. */
void sv_xml_put_line(SvXmlWriter *writer, const char *text, size_t length);
