#include "geometry/strips/strip-surface.h"
#include "geometry/surface/front.h"
#include "tests/support/strips.h"
#include "tests/support/suite.h"

/* Accepts what lies where normal . p < offset, with p measured as segments measure it. */
typedef struct {
    SvVec3 normal;
    double offset;
    size_t *questions;
} Plane;

static SvSegmentVerdict judge(const SvSegment *segment, gconstpointer view)
{
    const Plane *plane = view;
    const SvVec3 centre = sv_vec3(segment->centre[0], segment->centre[1], segment->centre[2]);
    const double height = sv_vec3_dot(plane->normal, centre) - plane->offset;
    ++*plane->questions;
    return height > segment->radius    ? SV_SEGMENT_REJECTED
           : height < -segment->radius ? SV_SEGMENT_ACCEPTED
                                       : SV_SEGMENT_MIXED;
}

static void check_runs(const SvSurface *surface, const GArray *runs, const Plane *plane)
{
    g_autofree bool *drawn = g_new0(bool, surface->triangle_count);
    for (guint i = 0; i < runs->len; i++) {
        const SvTriangleRange run = g_array_index(runs, SvTriangleRange, i);
        ck_assert(run.first == 0 || !drawn[run.first - 1]);
        for (uint32_t k = 0; k < run.count; k++)
            drawn[run.first + k] = true;
    }
    size_t lost = 0, needless = 0;
    for (size_t i = 0; i < 3 * surface->triangle_count; i++) {
        const SvVec3 p = surface->vertices[surface->triangles[i / 3].corner[i % 3]];
        const double height =
            sv_vec3_dot(plane->normal, sv_vec3_sub(p, sv_bounds_centre(surface->bounds))) - plane->offset;
        lost += height < 0 && !drawn[i / 3];
        needless += height > 3 && drawn[i / 3];
    }
    ck_assert_uint_eq(lost, 0);
    ck_assert_uint_eq(needless, 0);
}

START_TEST(a_moving_view_loses_nothing_and_the_front_shrinks_again)
{
    g_autoptr(SvMesh) mesh = sv_test_mesh_new_irregular(100, 40, 1);
    g_autoptr(SvSurface) surface = sv_surface_new_strip(mesh, (SvStripWeights){.cache = 1}, NULL);
    g_autoptr(SvFront) front = sv_front_new(surface, 0);
    size_t questions = 0;
    Plane plane = {.questions = &questions};
    for (int degrees = 0; degrees < 360; degrees += 15) {
        plane.normal = sv_vec3(sv_cos_degrees(degrees), sv_sin_degrees(degrees), 0);
        plane.offset = 5 * sv_sin_degrees(3 * degrees);
        check_runs(surface, sv_front_update(front, judge, &plane), &plane);
    }

    plane.offset = 100;
    sv_front_update(front, judge, &plane);
    questions = 0;
    const GArray *runs = sv_front_update(front, judge, &plane);
    ck_assert_uint_eq(questions, 1);
    ck_assert_uint_eq(g_array_index(runs, SvTriangleRange, 0).count, surface->triangle_count);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("front", &tests);
    tcase_add_test(tests, a_moving_view_loses_nothing_and_the_front_shrinks_again);
    return suite;
}
