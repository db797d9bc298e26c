#include "language/machine/value-text.h"

#include "language/compiler/printer.h"

enum {
    STEPS_FOR_A_NUMBER = 10 /* printing one is that slow */
};

bool sv_afford_text(SvMachine *machine, const GString *text, size_t more)
{
    if (text->len + more > SV_MAX_STRING_BYTES)
        sv_fail(machine, SV_ERROR_LIMIT, _("a string is longer than the limit of %d bytes"),
                SV_MAX_STRING_BYTES);
    return sv_spend_on_nested(machine, more / 32);
}

static void append_number(SvMachine *machine, GString *text, const char *before, double number)
{
    g_string_append(text, before);
    sv_print_number(text, number);
    sv_spend(machine, STEPS_FOR_A_NUMBER);
}

static void append_list(SvMachine *machine, GString *text, const SvList *list)
{
    g_string_append_c(text, '[');
    for (size_t i = 0; i < list->count && !machine->error; i++) {
        g_string_append(text, i > 0 ? ", " : "");
        sv_append_value(machine, text, list->items[i]);
    }
    g_string_append_c(text, ']');
}

static void append_object(SvMachine *machine, GString *text, const SvList *members)
{
    g_string_append(text, "{ ");
    for (size_t i = 0; i < members->count; i += 2) {
        sv_append_bare_value(machine, text, members->items[i]);
        g_string_append(text, " = ");
        sv_append_value(machine, text, members->items[i + 1]);
        g_string_append(text, "; ");
    }
    g_string_append_c(text, '}');
}

void sv_append_bare_value(SvMachine *machine, GString *text, SvValue value)
{
    if (!sv_afford_text(machine, text, sv_is(value, SV_TYPE_STRING) ? sv_as_string(value)->size : 0))
        return;
    switch (sv_type(value)) {
    case SV_TYPE_NUMBER:
        append_number(machine, text, "", sv_as_number(value));
        break;
    case SV_TYPE_UNDEFINED:
        g_string_append(text, "undef");
        break;
    case SV_TYPE_BOOLEAN:
        g_string_append(text, sv_is_true(value) ? "true" : "false");
        break;
    case SV_TYPE_STRING:
        g_string_append_len(text, sv_as_string(value)->text, sv_as_string(value)->size);
        break;
    case SV_TYPE_LIST:
        append_list(machine, text, sv_as_list(value));
        break;
    case SV_TYPE_RANGE:
        append_number(machine, text, "[", sv_as_range(value)->begin);
        append_number(machine, text, " : ", sv_as_range(value)->step);
        append_number(machine, text, " : ", sv_as_range(value)->end);
        g_string_append_c(text, ']');
        break;
    case SV_TYPE_FUNCTION: {
        const size_t before = text->len;
        sv_print_function(text, sv_as_closure(value)->definition);
        sv_spend_on_items(machine, text->len - before);
        break;
    }
    case SV_TYPE_OBJECT:
        append_object(machine, text, sv_as_list(value));
        break;
    }
}

void sv_append_value(SvMachine *machine, GString *text, SvValue value)
{
    const char *quote = sv_is(value, SV_TYPE_STRING) ? "\"" : "";
    g_string_append(text, quote);
    sv_append_bare_value(machine, text, value);
    g_string_append(text, quote);
}

char *sv_value_text(SvMachine *machine, SvValue value)
{
    GString *text = g_string_new(NULL);
    if (sv_listens(machine, SV_RUN_MESSAGE_WARNING))
        sv_append_value(machine, text, value);
    return g_string_free(text, false);
}
