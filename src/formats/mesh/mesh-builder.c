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

static void start_face(SvMeshBuilder *builder)
{
    builder->face_start = builder->polygons->len;
    g_array_set_size(builder->polygons, builder->face_start + 1);
}

SvMeshBuilder sv_mesh_builder_init(const SvMeshSource *source)
{
    SvMeshBuilder builder = {
        .source = source, .mesh = sv_mesh_new(0, 0), .polygons = g_array_new(false, false, sizeof(uint32_t))};
    start_face(&builder);
    return builder;
}

void sv_mesh_builder_clear(SvMeshBuilder *builder)
{
    g_clear_pointer(&builder->mesh, sv_mesh_unref);
    g_clear_pointer(&builder->polygons, g_array_unref);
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
    return builder->polygons->len - builder->face_start - 1;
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
    if (size > 3) {
        face[0] = (uint32_t)size;
        builder->polygon_triangles += size - 2;
    } else {
        sv_mesh_add_face(builder->mesh, face + 1, size);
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
        sv_mesh_add_face(mesh, face + 1, face[0]);
        i += face[0] + 1;
    }
    if (builder->short_faces > 0)
        sv_mesh_source_warn(builder->source,
                            ngettext("Left out %zu point or line, which is not a face",
                                     "Left out %zu points or lines, which are not faces",
                                     builder->short_faces),
                            builder->short_faces);
    mesh->error = sv_rounding_error(&builder->rounding);
    return g_steal_pointer(&builder->mesh);
}
