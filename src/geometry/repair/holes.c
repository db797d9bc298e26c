#include "geometry/repair/holes.h"

#include "geometry/disjoint-sets.h"
#include "geometry/half-edges.h"
#include "geometry/planar/triangulate.h"

/* A slab's thickness, as a share of the mesh's diagonal: too thin to see, too thick to count as flush. */
#define SLAB_THICKNESS 5e-4

/* A shell whose mean thickness is below this share of its width is flat. */
#define FLATNESS 1e-6

/* A bent cap with this share of the shell's own area is no repair, but a second sheet beside the first. */
#define LARGEST_BENT_CAP 0.8

enum {
    MOST_CHOICES = 32 /* of where a rim goes on from one vertex */
};

/* The edges that caps must have to cancel the mesh's open ones. As many leave a vertex as reach it. */
typedef struct {
    uint32_t *starts, *remaining; /* for each vertex, its run in `targets` */
    uint32_t *targets;
} Gaps;

/* Simple loops of vertices, one after another. */
typedef struct {
    GArray *corners, *sizes; /* uint32_t */
} Rims;

static Gaps find_gaps(const SvMesh *mesh, const uint32_t *links)
{
    g_autoptr(GArray) ends = g_array_new(false, false, sizeof(uint32_t));
    for (uint32_t half_edge = 0; half_edge < 3 * mesh->triangle_count; half_edge++) {
        const int excess = sv_half_edge_excess(mesh, links, half_edge);
        const uint32_t from = sv_half_edge_from(mesh, half_edge), to = sv_half_edge_to(mesh, half_edge);
        const uint32_t gap[2] = {excess > 0 ? to : from, excess > 0 ? from : to};
        for (int i = 0; i < ABS(excess); i++)
            g_array_append_vals(ends, gap, 2);
    }

    Gaps gaps = {g_new0(uint32_t, mesh->vertex_count + 1), g_new0(uint32_t, mesh->vertex_count),
                 g_new(uint32_t, ends->len / 2)};
    for (guint i = 0; i < ends->len; i += 2)
        gaps.starts[g_array_index(ends, uint32_t, i) + 1]++;
    for (size_t vertex = 0; vertex < mesh->vertex_count; vertex++)
        gaps.starts[vertex + 1] += gaps.starts[vertex];
    for (guint i = 0; i < ends->len; i += 2) {
        const uint32_t from = g_array_index(ends, uint32_t, i);
        gaps.targets[gaps.starts[from] + gaps.remaining[from]++] = g_array_index(ends, uint32_t, i + 1);
    }
    return gaps;
}

/* Takes the sharpest turn. Where faces meet in T-junctions, that goes back along the other side of the crack;
 * any other way would go round a face, and cap it with its own reverse. */
static uint32_t take_gap(Gaps *gaps, const SvVec3 *vertices, uint32_t before, uint32_t vertex)
{
    uint32_t *targets = gaps->targets + gaps->starts[vertex];
    const SvVec3 back = sv_vec3_sub(vertices[before], vertices[vertex]);
    uint32_t best = 0;
    double best_alignment = -INFINITY;
    for (uint32_t i = 0; i < MIN(gaps->remaining[vertex], MOST_CHOICES); i++) {
        const double alignment =
            sv_vec3_dot(back, sv_vec3_unit(sv_vec3_sub(vertices[targets[i]], vertices[vertex])));
        if (alignment > best_alignment) {
            best = i;
            best_alignment = alignment;
        }
    }
    const uint32_t target = targets[best];
    targets[best] = targets[--gaps->remaining[vertex]];
    return target;
}

