#include "geometry/repair/repair.h"

#include "base/error.h"
#include "geometry/half-edges.h"
#include "geometry/repair/holes.h"
#include "geometry/repair/weld.h"

/* Open vertices this close, as a share of the diagonal, were meant to be one. */
#define CRACK_WIDTH 1e-5

/* The share of a shell's area that must agree for its sense to be believed, even if that is inside out. */
#define CLEAR_MAJORITY 0.6

typedef struct {
    SvMesh *mesh;
    uint32_t *links;
    bool is_closed;
    SvRepairs repairs;
} Repair;

/* Called after every change to the triangles. */
static void take_stock(Repair *repair)
{
    repair->repairs.collapsed += sv_mesh_drop_collapsed(repair->mesh);
    g_free(repair->links);
    repair->links = sv_mesh_link_half_edges(repair->mesh);
    repair->is_closed = sv_mesh_is_closed(repair->mesh, repair->links);
}

/* Welding */

/* Only open edges are welded, so closed shells that touch stay apart. */
static void weld_open_edges(Repair *repair, double distance)
{
    SvMesh *mesh = repair->mesh;
    g_autofree bool *is_open = g_new0(bool, mesh->vertex_count);
    for (uint32_t half_edge = 0; half_edge < 3 * mesh->triangle_count; half_edge++)
        if (sv_half_edge_excess(mesh, repair->links, half_edge) != 0)
            is_open[sv_half_edge_from(mesh, half_edge)] = is_open[sv_half_edge_to(mesh, half_edge)] = true;
    const size_t welded =
        distance > 0 ? sv_mesh_weld_near(mesh, is_open, distance) : sv_mesh_weld_equal(mesh, is_open);
    repair->repairs.welded += welded;
    if (welded > 0)
        take_stock(repair);
}

/* Two-sided meshes */

enum {
    MOST_TWIN_CANDIDATES = 16
};

static bool has_reversed_twin(const Repair *repair, uint32_t triangle)
{
    const uint32_t *corner = repair->mesh->triangles[triangle].corner;
    uint32_t other = repair->links[3 * triangle];
    for (int i = 0; i < MOST_TWIN_CANDIDATES && other != 3 * triangle; i++, other = repair->links[other])
        if (sv_half_edge_from(repair->mesh, other) == corner[1] &&
            sv_half_edge_to(repair->mesh, sv_half_edge_next(other)) == corner[2])
            return true;
    return false;
}

static bool is_all_twins(const Repair *repair)
{
    for (uint32_t triangle = 0; triangle < repair->mesh->triangle_count; triangle++)
        if (!has_reversed_twin(repair, triangle))
            return false;
    return true;
}

/* Whether the mesh lies in the plane of its first triangle, to within the rounding of doubles. */
static bool is_planar(const SvMesh *mesh)
{
    const SvVec3 normal = sv_vec3_unit(sv_mesh_triangle_normal(mesh, 0));
    const SvVec3 origin = mesh->vertices[mesh->triangles[0].corner[0]];
    for (size_t vertex = 0; vertex < mesh->vertex_count; vertex++) {
        const SvVec3 arm = sv_vec3_sub(mesh->vertices[vertex], origin);
        if (fabs(sv_vec3_dot(normal, arm)) > 1e-12 * sv_vec3_length(arm))
            return false;
    }
    return sv_vec3_length(normal) > 0;
}

/* True of exactly one of a triangle and its reverse. */
static bool corners_rise(const uint32_t *corner)
{
    return (corner[0] < corner[1]) + (corner[1] < corner[2]) + (corner[2] < corner[0]) == 2;
}

/* A mesh made to be seen from both sides is closed, but its winding number is zero everywhere. */
static void drop_backs(Repair *repair)
{
    SvMesh *mesh = repair->mesh;
    const bool planar = is_planar(mesh);
    if (!planar && !is_all_twins(repair))
        return;
    const SvVec3 front = sv_mesh_triangle_normal(mesh, 0);
    size_t kept = 0;
    for (size_t i = 0; i < mesh->triangle_count; i++)
        if (planar ? sv_vec3_dot(front, sv_mesh_triangle_normal(mesh, i)) >= 0
                   : corners_rise(mesh->triangles[i].corner))
            sv_mesh_move_triangle(mesh, i, kept++);
    repair->repairs.backs = mesh->triangle_count - kept;
    mesh->triangle_count = kept;
    take_stock(repair);
}

/* Orientation */

/* Gathers the triangles that can be reached over edges with just two faces, and gives each a sense of 1 or
 * -1 relative to the first. An edge with more faces may join shells of opposite sense, so it is a border. */
static size_t gather_component(const Repair *repair, uint32_t seed, int8_t *senses, uint32_t *component)
{
    size_t size = 0;
    component[size++] = seed;
    senses[seed] = 1;
    for (size_t i = 0; i < size; i++) {
        for (uint32_t half_edge = 3 * component[i]; half_edge < 3 * component[i] + 3; half_edge++) {
            const uint32_t twin = repair->links[half_edge];
            if (repair->links[twin] != half_edge || senses[twin / 3] != 0)
                continue;
            const bool agrees =
                sv_half_edge_from(repair->mesh, twin) != sv_half_edge_from(repair->mesh, half_edge);
            senses[twin / 3] = (int8_t)(agrees ? senses[component[i]] : -senses[component[i]]);
            component[size++] = twin / 3;
        }
    }
    return size;
}

