#include "formats/csg/conversion.h"

#include "formats/text.h"

SvConversion sv_conversion_start(const SvCsgTree *tree, const SvCsgSource *source)
{
    return (SvConversion){.tree = tree,
                          .source = source,
                          .facts = g_new0(SvCsgFacts, tree->nodes->len),
                          .triangles_left =
                              source->triangle_limit ? source->triangle_limit : SV_MAX_TRIANGLES};
}

void sv_conversion_clear(SvConversion *conversion)
{
    for (guint i = 0; i < conversion->tree->nodes->len; i++)
        g_clear_pointer(&conversion->facts[i].computed, sv_mesh_unref);
    g_free(conversion->facts);
    g_clear_pointer(&conversion->leaves, g_hash_table_unref);
    g_clear_error(&conversion->error);
}

static size_t line_of(const SvConversion *conversion, const SvCsgNode *node)
{
    return conversion->source->generated ? 0 : node->line;
}

bool sv_conversion_fail(SvConversion *conversion, const SvCsgNode *node, SvError code, const char *format,
                        ...)
{
    if (conversion->error)
        return false;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return sv_file_error(&conversion->error, code, conversion->source->path, line_of(conversion, node),
                         "%s(): %s", sv_csg_kind_name(node->kind), cause);
}

void sv_conversion_warn(const SvConversion *conversion, const SvCsgNode *node, const char *cause)
{
    if (!conversion->source->report)
        return;
    const size_t line = line_of(conversion, node);
    const char *path = conversion->source->path;
    g_autofree char *place = line ? g_strdup_printf("%s:%zu", path, line) : g_strdup(path);
    g_autofree char *message = g_strdup_printf("%s(): %s", sv_csg_kind_name(node->kind), cause);
    sv_load_report_warn(conversion->source->report, place, message);
}

bool sv_conversion_goes_on(SvConversion *conversion)
{
    const SvProgress *progress = conversion->source->progress;
    return !conversion->error &&
           !(progress && g_cancellable_set_error_if_cancelled(progress->cancellable, &conversion->error));
}

bool sv_conversion_afford(SvConversion *conversion, const SvCsgNode *node, double triangles)
{
    if (!(triangles <= (double)conversion->triangles_left))
        return sv_conversion_fail(conversion, node, SV_ERROR_LIMIT,
                                  _("the model's shapes would have more than %d triangles"),
                                  SV_MAX_TRIANGLES);
    conversion->triangles_left -= (size_t)triangles;
    return sv_conversion_goes_on(conversion);
}

char *sv_conversion_file(const SvConversion *conversion, const SvCsgNode *node)
{
    g_autofree char *path = g_canonicalize_filename(conversion->source->path, NULL);
    g_autofree char *folder = g_path_get_dirname(path);
    return g_canonicalize_filename(sv_csg_file(node), folder);
}

double sv_conversion_sides(const SvConversion *conversion, const SvCsgNode *node, double radius)
{
    const double count = sv_csg_number(sv_csg_argument(node, "$fn"), 0);
    const double degrees = fmax(0.01, sv_csg_number(sv_csg_argument(node, "$fa"), 12));
    const double length = fmax(0.01, sv_csg_number(sv_csg_argument(node, "$fs"), 2));
    if (radius < 0x1p-20 || !isfinite(count))
        return 3;
    if (count > 0)
        return fmax(3, conversion->newer ? ceil(count) : floor(count));
    return ceil(fmax(5, fmin(360 / degrees, 2 * G_PI * radius / length)));
}

bool sv_conversion_map(const SvConversion *conversion, const SvCsgNode *node, bool flat, SvRoundedMap *map)
{
    if (!sv_csg_restore_map(sv_csg_main_argument(node, "m"), map)) {
        sv_conversion_warn(conversion, node, _("shapes under a matrix that is not finite are left out"));
        return false;
    }
    if (flat)
        *map = sv_rounded_map_flatten(map);
    return true;
}

SvMesh *sv_conversion_points(SvConversion *conversion, const SvCsgNode *node)
{
    const SvCsgValue *points = sv_csg_main_argument(node, "points");
    SvMesh *mesh = sv_mesh_new(sv_csg_length(points), 0);
    for (size_t i = 0; i < sv_csg_length(points); i++) {
        const SvCsgValue *item = &points->items[i];
        const bool has_z = node->kind == SV_CSG_POLYHEDRON && sv_csg_length(item) > 2;
        const SvVec3 point =
            sv_vec3(sv_csg_number(sv_csg_item(item, 0), NAN), sv_csg_number(sv_csg_item(item, 1), NAN),
                    has_z ? sv_csg_number(sv_csg_item(item, 2), NAN) : 0);
        if (!sv_vec3_is_finite(point)) {
            sv_conversion_fail(conversion, node, SV_ERROR_INVALID,
                               _("point %zu is not a list of finite numbers"), i);
            mesh->vertex_count = 0;
            return mesh;
        }
        sv_mesh_add_vertex(mesh, point);
    }
    mesh->error = sv_csg_points_rounding(points);
    return mesh;
}

GArray *sv_conversion_indices(const SvConversion *conversion, const SvCsgNode *node, const SvCsgValue *list,
                              const SvMesh *points)
{
    GArray *indices = g_array_sized_new(false, false, sizeof(uint32_t), (guint)sv_csg_length(list));
    for (size_t i = 0; i < sv_csg_length(list); i++) {
        const double number = sv_csg_number(&list->items[i], NAN);
        if (!(number >= 0 && number < (double)points->vertex_count))
            continue;
        const uint32_t index = (uint32_t)number;
        g_array_append_val(indices, index);
    }
    if (indices->len < sv_csg_length(list) && !conversion->error)
        sv_conversion_warn(conversion, node, _("indices that are out of range are left out, as in OpenSCAD"));
    return indices;
}
