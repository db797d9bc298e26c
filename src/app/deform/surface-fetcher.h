/* Gets the tools a copy of the surface that a new step will meet. Replaying a history may be slow, or wait
 * for the thread that paints, so another thread does it.
 *
 * Signal, with no arguments: "fetched". */
#pragma once

#include "geometry/deform/deformed-mesh.h"
#include "interaction/step-site.h"

#include <glib-object.h>

#define SV_TYPE_SURFACE_FETCHER (sv_surface_fetcher_get_type())
G_DECLARE_FINAL_TYPE(SvSurfaceFetcher, sv_surface_fetcher, SV, SURFACE_FETCHER, GObject)

/* Borrowed until the next call. When it is NULL, ask again after "fetched". */
SvDeformedMesh *sv_surface_fetcher_get(SvSurfaceFetcher *self, const SvDocument *document,
                                       const SvStepSite *site);

/* Frees the copy. */
void sv_surface_fetcher_forget(SvSurfaceFetcher *self);
