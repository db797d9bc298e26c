/* One expression by itself, as in a number field. It has the language's functions, but reads no file. */
#pragma once

#include "language/parameter.h"

typedef struct {
    const char *name;
    SvSetting value; /* borrowed */
} SvNamedValue;

/* What a model would only be warned of, such as an unknown name, is an error here. So is a result that no
 * setting can hold, or that is not finite. The caller clears `result`. Errors give the cause alone. */
bool sv_expression_evaluate(const char *text, const SvNamedValue *values, size_t count, SvSetting *result,
                            GError **error);

/* The names that it needs values for, sorted; NULL, with an error, when it is no expression. */
GStrv sv_expression_list_names(const char *text, GError **error);
