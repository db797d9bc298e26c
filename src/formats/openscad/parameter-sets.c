#include "formats/openscad/parameter-sets.h"

#include "base/atomic-file.h"
#include "formats/json-file.h"
#include "formats/text.h"

#define SETS "parameterSets"

struct SvParameterSets {
    JsonNode *root;
    JsonObject *by_name; /* borrowed from the root */
};

/* Takes over the root, whose member SETS is an object. */
static SvParameterSets *wrap(JsonNode *root)
{
    SvParameterSets *sets = g_new(SvParameterSets, 1);
    *sets = (SvParameterSets){root, json_object_get_object_member(json_node_get_object(root), SETS)};
    return sets;
}

SvParameterSets *sv_parameter_sets_new(void)
{
    return wrap(json_from_string("{\"fileFormatVersion\": \"1\", \"" SETS "\": {}}", NULL));
}

void sv_parameter_sets_free(SvParameterSets *sets)
{
    json_node_unref(sets->root);
    g_free(sets);
}

static JsonObject *object_member(JsonObject *object, const char *name)
{
    JsonNode *member = json_object_get_member(object, name);
    return member && JSON_NODE_HOLDS_OBJECT(member) ? json_node_get_object(member) : NULL;
}

SvParameterSets *sv_parameter_sets_read(const char *path, GError **error)
{
    g_autoptr(JsonNode) root = sv_json_file_read(path, error);
    if (!root)
        return NULL;
    JsonObject *top = JSON_NODE_HOLDS_OBJECT(root) ? json_node_get_object(root) : NULL;
    if (!top || !json_object_has_member(top, SETS)) {
        sv_file_error(error, SV_ERROR_INVALID, path, 0, _("this is not a file of parameter sets"));
        return NULL;
    }
    /* OpenSCAD writes an empty string when the last set has been removed. */
    if (!object_member(top, SETS))
        json_object_set_object_member(top, SETS, json_object_new());
    return wrap(g_steal_pointer(&root));
}

bool sv_parameter_sets_write(const SvParameterSets *sets, const char *path, GError **error)
{
    g_autoptr(SvAtomicFile) file = sv_atomic_file_new(path, error);
    if (!file)
        return false;
    g_autofree char *text = json_to_string(sets->root, true);
    fprintf(sv_atomic_file_stream(file), "%s\n", text);
    return sv_atomic_file_commit(file, error);
}

char *sv_parameter_sets_path(const char *model_path)
{
    const char *dot = strrchr(model_path, '.');
    const size_t length = dot && !strchr(dot, '/') ? (size_t)(dot - model_path) : strlen(model_path);
    return g_strdup_printf("%.*s.json", (int)length, model_path);
}

GStrv sv_parameter_sets_names(const SvParameterSets *sets)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    g_autoptr(GList) members = json_object_get_members(sets->by_name);
    for (const GList *member = members; member; member = member->next)
        g_strv_builder_add(names, member->data);
    return g_strv_builder_end(names);
}

static const char *skip_spaces(const char *text)
{
    return text + strspn(text, " \t\n");
}

static bool scan_number(const char **cursor, SvSetting *value)
{
    SvNumber number;
    *cursor = skip_spaces(*cursor);
    if (value->count == SV_MAX_PARAMETER_NUMBERS || !sv_scan_number(cursor, SV_DECIMAL_POINT, &number))
        return false;
    value->numbers[value->count++] = number.value;
    *cursor = skip_spaces(*cursor);
    return true;
}

static bool parse_setting(const char *text, const SvSetting *like, SvSetting *value)
{
    *value = (SvSetting){.kind = like->kind};
    switch (like->kind) {
    case SV_SETTING_TEXT:
        value->text = g_strdup(text);
        return true;
    case SV_SETTING_SWITCH:
        value->on = g_str_equal(text, "true");
        return value->on || g_str_equal(text, "false");
    case SV_SETTING_NUMBER:
        return scan_number(&text, value) && !*text;
    case SV_SETTING_VECTOR:
        text = skip_spaces(text);
        for (char before = '['; *text == before; before = ',') {
            text++;
            if (!scan_number(&text, value))
                return false;
        }
        return *text == ']' && value->count == like->count;
    }
    return false;
}

bool sv_parameter_sets_has(const SvParameterSets *sets, const char *set, const char *name)
{
    JsonObject *values = object_member(sets->by_name, set);
    return values && json_object_has_member(values, name);
}

bool sv_parameter_sets_get(const SvParameterSets *sets, const char *set, const SvParameter *parameter,
                           SvSetting *value)
{
    if (!sv_parameter_sets_has(sets, set, parameter->name))
        return false;
    JsonNode *member = json_object_get_member(object_member(sets->by_name, set), parameter->name);
    /* OpenSCAD writes every value as a string, but people and scripts also write plain JSON. */
    const bool quoted = json_node_get_value_type(member) == G_TYPE_STRING;
    g_autofree char *text = quoted ? json_node_dup_string(member) : json_to_string(member, false);
    return parse_setting(text, &parameter->initial, value);
}

void sv_parameter_sets_put(SvParameterSets *sets, const char *set, const char *name, const SvSetting *value)
{
    if (!object_member(sets->by_name, set))
        json_object_set_object_member(sets->by_name, set, json_object_new());
    g_autofree char *text = value->kind == SV_SETTING_TEXT ? g_strdup(value->text) : sv_setting_format(value);
    json_object_set_string_member(object_member(sets->by_name, set), name, text);
}

void sv_parameter_sets_remove(SvParameterSets *sets, const char *set)
{
    json_object_remove_member(sets->by_name, set);
}
