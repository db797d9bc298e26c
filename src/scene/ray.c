#include "scene/ray.h"

#include "base/sort.h"
#include "scene/leaf-crossings.h"
#include "scene/leaf-tree.h"
#include "scene/tree-state.h"

#include <stdlib.h>

/* Each leaf breaks its own ties exactly, but a line that runs along a face that two leaves share must fall on
 * the same side for both, and their roundings differ. So every line is moved aside by this share of the
 * scene's size: far more than a rounding, and far less than can be measured. */
#define NUDGE 1e-12

struct SvCaster {
    SvScene *scene;
    SvSections sections; /* the enabled ones, with unit normals */
    double size;
    SvLeafTree *tree;
    SvTarget *targets; /* each is filled in when a line first meets its box */
    SvTreeState state;
    int beyond; /* how many section planes the walk is beyond */

    SvCrossings crossings;
    SvBoundary *boundaries;
    size_t boundary_capacity;
};

static SvSections enabled_sections(const SvSections *sections)
{
    SvSections enabled = {.cutaway = sections->cutaway};
    for (int i = 0; i < sections->count; i++) {
        const SvSection *plane = &sections->planes[i];
        const double length = sv_vec3_length(plane->normal);
        if (!plane->disabled && length > 0)
            enabled.planes[enabled.count++] = (SvSection){.normal = sv_vec3_scale(plane->normal, 1 / length),
                                                          .offset = plane->offset / length};
    }
    return enabled;
}

SvCaster *sv_caster_new(const SvScene *scene, const SvSections *sections)
{
    SvCaster *caster = g_new0(SvCaster, 1);
    caster->scene = sv_scene_ref(scene);
    if (sections)
        caster->sections = enabled_sections(sections);
    if (!sv_bounds_is_empty(scene->bounds))
        caster->size =
            sv_vec3_length(sv_vec3_max(sv_vec3_abs(scene->bounds.min), sv_vec3_abs(scene->bounds.max)));
    caster->tree = sv_leaf_tree_new(scene, NUDGE * caster->size);
    caster->targets = g_new0(SvTarget, scene->leaf_count);
    sv_tree_state_init(&caster->state, scene);
    return caster;
}

void sv_caster_free(SvCaster *caster)
{
    g_free(caster->boundaries);
    g_free(caster->crossings.items);
    sv_tree_state_clear(&caster->state);
    g_free(caster->targets);
    sv_leaf_tree_free(caster->tree);
    sv_scene_unref(caster->scene);
    g_free(caster);
}

static SvRay nudge(const SvCaster *caster, const SvRay *ray)
{
    const SvVec3 aside = sv_vec3_cross(ray->direction, sv_vec3(0.3719, 0.5813, 0.7237));
    const double size = caster->size + sv_vec3_length(ray->origin);
    return (SvRay){sv_vec3_add_scaled(ray->origin, aside, NUDGE * size), ray->direction};
}

/* Also counts the planes that the line starts beyond. */
static void cross_sections(SvCaster *caster, const SvRay *line)
{
    caster->beyond = 0;
    for (int i = 0; i < caster->sections.count; i++) {
        const SvSection *plane = &caster->sections.planes[i];
        const double facing = sv_vec3_dot(plane->normal, line->direction);
        const double depth = plane->offset - sv_vec3_dot(plane->normal, line->origin);
        if (fabs(facing) < 1e-14) {
            caster->beyond += depth < 0;
            continue;
        }
        const double distance = depth / facing;
        const double slack = SV_DOUBLE_TOLERANCE * (caster->size + fabs(distance)) / fabs(facing);
        caster->beyond += facing < 0;
        sv_crossings_add(&caster->crossings, (SvCrossing){distance, slack, plane->normal, SV_NO_INDEX, 0,
                                                          facing < 0 ? 1 : -1, 0});
    }
}

static int compare_near_ends(const void *first, const void *second)
{
    const SvCrossing *a = first, *b = second;
    const double difference = (a->distance - a->slack) - (b->distance - b->slack);
    return (difference > 0) - (difference < 0);
}

/* Makes the layers of shaders/crossing.h. A layer's crossings all take the distance of its most certain one,
 * within the stretch that their intervals share, so distances rise with the layers. */
static void number_layers(SvCrossing *crossings, size_t count)
{
    uint32_t layer = 0;
    for (size_t first = 0, end = 0; first < count; first = end, layer++) {
        const SvCrossing *surest = &crossings[first];
        double near = -INFINITY, far = INFINITY;
        do {
            near = crossings[end].distance - crossings[end].slack;
            far = MIN(far, crossings[end].distance + crossings[end].slack);
            if (crossings[end].slack < surest->slack)
                surest = &crossings[end];
            end++;
        } while (end < count && crossings[end].distance - crossings[end].slack <= far);

        const double distance = CLAMP(surest->distance, near, far);
        for (size_t i = first; i < end; i++) {
            crossings[i].distance = distance;
            crossings[i].layer = layer;
        }
    }
}

