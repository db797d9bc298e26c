/* Reads the XML parts of a ZIP package, as 3MF uses them, without ever holding a whole part in memory. */
#pragma once

#include "base/progress.h"

typedef struct SvPackage SvPackage;

/* The start of an element. It lives until the handler returns. */
typedef struct {
    const char *name;  /* without its prefix */
    const char *space; /* the namespace; "" for none */
    int depth;         /* 0 for the root */
    const char *where; /* the package and the part, for messages */
    size_t line;

    const char *const *attributes, *const *namespaces; /* in libxml2's layout */
    int attribute_count, namespace_count;
    GString **text_sink; /* see sv_tag_collect_text() */
} SvTag;

/* The value of an attribute, which is not terminated: it ends after `length` bytes, in its quote or a zero.
 * NULL when there is none. `space` is NULL for an attribute with no prefix. */
const char *sv_tag_peek(const SvTag *element, const char *space, const char *name, size_t *length);

/* A copy of the value, or NULL. */
char *sv_tag_copy(const SvTag *element, const char *space, const char *name);

/* Whether an attribute with no prefix has this value. */
bool sv_tag_has_value(const SvTag *element, const char *name, const char *value);

/* The namespace that this very element declares for `prefix`, or NULL. */
const char *sv_tag_namespace(const SvTag *element, const char *prefix);

/* Has the text that follows, up to the next tag, appended to `text` once the handler has returned. */
void sv_tag_collect_text(const SvTag *element, GString *text);

typedef bool (*SvTagHandler)(const SvTag *element, gpointer reader, GError **error);

/* `path` is for messages. It and `progress`, which may be NULL, are borrowed. */
SvPackage *sv_package_open(GBytes *bytes, const char *path, const SvProgress *progress, GError **error);
void sv_package_free(SvPackage *package);

/* Names of parts may start with a slash and have %-escapes, and their case does not matter. */
bool sv_package_has_part(SvPackage *package, const char *part);

/* The first `most` bytes of a part that is not XML, as a string. NULL when it is missing or damaged. */
char *sv_package_read_text(SvPackage *package, const char *part, size_t most);

/* Calls `handler` for each element. Refuses a DOCTYPE, and so every entity but XML's own, and a package that
 * expands far beyond what real models do. */
bool sv_package_parse(SvPackage *package, const char *part, SvTagHandler handler, gpointer reader,
                      GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvPackage, sv_package_free)
