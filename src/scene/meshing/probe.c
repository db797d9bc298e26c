#include "scene/meshing/probe.h"

static uint32_t pack_colour(SvColour colour)
{
    const double parts[] = {colour.red, colour.green, colour.blue, colour.alpha};
    uint32_t packed = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++)
        packed = packed << 8 | (uint32_t)(CLAMP(parts[i], 0, 1) * 255 + 0.5);
    return packed;
}

SvFacet sv_probe_facet(const SvProbe *probe, const SvBoundary *boundary)
{
    return (SvFacet){boundary->point, boundary->normal,
                     pack_colour(probe->scene->leaves[boundary->material].colour)};
}

bool sv_probe_exit(const SvProbe *probe, const SvRay *ray, SvBounds region, SvFacet *facet)
{
    size_t count;
    const SvBoundary *boundaries = sv_caster_boundaries(probe->caster, ray, &count), *nearest = NULL;
    for (const SvBoundary *boundary = boundaries; boundary != boundaries + count; boundary++)
        if (!boundary->entering && sv_region_holds(region, boundary->point) &&
            (!nearest || fabs(boundary->distance) < fabs(nearest->distance)))
            nearest = boundary;
    if (nearest)
        *facet = sv_probe_facet(probe, nearest);
    return nearest != NULL;
}
