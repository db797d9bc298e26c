#include "geometry/remesh/splice.h"

#include "base/digest.h"
#include "geometry/stars.h"
#include "geometry/surface/shading-normals.h"

SvSplice *sv_splice_new(uint32_t old_vertex_count, uint32_t old_triangle_count)
{
    SvSplice *splice = g_atomic_rc_box_new(SvSplice);
    *splice = (SvSplice){old_vertex_count, old_triangle_count,
                         .removed = g_array_new(FALSE, FALSE, sizeof(SvTriangleRun)),
                         .vertices = g_array_new(FALSE, FALSE, sizeof(SvSpliceVertex)),
                         .triangles = g_array_new(FALSE, FALSE, sizeof(SvTriangle))};
    return splice;
}

SvSplice *sv_splice_ref(const SvSplice *splice)
{
    return g_atomic_rc_box_acquire((SvSplice *)splice);
}

static void clear_splice(gpointer data)
{
    const SvSplice *splice = data;
    g_array_unref(splice->removed);
    g_array_unref(splice->vertices);
    g_array_unref(splice->triangles);
}

void sv_splice_unref(SvSplice *splice)
{
    g_atomic_rc_box_release_full(splice, clear_splice);
}

/* A sum over its edges in which an edge that is run both ways cancels, and others all but never do. */
static uint64_t border_of(SvTriangle triangle)
{
    uint64_t sum = 0;
    for (int k = 0; k < 3; k++) {
        const uint32_t from = triangle.corner[k], to = triangle.corner[(k + 1) % 3];
        SvDigest edge = {0};
        sv_digest_add(&edge, (uint64_t)MIN(from, to) << 32 | MAX(from, to));
        sum += from < to ? edge.high : -edge.high;
    }
    return sum;
}

bool sv_splice_fits(const SvSplice *splice, const SvMesh *mesh)
{
    if (splice->old_vertex_count != mesh->vertex_count || splice->old_triangle_count != mesh->triangle_count)
        return false;
    uint64_t border = 0;
    for (size_t i = 0; i < mesh->triangle_count; i++)
        border += border_of(mesh->triangles[i]);
    for (guint i = 0; i < splice->removed->len; i++) {
        const SvTriangleRun run = g_array_index(splice->removed, SvTriangleRun, i);
        for (uint32_t k = 0; k < run.count; k++)
            border -= border_of(mesh->triangles[run.first + k]);
    }
    for (guint i = 0; i < splice->triangles->len; i++)
        border += border_of(g_array_index(splice->triangles, SvTriangle, i));
    return border == 0;
}

/* At an old vertex, the old normal that is most like `normal` stands in for it, so that shading shows no
 * join. */
static void keep_old_normals(const SvMesh *added, const uint32_t *places, const SvDeformedMesh *before,
                             SvPackedNormal *normals)
{
    g_auto(SvStars) stars = sv_stars_find(added);
    g_autofree SvPackedNormal *derived = g_memdup2(normals, 3 * added->triangle_count * sizeof *normals);
    g_autofree double *cosines = g_new0(double, 3 * added->triangle_count);
    const double crease_cosine = sv_cos_degrees(SV_CREASE_DEGREES);
    for (uint32_t corner = 0; corner < 3 * before->mesh->triangle_count; corner++) {
        const uint32_t place = places[sv_corner_vertex(before->mesh, corner, 0)];
        if (place == SV_NO_SOURCE)
            continue;
        const SvPackedNormal old = g_array_index(before->normals, SvPackedNormal, corner);
        for (uint32_t i = stars.first[place]; i < stars.first[place + 1]; i++) {
            const double cosine =
                sv_vec3_dot(sv_normal_unpack(old), sv_normal_unpack(derived[stars.corners[i]]));
            if (cosine > fmax(crease_cosine, cosines[stars.corners[i]])) {
                cosines[stars.corners[i]] = cosine;
                normals[stars.corners[i]] = old;
            }
        }
    }
}

/* Three for each new triangle. The mesh has the new vertices, and still the old triangles. */
static SvPackedNormal *shade_triangles(const SvSplice *splice, const SvDeformedMesh *deformed)
{
    const SvMesh *mesh = deformed->mesh;
    g_autofree uint32_t *places = g_new(uint32_t, mesh->vertex_count);
    for (size_t i = 0; i < mesh->vertex_count; i++)
        places[i] = SV_NO_SOURCE;
    g_autoptr(SvMesh) added = sv_mesh_new(splice->vertices->len, splice->triangles->len);
    for (guint i = 0; i < splice->triangles->len; i++) {
        const uint32_t *corner = g_array_index(splice->triangles, SvTriangle, i).corner;
        for (int k = 0; k < 3; k++)
            if (places[corner[k]] == SV_NO_SOURCE)
                places[corner[k]] = sv_mesh_add_vertex(added, mesh->vertices[corner[k]]);
        sv_mesh_add_triangle(added, places[corner[0]], places[corner[1]], places[corner[2]]);
    }
    SvPackedNormal *normals = sv_mesh_deformed_normals(added, NULL);
    keep_old_normals(added, places, deformed, normals);
    return normals;
}

