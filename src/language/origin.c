#include "language/origin.h"

typedef struct {
    SvOrigin origin;
    gatomicrefcount references;
} CountedOrigin;

SvOrigin *sv_origin_new(char *path, unsigned line, char *name, bool is_module, SvOrigin *caller)
{
    CountedOrigin *counted = g_new(CountedOrigin, 1);
    counted->origin = (SvOrigin){.path = path ? g_ref_string_acquire(path) : NULL,
                                 .line = line,
                                 .name = g_ref_string_acquire(name),
                                 .is_module = is_module,
                                 .caller = sv_origin_ref(caller)};
    g_atomic_ref_count_init(&counted->references);
    return &counted->origin;
}

SvOrigin *sv_origin_ref(SvOrigin *origin)
{
    if (origin)
        g_atomic_ref_count_inc(&((CountedOrigin *)origin)->references);
    return origin;
}

void sv_origin_unref(SvOrigin *origin)
{
    while (origin && g_atomic_ref_count_dec(&((CountedOrigin *)origin)->references)) {
        SvOrigin *caller = origin->caller;
        g_clear_pointer(&origin->path, g_ref_string_release);
        g_ref_string_release(origin->name);
        g_free(origin);
        origin = caller;
    }
}
