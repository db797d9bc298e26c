/* A file with all that it includes, compiled. It never changes afterwards, and is counted by reference. */
#pragma once

#include "language/compiler/lexer.h"
#include "language/compiler/syntax.h"

/* An `include` or a `use`. */
typedef struct {
    const char *name; /* as written */
    SvPlace place;
    SvTokens *found; /* for an `include`: what it was when compiling; NULL when it was missing */
} SvMention;

typedef struct {
    SvPlace place;
    char *text;
} SvCompilerWarning;

typedef struct {
    SvMemory memory; /* of the tree */
    SvTokens *file;
    SvTokens *definitions; /* appended to it; may be NULL */
    SvBlock body;
    SvExpression *expression; /* in place of the body, for a lone expression */
    uint32_t slot_count, link_count;
    GHashTable *exports[SV_NAMESPACE_COUNT]; /* SvSymbol * to SvDefinition *: those at the top level */
    GHashTable *read_names;  /* SvSymbol *: the top-level and special variables that it reads */
    GArray *includes, *uses; /* SvMention */
    GArray *warnings;        /* SvCompilerWarning */
    SvCompilerWarning error; /* with no text when it compiled */
    bool is_past_limit;      /* of that error */
    bool is_newer;           /* OpenSCAD 2021.01 would refuse its syntax */
} SvUnit;

/* Gives the tokens of an included file, as a new reference; NULL when there are none. */
typedef struct SvIncluder SvIncluder;

struct SvIncluder {
    SvTokens *(*open)(SvIncluder *includer, const char *name, const char *from_path);
};

typedef enum {
    SV_UNIT_MODEL,
    SV_UNIT_LIBRARY,
    SV_UNIT_EXPRESSION, /* one expression, after the definitions */
} SvUnitRole;

/* Never NULL: a fault is in `error`. It recurses as deep as the source nests, so it needs a run's large
 * stack. */
SvUnit *sv_unit_compile(SvUnitRole role, SvTokens *file, SvTokens *definitions, SvSymbols *symbols,
                        SvIncluder *includer);
SvUnit *sv_unit_ref(SvUnit *unit);
void sv_unit_unref(SvUnit *unit);

/* For the compiler's stages. Only the first error is kept. */
void sv_unit_fail(SvUnit *unit, SvPlace place, const char *format, ...) G_GNUC_PRINTF(3, 4);
void sv_unit_warn(SvUnit *unit, SvPlace place, const char *format, ...) G_GNUC_PRINTF(3, 4);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvUnit, sv_unit_unref)
