/* OpenSCAD's built-in modules. Each gives the node that has just begun its kind and its arguments, named,
 * ordered and defaulted as 2021.01 prints them in a .csg file. What it cannot use it replaces as that version
 * does, with the same warning. */
#pragma once

#include "formats/openscad/host/tree-host.h"
#include "geometry/text/text.h"
#include "language/library/functions.h"

/* Each ends in an entry with no name. */
extern const SvBuiltinModule sv_shape_modules[], sv_transform_modules[], sv_operation_modules[];
extern const SvBuiltinFunction sv_measuring_functions[];

static inline SvTreeHost *sv_call_host(const SvCall *call)
{
    return (SvTreeHost *)call->machine->host;
}

static inline bool sv_is_given(SvValue argument)
{
    return !sv_is(argument, SV_TYPE_UNDEFINED);
}

static inline double sv_finite_or(SvValue argument, double otherwise)
{
    return isfinite(sv_as_number(argument)) ? sv_as_number(argument) : otherwise;
}

static inline const char *sv_string_or(SvValue argument, const char *otherwise)
{
    return sv_is(argument, SV_TYPE_STRING) ? sv_as_string(argument)->text : otherwise;
}

/* Any value as str() gives it, but empty for `undef`. Free it. */
char *sv_argument_text(const SvCall *call, SvValue argument);

/* The absolute path of a file that the call names, which is noted as read; empty when it names none. Free it.
 */
char *sv_argument_path(const SvCall *call, SvValue argument);

/* Reads three numbers, up to the first item that is none. With two items, the third number is `otherwise`. */
bool sv_argument_vector(SvValue argument, double otherwise, double vector[3]);

/* An origin in a drawing: [0, 0], with a warning, unless it is two finite numbers. */
void sv_argument_origin(const SvCall *call, SvValue argument, double origin[2]);

#define SV_TEXT_PARAMETERS                                                                                   \
    "text", "size", "font", "direction", "language", "script", "halign", "valign", "spacing"

/* From a call with those parameters, whose strings it borrows. An empty direction or script is that of the
 * words. */
SvText sv_argument_lettering(const SvCall *call);

/* Says that the module's name is deprecated, unless it is `present_name`. */
void sv_say_if_renamed(const SvCall *call, const char *present_name);

/* Warns with `format`, whose one %s is the argument. */
void sv_warn_of_argument(const SvCall *call, const char *format, SvValue argument);

void sv_put_kind(const SvCall *call, SvCsgKind kind);

/* Names are static. */
void sv_put_number(const SvCall *call, const char *name, double number);
void sv_put_numbers(const SvCall *call, const char *name, const double *numbers, size_t count);
void sv_put_matrix(const SvCall *call, double rows[4][4]);
void sv_put_flag(const SvCall *call, const char *name, bool flag);
void sv_put_string(const SvCall *call, const char *name, const char *string);

/* Points or indices, as they were given. */
void sv_put_table(const SvCall *call, const char *name, SvValue table);

/* A whole number; `otherwise` for one below 1. */
void sv_put_convexity(const SvCall *call, SvValue convexity, int otherwise);

/* $fn, $fa and $fs. */
void sv_put_fineness(const SvCall *call);
