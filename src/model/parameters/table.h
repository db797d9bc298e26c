/* The parameters of a document: the named values that its expressions read. Like a node, a table is counted
 * by reference, and is constant once shared. */
#pragma once

#include "language/lone-expression.h"
#include "model/document.h"

typedef struct {
    char *name;
    char *description;             /* NULL for none */
    SvSetting value;               /* the last good one */
    double minimum, maximum, step; /* of its slider; each is NAN when not given */
    SvLoneExpression *expression;  /* it may have this, */
    SvTrack *track;                /* or this, unless it is text */
    char *problem;                 /* why its expression gives no value; NULL when it does */
} SvDocumentParameter;

SvParameterTable *sv_parameter_table_new(void);
SvParameterTable *sv_parameter_table_copy(const SvParameterTable *table);
SvParameterTable *sv_parameter_table_ref(const SvParameterTable *table);
void sv_parameter_table_unref(SvParameterTable *table);

/* Gives a draft its own copy of the table, and returns it. */
SvParameterTable *sv_edit_parameters(SvDocument *draft);

/* They are in the order in which they were made. Those of a table that is not yet shared may be changed, but
 * for their names. */
size_t sv_parameter_count(const SvParameterTable *table);
SvDocumentParameter *sv_parameter_at(const SvParameterTable *table, size_t index);

/* NULL when there is none of that name. */
SvDocumentParameter *sv_parameter_find(const SvParameterTable *table, const char *name);

/* Whether one more parameter can be called this. */
bool sv_parameter_check_name(const SvParameterTable *table, const char *name, GError **error);

/* Adds one whose value is 0. NULL, with an error, when the name will not do or the table is full. */
SvDocumentParameter *sv_parameter_add(SvParameterTable *table, const char *name, GError **error);

/* The same for a copy of one from another table. */
SvDocumentParameter *sv_parameter_add_copy(SvParameterTable *table, const SvDocumentParameter *parameter,
                                           GError **error);

/* Both leave the expressions that use it as they are; see model/parameters/parameter-edit.h. */
void sv_parameter_remove(SvParameterTable *table, SvDocumentParameter *parameter);
void sv_parameter_set_name(SvParameterTable *table, SvDocumentParameter *parameter, const char *name);

/* Makes it a plain value, with no expression and no keys. */
void sv_parameter_set_value(SvDocumentParameter *parameter, const SvSetting *value);

/* As a person's edit does: one that has keys gets a key at `time`, if the value is of their kind. */
void sv_parameter_change_value(SvDocumentParameter *parameter, const SvSetting *value, double time);

/* Whether the value lies in its range. */
bool sv_parameter_allows(const SvDocumentParameter *parameter, const SvSetting *value);

/* The same for its own value, unless an expression gives that. */
bool sv_parameter_check_range(const SvDocumentParameter *parameter, GError **error);

/* Takes its own reference, and drops any keys. */
void sv_parameter_set_expression(SvDocumentParameter *parameter, SvLoneExpression *expression);

/* Applies "name=value", as -D gives it, to the parameter of that name, and returns it. A value that reads
 * other parameters becomes its expression. Without such a parameter, the error is SV_ERROR_UNAVAILABLE. */
SvDocumentParameter *sv_parameter_table_define(SvParameterTable *table, const char *definition,
                                               GError **error);

/* Evaluates an expression with the values that the parameters have now. `budget` is as in
 * sv_lone_expression_evaluate(), and may be NULL. */
bool sv_parameter_table_evaluate(const SvParameterTable *table, SvLoneExpression *expression, int64_t *budget,
                                 SvSetting *result, GError **error);

/* The parameters (SvDocumentParameter *), each after those that it reads, as far as cycles allow. */
GPtrArray *sv_parameter_table_sort(const SvParameterTable *table);

/* Gives a table that is not yet shared its values at `time`. Returns whether anything changed. */
bool sv_parameter_table_resolve(SvParameterTable *table, double time, int64_t *budget);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvParameterTable, sv_parameter_table_unref)
