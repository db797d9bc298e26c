#include "formats/mesh/gltf/gltf-mesh.h"

#include "base/limits.h"
#include "formats/mesh/gltf/gltf-accessor.h"
#include "geometry/half-edges.h"
#include "geometry/repair/weld.h"

#include <string.h>

/* OpenGL's. Those below are points and lines. */
enum {
    MODE_TRIANGLES = 4,
    MODE_STRIP = 5,
    MODE_FAN = 6,
};

/* While a mesh is gathered, its vertices are keys for welding: the position, plus an irrational share of each
 * displacement. So two are equal only if they stay together in every target. */
typedef struct {
    SvGltf *gltf;
    SvMesh *keyed;
    GArray *positions; /* SvVec3 */
    GPtrArray *targets;
    GArray *is_open; /* bool: whether the vertex's primitive is not closed by itself */
    SvRounding rounding;
} Gathering;

/* Colours */

typedef struct {
    bool has_colour, blends;
    double factor[4]; /* linear */
    GArray *tints;    /* of the vertices; may be NULL */
    size_t tint_width;
} Paint;

static Paint read_paint(SvGltf *gltf, JsonObject *primitive, JsonObject *attributes, size_t vertex_count)
{
    JsonObject *material = sv_gltf_follow(gltf, sv_gltf_member(primitive, "material"), "materials");
    JsonObject *tints = sv_gltf_follow(gltf, sv_gltf_member(attributes, "COLOR_0"), "accessors");
    JsonObject *glossy = sv_gltf_object(gltf, sv_gltf_object(gltf, material, "extensions"),
                                        "KHR_materials_pbrSpecularGlossiness");
    Paint paint = {.blends = strcmp(sv_gltf_string(gltf, material, "alphaMode", ""), "BLEND") == 0,
                   .factor = {1, 1, 1, 1},
                   .tint_width = sv_gltf_accessor_width(gltf, tints) == 4 ? 4 : 3};
    paint.tints = sv_gltf_accessor_read(gltf, tints, paint.tint_width);
    if (paint.tints && paint.tints->len != vertex_count * paint.tint_width)
        sv_gltf_refuse(gltf, "COLOR_0");
    paint.has_colour = sv_gltf_numbers(gltf, sv_gltf_object(gltf, material, "pbrMetallicRoughness"),
                                       "baseColorFactor", paint.factor, 4) ||
                       sv_gltf_numbers(gltf, glossy, "diffuseFactor", paint.factor, 4) || paint.tints;
    return paint;
}

static double to_srgb(double linear)
{
    return linear <= 0.0031308 ? 12.92 * linear : 1.055 * pow(linear, 1 / 2.4) - 0.055;
}

static SvRgba triangle_colour(const Paint *paint, SvTriangle triangle)
{
    double linear[4];
    memcpy(linear, paint->factor, sizeof linear);
    for (size_t channel = 0; paint->tints && channel < paint->tint_width; channel++) {
        double sum = 0;
        for (int k = 0; k < 3; k++)
            sum += sv_gltf_element(paint->tints, triangle.corner[k], paint->tint_width)[channel];
        linear[channel] *= sum / 3;
    }
    return sv_rgba_pack(to_srgb(linear[0]), to_srgb(linear[1]), to_srgb(linear[2]),
                        paint->blends ? linear[3] : 1);
}

static void paint_triangles(SvGltf *gltf, JsonObject *primitive, JsonObject *attributes, SvMesh *part)
{
    Paint paint = read_paint(gltf, primitive, attributes, part->vertex_count);
    const size_t run = paint.tints ? 1 : part->triangle_count;
    for (size_t i = 0; paint.has_colour && !gltf->error && i < part->triangle_count; i += run)
        sv_mesh_set_colour(part, i, run, triangle_colour(&paint, part->triangles[i]));
    g_clear_pointer(&paint.tints, g_array_unref);
}

/* Primitives */

static SvVec3 within_limit(SvGltf *gltf, SvVec3 point)
{
    if (!(sv_vec3_length(point) <= SV_MAX_COORDINATE))
        sv_gltf_fail(gltf, SV_ERROR_LIMIT, _("a coordinate is past the limit of %g"), SV_MAX_COORDINATE);
    return point;
}

