#include "formats/openscad/host/builtins.h"

#include "language/machine/value-text.h"

#include <math.h>

char *sv_argument_text(const SvCall *call, SvValue argument)
{
    GString *text = g_string_new(NULL);
    if (sv_is_given(argument))
        sv_append_bare_value(call->machine, text, argument);
    return g_string_free(text, false);
}

/* A name is relative to the file that has the call. Old models name it from the model's own folder. */
char *sv_argument_path(const SvCall *call, SvValue argument)
{
    g_autofree char *name = sv_argument_text(call, argument);
    if (!*name)
        return g_steal_pointer(&name);
    SvTreeHost *host = sv_call_host(call);
    g_autofree char *model = g_canonicalize_filename(host->path, NULL),
                    *model_folder = g_path_get_dirname(model);
    g_autofree char *folder =
        g_path_get_dirname(call->machine->place.path ? call->machine->place.path : model);
    g_autofree char *path = g_canonicalize_filename(name, folder),
                    *old_path = g_canonicalize_filename(name, model_folder);
    sv_spend(call->machine, 100 + host->report->dependencies->len);
    sv_load_report_depend(host->report, path);
    if (g_str_equal(path, old_path) || g_file_test(path, G_FILE_TEST_EXISTS) ||
        !g_file_test(old_path, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&path);
    g_autofree char *remark = g_strdup_printf("Imported file (%s) found in document root instead of relative "
                                              "to the importing module. This behavior is deprecated",
                                              name);
    sv_say(call->machine, SV_RUN_MESSAGE_DEPRECATION, remark);
    sv_load_report_depend(host->report, old_path);
    return g_steal_pointer(&old_path);
}

bool sv_argument_vector(SvValue argument, double otherwise, double vector[3])
{
    if (sv_item_count(argument) == 2) {
        sv_read_numbers(argument, 2, vector);
        vector[2] = otherwise;
        return true;
    }
    for (size_t i = 0; i < 3; i++) {
        if (sv_item_count(argument) != 3 || !sv_is_number(sv_item(argument, i)))
            return false;
        vector[i] = sv_as_number(sv_item(argument, i));
    }
    return true;
}

void sv_argument_origin(const SvCall *call, SvValue argument, double origin[2])
{
    if (sv_read_numbers(argument, 2, origin) && isfinite(origin[0]) && isfinite(origin[1]))
        return;
    origin[0] = origin[1] = 0;
    g_autofree char *text = sv_is_given(argument) ? sv_value_text(call->machine, argument) : NULL;
    if (text)
        sv_warn(call->machine, "%s(..., origin=%s) could not be converted", call->name, text);
}

SvText sv_argument_lettering(const SvCall *call)
{
    enum {
        TEXT,
        SIZE,
        FONT,
        DIRECTION,
        LANGUAGE,
        SCRIPT,
        HALIGN,
        VALIGN,
        SPACING
    };
    const SvValue *given = call->arguments;
    return (SvText){.words = sv_string_or(given[TEXT], ""),
                    .font = sv_string_or(given[FONT], ""),
                    .font_files = (const char *const *)sv_call_host(call)->font_files->pdata,
                    .size = sv_number_or(given[SIZE], 10),
                    .spacing = sv_number_or(given[SPACING], 1),
                    .direction = sv_string_or(given[DIRECTION], ""),
                    .language = sv_string_or(given[LANGUAGE], "en"),
                    .script = sv_string_or(given[SCRIPT], ""),
                    .halign = sv_string_or(given[HALIGN], "left"),
                    .valign = sv_string_or(given[VALIGN], "baseline"),
                    .fineness = SV_DEFAULT_FINENESS};
}

void sv_say_if_renamed(const SvCall *call, const char *present_name)
{
    if (g_str_equal(call->name, present_name))
        return;
    g_autofree char *remark = g_strdup_printf(
        "The %s() module will be removed in future releases. Use %s() instead.", call->name, present_name);
    sv_say(call->machine, SV_RUN_MESSAGE_DEPRECATION, remark);
}

void sv_warn_of_argument(const SvCall *call, const char *format, SvValue argument)
{
    g_autofree char *value = sv_value_text(call->machine, argument);
    g_autoptr(GString) text = g_string_new(format);
    g_string_replace(text, "%s", value, 1);
    sv_say(call->machine, SV_RUN_MESSAGE_WARNING, text->str);
}

void sv_put_kind(const SvCall *call, SvCsgKind kind)
{
    sv_tree_host_innermost(sv_call_host(call))->kind = kind;
}

static void put(const SvCall *call, const char *name, SvCsgValue value)
{
    SvTreeHost *host = sv_call_host(call);
    const SvCsgArgument argument = {name, value};
    g_array_append_val(host->arguments, argument);
    sv_tree_host_afford(host, call->machine, sizeof argument);
}

static SvCsgValue number_value(double number)
{
    return (SvCsgValue){.type = SV_CSG_NUMBER, .number = number};
}

/* Its items are undefined. Past the limit, it has none. */
static SvCsgValue list_value(const SvCall *call, size_t count)
{
    if (!sv_tree_host_afford(sv_call_host(call), call->machine, (count + 1) * sizeof(SvCsgValue)))
        count = 0;
    return (SvCsgValue){.type = SV_CSG_LIST, .count = count, .items = g_new0(SvCsgValue, count)};
}

static SvCsgValue numbers_value(const SvCall *call, const double *numbers, size_t count)
{
    const SvCsgValue list = list_value(call, count);
    for (size_t i = 0; i < list.count; i++)
        list.items[i] = number_value(numbers[i]);
    return list;
}

static SvCsgValue string_value(const SvCall *call, const char *string)
{
    const bool fits = sv_tree_host_afford(sv_call_host(call), call->machine, strlen(string));
    return (SvCsgValue){.type = SV_CSG_STRING, .string = g_strdup(fits ? string : "")};
}

/* Lists below the given depth mean nothing to a shape. */
static SvCsgValue copy_value(const SvCall *call, SvValue value, int depth)
{
    if (sv_is_number(value))
        return number_value(sv_as_number(value));
    if (sv_is(value, SV_TYPE_BOOLEAN))
        return (SvCsgValue){.type = SV_CSG_BOOLEAN, .number = sv_is_true(value)};
    if (sv_is(value, SV_TYPE_STRING))
        return string_value(call, sv_as_string(value)->text);
    if (!sv_is(value, SV_TYPE_LIST) || depth == 0)
        return (SvCsgValue){.type = SV_CSG_UNDEFINED};
    const SvCsgValue list = list_value(call, sv_item_count(value));
    for (size_t i = 0; i < list.count; i++)
        list.items[i] = copy_value(call, sv_item(value, i), depth - 1);
    return list;
}

void sv_put_number(const SvCall *call, const char *name, double number)
{
    put(call, name, number_value(number));
}

void sv_put_numbers(const SvCall *call, const char *name, const double *numbers, size_t count)
{
    put(call, name, numbers_value(call, numbers, count));
}

void sv_put_matrix(const SvCall *call, double rows[4][4])
{
    const SvCsgValue matrix = list_value(call, 4);
    for (size_t row = 0; row < matrix.count; row++)
        matrix.items[row] = numbers_value(call, rows[row], 4);
    put(call, "", matrix);
}

void sv_put_flag(const SvCall *call, const char *name, bool flag)
{
    put(call, name, copy_value(call, sv_from_boolean(flag), 0));
}

void sv_put_string(const SvCall *call, const char *name, const char *string)
{
    put(call, name, string_value(call, string));
}

void sv_put_table(const SvCall *call, const char *name, SvValue table)
{
    put(call, name, copy_value(call, table, 3));
}

void sv_put_convexity(const SvCall *call, SvValue convexity, int otherwise)
{
    const double number = trunc(sv_as_number(convexity));
    sv_put_number(call, "convexity", number >= 1 && number <= G_MAXINT ? number : otherwise);
}

static void put_least_size(const SvCall *call, const char *name, SvSpecial special)
{
    const double least = 0.01, size = sv_number_or(sv_special(call->machine, special), 0);
    if (size < least)
        sv_warn(call->machine, "%s too small - clamping to 0.010000", name);
    sv_put_number(call, name, size < least ? least : size);
}

void sv_put_fineness(const SvCall *call)
{
    sv_put_number(call, "$fn", sv_number_or(sv_special(call->machine, SV_SPECIAL_FN), 0));
    put_least_size(call, "$fa", SV_SPECIAL_FA);
    put_least_size(call, "$fs", SV_SPECIAL_FS);
}