/* Walks along the gaps, and splits off a loop whenever the path meets itself. */
static Rims find_rims(const SvMesh *mesh, const uint32_t *links)
{
    Gaps gaps = find_gaps(mesh, links);
    const Rims rims = {g_array_new(false, false, sizeof(uint32_t)),
                       g_array_new(false, false, sizeof(uint32_t))};
    g_autofree uint32_t *path = g_new(uint32_t, mesh->vertex_count);
    g_autofree uint32_t *depths = g_new0(uint32_t, mesh->vertex_count); /* place in the path, from 1 */
    for (uint32_t start = 0; start < mesh->vertex_count; start++) {
        uint32_t length = depths[start] = 1;
        path[0] = start;
        while (gaps.remaining[path[length - 1]] > 0) {
            const uint32_t next = take_gap(&gaps, mesh->vertices, path[MAX(length, 2) - 2], path[length - 1]);
            if (depths[next] == 0) {
                path[length++] = next;
                depths[next] = length;
                continue;
            }
            const uint32_t size = length - depths[next] + 1;
            g_array_append_vals(rims.corners, path + depths[next] - 1, size);
            g_array_append_val(rims.sizes, size);
            while (length > depths[next])
                depths[path[--length]] = 0;
        }
    }
    g_free(gaps.starts);
    g_free(gaps.remaining);
    g_free(gaps.targets);
    return rims;
}

/* Triangles that hang together by their vertices, with their caps. */
typedef struct {
    double area, cap_area, volume;
    SvVec3 cap_normal; /* as long as `cap_area` when the caps lie in one plane */
    uint32_t apex;     /* the vertex that volumes are measured from */
} Shell;

static bool is_sheet(const Shell *shell, double error)
{
    if (shell->cap_area == 0)
        return false;
    const bool is_flat = fabs(shell->volume) <= shell->area * (FLATNESS * sqrt(shell->area) + error);
    const bool cap_is_bent = sv_vec3_length(shell->cap_normal) < 0.999 * shell->cap_area;
    return is_flat || (cap_is_bent && shell->cap_area > LARGEST_BENT_CAP * shell->area);
}

/* For each vertex, the number of its shell in `shells`. */
static uint32_t *find_shells(const SvMesh *mesh, GArray *shells)
{
    uint32_t *owners = sv_sets_new(mesh->vertex_count);
    for (size_t i = 0; i < mesh->triangle_count; i++)
        for (int k = 1; k < 3; k++)
            sv_sets_unite(owners, mesh->triangles[i].corner[0], mesh->triangles[i].corner[k]);
    /* A parent is less than its child, so it has become a shell's number by the child's turn. */
    for (uint32_t vertex = 0; vertex < mesh->vertex_count; vertex++) {
        if (owners[vertex] == vertex) {
            owners[vertex] = shells->len;
            g_array_append_vals(shells, &(Shell){.apex = vertex}, 1);
        } else {
            owners[vertex] = owners[owners[vertex]];
        }
    }
    return owners;
}

/* Flags the vertices of sheets, and returns how many sheets there are. */
static size_t find_sheets(const SvMesh *mesh, size_t first_cap, bool *on_sheet)
{
    g_autoptr(GArray) shells = g_array_new(false, false, sizeof(Shell));
    g_autofree uint32_t *owners = find_shells(mesh, shells);
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t vertex = mesh->triangles[i].corner[0];
        Shell *shell = &g_array_index(shells, Shell, owners[vertex]);
        const SvVec3 normal = sv_vec3_scale(sv_mesh_triangle_normal(mesh, i), 0.5);
        shell->volume +=
            sv_vec3_dot(normal, sv_vec3_sub(mesh->vertices[vertex], mesh->vertices[shell->apex])) / 3;
        if (i < first_cap) {
            shell->area += sv_vec3_length(normal);
        } else {
            shell->cap_area += sv_vec3_length(normal);
            shell->cap_normal = sv_vec3_add(shell->cap_normal, normal);
        }
    }
    size_t count = 0;
    for (uint32_t vertex = 0; vertex < mesh->vertex_count; vertex++) {
        const Shell *shell = &g_array_index(shells, Shell, owners[vertex]);
        on_sheet[vertex] =
            vertex == shell->apex ? is_sheet(shell, sv_vec3_length(mesh->error)) : on_sheet[shell->apex];
        count += vertex == shell->apex && on_sheet[vertex];
    }
    return count;
}