static void add_vertex(const SvSpliceVertex *vertex, SvDeformedMesh *deformed)
{
    SvMesh *mesh = deformed->mesh;
    SvVertexParents parents = {0};
    float mask = 0;
    if (vertex->source != SV_NO_SOURCE) {
        const uint32_t *corner = mesh->triangles[vertex->source].corner;
        SvVec3 corners[3];
        sv_triangle_gather(mesh->triangles[vertex->source], mesh->vertices, corners);
        const SvVec3 weights = sv_triangle_nearest(corners, vertex->position);
        const double fraction = weights.y > 0 ? weights.y / (weights.x + weights.y) : 0;
        parents = (SvVertexParents){corner[0], corner[1], corner[2], fraction, weights.z};
        for (int k = 0; k < 3; k++)
            mask += (float)weights.at[k] * sv_deformed_mesh_mask(deformed, corner[k]);
    }
    if (mask > 0) {
        g_array_set_size(deformed->masks, mesh->vertex_count + 1);
        g_array_index(deformed->masks, float, mesh->vertex_count) = fminf(mask, 1);
    }
    sv_mesh_add_vertex(mesh, vertex->position);
    g_array_append_val(deformed->rest, vertex->rest);
    g_array_append_val(deformed->parents, parents);
}

/* For each new triangle, the colour of the old one that is nearest to its middle. The mesh has the new
 * vertices, and still the old triangles. NULL when it has no colours. */
static SvRgba *colour_triangles(const SvSplice *splice, SvDeformedMesh *deformed)
{
    const SvMesh *mesh = deformed->mesh;
    if (!mesh->colours || mesh->triangle_count == 0)
        return NULL;
    SvRgba *colours = g_new(SvRgba, splice->triangles->len);
    const SvBlockBounds *blocks = sv_deformed_mesh_blocks(deformed);
    for (guint i = 0; i < splice->triangles->len; i++) {
        SvVec3 corners[3];
        sv_triangle_gather(g_array_index(splice->triangles, SvTriangle, i), mesh->vertices, corners);
        const SvVec3 middle = sv_triangle_blend(corners, sv_vec3(1.0 / 3, 1.0 / 3, 1.0 / 3));
        colours[i] = mesh->colours[sv_mesh_nearest(mesh, mesh->vertices, blocks, middle).triangle];
    }
    return colours;
}

static void remove_triangles(const GArray *runs, SvDeformedMesh *deformed)
{
    SvMesh *mesh = deformed->mesh;
    SvPackedNormal *normals = &g_array_index(deformed->normals, SvPackedNormal, 0);
    size_t gone = 0;
    for (guint i = 0; i < runs->len; i++) {
        const SvTriangleRun *run = &g_array_index(runs, SvTriangleRun, i);
        const size_t from = (size_t)run->first + run->count;
        const size_t count = (i + 1 < runs->len ? run[1].first : mesh->triangle_count) - from;
        gone += run->count;
        memmove(&mesh->triangles[from - gone], &mesh->triangles[from], count * sizeof *mesh->triangles);
        if (mesh->colours)
            memmove(&mesh->colours[from - gone], &mesh->colours[from], count * sizeof *mesh->colours);
        memmove(&normals[3 * (from - gone)], &normals[3 * from], 3 * count * sizeof *normals);
    }
    mesh->triangle_count -= gone;
    g_array_set_size(deformed->normals, 3 * mesh->triangle_count);
}

void sv_splice_apply(const SvSplice *splice, SvDeformedMesh *deformed)
{
    for (guint i = 0; i < splice->vertices->len; i++)
        add_vertex(&g_array_index(splice->vertices, SvSpliceVertex, i), deformed);
    g_autofree SvPackedNormal *normals = shade_triangles(splice, deformed);
    g_autofree SvRgba *colours = colour_triangles(splice, deformed);
    remove_triangles(splice->removed, deformed);
    for (guint i = 0; i < splice->triangles->len; i++) {
        const uint32_t *corner = g_array_index(splice->triangles, SvTriangle, i).corner;
        sv_mesh_add_triangle(deformed->mesh, corner[0], corner[1], corner[2]);
        if (colours)
            sv_mesh_set_colour(deformed->mesh, deformed->mesh->triangle_count - 1, 1, colours[i]);
    }
    g_array_append_vals(deformed->normals, normals, 3 * splice->triangles->len);
    deformed->mesh->error = splice->error;
    deformed->rest_bounds = splice->rest_bounds;
    sv_deformed_mesh_drop_indexes(deformed);
}
