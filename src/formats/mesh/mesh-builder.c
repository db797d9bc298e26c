#include "formats/mesh/mesh-builder.h"

#include "base/limits.h"
#include "geometry/planar/triangulate.h"

void sv_mesh_source_warn(const SvMeshSource *source, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    sv_load_report_warn(source->report, source->path, cause);
}

enum {
    FACE_HEADER = 2,  /* its size and its colour */
    MOST_COLUMNS = 9, /* after a vertex: a normal, a colour and a texture coordinate */
};

static void start_face(SvMeshBuilder *builder)
{
    builder->face_start = builder->polygons->len;
    g_array_set_size(builder->polygons, builder->face_start + FACE_HEADER);
}

SvMeshBuilder sv_mesh_builder_init(const SvMeshSource *source)
{
    SvMeshBuilder builder = {.source = source,
                             .mesh = sv_mesh_new(0, 0),
                             .polygons = g_array_new(false, false, sizeof(uint32_t)),
                             .vertex_colours = g_array_new(false, true, sizeof(SvRgba))};
    start_face(&builder);
    return builder;
}

void sv_mesh_builder_clear(SvMeshBuilder *builder)
{
    g_clear_pointer(&builder->mesh, sv_mesh_unref);
    g_clear_pointer(&builder->polygons, g_array_unref);
    g_clear_pointer(&builder->vertex_colours, g_array_unref);
}

bool sv_mesh_builder_check_counts(const SvMeshBuilder *builder, int64_t vertices, int64_t faces, size_t line,
                                  GError **error)
{
    const char *path = builder->source->path;
    if (vertices < 0 || faces < 0)
        return sv_file_error(error, SV_ERROR_INVALID, path, line, _("a count is negative"));
    if (faces > SV_MAX_TRIANGLES)
        return sv_file_error(error, SV_ERROR_LIMIT, path, line,
                             _("the count of triangles is past the limit of %d"), SV_MAX_TRIANGLES);
    if (vertices > SV_MAX_TRIANGLES)
        return sv_file_error(error, SV_ERROR_LIMIT, path, line,
                             _("the count of vertices is past the limit of %d"), SV_MAX_TRIANGLES);
    return true;
}

bool sv_mesh_builder_add_vertex(SvMeshBuilder *builder, SvVec3 position, size_t line, GError **error)
{
    const char *path = builder->source->path;
    const SvVec3 size = sv_vec3_abs(position);
    if (!sv_vec3_is_finite(position))
        return sv_file_error(error, SV_ERROR_INVALID, path, line,
                             _("a coordinate of vertex %zu is infinite or not a number (NaN)"),
                             builder->mesh->vertex_count + builder->first_index);
    if (size.x > SV_MAX_COORDINATE || size.y > SV_MAX_COORDINATE || size.z > SV_MAX_COORDINATE)
        return sv_file_error(error, SV_ERROR_LIMIT, path, line,
                             _("a coordinate of vertex %zu is past the limit of %g"),
                             builder->mesh->vertex_count + builder->first_index, SV_MAX_COORDINATE);
    /* A soup has three vertices for each triangle until it is welded. */
    if (builder->mesh->vertex_count >= SV_MAX_TRIANGLES + 3 * builder->mesh->triangle_count)
        return sv_mesh_builder_check_counts(builder, INT64_MAX, 0, line, error);
    sv_mesh_add_vertex(builder->mesh, position);
    return true;
}

bool sv_mesh_builder_read_vertex(SvMeshBuilder *builder, SvWords *words, GError **error)
{
    SvVec3 position;
    for (int axis = 0; axis < 3; axis++) {
        SvNumber number;
        if (!sv_words_read_number(words, &number, error))
            return false;
        sv_rounding_add_printed(&builder->rounding, axis, &number);
        position.at[axis] = number.value;
    }
    return sv_mesh_builder_add_vertex(builder, position, words->line, error);
}

void sv_mesh_builder_colour_vertex(SvMeshBuilder *builder, SvRgba colour)
{
    if (colour == SV_NO_RGBA)
        return;
    g_array_set_size(builder->vertex_colours, builder->mesh->vertex_count);
    g_array_index(builder->vertex_colours, SvRgba, builder->mesh->vertex_count - 1) = colour;
}

SvRgba sv_mesh_file_colour(const double channels[4])
{
    return sv_rgba_pack(channels[0], channels[1], channels[2], channels[3] > 0 ? channels[3] : 1);
}

SvRgba sv_mesh_builder_read_colour(SvMeshBuilder *builder, SvWords *words, size_t before, size_t after)
{
    double numbers[MOST_COLUMNS];
    size_t count = 0;
    for (SvNumber number; sv_words_on_line(words); numbers[count++] = number.value)
        if (count == MOST_COLUMNS || !sv_words_read_number(words, &number, NULL))
            return SV_NO_RGBA;
    if (count != before + 3 + after && count != before + 4 + after)
        return SV_NO_RGBA;

    double channels[4] = {0};
    for (size_t i = before; i < count - after; i++)
        builder->has_byte_colours |= numbers[i] >= 2;
    for (size_t i = before; i < count - after; i++)
        channels[i - before] = numbers[i] / (builder->has_byte_colours ? 255 : 1);
    /* Some programs follow three bytes with a fraction. */
    if (count - after == before + 4 && numbers[before + 3] <= 1)
        channels[3] = numbers[before + 3];
    return sv_mesh_file_colour(channels);
}

