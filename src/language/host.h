/* What a run calls out to. The language knows no shapes and no file formats: its host supplies the built-in
 * modules, and makes a tree of them. A host embeds this struct, and is called on the run's own thread. */
#pragma once

#include "base/suffix.h"
#include "language/compiler/syntax.h"
#include "language/origin.h"

typedef struct SvHost SvHost;

/* Whether `use` takes the file for a font. */
static inline bool sv_path_is_font(const char *path)
{
    return sv_path_has_suffix(path, ".ttf") || sv_path_has_suffix(path, ".otf");
}

/* A call of something built in. */
typedef struct {
    SvMachine *machine;
    const SvValue *arguments; /* borrowed */
    size_t count;
    const char *name;
    SvBindings written; /* the arguments as the source has them */
} SvCall;

enum {
    SV_MAX_BUILTIN_PARAMETERS = 12
};

/* A call has one argument for each name, which is SV_ABSENT when it was not given. */
typedef struct {
    size_t positional_count; /* the later ones are given by name alone */
    const char *names[SV_MAX_BUILTIN_PARAMETERS];
} SvSignature;

typedef struct {
    const char *name;
    SvValue (*call)(const SvCall *call);
    int least, most;              /* arguments, whose names are ignored; or else: */
    const SvSignature *signature; /* may be NULL */
} SvBuiltinFunction;

typedef struct {
    const char *name;
    void (*describe)(const SvCall *call); /* says what the node that has just begun is */
    bool is_leaf;
    SvSignature signature;
} SvBuiltinModule;

typedef enum {
    SV_RUN_MESSAGE_ECHO,
    SV_RUN_MESSAGE_WARNING,
    SV_RUN_MESSAGE_DEPRECATION,
    SV_RUN_MESSAGE_KIND_COUNT,
} SvRunMessageKind;

typedef enum {
    SV_GROUP_UNION,
    SV_GROUP_INTERSECTION,
    SV_GROUP_OPTIONAL, /* a union that is left out if it gets no children */
} SvGroupKind;

struct SvHost {
    /* Each returns NULL when it has none of that name. The function may be NULL. */
    const SvBuiltinModule *(*find_module)(const char *name);
    const SvBuiltinFunction *(*find_function)(const char *name);

    /* The nodes that end between a node's beginning and its end are its children. Equal origins are one. */
    void (*begin_node)(SvHost *host, SvGroupKind kind, SvOrigin *origin);
    void (*end_node)(SvHost *host, SvModifiers modifiers, SvMachine *machine);

    /* The text has no prefix and no place. `origin` may be NULL. */
    void (*say)(SvHost *host, SvRunMessageKind kind, const char *text, SvOrigin *origin);

    /* A file's text, with lines that end in "\n". Without this function, no file is looked for. */
    char *(*read_text)(const char *path, GError **error);

    /* Told of each file that was included, used or missed; the second, of each font that is used. */
    void (*depend)(SvHost *host, const char *path);
    void (*use_font)(SvHost *host, const char *path);
};
