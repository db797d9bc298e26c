/* OpenCSG's C++ interface, for C. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    bool subtracted;
    unsigned convexity;
    float min[3], max[3]; /* in normalised device coordinates */
    void (*draw)(const void *shape);
    const void *shape;
} SvOpenCsgPrimitive;

/* Call it once a context is current. */
bool sv_opencsg_start(void);

/* Fills the depth buffer with the product of the primitives. */
void sv_opencsg_render(const SvOpenCsgPrimitive *primitives, size_t count);

#ifdef __cplusplus
}
#endif