static void add_vertices(Gathering *gathering, const GArray *positions, SvMesh *part)
{
    for (size_t i = 0; i < positions->len / 3; i++) {
        const double *stored = sv_gltf_element(positions, i, 3);
        const SvVec3 position = within_limit(gathering->gltf, sv_gltf_point(stored));
        for (int axis = 0; axis < 3; axis++)
            sv_rounding_add_float(&gathering->rounding, axis, (float)stored[axis]);
        g_array_append_val(gathering->positions, position);
        sv_mesh_add_vertex(part, position);
    }
}

static void add_displacements(Gathering *gathering, JsonObject *primitive, SvMesh *part)
{
    SvGltf *gltf = gathering->gltf;
    JsonArray *targets = sv_gltf_array(gltf, primitive, "targets");
    for (guint k = 0; k < gathering->targets->len && sv_gltf_afford(gltf, 3 * part->vertex_count); k++) {
        JsonObject *target = targets ? sv_gltf_item(gltf, targets, k, "targets") : NULL;
        JsonObject *accessor = sv_gltf_follow(gltf, sv_gltf_member(target, "POSITION"), "accessors");
        g_autoptr(GArray) moves = sv_gltf_accessor_read(gltf, accessor, 3);
        if (moves && moves->len != 3 * part->vertex_count) {
            sv_gltf_refuse(gltf, "targets");
            return;
        }
        const double share = 1 / (G_PI + k);
        for (size_t i = 0; i < part->vertex_count; i++) {
            const SvVec3 move = moves ? sv_gltf_point(sv_gltf_element(moves, i, 3)) : sv_vec3(0, 0, 0);
            g_array_append_val(gathering->targets->pdata[k], move);
            part->vertices[i] = sv_vec3_add_scaled(part->vertices[i], move, share);
        }
    }
}

static void add_triangles(SvGltf *gltf, JsonObject *primitive, uint64_t mode, SvMesh *part)
{
    JsonObject *accessor = sv_gltf_follow(gltf, sv_gltf_member(primitive, "indices"), "accessors");
    g_autoptr(GArray) indices = sv_gltf_accessor_read(gltf, accessor, 1);
    const size_t count = indices ? indices->len : part->vertex_count;
    if (mode == MODE_TRIANGLES && count % 3 != 0)
        sv_gltf_refuse(gltf, "count");
    for (size_t i = 0; i + 2 < count && !gltf->error; i += mode == MODE_TRIANGLES ? 3 : 1) {
        const size_t odd = mode == MODE_STRIP ? i % 2 : 0;
        const size_t places[3] = {mode == MODE_FAN ? 0 : i, i + 1 + odd, i + 2 - odd};
        uint32_t corners[3] = {0};
        for (int k = 0; k < 3; k++) {
            const double index = indices ? g_array_index(indices, double, places[k]) : (double)places[k];
            if (index >= 0 && index < (double)part->vertex_count)
                corners[k] = (uint32_t)index;
            else
                sv_gltf_fail(gltf, SV_ERROR_INVALID, _("the vertex index %lld is out of range"),
                             (long long)fmin(fmax(index, -1), UINT32_MAX));
        }
        sv_mesh_add_triangle(part, corners[0], corners[1], corners[2]);
    }
}

static bool check_counts(SvGltf *gltf, size_t vertices, size_t triangles)
{
    const SvMeshBuilder limits = {.source = gltf->source};
    return !gltf->error &&
           sv_mesh_builder_check_counts(&limits, (int64_t)vertices, (int64_t)triangles, 0, &gltf->error);
}

static void add_primitive(Gathering *gathering, JsonObject *primitive)
{
    SvGltf *gltf = gathering->gltf;
    SvMesh *keyed = gathering->keyed;
    const uint64_t mode = sv_gltf_size(gltf, primitive, "mode", MODE_TRIANGLES);
    if (mode < MODE_TRIANGLES) {
        sv_mesh_source_warn(gltf->source, "%s", _("Left out points and lines, which are not faces"));
        return;
    }
    if (mode > MODE_FAN)
        sv_gltf_refuse(gltf, "mode");
    JsonObject *attributes = sv_gltf_object(gltf, primitive, "attributes");
    JsonObject *accessor = sv_gltf_follow(gltf, sv_gltf_member(attributes, "POSITION"), "accessors");
    check_counts(gltf, keyed->vertex_count + sv_gltf_size(gltf, accessor, "count", 0), 0);
    g_autoptr(GArray) positions = sv_gltf_accessor_read(gltf, accessor, 3);
    if (!positions)
        return;
    g_autoptr(SvMesh) part = sv_mesh_new(positions->len / 3, 0);
    add_vertices(gathering, positions, part);
    add_displacements(gathering, primitive, part);
    add_triangles(gltf, primitive, mode, part);
    paint_triangles(gltf, primitive, attributes, part);
    if (!check_counts(gltf, 0, keyed->triangle_count + part->triangle_count))
        return;

    sv_mesh_weld_equal(part, NULL);
    sv_mesh_drop_collapsed(part);
    g_autofree uint32_t *links = sv_mesh_link_half_edges(part);
    const bool is_open = !sv_mesh_is_closed(part, links);
    for (size_t i = 0; i < part->vertex_count; i++)
        g_array_append_val(gathering->is_open, is_open);
    sv_mesh_append(keyed, part);
}

