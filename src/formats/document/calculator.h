/* Works out the expressions in a document's attributes as it is read. */
#pragma once

#include "formats/document/xml-reader.h"
#include "formats/document/xml-writer.h"
#include "model/parameters/table.h"

/* Before the name of an attribute, it names the one that has the last good value of its expression. Where
 * there is none, an expression that gives no good value is a fault. */
#define SV_XML_LAST_PREFIX "last-"

typedef struct {
    SvXmlCalculator base;
    SvParameterTable *parameters; /* borrowed */
    GHashTable *expressions;      /* by their text, so that each is compiled once */
    int64_t steps;                /* that are left */
} SvCalculator;

SvCalculator *sv_calculator_new(SvParameterTable *parameters);
void sv_calculator_free(SvCalculator *calculator);

/* An expression from that attribute, borrowed from the calculator; NULL after a fault. */
SvLoneExpression *sv_xml_compile(SvXmlElement *element, const char *name, const char *text);

/* Whether the attribute has a last good value. */
bool sv_xml_has_last_value(SvXmlElement *element, const char *name);
void sv_xml_put_last_value(SvXmlWriter *writer, const char *name, const SvSetting *value);

/* Numbers, true or false, or text, as plain attributes have them. */
void sv_xml_put_setting(SvXmlWriter *writer, const char *name, const SvSetting *value);

/* Reads a setting of the kind and length that `value` has already, unless that is text. */
void sv_xml_setting(SvXmlElement *element, const char *name, SvSetting *value);

/* The <key> children of `owner`, whose values are such settings as `like`. NULL when it has none. */
SvTrack *sv_xml_setting_track(SvXmlElement *owner, const SvSetting *like);
void sv_xml_put_setting_track(SvXmlWriter *writer, const SvTrack *track, const SvSetting *like);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvCalculator, sv_calculator_free)
