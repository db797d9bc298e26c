#include "render/coplanarity.h"

#define RAY_COUNT 40000.0

typedef struct {
    uint64_t covered, fighting, layers, fragments;
    int most_faces;
} Tally;

static bool is_kept(const SvSections *sections, SvVec3 point)
{
    int enabled = 0, beyond = 0;
    for (int i = 0; i < sections->count; i++) {
        const SvSection *plane = &sections->planes[i];
        enabled += !plane->disabled;
        beyond += !plane->disabled && sv_vec3_dot(plane->normal, point) > plane->offset;
    }
    return beyond == 0 || (sections->cutaway && beyond < enabled);
}

static void count_ray(SvCaster *caster, const SvScene *scene, const SvSections *sections, const SvRay *ray,
                      Tally *tally)
{
    size_t count;
    const SvCrossing *crossings = sv_caster_crossings(caster, ray, &count);
    int most_faces = 0;
    for (size_t first = 0, length; first < count; first += length) {
        length = sv_layer_length(&crossings[first], count - first);
        const double distance = crossings[first].distance;
        if (distance <= 0 || !is_kept(sections, sv_vec3_add_scaled(ray->origin, ray->direction, distance)))
            continue;
        int faces = 0;
        for (size_t i = first; i < first + length; i++)
            faces += !sv_leaf_is_auxiliary(&scene->leaves[crossings[i].leaf]);
        tally->layers++;
        tally->fragments += faces;
        most_faces = MAX(most_faces, faces);
    }
    tally->covered += most_faces > 0;
    tally->fighting += most_faces > 1;
    tally->most_faces = MAX(tally->most_faces, most_faces);
}

bool sv_measure_coplanarity(const SvScene *scene, const SvSections *sections, const SvCamera *camera,
                            const SvProgress *progress, SvCoplanarity *coplanarity)
{
    g_autoptr(SvCaster) caster = sv_caster_new(scene, NULL);
    const double step = MAX(1, sqrt((double)camera->width * camera->height / RAY_COUNT));
    Tally tally = {0};
    for (int row = 0; (row + 0.5) * step < camera->height; row++) {
        if (!sv_progress_update(progress, row * step / camera->height, NULL))
            return false;
        for (int column = 0; (column + 0.5) * step < camera->width; column++) {
            const SvRay ray = sv_camera_ray(camera, (column + 0.5) * step, (row + 0.5) * step);
            count_ray(caster, scene, sections, &ray, &tally);
        }
    }
    *coplanarity = tally.covered == 0
                       ? (SvCoplanarity){.hits = 1}
                       : (SvCoplanarity){(double)tally.fighting / (double)tally.covered,
                                         (double)tally.layers / (double)tally.fragments, tally.most_faces};
    return true;
}