/* Moves the sheets forward and adds their reverse behind. Returns each sheet vertex's counterpart there. */
static uint32_t *add_backs(SvMesh *mesh, size_t first_cap, const bool *on_sheet)
{
    const size_t vertex_count = mesh->vertex_count;
    const double thickness =
        fmax(SLAB_THICKNESS * sv_bounds_diagonal(sv_mesh_bounds(mesh)), 8 * sv_vec3_length(mesh->error));
    g_autofree SvVec3 *normals = g_new0(SvVec3, vertex_count);
    for (size_t i = 0; i < first_cap; i++) {
        const SvVec3 normal = sv_mesh_triangle_normal(mesh, i);
        for (int k = 0; k < 3; k++) {
            SvVec3 *sum = &normals[mesh->triangles[i].corner[k]];
            *sum = sv_vec3_add_scaled(*sum, normal, sv_vec3_dot(*sum, normal) < 0 ? -1 : 1);
        }
    }

    uint32_t *backs = g_new(uint32_t, vertex_count);
    for (size_t vertex = 0; vertex < vertex_count; vertex++) {
        if (!on_sheet[vertex])
            continue;
        const SvVec3 offset = sv_vec3_scale(sv_vec3_unit(normals[vertex]), thickness / 2);
        backs[vertex] = sv_mesh_add_vertex(mesh, sv_vec3_sub(mesh->vertices[vertex], offset));
        mesh->vertices[vertex] = sv_vec3_add(mesh->vertices[vertex], offset);
    }
    for (size_t i = 0; i < first_cap; i++) {
        const uint32_t *corner = mesh->triangles[i].corner;
        if (!on_sheet[corner[0]])
            continue;
        sv_mesh_add_triangle(mesh, backs[corner[0]], backs[corner[2]], backs[corner[1]]);
        sv_mesh_set_colour(mesh, mesh->triangle_count - 1, 1, sv_mesh_colour(mesh, i));
    }
    return backs;
}

/* Replaces the sheets' caps with backs and walls. Returns how many rims got a wall. */
static size_t thicken_sheets(SvMesh *mesh, size_t first_cap, const Rims *rims, const bool *on_sheet)
{
    size_t kept = first_cap;
    for (size_t i = first_cap; i < mesh->triangle_count; i++)
        if (!on_sheet[mesh->triangles[i].corner[0]])
            sv_mesh_move_triangle(mesh, i, kept++);
    mesh->triangle_count = kept;

    g_autofree uint32_t *backs = add_backs(mesh, first_cap, on_sheet);
    size_t walls = 0;
    for (guint rim = 0, first = 0; rim < rims->sizes->len; rim++) {
        const uint32_t *corners = &g_array_index(rims->corners, uint32_t, first);
        const uint32_t size = g_array_index(rims->sizes, uint32_t, rim);
        for (uint32_t i = 0; on_sheet[corners[0]] && i < size; i++) {
            const uint32_t from = corners[i], to = corners[(i + 1) % size];
            sv_mesh_add_triangle(mesh, from, to, backs[to]);
            sv_mesh_add_triangle(mesh, from, backs[to], backs[from]);
        }
        walls += on_sheet[corners[0]];
        first += size;
    }
    return walls;
}

SvClosures sv_mesh_close_holes(SvMesh *mesh, const uint32_t *links)
{
    const size_t first_cap = mesh->triangle_count;
    const Rims rims = find_rims(mesh, links);
    for (guint rim = 0, first = 0; rim < rims.sizes->len; rim++) {
        const uint32_t size = g_array_index(rims.sizes, uint32_t, rim);
        sv_mesh_add_face(mesh, &g_array_index(rims.corners, uint32_t, first), size);
        first += size;
    }

    g_autofree bool *on_sheet = g_new(bool, mesh->vertex_count);
    SvClosures closures = {rims.sizes->len, find_sheets(mesh, first_cap, on_sheet)};
    if (closures.sheets > 0)
        closures.holes -= thicken_sheets(mesh, first_cap, &rims, on_sheet);
    g_array_unref(rims.corners);
    g_array_unref(rims.sizes);
    return closures;
}
