#include "interaction/sectioning.h"

#include "geometry/plane.h"
#include "model/placement.h"
#include "scene/ray.h"

enum {
    PROBE_RAYS = 15, /* each way across a plane; odd, so that one goes through the middle */
    TRIED_PLANES = 48,
    TRIED_LEAVES = 8,
};

#define GRAZE 1e-4 /* a plane this near the surface, as a share of the bounds, lies on it */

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

static bool meets_solid(SvCaster *caster, SvBounds bounds, int axis, double position)
{
    for (int i = 0; i < 2 * PROBE_RAYS; i++) {
        const int along = (axis + 1 + i / PROBE_RAYS) % 3, across = 3 - axis - along;
        SvRay ray = {.origin = bounds.min};
        ray.origin.at[axis] = position;
        ray.origin.at[across] += sv_bounds_size(bounds).at[across] * (i % PROBE_RAYS + 0.5) / PROBE_RAYS;
        ray.direction.at[along] = 1;
        size_t count;
        sv_caster_boundaries(caster, &ray, &count);
        if (count > 0)
            return true;
    }
    return false;
}

static bool cuts_solid(SvCaster *caster, SvBounds bounds, int axis, double position)
{
    const double graze = GRAZE * sv_bounds_size(bounds).at[axis];
    return meets_solid(caster, bounds, axis, position - graze) &&
           meets_solid(caster, bounds, axis, position + graze);
}

/* The middle of `bounds` if a plane there cuts the solid, or else that of the longest stretch where one does.
 */
static bool find_cut(SvCaster *caster, SvBounds bounds, int axis, double *position)
{
    if (cuts_solid(caster, bounds, axis, sv_bounds_centre(bounds).at[axis])) {
        *position = sv_bounds_centre(bounds).at[axis];
        return true;
    }
    const double start = bounds.min.at[axis], step = sv_bounds_size(bounds).at[axis] / TRIED_PLANES;
    int longest = 0;
    for (int i = 0, run = 0; i < TRIED_PLANES; i++) {
        run = cuts_solid(caster, bounds, axis, start + (i + 0.5) * step) ? run + 1 : 0;
        const int middle = i - run / 2;
        if (run > longest)
            *position = start + (middle + 0.5) * step;
        longest = MAX(longest, run);
    }
    return longest > 0;
}

static int compare_sizes(gconstpointer a, gconstpointer b)
{
    const double first = sv_bounds_diagonal(*(const SvBounds *)a),
                 second = sv_bounds_diagonal(*(const SvBounds *)b);
    return (first < second) - (first > second);
}

/* Through the middle of the whole, unless there is only air. Then through one of the largest leaves. */
static double position_in_solid(const SvScene *scene, int axis)
{
    g_autoptr(SvCaster) caster = sv_caster_new(scene, NULL);
    double position = middle_of(scene->bounds).at[axis];
    if (sv_bounds_is_empty(scene->bounds) || cuts_solid(caster, scene->bounds, axis, position))
        return position;
    g_autoptr(GArray) boxes = g_array_new(FALSE, FALSE, sizeof(SvBounds));
    for (size_t i = 0; i < scene->leaf_count; i++) {
        const SvBounds *box = &scene->nodes[scene->leaves[i].node].bounds;
        if (!scene->leaves[i].cutter && !sv_bounds_is_empty(*box))
            g_array_append_vals(boxes, box, 1);
    }
    g_array_sort(boxes, compare_sizes);
    for (guint i = 0; i < MIN(boxes->len, TRIED_LEAVES); i++)
        if (find_cut(caster, g_array_index(boxes, SvBounds, i), axis, &position))
            break;
    return position;
}

SvSection sv_section_suggest(const SvSections *sections, const SvScene *scene, SvVec3 towards_eye)
{
    const SvBounds bounds = scene->bounds;
    SvVec3 merit = sv_vec3_abs(sv_vec3_unit(towards_eye));
    for (int i = 0; i < sections->count; i++)
        merit = sv_vec3_sub(merit, sv_vec3_abs(sv_vec3_unit(sections->planes[i].normal)));
    const int axis = merit.x > merit.y && merit.x > merit.z ? 0 : merit.y >= merit.z ? 1 : 2;

    SvSection section = {0};
    section.normal.at[axis] = towards_eye.at[axis] < 0 ? -1 : 1;
    section.offset = sv_tidy_number(section.normal.at[axis] * position_in_solid(scene, axis));

    /* A plane that would coincide with an existing one goes half way from that to the edge of the bounds. */
    const double outside = sv_bounds_is_empty(bounds) ? 1
                                                      : fmax(sv_vec3_dot(section.normal, bounds.min),
                                                             sv_vec3_dot(section.normal, bounds.max));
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
