/* Writes an expression out again, as OpenSCAD does in a failed assertion and for a function value. */
#pragma once

#include "language/compiler/syntax.h"

void sv_print_expression(GString *text, const SvExpression *expression);
void sv_print_function(GString *text, const SvDefinition *function);

/* With six significant digits, as `echo` and str() show it. */
void sv_print_number(GString *text, double number);
