/* The <parameter> children of a document's root element. */
#pragma once

#include "formats/document/calculator.h"

/* Fills the calculator's table, applies `definitions` ("name=value", ending in NULL), and resolves it at the
 * end of its keys. `definitions` and `report` may be NULL. */
void sv_parameters_xml_read(SvXmlElement *root, SvCalculator *calculator, const char *const *definitions,
                            SvLoadReport *report);

void sv_parameters_xml_write(SvXmlWriter *writer, const SvParameterTable *table);
