#include "formats/openscad/conversion.h"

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
