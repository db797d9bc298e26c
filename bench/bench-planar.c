/* Flat booleans, offsets, text, hulls and sums, each at the size of real use and at ten times that. */
#include "geometry/planar/boolean.h"
#include "geometry/planar/offset.h"
#include "geometry/planar/projection.h"
#include "geometry/shapes/hull.h"
#include "geometry/shapes/minkowski.h"
#include "geometry/shapes/primitives.h"
#include "geometry/sketch/profile.h"
#include "geometry/text/text.h"

#include <time.h>

enum {
    ROUNDS = 3
};

static SvRegion *new_wavy_circle(SvVec2 centre, double radius, int sides, double wave)
{
    g_autofree SvVec2 *points = g_new(SvVec2, sides);
    for (int i = 0; i < sides; i++) {
        const double degrees = 360.0 * i / sides, reach = radius + wave * sv_sin_degrees(40 * degrees);
        points[i] =
            (SvVec2){centre.x + reach * sv_cos_degrees(degrees), centre.y + reach * sv_sin_degrees(degrees)};
    }
    SvRegion *region = sv_region_new();
    sv_region_add_loop(region, points, sides);
    return region;
}

static void unite_circles(int count, double side)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(GPtrArray) circles = g_ptr_array_new_with_free_func((GDestroyNotify)sv_region_free);
    for (int i = 0; i < count; i++) {
        const SvVec2 centre = {g_rand_double(random) * side, g_rand_double(random) * side};
        g_ptr_array_add(circles, new_wavy_circle(centre, 1, 32, 0));
    }
    sv_region_free(
        sv_region_new_boolean(SV_REGION_UNION, (const SvRegion *const *)circles->pdata, count, NULL, NULL));
}

static void unite_scattered(int count)
{
    unite_circles(count, 3 * sqrt(count));
}

static void unite_crowded(int count)
{
    unite_circles(count, 10);
}

static void offset_gear(int corners)
{
    g_autoptr(SvRegion) gear = new_wavy_circle((SvVec2){0, 0}, 40, corners, 2);
    sv_region_free(sv_region_new_offset(gear, &(SvOffset){1, SV_JOIN_ROUND, 64}, NULL, NULL));
}

static void sum_gear(int corners)
{
    g_autoptr(SvRegion) gear = new_wavy_circle((SvVec2){0, 0}, 40, corners, 2);
    g_autoptr(SvRegion) brush = new_wavy_circle((SvVec2){0, 0}, 1, 64, 0);
    sv_region_free(sv_region_new_sum(gear, brush, NULL, NULL));
}

static void set_labels(int count)
{
    g_autoptr(SvFonts) fonts = sv_fonts_new();
    for (int i = 0; i < count; i++) {
        g_autofree char *words = g_strdup_printf("Drawer %d", i);
        const SvText text = {.words = words, .size = 10, .spacing = 1, .fineness = SV_DEFAULT_FINENESS};
        sv_region_free(sv_region_new_text(fonts, &text, NULL, NULL));
    }
}

static void project_torus(int triangles)
{
    const int sides = (int)sqrt(triangles / 2.0);
    const SvAffine tilt = sv_affine_rotation(sv_vec3(50, 20, 0));
    g_autoptr(SvMesh) torus = sv_mesh_new_torus(30, 12, sides, sides);
    sv_mesh_transform(torus, &tilt);
    sv_region_free(sv_region_new_silhouette(torus, NULL, NULL));
}

static void wrap_corners(const SvMesh *corner, int count)
{
    g_autoptr(SvMesh) points = sv_mesh_new(0, 0);
    for (int i = 0; i < count; i++)
        for (size_t j = 0; j < corner->vertex_count; j++)
            sv_mesh_add_vertex(points, sv_vec3_add(corner->vertices[j],
                                                   sv_bounds_corner((SvBounds){.max = {{20, 30, 9}}}, i)));
    sv_mesh_unref(sv_mesh_new_hull(points));
}

static void wrap_spheres(int points)
{
    g_autoptr(SvMesh) sphere = sv_mesh_new_sphere(3, (int)sqrt(points / 4.0));
    wrap_corners(sphere, 8);
}