SvRgba sv_rgba_mean(const SvRgba colours[3])
{
    if (colours[0] == SV_NO_RGBA || colours[1] == SV_NO_RGBA || colours[2] == SV_NO_RGBA)
        return SV_NO_RGBA;
    double sums[4] = {0};
    for (int channel = 0; channel < 4; channel++)
        for (int k = 0; k < 3; k++)
            sums[channel] += (colours[k] >> (24 - 8 * channel) & 255) / (3 * 255.0);
    return sv_rgba_pack(sums[0], sums[1], sums[2], sums[3]);
}

static void spread_vertex_colours(SvMeshBuilder *builder)
{
    SvMesh *mesh = builder->mesh;
    const SvRgba *colours =
        (const SvRgba *)g_array_set_size(builder->vertex_colours, mesh->vertex_count)->data;
    bool vary = false;
    for (size_t i = 1; i < mesh->vertex_count; i++)
        vary |= colours[i] != colours[0];
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corner = mesh->triangles[i].corner;
        const SvRgba mean =
            sv_rgba_mean((SvRgba[]){colours[corner[0]], colours[corner[1]], colours[corner[2]]});
        if (mean != SV_NO_RGBA && (vary || sv_mesh_colour(mesh, i) == SV_NO_RGBA))
            sv_mesh_set_colour(mesh, i, 1, mean);
    }
}

/* `face` is as in `polygons`. */
static void add_face(SvMesh *mesh, const uint32_t *face)
{
    const size_t first = mesh->triangle_count;
    sv_mesh_add_face(mesh, face + FACE_HEADER, face[0]);
    sv_mesh_set_colour(mesh, first, mesh->triangle_count - first, face[1]);
}

static bool need_vertex(SvMeshBuilder *builder, int64_t vertex, size_t line, GError **error)
{
    if (vertex < 0 || vertex >= UINT32_MAX)
        return sv_file_error(error, SV_ERROR_INVALID, builder->source->path, line,
                             _("the vertex index %lld is out of range"),
                             (long long)vertex + builder->first_index);
    if ((size_t)vertex >= builder->vertices_needed) {
        builder->vertices_needed = vertex + 1;
        builder->neediest_line = line;
    }
    return true;
}

static bool has_room(const SvMeshBuilder *builder, size_t triangles, size_t line, GError **error)
{
    const size_t total = builder->mesh->triangle_count + builder->polygon_triangles + triangles;
    return sv_mesh_builder_check_counts(builder, 0, (int64_t)total, line, error);
}

static size_t face_size(const SvMeshBuilder *builder)
{
    return builder->polygons->len - builder->face_start - FACE_HEADER;
}

bool sv_mesh_builder_add_corner(SvMeshBuilder *builder, int64_t vertex, size_t line, GError **error)
{
    if (!need_vertex(builder, vertex, line, error) ||
        (face_size(builder) >= 2 && !has_room(builder, face_size(builder) - 1, line, error)))
        return false;
    const uint32_t corner = (uint32_t)vertex;
    g_array_append_val(builder->polygons, corner);
    return true;
}

void sv_mesh_builder_end_face(SvMeshBuilder *builder)
{
    const size_t size = face_size(builder);
    uint32_t *face = &g_array_index(builder->polygons, uint32_t, builder->face_start);
    face[0] = (uint32_t)size;
    face[1] = builder->colour;
    if (size > 3) {
        builder->polygon_triangles += size - 2;
    } else {
        add_face(builder->mesh, face);
        builder->short_faces += size < 3;
        g_array_set_size(builder->polygons, builder->face_start);
    }
    start_face(builder);
}

bool sv_mesh_builder_add_triangle(SvMeshBuilder *builder, const int64_t vertices[3], size_t line,
                                  GError **error)
{
    for (int k = 0; k < 3; k++)
        if (!need_vertex(builder, vertices[k], line, error))
            return false;
    if (!has_room(builder, 1, line, error))
        return false;
    sv_mesh_add_triangle(builder->mesh, vertices[0], vertices[1], vertices[2]);
    sv_mesh_set_colour(builder->mesh, builder->mesh->triangle_count - 1, 1, builder->colour);
    return true;
}

SvMesh *sv_mesh_builder_finish(SvMeshBuilder *builder, GError **error)
{
    SvMesh *mesh = builder->mesh;
    if (builder->vertices_needed > mesh->vertex_count) {
        sv_file_error(error, SV_ERROR_INVALID, builder->source->path, builder->neediest_line,
                      ngettext("the vertex index %zu is out of range: there is %zu vertex",
                               "the vertex index %zu is out of range: there are %zu vertices",
                               mesh->vertex_count),
                      builder->vertices_needed - 1 + builder->first_index, mesh->vertex_count);
        return NULL;
    }
    for (size_t i = 0; i < builder->face_start;) {
        const uint32_t *face = &g_array_index(builder->polygons, uint32_t, i);
        add_face(mesh, face);
        i += face[0] + FACE_HEADER;
    }
    if (builder->vertex_colours->len > 0)
        spread_vertex_colours(builder);
    if (builder->short_faces > 0)
        sv_mesh_source_warn(builder->source,
                            ngettext("Left out %zu point or line, which is not a face",
                                     "Left out %zu points or lines, which are not faces",
                                     builder->short_faces),
                            builder->short_faces);
    mesh->error = sv_rounding_error(&builder->rounding);
    return g_steal_pointer(&builder->mesh);
}
