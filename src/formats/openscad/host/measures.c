/* The built-in functions that read a font or a file. */
#include "formats/drawing/dxf-measure.h"
#include "formats/json-file.h"
#include "formats/openscad/host/builtins.h"

enum {
    STEPS_FOR_A_FILE = 10000, /* about the time that reading a small one takes */
    STEPS_FOR_A_CHARACTER = 100,
};

static SvValue point_value(const SvCall *call, SvVec2 point)
{
    return sv_list_of_numbers(&call->machine->memory, (double[]){point.x, point.y}, 2);
}

static SvValue string_value(const SvCall *call, const char *text)
{
    return sv_string_new(&call->machine->memory, text, strlen(text));
}

static SvValue warn_of_error(const SvCall *call, const GError *error)
{
    sv_warn(call->machine, "%s(): %s", call->name, error->message);
    return SV_UNDEFINED;
}

static SvValue textmetrics(const SvCall *call)
{
    const SvText text = sv_argument_lettering(call);
    SvTextMetrics metrics;
    g_autoptr(GError) error = NULL;
    if (!sv_spend(call->machine, STEPS_FOR_A_CHARACTER * (int64_t)(1 + strlen(text.words))))
        return SV_UNDEFINED;
    if (!sv_text_measure(sv_call_host(call)->fonts, &text, &metrics, &error))
        return warn_of_error(call, error);
    static const char *const names[] = {"position", "size", "ascent", "descent", "offset", "advance"};
    const SvValue values[] = {point_value(call, metrics.position), point_value(call, metrics.size),
                              sv_from_number(metrics.ascent),      sv_from_number(metrics.descent),
                              point_value(call, metrics.offset),   point_value(call, metrics.advance)};
    return sv_object_new(&call->machine->memory, names, values, G_N_ELEMENTS(values));
}

static SvValue extent_value(const SvCall *call, double ascent, double descent)
{
    static const char *const names[] = {"ascent", "descent"};
    return sv_object_new(&call->machine->memory, names,
                         (SvValue[]){sv_from_number(ascent), sv_from_number(descent)}, 2);
}

static SvValue fontmetrics(const SvCall *call)
{
    const SvTreeHost *host = sv_call_host(call);
    const SvText text = {.size = sv_number_or(call->arguments[0], 10),
                         .font = sv_string_or(call->arguments[1], ""),
                         .font_files = (const char *const *)host->font_files->pdata};
    SvFontMetrics metrics;
    g_autoptr(GError) error = NULL;
    sv_spend(call->machine, STEPS_FOR_A_CHARACTER);
    if (!sv_text_measure_font(host->fonts, &text, &metrics, &error))
        return warn_of_error(call, error);
    static const char *const names[] = {"nominal", "max", "interline", "font"}, *const font_names[] = {
                                                                                    "family", "style"};
    const SvValue font[] = {string_value(call, metrics.family), string_value(call, metrics.style)};
    const SvValue values[] = {extent_value(call, metrics.nominal_ascent, metrics.nominal_descent),
                              extent_value(call, metrics.max_ascent, metrics.max_descent),
                              sv_from_number(metrics.interline),
                              sv_object_new(&call->machine->memory, font_names, font, G_N_ELEMENTS(font))};
    return sv_object_new(&call->machine->memory, names, values, G_N_ELEMENTS(values));
}

/* dxf_dim() and dxf_cross(). */
static SvValue measure_drawing(const SvCall *call, bool is_cross)
{
    enum {
        FILE_NAME,
        LAYER,
        ORIGIN,
        SCALE,
        NAME
    };
    const SvValue *given = call->arguments;
    g_autofree char *path = sv_argument_path(call, given[FILE_NAME]);
    g_autofree char *layer = sv_argument_text(call, given[LAYER]),
                    *name = sv_argument_text(call, given[NAME]);
    double origin[2];
    sv_argument_origin(call, given[ORIGIN], origin);
    SvDrawingOptions options = SV_DEFAULT_DRAWING_OPTIONS;
    options.layer = layer;
    options.origin = (SvVec2){.x = origin[0], .y = origin[1]};
    options.scale = sv_number_or(given[SCALE], 1);
    sv_spend(call->machine, STEPS_FOR_A_FILE);
    g_autoptr(GError) error = NULL;
    SvVec2 point;
    double length;
    if (is_cross)
        return sv_dxf_cross(path, &options, &point, &error) ? point_value(call, point)
                                                            : warn_of_error(call, error);
    return sv_dxf_dimension(path, &options, name, &length, &error) ? sv_from_number(length)
                                                                   : warn_of_error(call, error);
}

static SvValue dxf_dim(const SvCall *call)
{
    return measure_drawing(call, false);
}

static SvValue dxf_cross(const SvCall *call)
{
    return measure_drawing(call, true);
}

static SvValue from_json(const SvCall *call, JsonNode *node);

/* OpenSCAD sorts its members by name. */
static SvValue from_json_object(const SvCall *call, JsonObject *object)
{
    g_autoptr(GList) keys = g_list_sort(json_object_get_members(object), (GCompareFunc)strcmp);
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    g_autofree SvValue *values = g_new(SvValue, json_object_get_size(object));
    for (const GList *key = keys; key; key = key->next) {
        values[names->len] = from_json(call, json_object_get_member(object, key->data));
        g_ptr_array_add(names, g_utf8_make_valid(key->data, -1));
    }
    return sv_object_new(&call->machine->memory, (const char *const *)names->pdata, values, names->len);
}

static SvValue from_json(const SvCall *call, JsonNode *node)
{
    SvMachine *machine = call->machine;
    const size_t first = machine->height;
    sv_spend(machine, STEPS_FOR_A_CHARACTER);
    if (JSON_NODE_HOLDS_ARRAY(node)) {
        JsonArray *array = json_node_get_array(node);
        for (guint i = 0; i < json_array_get_length(array); i++)
            sv_push(machine, from_json(call, json_array_get_element(array, i)));
        return sv_pop_list(machine, first);
    }
    if (JSON_NODE_HOLDS_OBJECT(node))
        return from_json_object(call, json_node_get_object(node));
    if (JSON_NODE_HOLDS_NULL(node))
        return SV_UNDEFINED;
    if (json_node_get_value_type(node) == G_TYPE_BOOLEAN)
        return sv_from_boolean(json_node_get_boolean(node));
    if (json_node_get_value_type(node) != G_TYPE_STRING)
        return sv_from_number(json_node_get_double(node));
    g_autofree char *valid = g_utf8_make_valid(json_node_get_string(node), -1);
    return string_value(call, valid);
}

static SvValue import_data(const SvCall *call)
{
    g_autofree char *path = sv_argument_path(call, call->arguments[0]);
    sv_spend(call->machine, STEPS_FOR_A_FILE);
    g_autoptr(GError) error = NULL;
    g_autoptr(JsonNode) root = sv_json_file_read(path, &error);
    return root ? from_json(call, root) : warn_of_error(call, error);
}

const SvBuiltinFunction sv_measuring_functions[] = {
    {"textmetrics", textmetrics, .signature = &(const SvSignature){3, {SV_TEXT_PARAMETERS}}},
    {"fontmetrics", fontmetrics, .signature = &(const SvSignature){2, {"size", "font"}}},
    {"dxf_dim", dxf_dim, .signature = &(const SvSignature){0, {"file", "layer", "origin", "scale", "name"}}},
    {"dxf_cross", dxf_cross, .signature = &(const SvSignature){0, {"file", "layer", "origin", "scale"}}},
    {"import", import_data, .signature = &(const SvSignature){1, {"file"}}},
    {0},
};
