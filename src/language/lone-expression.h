/* One expression by itself, as in a number field. It has the language's functions, but reads no file, and
 * gives the same for the same values. Errors give the cause alone. */
#pragma once

#include "language/parameter.h"

#include <stdint.h>

enum {
    SV_MAX_SETTING_BYTES = 10000 /* of a text that an expression gives, and of a parameter's */
};

/* Compiled once, and counted by reference. Any thread may use it. */
typedef struct SvLoneExpression SvLoneExpression;

SvLoneExpression *sv_lone_expression_new(const char *text, GError **error);

/* Both pass NULL over. */
SvLoneExpression *sv_lone_expression_ref(SvLoneExpression *expression);
void sv_lone_expression_unref(SvLoneExpression *expression);

/* Without the white space around it. */
const char *sv_lone_expression_text(const SvLoneExpression *expression);

/* The names that it needs values for, sorted, and ending in NULL. */
const char *const *sv_lone_expression_names(const SvLoneExpression *expression);

/* Whether the value that it gave can stand in its place, in a file too: it reads no name, and the value is no
 * vector of one number. */
bool sv_lone_expression_is_plain(const SvLoneExpression *expression, const SvSetting *value);

/* Whether OpenSCAD 2021.01 would refuse its syntax. */
bool sv_lone_expression_is_newer(const SvLoneExpression *expression);

/* `values` has one for each name. What a model would only be warned of is an error here, and so is a result
 * that no setting can hold, or that is not finite. The caller clears `result`.
 *
 * Nothing runs if the values are those of the last time. The steps that it takes, or took then, are
 * subtracted from `budget`, and with none left it fails. */
bool sv_lone_expression_evaluate(SvLoneExpression *expression, const SvSetting *const *values,
                                 int64_t *budget, SvSetting *result, GError **error);

/* The same for a text that needs no values. */
bool sv_expression_evaluate(const char *text, SvSetting *result, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvLoneExpression, sv_lone_expression_unref)
