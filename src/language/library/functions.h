/* The built-in functions that need nothing but values. */
#pragma once

#include "language/machine/machine.h"

/* NULL when there is none of that name. */
const SvBuiltinFunction *sv_find_builtin_function(const char *name);

/* The rest is for the files of this folder, and for hosts. A table ends in a function with no name. */

extern const SvBuiltinFunction sv_math_functions[], sv_list_functions[], sv_search_functions[];

const SvBuiltinFunction *sv_find_function_in(const SvBuiltinFunction *table, const char *name);

/* Warns that an argument is of the wrong type, and returns `undef`. */
SvValue sv_refuse_arguments(const SvCall *call);
