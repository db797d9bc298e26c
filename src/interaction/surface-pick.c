#include "interaction/surface-pick.h"

static bool is_cut_away(const SvSections *sections, SvVec3 point)
{
    int planes = 0, passed = 0;
    for (int i = 0; i < sections->count; i++) {
        const SvSection *plane = &sections->planes[i];
        planes += !plane->disabled;
        passed += !plane->disabled && sv_vec3_dot(plane->normal, point) > plane->offset;
    }
    return passed > 0 && (!sections->cutaway || passed == planes);
}

/* The places where a deformed surface used to be cancel within their layers. */
static const SvCrossing *first_untrimmed(SvCaster *caster, const SvScene *scene, const SvSections *sections,
                                         bool deformed_only, const SvRay *ray)
{
    size_t count;
    const SvCrossing *crossings = sv_caster_crossings(caster, ray, &count), *last = NULL;
    int balance = 0;
    for (size_t i = 0; i < count; i++) {
        const SvLeaf *leaf = crossings[i].leaf != SV_NO_INDEX ? &scene->leaves[crossings[i].leaf] : NULL;
        if (leaf && !sv_leaf_is_auxiliary(leaf) && (leaf->deformed || !deformed_only)) {
            balance += crossings[i].sign;
            last = &crossings[i];
        }
        if (i + 1 < count && crossings[i + 1].layer == crossings[i].layer)
            continue;
        if (balance != 0 && last->distance > 0 &&
            !is_cut_away(sections, sv_vec3_add_scaled(ray->origin, ray->direction, last->distance)))
            return last;
        balance = 0;
    }
    return NULL;
}

const SvLeaf *sv_pick_surface(SvCaster *caster, const SvScene *scene, const SvSections *sections,
                              const SvLook *look, const SvRay *ray, SvVec3 *point)
{
    const bool is_raw = sv_style_info(look->style)->is_untrimmed;
    SvBoundary hit;
    if (is_raw || !sv_caster_pick(caster, ray, &hit))
        hit = (SvBoundary){.distance = INFINITY, .leaf = SV_NO_INDEX};
    const SvCrossing *untrimmed =
        is_raw || look->show_trimmed ? first_untrimmed(caster, scene, sections, !is_raw, ray) : NULL;
    if (untrimmed && untrimmed->distance < hit.distance)
        hit = (SvBoundary){.distance = untrimmed->distance, .leaf = untrimmed->leaf};
    if (hit.leaf == SV_NO_INDEX)
        return NULL;
    *point = sv_vec3_add_scaled(ray->origin, ray->direction, hit.distance);
    return &scene->leaves[hit.leaf];
}