static void wrap_cylinders(int points)
{
    g_autoptr(SvMesh) cylinder = sv_mesh_new_cylinder(5, 3, 3, points / 8, false);
    wrap_corners(cylinder, 4);
}

static void round_torus(int triangles)
{
    const int sides = (int)sqrt(triangles / 2.0);
    g_autoptr(SvMesh) torus = sv_mesh_new_torus(30, 12, sides, sides);
    g_autoptr(SvMesh) brush = sv_mesh_new_sphere(2, 24);
    g_ptr_array_unref(sv_mesh_sum_pieces(torus, brush, NULL, NULL));
}

/* Takes over the sketch. */
static void shape_sketch(SvSketch *sketch)
{
    sv_profile_free(sv_profile_new(sketch, (SvFineness){64, 12, 2}, NULL, NULL));
    sv_sketch_unref(sketch);
}

static void add_circle(SvSketch *sketch, SvVec2 centre, double diameter)
{
    const SvEntityId point = sv_sketch_add_point(sketch, centre);
    sv_sketch_add(sketch, SV_ENTITY_CIRCLE, &point, 1)->dimensions[SV_SKETCH_DIAMETER] = diameter;
}

static void sketch_holes(int count)
{
    SvSketch *sketch = sv_sketch_new();
    add_circle(sketch, (SvVec2){0, 0}, 6 * sqrt(count));
    for (int i = 0; i < count; i++)
        add_circle(sketch, (SvVec2){2 * sqrt(i) * cos(2.4 * i), 2 * sqrt(i) * sin(2.4 * i)}, 1.5);
    shape_sketch(sketch);
}

/* A star, whose every line has to grow, and whose every corner is rounded. */
static void sketch_star(int count)
{
    SvSketch *sketch = sv_sketch_new();
    for (int i = 0; i < count; i++) {
        const double radius = count + 8 * (i % 2), angle = 2 * G_PI * i / count;
        const SvEntityId point =
            sv_sketch_add_point(sketch, (SvVec2){radius * cos(angle), radius * sin(angle)});
        sv_sketch_find(sketch, point)->dimensions[SV_SKETCH_ROUNDING] = 1;
    }
    for (SvEntityId i = 1; i <= (SvEntityId)count; i++)
        sv_sketch_add(sketch, SV_ENTITY_LINE, (SvEntityId[]){i, i % count + 1}, 2)
            ->dimensions[SV_SKETCH_LENGTH] = 12;
    shape_sketch(sketch);
}

static double processor_milliseconds(void (*run)(int size), int size)
{
    double best = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        const clock_t begun = clock();
        run(size);
        best = fmin(best, 1000.0 * (double)(clock() - begun) / CLOCKS_PER_SEC);
    }
    return best;
}

int main(void)
{
    static const struct {
        const char *name;
        void (*run)(int size);
        int size;
    } jobs[] = {
        {"scattered circles, united", unite_scattered, 500},
        {"crowded circles, united", unite_crowded, 500},
        {"corners of a gear, offset", offset_gear, 1000},
        {"corners of a gear, plus a disc", sum_gear, 1000},
        {"labels", set_labels, 200},
        {"holes in a sketch", sketch_holes, 100},
        {"dimensioned lines in a sketch", sketch_star, 100},
        {"triangles, projected", project_torus, 50000},
        {"points of 8 spheres, hull", wrap_spheres, 16384},
        {"points of 4 cylinders, hull", wrap_cylinders, 512},
        {"triangles, plus a sphere", round_torus, 1000},
    };
    g_print("%-40s %10s %10s %7s\n", "processor time", "ms", "10x: ms", "growth");
    for (size_t i = 0; i < G_N_ELEMENTS(jobs); i++) {
        const double usual = processor_milliseconds(jobs[i].run, jobs[i].size);
        const double large = processor_milliseconds(jobs[i].run, 10 * jobs[i].size);
        g_print("%7d %-32s %10.2f %10.2f %6.1fx\n", jobs[i].size, jobs[i].name, usual, large, large / usual);
    }
    return 0;
}