static void cast(SvCaster *caster, const SvRay *ray, bool exact_triangles)
{
    const SvRay line = nudge(caster, ray);
    caster->crossings.count = 0;
    cross_sections(caster, &line);

    size_t count;
    const uint32_t *leaves = sv_leaf_tree_along(caster->tree, &line, &count);
    for (size_t i = 0; i < count; i++) {
        SvTarget *target = &caster->targets[leaves[i]];
        if (!target->leaf)
            *target = sv_target_new(caster->scene, leaves[i]);
        sv_target_cross(target, &line, exact_triangles, &caster->crossings);
    }
    sv_sort(caster->crossings.items, caster->crossings.count, sizeof(SvCrossing), compare_near_ends);
    number_layers(caster->crossings.items, caster->crossings.count);
}

const SvCrossing *sv_caster_crossings(SvCaster *caster, const SvRay *ray, size_t *count)
{
    cast(caster, ray, false);
    *count = caster->crossings.count;
    return caster->crossings.items;
}

static bool is_in(const SvCaster *caster)
{
    const bool removed =
        caster->beyond > 0 && (!caster->sections.cutaway || caster->beyond == caster->sections.count);
    return !removed && sv_tree_state_is_in(&caster->state, 0);
}

/* Passes a layer forwards, or with a `way` of -1 backwards. Returns the crossing that changed the answer, or
 * NULL when it is the same on both sides. */
static const SvCrossing *pass_layer(SvCaster *caster, const SvCrossing *layer, size_t count, int way)
{
    const bool was_in = is_in(caster);
    const SvCrossing *cause = NULL;
    for (size_t i = 0; i < count; i++) {
        if (layer[i].leaf == SV_NO_INDEX)
            caster->beyond -= way * layer[i].sign;
        else
            sv_tree_state_cross(&caster->state, layer[i].leaf, way * layer[i].sign);
        if (is_in(caster) == was_in)
            cause = NULL;
        else if (!cause)
            cause = &layer[i];
    }
    return cause;
}

/* The walk has just passed the layer. */
static SvBoundary describe_boundary(SvCaster *caster, const SvRay *ray, const SvCrossing *layer, size_t count,
                                    const SvCrossing *cause)
{
    const bool entering = is_in(caster);
    if (!entering)
        pass_layer(caster, layer, count, -1);
    const uint32_t material = sv_tree_state_material(&caster->state);
    if (!entering)
        pass_layer(caster, layer, count, 1);

    /* Of flush faces, the one that shows is the material's own. */
    for (size_t i = 0; i < count; i++)
        if (layer[i].leaf == material && (layer[i].sign > 0) == entering)
            cause = &layer[i];
    return (SvBoundary){
        .distance = cause->distance,
        .point = sv_vec3_add_scaled(ray->origin, ray->direction, cause->distance),
        .normal = sv_vec3_scale(cause->normal, (cause->sign > 0) == entering ? 1 : -1),
        .entering = entering,
        .leaf = cause->leaf,
        .triangle = cause->triangle,
        .material = material,
    };
}

static size_t find_boundaries(SvCaster *caster, const SvRay *ray, bool exact_triangles)
{
    cast(caster, ray, exact_triangles);
    const SvCrossing *crossings = caster->crossings.items;
    const size_t count = caster->crossings.count;
    if (caster->boundary_capacity < count) {
        caster->boundary_capacity = caster->crossings.capacity;
        caster->boundaries = g_renew(SvBoundary, caster->boundaries, caster->boundary_capacity);
    }

    size_t found = 0;
    for (size_t first = 0, length; first < count; first += length) {
        length = sv_layer_length(&crossings[first], count - first);
        const SvCrossing *cause = pass_layer(caster, &crossings[first], length, 1);
        if (cause)
            caster->boundaries[found++] = describe_boundary(caster, ray, &crossings[first], length, cause);
    }
    sv_tree_state_reset(&caster->state, crossings, count);
    return found;
}

const SvBoundary *sv_caster_boundaries(SvCaster *caster, const SvRay *ray, size_t *count)
{
    *count = find_boundaries(caster, ray, false);
    return caster->boundaries;
}

bool sv_caster_pick(SvCaster *caster, const SvRay *ray, SvBoundary *boundary)
{
    const size_t count = find_boundaries(caster, ray, true);
    for (size_t i = 0; i < count; i++)
        if (caster->boundaries[i].entering && caster->boundaries[i].distance > 0) {
            *boundary = caster->boundaries[i];
            return true;
        }
    return false;
}

bool sv_caster_contains(SvCaster *caster, SvVec3 point)
{
    /* No face of an ordinary model is parallel to this direction. */
    const SvRay ray = {point, sv_vec3_unit(sv_vec3(0.8191, -0.4703, 0.3284))};
    const size_t count = find_boundaries(caster, &ray, false);
    bool inside = false;
    for (size_t i = 0; i < count && caster->boundaries[i].distance < 0; i++)
        inside = caster->boundaries[i].entering;
    return inside;
}
