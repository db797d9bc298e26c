#include "tests/support/regions.h"

#include "formats/mesh/mesh-file.h"
#include "tests/support/openscad.h"
#include "tests/support/suite.h"

int sv_test_region_winding(const SvRegion *region, SvVec2 point)
{
    const SvOutlines loops = sv_region_outlines(region);
    const SvVec2 *points = loops.points;
    int winding = 0;
    for (size_t loop = 0; loop < loops.count; points += loops.sizes[loop++])
        for (size_t i = 0; i < loops.sizes[loop]; i++) {
            const SvVec2 a = points[i], b = points[(i + 1) % loops.sizes[loop]];
            if ((a.y > point.y) != (b.y > point.y) &&
                a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x) > point.x)
                winding += b.y > a.y ? 1 : -1;
        }
    return winding;
}

double sv_test_region_distance(const SvRegion *region, SvVec2 point)
{
    const SvOutlines loops = sv_region_outlines(region);
    const SvVec2 *points = loops.points;
    double least = INFINITY;
    for (size_t loop = 0; loop < loops.count; points += loops.sizes[loop++])
        for (size_t i = 0; i < loops.sizes[loop]; i++) {
            const SvVec2 a = points[i], b = points[(i + 1) % loops.sizes[loop]];
            const double dx = b.x - a.x, dy = b.y - a.y, px = point.x - a.x, py = point.y - a.y;
            const double along = (px * dx + py * dy) / (dx * dx + dy * dy), t = along > 0 ? MIN(along, 1) : 0;
            least = MIN(least, (px - t * dx) * (px - t * dx) + (py - t * dy) * (py - t * dy));
        }
    return sqrt(least);
}

SvRegion *sv_test_region_new(const double *coordinates, size_t count)
{
    g_autofree SvVec2 *points = g_memdup2(coordinates, count * sizeof *coordinates);
    SvRegion *region = sv_region_new();
    sv_region_add_loop(region, points, count / 2);
    return region;
}

/* The upright walls of an extrusion, each as a loop with no area. */
static SvRegion *new_walls(const SvMesh *prism)
{
    SvRegion *walls = sv_region_new();
    for (size_t i = 0; i < prism->triangle_count; i++) {
        SvVec3 c[3];
        sv_triangle_gather(prism->triangles[i], prism->vertices, c);
        if (c[0].z + c[1].z + c[2].z == 1)
            sv_region_add_loop(walls, (SvVec2[]){{c[0].x, c[0].y}, {c[1].x, c[1].y}, {c[2].x, c[2].y}}, 3);
    }
    return walls;
}

static double farthest_corner(const SvRegion *from, const SvRegion *to)
{
    double farthest = 0;
    for (guint i = 0; i < from->points->len; i++)
        farthest = fmax(farthest, sv_test_region_distance(to, sv_region_point(from, i)));
    return farthest;
}

void sv_test_assert_openscad_outline(const char *source, const SvRegion *region, double tolerance)
{
    ck_assert_msg(region, "there is no region for %s", source);
    g_autofree char *text = g_strdup_printf("linear_extrude(1) { %s }", source);
    g_autofree char *model = sv_test_write_model("outline.scad", text);
    g_autofree char *stl = sv_test_scratch_path("outline.stl");
    ck_assert_msg(sv_test_export_exact(model, stl), "%s is empty", source);
    g_autoptr(SvMesh) prism = sv_mesh_file_read_raw(stl, NULL);
    g_autoptr(SvRegion) walls = new_walls(prism);
    const double distance = fmax(farthest_corner(region, walls), farthest_corner(walls, region));
    ck_assert_msg(distance <= tolerance, "%s: a corner is %g off", source, distance);
    ck_assert_double_eq_tol(sv_region_area(region), sv_mesh_volume(prism),
                            10 * tolerance * sv_bounds_diagonal(sv_region_bounds(region)));
}
