/* The values that options take. Each function reads the whole of its text, whatever the locale, and returns
 * false when that is not such a value. */
#pragma once

#include "model/view.h"

/* `count` finite numbers with commas between them. */
bool sv_value_numbers(const char *text, int count, double *numbers);

/* The other way, to so many significant digits. Only a very small or large number has an exponent. */
char *sv_value_format(const double *numbers, int count, int digits);

/* Both ends of the ranges are allowed. */
bool sv_value_number(const char *text, double least, double most, double *number);
bool sv_value_integer(const char *text, int least, int most, int *integer);

/* Two integers with `separator` between them. */
bool sv_value_pair(const char *text, char separator, int least, int most, int *first, int *second);

/* "none", a colour, or TOP:BOTTOM. A colour is a CSS name, or #RGB, #RRGGBB or #RRGGBBAA. */
bool sv_value_background(const char *text, SvBackground *background);

/* KIND=WIDTH, or a WIDTH for every kind, with commas between several. It sets only the kinds named. */
bool sv_value_line_widths(const char *text, double widths[SV_LINE_KIND_COUNT]);
