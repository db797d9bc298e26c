/* Strict reading of a document's XML.
 *
 * The first fault is kept, with its file and line, and later ones are dropped. A caller therefore reads on
 * without checking each value, and asks sv_xml_failed() before it relies on them. Whatever the caller never
 * asked for is a fault as well: a misspelt attribute must not give a different solid in silence. */
#pragma once

#include "base/error.h"
#include "base/progress.h"
#include "formats/load-report.h"
#include "geometry/vector.h"

typedef struct SvXmlReader SvXmlReader;
typedef struct SvXmlElement SvXmlElement;

/* The numbers that a value may take, both ends included. */
typedef struct {
    double least, most;
} SvRange;

/* Beyond this, the square of a length is no longer a float. */
#define SV_XML_LARGEST 1e18
#define SV_ANY_NUMBER ((SvRange){-SV_XML_LARGEST, SV_XML_LARGEST})
#define SV_NOT_NEGATIVE ((SvRange){0, SV_XML_LARGEST})

/* A link that XML cannot hold is percent-encoded, in an attribute whose name ends with this. */
#define SV_XML_ESCAPED_SUFFIX "-escaped"

/* Refuses malformed XML, a DOCTYPE (and so every entity), and nesting past the limit. */
SvXmlReader *sv_xml_reader_new(GBytes *text, const char *path, const SvProgress *progress, GError **error);
void sv_xml_reader_free(SvXmlReader *reader);
SvXmlElement *sv_xml_reader_root(const SvXmlReader *reader);

/* Reports the first fault, or else the first element, attribute or text that nobody asked for. */
bool sv_xml_reader_finish(SvXmlReader *reader, GError **error);

/* Gives the plain text that an attribute's expression stands for, or records a fault and gives NULL. */
typedef struct SvXmlCalculator SvXmlCalculator;

struct SvXmlCalculator {
    char *(*calculate)(SvXmlCalculator *calculator, SvXmlElement *element, const char *name,
                       const char *expression);
};

/* Until this is called, the document has format version 1. From then on, an attribute that begins with "=" is
 * an expression, and whoever asks for it gets its value; "==" begins a plain text with one "=". */
void sv_xml_reader_allow_version_2(SvXmlReader *reader, SvXmlCalculator *calculator);

/* NULL in version 1. */
SvXmlCalculator *sv_xml_calculator(const SvXmlElement *element);

/* Marks the attribute, or with NULL the element itself, as new in version 2: in version 1 it is a fault.
 * Returns whether it is there. The writer's counterpart is sv_xml_need_version_2(). */
bool sv_xml_since_version_2(SvXmlElement *element, const char *attribute);

/* The attribute's expression, without the "=", or NULL. The second is for a caller that keeps it. */
const char *sv_xml_expression(SvXmlElement *element, const char *name);
const char *sv_xml_keep_expression(SvXmlElement *element, const char *name);

/* Warns of the expressions that nobody kept. `report` may be NULL. */
void sv_xml_reader_warn_of_expressions(const SvXmlReader *reader, SvLoadReport *report);

const char *sv_xml_name(const SvXmlElement *element);

/* The first child and the next sibling that have this name, or any name for NULL. NULL when there is none.
 * An element counts as asked for once it is found by name, or one of its attributes is looked up. */
SvXmlElement *sv_xml_first(const SvXmlElement *parent, const char *name);
SvXmlElement *sv_xml_next(const SvXmlElement *sibling, const char *name);

/* Records a fault, and puts the file and the element's line before the message. */
void sv_xml_fail(SvXmlElement *element, SvError code, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* The same for a fault that lies so many lines into the element's text. */
void sv_xml_fail_below(SvXmlElement *element, size_t lines, SvError code, const char *message);

/* Records an error from elsewhere, such as a linked file's, and takes it over. */
void sv_xml_fail_with(SvXmlElement *element, GError *error);
bool sv_xml_failed(const SvXmlElement *element);

/* "file:line", for a warning. Free it with g_free(). */
char *sv_xml_place(const SvXmlElement *element);

/* An attribute's value, owned by the reader, or NULL. */
const char *sv_xml_string(SvXmlElement *element, const char *name);

/* The element's text without its leading white space, owned by the reader. */
const char *sv_xml_text(SvXmlElement *element);

/* The absolute folder that links are relative to. */
const char *sv_xml_folder(const SvXmlElement *element);

/* Returns whether the attribute is there, and records a fault when it is not. */
bool sv_xml_require(SvXmlElement *element, const char *name);

/* Each returns whether the attribute is there and sound. The value is left alone when it is absent. */
bool sv_xml_numbers(SvXmlElement *element, const char *name, SvRange range, double *values, size_t count);
bool sv_xml_number(SvXmlElement *element, const char *name, SvRange range, double *value);
bool sv_xml_vector(SvXmlElement *element, const char *name, SvVec3 *value);
bool sv_xml_integer(SvXmlElement *element, const char *name, int least, int most, int *value);
bool sv_xml_flag(SvXmlElement *element, const char *name, bool *value);

/* The index of the attribute's value among `count` words, or `fallback`. */
int sv_xml_choice(SvXmlElement *element, const char *name, const char *const *words, int count, int fallback);

/* Records that the attribute's value is not one of the words it may be. */
void sv_xml_fail_word(SvXmlElement *element, const char *name);

/* The absolute path that the attribute links to, or NULL when it is absent. Free it with g_free(). */
char *sv_xml_link(SvXmlElement *element, const char *name);

/* The element's text as rows of `columns` finite numbers: an array of doubles, empty after a fault. */
GArray *sv_xml_rows(SvXmlElement *element, size_t columns);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvXmlReader, sv_xml_reader_free)
