#include "render/gl/method.h"

#include "render/gl/blocks.h"
#include "render/gl/gl-engine.h"

/* Name, direction, hold, cells, places, extra. */
#define METHODS(X)                                                                                           \
    X("seek", SEEKING, ARRAY, 1, 0, PLAIN)                                                                   \
    X("list", CAPTURE, LIST, 1, 0, PLAIN)                                                                    \
    X("buckets", CAPTURE, LIST, SV_GL_BUCKETS, 0, PLAIN)                                                     \
    X("array", CAPTURE, ARRAY, 1, 0, PLAIN)                                                                  \
    X("sbuffer", CAPTURE, SPANS, 1, 0, PLAIN)                                                                \
    X("peel-2p", FORWARD, PAIR, 1, 2, PLAIN)                                                                 \
    X("peel-3p", FORWARD, PAIR, 1, 2, SEEKS_APART)                                                           \
    X("peel-list", FORWARD, LIST, 1, 0, PLAIN)                                                               \
    X("dual-2p", DUAL, PAIR, 2, 2, PLAIN)                                                                    \
    X("dual-list", DUAL, LIST, 2, 0, PLAIN)                                                                  \
    X("peel-array", FORWARD, ARRAY, 1, SV_GL_LAYER_PLACES, PLAIN)                                            \
    X("dual-array", DUAL, ARRAY, 2, SV_GL_LAYER_PLACES, PLAIN)                                               \
    X("peel-kbuffer", FORWARD, KBUFFER, 1, SV_GL_LAYER_PLACES, PLAIN)                                        \
    X("dual-kbuffer", DUAL, KBUFFER, 2, SV_GL_LAYER_PLACES, PLAIN)                                           \
    X("peel-plain", FORWARD, ARRAY, 1, 1, PLAIN)                                                             \
    X("dual-plain", DUAL, ARRAY, 2, 1, PLAIN)                                                                \
    X("hybrid", FORWARD, LIST, 1, 0, HYBRID)                                                                 \
    X("coherent", COHERENT, LIST, 1, 0, PLAIN)

#define AS_METHOD(name, direction, hold, cells, places, extra)                                               \
    {name, SV_GL_##direction, SV_GL_HOLD_##hold, cells, places, SV_GL_##extra},
#define AS_NAME(name, ...) name,

const SvGlMethod *sv_gl_method_find(const char *name)
{
    static const SvGlMethod methods[] = {METHODS(AS_METHOD)};
    for (size_t i = 0; i < G_N_ELEMENTS(methods); i++)
        if (g_strcmp0(name, methods[i].name) == 0)
            return &methods[i];
    return NULL;
}

const char *const *sv_gl_engine_methods(void)
{
    static const char *const names[] = {"auto", METHODS(AS_NAME) NULL};
    return names;
}
