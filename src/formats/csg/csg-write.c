#include "formats/csg/csg-write.h"

#include "formats/csg/rounded-map.h"
#include "formats/openscad/scad-text.h"

static void write_value(const SvCsgValue *value, GString *text)
{
    switch (value->type) {
    case SV_CSG_UNDEFINED:
        g_string_append(text, "undef");
        break;
    case SV_CSG_BOOLEAN:
        g_string_append(text, sv_csg_is_true(value) ? "true" : "false");
        break;
    case SV_CSG_NUMBER:
        sv_spell_number(text, value->number);
        break;
    case SV_CSG_STRING:
        sv_spell_string(text, value->string);
        break;
    case SV_CSG_LIST:
        g_string_append_c(text, '[');
        for (size_t i = 0; i < value->count; i++) {
            g_string_append(text, i > 0 ? ", " : "");
            write_value(&value->items[i], text);
        }
        g_string_append_c(text, ']');
        break;
    }
}

/* resize() prints its flags as numbers, but reads booleans alone. */
static void write_flags(const SvCsgValue *flags, GString *text)
{
    SvCsgValue items[3];
    for (size_t i = 0; i < G_N_ELEMENTS(items); i++)
        items[i] = (SvCsgValue){.type = SV_CSG_BOOLEAN, .number = sv_csg_is_true(sv_csg_item(flags, i))};
    write_value(&(SvCsgValue){.type = SV_CSG_LIST, .count = G_N_ELEMENTS(items), .items = items}, text);
}

void sv_csg_write_argument(const SvCsgNode *node, const char *name, const SvCsgValue *value, GString *text)
{
    if (node->kind == SV_CSG_RESIZE && g_str_equal(name, "auto"))
        write_flags(value, text);
    else
        write_value(value, text);
}

static void write_arguments(const SvConversion *conversion, const SvCsgNode *node, GString *text)
{
    const char *separator = "";
    for (size_t i = 0; i < node->argument_count; i++) {
        const char *name = node->arguments[i].name;
        const SvCsgValue *value = &node->arguments[i].value;
        if (g_str_equal(name, "timestamp"))
            continue;
        g_string_append_printf(text, "%s%s%s", separator, name, *name ? "=" : "");
        separator = ",";

        SvRoundedMap restored;
        if (value->type == SV_CSG_STRING && value->string == sv_csg_file(node)) {
            g_autofree char *path = sv_conversion_file(conversion, node);
            sv_spell_string(text, path);
        } else if (node->kind == SV_CSG_MULTMATRIX &&
                   sv_csg_read_map(value, conversion->source->exact, &restored)) {
            sv_scad_append_matrix(text, &restored.map);
        } else {
            sv_csg_write_argument(node, name, value, text);
        }
    }
}

void sv_csg_write(const SvConversion *conversion, const SvCsgNode *node, GString *text)
{
    g_string_append_printf(text, "%s(", sv_csg_kind_name(node->kind));
    write_arguments(conversion, node, text);
    g_string_append(text, node->child_count > 0 ? "){\n" : ");\n");
    for (size_t i = 0; i < node->child_count; i++)
        if (!node->children[i]->ghost)
            sv_csg_write(conversion, node->children[i], text);
    g_string_append(text, node->child_count > 0 ? "}\n" : "");
}
