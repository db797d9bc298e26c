/* Reads and rewrites the text of an expression, keeping its author's spacing. The caller frees what is
 * returned. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* Whether a variable can be called this: it is no keyword, and begins with a letter or "_". */
bool sv_is_variable_name(const char *text);

bool sv_expression_has_comment(const char *text);

/* Whether it is just a number, which may have a minus sign. */
bool sv_expression_is_number(const char *text, double *number);

/* Whether it reads or binds a variable of that name. */
bool sv_expression_mentions(const char *text, const char *name);

/* With `replacement` wherever it does. */
char *sv_expression_replace(const char *text, const char *name, const char *replacement);

/* What stands between the commas of "[a, b, c]"; NULL when the text has another form. */
GStrv sv_expression_split_vector(const char *text);

/* In parentheses, unless it can be any operator's operand as it is. */
char *sv_expression_enclose(const char *text);

/* The text times or divided by a number, or with one added. Each undoes its opposite, so that half of
 * "2 * r" is "r", and 1 more than "a + 2" is "a + 3". */
char *sv_expression_multiply(const char *text, double factor);
char *sv_expression_divide(const char *text, double divisor);
char *sv_expression_add(const char *text, double amount);
