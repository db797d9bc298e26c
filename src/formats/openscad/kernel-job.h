/* Has OpenSCAD compute one solid, unless the cache on disk has it. */
#pragma once

#include "base/progress.h"
#include "geometry/mesh.h"

typedef struct {
    GString *source;  /* in OpenSCAD's language */
    GPtrArray *files; /* char *: all that the source reads */

    SvMesh *mesh; /* the result, which may have no triangles; NULL after an error */
    GStrv warnings;
    bool cached;
    GError *error;
} SvKernelJob;

/* It blocks, and may run on any thread. */
void sv_kernel_job_run(SvKernelJob *job, GCancellable *cancellable);
void sv_kernel_job_clear(SvKernelJob *job);

/* Brings the cache back within its size, after jobs have added to it. */
void sv_kernel_cache_trim(void);
