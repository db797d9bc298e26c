#include "cli/json.h"

#include <stdio.h>

void sv_json_add_integer(JsonBuilder *builder, const char *name, gint64 value)
{
    json_builder_add_int_value(json_builder_set_member_name(builder, name), value);
}

void sv_json_add_number(JsonBuilder *builder, const char *name, double value)
{
    json_builder_add_double_value(json_builder_set_member_name(builder, name), value);
}

void sv_json_add_string(JsonBuilder *builder, const char *name, const char *value)
{
    json_builder_add_string_value(json_builder_set_member_name(builder, name), value);
}

void sv_json_add_point(JsonBuilder *builder, const char *name, SvVec3 point)
{
    json_builder_begin_array(name ? json_builder_set_member_name(builder, name) : builder);
    for (int axis = 0; axis < 3; axis++)
        json_builder_add_double_value(builder, point.at[axis]);
    json_builder_end_array(builder);
}

void sv_json_add_strings(JsonBuilder *builder, const char *name, const GPtrArray *strings)
{
    json_builder_begin_array(json_builder_set_member_name(builder, name));
    for (guint i = 0; i < strings->len; i++) {
        g_autofree char *valid = g_utf8_make_valid(strings->pdata[i], -1);
        json_builder_add_string_value(builder, valid);
    }
    json_builder_end_array(builder);
}

void sv_json_print(JsonBuilder *builder)
{
    g_autoptr(JsonNode) root = json_builder_get_root(builder);
    g_autofree char *text = json_to_string(root, TRUE);
    puts(text);
}