/* Meshes */

static void keep_used(GArray *vectors, const bool *is_used)
{
    guint kept = 0;
    for (guint i = 0; i < vectors->len; i++)
        if (is_used[i])
            g_array_index(vectors, SvVec3, kept++) = g_array_index(vectors, SvVec3, i);
    g_array_set_size(vectors, kept);
}

/* Open primitives are the patches of one surface, while closed ones that touch stay apart. */
static void finish(const Gathering *gathering)
{
    SvMesh *mesh = gathering->keyed;
    sv_mesh_weld_equal(mesh, (const bool *)gathering->is_open->data);
    sv_mesh_drop_collapsed(mesh);
    g_autofree bool *is_used = g_new0(bool, mesh->vertex_count);
    for (size_t i = 0; i < 3 * mesh->triangle_count; i++)
        is_used[mesh->triangles[i / 3].corner[i % 3]] = true;
    for (guint k = 0; k < gathering->targets->len; k++)
        keep_used(gathering->targets->pdata[k], is_used);
    memcpy(mesh->vertices, gathering->positions->data, mesh->vertex_count * sizeof(SvVec3));
    sv_mesh_drop_unused(mesh);
    mesh->error = sv_vec3_abs(sv_gltf_point(sv_rounding_error(&gathering->rounding).at));
}

SvGltfMesh *sv_gltf_mesh_read(SvGltf *gltf, JsonObject *json)
{
    SvGltfMesh *mesh = g_new0(SvGltfMesh, 1);
    mesh->mesh = sv_mesh_new(0, 0);
    mesh->targets = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    JsonArray *primitives = sv_gltf_array(gltf, json, "primitives");
    for (guint i = 0; i < sv_gltf_length(primitives); i++) {
        JsonArray *targets = sv_gltf_array(gltf, sv_gltf_item(gltf, primitives, i, "primitives"), "targets");
        while (mesh->targets->len < sv_gltf_length(targets))
            g_ptr_array_add(mesh->targets, g_array_new(false, false, sizeof(SvVec3)));
    }

    g_autoptr(GArray) positions = g_array_new(false, false, sizeof(SvVec3));
    g_autoptr(GArray) is_open = g_array_new(false, false, sizeof(bool));
    Gathering gathering = {.gltf = gltf,
                           .keyed = mesh->mesh,
                           .positions = positions,
                           .targets = mesh->targets,
                           .is_open = is_open};
    for (guint i = 0; i < sv_gltf_length(primitives) && !gltf->error; i++)
        add_primitive(&gathering, sv_gltf_item(gltf, primitives, i, "primitives"));
    if (!gltf->error && mesh->mesh->triangle_count > 0)
        finish(&gathering);
    mesh->bounds = sv_mesh_bounds(mesh->mesh);
    return mesh;
}

void sv_gltf_mesh_free(SvGltfMesh *mesh)
{
    sv_mesh_unref(mesh->mesh);
    g_ptr_array_unref(mesh->targets);
    g_free(mesh);
}

SvMesh *sv_gltf_mesh_blend(SvGltf *gltf, const SvGltfMesh *mesh, const double *weights)
{
    const size_t count = mesh->mesh->vertex_count;
    SvMesh *shape = sv_mesh_new(count, 0);
    for (size_t i = 0; i < count; i++)
        sv_mesh_add_vertex(shape, mesh->mesh->vertices[i]);
    for (guint k = 0; k < mesh->targets->len; k++) {
        const GArray *moves = mesh->targets->pdata[k];
        for (size_t i = 0; weights[k] != 0 && i < count; i++)
            shape->vertices[i] = within_limit(
                gltf, sv_vec3_add_scaled(shape->vertices[i], g_array_index(moves, SvVec3, i), weights[k]));
    }
    return shape;
}
