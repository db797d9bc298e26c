#include "interaction/sectioning.h"

#include "geometry/plane.h"
#include "interaction/grip.h"
#include "model/placement.h"

static SvVec3 middle_of(SvBounds bounds)
{
    return sv_bounds_is_empty(bounds) ? sv_vec3(0, 0, 0) : sv_bounds_centre(bounds);
}

SvSection sv_section_normalise(const SvSection *section)
{
    const double length = sv_vec3_length(section->normal);
    return (SvSection){sv_vec3_unit(section->normal), length > 0 ? section->offset / length : 0,
                       section->disabled};
}

SvSection sv_section_suggest(const SvSections *sections, SvBounds bounds, SvVec3 towards_eye)
{
    SvVec3 merit = sv_vec3_abs(sv_vec3_unit(towards_eye));
    for (int i = 0; i < sections->count; i++)
        merit = sv_vec3_sub(merit, sv_vec3_abs(sv_vec3_unit(sections->planes[i].normal)));
    const int axis = merit.x > merit.y && merit.x > merit.z ? 0 : merit.y >= merit.z ? 1 : 2;

    SvSection section = {0};
    section.normal.at[axis] = towards_eye.at[axis] < 0 ? -1 : 1;
    section.offset = sv_tidy_number(sv_vec3_dot(section.normal, middle_of(bounds)));

    /* A plane that would coincide with an existing one goes half way from that to the edge of the bounds. */
    const double outside =
        sv_bounds_is_empty(bounds) ? 1 : section.offset + sv_bounds_size(bounds).at[axis] / 2;
    for (int i = 0; i < sections->count; i++) {
        const SvSection other = sv_section_normalise(&sections->planes[i]);
        if (sv_vec3_equal(other.normal, section.normal) && other.offset == section.offset)
            section.offset = sv_tidy_number((section.offset + outside) / 2);
    }
    return section;
}

SvSection sv_section_turn(const SvSection *section, SvBounds bounds, SvVec3 normal)
{
    const SvSection unit = sv_section_normalise(section);
    const SvVec3 pivot = sv_plane_nearest((SvPlane){unit.normal, unit.offset}, middle_of(bounds));
    return (SvSection){normal, sv_tidy_number(sv_vec3_dot(normal, pivot)), section->disabled};
}
