#include "geometry/surface.h"

SvSurface *sv_surface_ref(const SvSurface *surface)
{
    return g_atomic_rc_box_acquire((SvSurface *)surface);
}

void sv_surface_unref(SvSurface *surface)
{
    g_atomic_rc_box_release(surface);
}
