/* Where in a source something comes from, with the calls that led there. An origin is counted by reference
 * and never changes, so any thread may share it. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct SvOrigin SvOrigin;

struct SvOrigin {
    char *path;       /* absolute; NULL in a -D definition or a lone expression */
    unsigned line;    /* from 1; 0 for the file as a whole */
    char *name;       /* what is called on that line, such as "cube" or "vent"; may be empty */
    bool is_module;   /* `name` is a module that a source defines */
    SvOrigin *caller; /* the call of the module or function that was running; NULL at the top level */
};

/* `path` and `name` are GRefStrings. The origin takes references of its own, to `caller` too. */
SvOrigin *sv_origin_new(char *path, unsigned line, char *name, bool is_module, SvOrigin *caller);

/* Both accept NULL. */
SvOrigin *sv_origin_ref(SvOrigin *origin);
void sv_origin_unref(SvOrigin *origin);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvOrigin, sv_origin_unref)
