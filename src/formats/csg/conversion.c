#include "formats/csg/conversion.h"

#include "formats/text.h"

SvConversion sv_conversion_start(const SvCsgTree *tree, const SvCsgSource *source)
{
    return (SvConversion){.tree = tree, .source = source, .facts = g_new0(SvCsgFacts, tree->nodes->len)};
}

void sv_conversion_clear(SvConversion *conversion)
{
    for (guint i = 0; i < conversion->tree->nodes->len; i++) {
        sv_origin_unref(conversion->facts[i].origin);
        g_clear_pointer(&conversion->facts[i].leaf, sv_csg_leaf_unref);
    }
    g_free(conversion->facts);
    g_clear_error(&conversion->error);
}

static const char *path_of(const SvConversion *conversion, const SvCsgNode *node)
{
    return node->origin && node->origin->path ? node->origin->path : conversion->source->path;
}

static size_t line_of(const SvConversion *conversion, const SvCsgNode *node)
{
    return node->origin ? node->origin->line : conversion->source->generated ? 0 : node->line;
}

static const char *name_of(const SvCsgNode *node)
{
    return node->origin && *node->origin->name ? node->origin->name : sv_csg_kind_name(node->kind);
}

void sv_conversion_fail(SvConversion *conversion, const SvCsgNode *node, SvError code, const char *format,
                        ...)
{
    if (conversion->error)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    sv_file_error(&conversion->error, code, path_of(conversion, node), line_of(conversion, node), "%s(): %s",
                  name_of(node), cause);
    SvLoadReport *report = conversion->source->report;
    if (report && !report->error_origin)
        report->error_origin = sv_origin_ref(node->origin);
}

void sv_conversion_warn(const SvConversion *conversion, const SvCsgNode *node, const char *cause)
{
    if (!conversion->source->report)
        return;
    const size_t line = line_of(conversion, node);
    const char *path = path_of(conversion, node);
    g_autofree char *place = line ? g_strdup_printf("%s:%zu", path, line) : g_strdup(path);
    g_autofree char *message = g_strdup_printf("%s(): %s", name_of(node), cause);
    sv_load_report_warn_at(conversion->source->report, place, message, node->origin);
}

bool sv_conversion_goes_on(SvConversion *conversion)
{
    const SvProgress *progress = conversion->source->progress;
    return !conversion->error &&
           !(progress && g_cancellable_set_error_if_cancelled(progress->cancellable, &conversion->error));
}

char *sv_conversion_file(const SvConversion *conversion, const SvCsgNode *node)
{
    g_autofree char *path = g_canonicalize_filename(conversion->source->path, NULL);
    g_autofree char *folder = g_path_get_dirname(path);
    return g_canonicalize_filename(sv_csg_file(node), folder);
}

double sv_csg_finite_argument(const SvCsgNode *node, const char *name, double otherwise)
{
    const double number = sv_csg_number(sv_csg_argument(node, name), NAN);
    return isfinite(number) ? number : otherwise;
}

SvFineness sv_conversion_fineness(const SvConversion *conversion, const SvCsgNode *node)
{
    const double most = 1e9, count = sv_csg_number(sv_csg_argument(node, "$fn"), 0);
    return (SvFineness){
        .count = isfinite(count) ? CLAMP(conversion->newer ? ceil(count) : count, 0, most) : 3,
        .angle = fmin(fmax(sv_csg_number(sv_csg_argument(node, "$fa"), 12), 0.01), most),
        .length = fmin(fmax(sv_csg_number(sv_csg_argument(node, "$fs"), 2), 0.01), most),
    };
}

void sv_csg_copy_string(const SvCsgNode *from, const char *argument, SvNode *to, const char *field)
{
    const SvCsgValue *value = sv_csg_argument(from, argument);
    if (value->type != SV_CSG_STRING)
        return;
    g_autofree char *valid = g_utf8_make_valid(value->string, -1);
    sv_field_set_text(sv_fields_find(sv_node_kind(to)->fields, field), &to->shape, valid);
}
