#include "render/paint/ambient.h"

#include "render/extent.h"

void sv_ambient_update(SvAmbient *ambient, SvEngine *engine, const SvScene *scene, const SvSections *sections,
                       const SvLook *look)
{
    if (!ambient->extent || ambient->serial != scene->serial ||
        !sv_sections_equal(&ambient->sections, sections)) {
        sv_ambient_clear(ambient);
        ambient->serial = scene->serial;
        ambient->sections = *sections;
        ambient->extent = g_array_new(FALSE, FALSE, sizeof(SvVec3));
        sv_extent_sample_solid(engine, scene, sections, ambient->extent);
    }
    const SvBounds bounds = sv_extent_bounds(ambient->extent);
    if (!(sv_bounds_diagonal(bounds) > 0))
        return;
    if (look->occlusion && !ambient->sky)
        ambient->sky = sv_sky_new(engine, scene, sections, ambient->extent);
    if (look->ground_shadow && !ambient->shadow)
        ambient->shadow = sv_shadow_new(engine, scene, sections, bounds);
}

void sv_ambient_clear(SvAmbient *ambient)
{
    g_clear_pointer(&ambient->extent, g_array_unref);
    g_clear_pointer(&ambient->sky, sv_sky_free);
    g_clear_pointer(&ambient->shadow, sv_shadow_free);
}