/* The sense of a clear majority, or else the one that faces outward. */
static int choose_sense(const SvMesh *mesh, const int8_t *senses, const uint32_t *component, size_t size)
{
    const SvVec3 apex = mesh->vertices[mesh->triangles[component[0]].corner[0]];
    double area = 0, agreeing_area = 0, volume = 0;
    for (size_t i = 0; i < size; i++) {
        const SvVec3 normal = sv_mesh_triangle_normal(mesh, component[i]);
        const SvVec3 arm = sv_vec3_sub(mesh->vertices[mesh->triangles[component[i]].corner[0]], apex);
        area += sv_vec3_length(normal);
        agreeing_area += senses[component[i]] > 0 ? sv_vec3_length(normal) : 0;
        volume += senses[component[i]] * sv_vec3_dot(normal, arm);
    }
    if (fmax(agreeing_area, area - agreeing_area) >= CLEAR_MAJORITY * area)
        return 2 * agreeing_area >= area ? 1 : -1;
    return volume >= 0 ? 1 : -1;
}

static void orient_components(Repair *repair)
{
    SvMesh *mesh = repair->mesh;
    g_autofree int8_t *senses = g_new0(int8_t, mesh->triangle_count);
    g_autofree uint32_t *component = g_new(uint32_t, mesh->triangle_count);
    for (uint32_t seed = 0; seed < mesh->triangle_count; seed++) {
        if (senses[seed] != 0)
            continue;
        const size_t size = gather_component(repair, seed, senses, component);
        const int sense = choose_sense(mesh, senses, component, size);
        for (size_t i = 0; i < size; i++) {
            if (senses[component[i]] == sense)
                continue;
            const uint32_t *corner = mesh->triangles[component[i]].corner;
            mesh->triangles[component[i]] = (SvTriangle){{corner[0], corner[2], corner[1]}};
            repair->repairs.flipped++;
        }
    }
    if (repair->repairs.flipped > 0)
        take_stock(repair);
}

SvRepairs sv_mesh_repair(SvMesh *mesh)
{
    Repair repair = {.mesh = mesh};
    sv_mesh_drop_unused(mesh);
    take_stock(&repair);
    if (!repair.is_closed)
        weld_open_edges(&repair, 0);
    if (!repair.is_closed)
        weld_open_edges(&repair, CRACK_WIDTH * sv_bounds_diagonal(sv_mesh_bounds(mesh)) +
                                     2 * sv_vec3_length(mesh->error));
    if (repair.is_closed && mesh->triangle_count > 0)
        drop_backs(&repair);
    if (!repair.is_closed)
        orient_components(&repair);
    if (!repair.is_closed) {
        const SvClosures closures = sv_mesh_close_holes(mesh, repair.links);
        repair.repairs.holes = closures.holes;
        repair.repairs.sheets = closures.sheets;
    }
    g_free(repair.links);
    sv_mesh_drop_unused(mesh);
    return repair.repairs;
}

void sv_repairs_add(SvRepairs *total, const SvRepairs *more)
{
    total->welded += more->welded;
    total->collapsed += more->collapsed;
    total->backs += more->backs;
    total->flipped += more->flipped;
    total->holes += more->holes;
    total->sheets += more->sheets;
}

G_GNUC_PRINTF(3, 4) static void add_line(GString *lines, size_t count, const char *format, ...)
{
    if (count == 0)
        return;
    if (lines->len > 0)
        g_string_append_c(lines, '\n');
    va_list arguments;
    va_start(arguments, format);
    g_string_append_vprintf(lines, format, arguments);
    va_end(arguments);
}

char *sv_repairs_describe(const SvRepairs *repairs)
{
    GString *lines = g_string_new(NULL);
    size_t count = repairs->welded;
    add_line(lines, count, ngettext("Welded %zu duplicate vertex", "Welded %zu duplicate vertices", count),
             count);
    count = repairs->collapsed;
    add_line(lines, count,
             ngettext("Dropped %zu collapsed triangle", "Dropped %zu collapsed triangles", count), count);
    count = repairs->backs;
    add_line(lines, count,
             ngettext("Dropped %zu back face of a two-sided mesh",
                      "Dropped %zu back faces of a two-sided mesh", count),
             count);
    count = repairs->flipped;
    add_line(lines, count,
             ngettext("Flipped %zu triangle to make the orientation consistent",
                      "Flipped %zu triangles to make the orientation consistent", count),
             count);
    count = repairs->holes;
    add_line(lines, count, ngettext("Closed %zu hole", "Closed %zu holes", count), count);
    count = repairs->sheets;
    add_line(lines, count,
             ngettext("%zu open sheet has no volume, and is shown as a thin slab",
                      "%zu open sheets have no volume, and are shown as thin slabs", count),
             count);
    return g_string_free(lines, lines->len == 0);
}
