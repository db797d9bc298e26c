/* Finds the flat faces of surfaces for a drag, without holding up the pointer: a little is done at once, and
 * the rest on another thread. Only the thread that made a finder calls it. */
#pragma once

#include "geometry/surface/flat-faces.h"

typedef struct SvFaceFinder SvFaceFinder;

SvFaceFinder *sv_face_finder_new(void);

/* It does not wait for the other thread, which drops what it has not begun. */
void sv_face_finder_free(SvFaceFinder *finder);

/* As from sv_flat_faces_new(), but the finder's. NULL means that they are not ready; ask again later. */
const GPtrArray *sv_face_finder_get(SvFaceFinder *finder, const SvSurface *surface);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvFaceFinder, sv_face_finder_free)
