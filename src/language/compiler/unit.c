#include "language/compiler/unit.h"

#include "language/compiler/parser.h"
#include "language/compiler/resolver.h"
#include "language/limits.h"

static void clear_mention(SvMention *mention)
{
    g_clear_pointer(&mention->found, sv_tokens_unref);
}

static void clear_remark(SvCompilerWarning *remark)
{
    g_free(remark->text);
}

SvUnit *sv_unit_compile(SvUnitRole role, SvTokens *file, SvTokens *definitions, SvSymbols *symbols,
                        SvIncluder *includer)
{
    SvUnit *unit = g_atomic_rc_box_new0(SvUnit);
    unit->file = sv_tokens_ref(file);
    unit->definitions = definitions ? sv_tokens_ref(definitions) : NULL;
    for (int space = 0; space < SV_NAMESPACE_COUNT; space++)
        unit->exports[space] = g_hash_table_new(NULL, NULL);
    unit->read_names = g_hash_table_new(NULL, NULL);
    unit->includes = g_array_new(false, false, sizeof(SvMention));
    g_array_set_clear_func(unit->includes, (GDestroyNotify)clear_mention);
    unit->uses = g_array_new(false, false, sizeof(SvMention));
    unit->warnings = g_array_new(false, false, sizeof(SvCompilerWarning));
    g_array_set_clear_func(unit->warnings, (GDestroyNotify)clear_remark);

    sv_parse_unit(unit, role, symbols, includer);
    if (!unit->error.text)
        sv_resolve_unit(unit, symbols);
    return unit;
}

SvUnit *sv_unit_ref(SvUnit *unit)
{
    return g_atomic_rc_box_acquire(unit);
}

static void clear_unit(SvUnit *unit)
{
    sv_memory_clear(&unit->memory);
    sv_tokens_unref(unit->file);
    g_clear_pointer(&unit->definitions, sv_tokens_unref);
    for (int space = 0; space < SV_NAMESPACE_COUNT; space++)
        g_hash_table_unref(unit->exports[space]);
    g_hash_table_unref(unit->read_names);
    g_array_unref(unit->includes);
    g_array_unref(unit->uses);
    g_array_unref(unit->warnings);
    clear_remark(&unit->error);
}

void sv_unit_unref(SvUnit *unit)
{
    g_atomic_rc_box_release_full(unit, (GDestroyNotify)clear_unit);
}

void sv_unit_fail(SvUnit *unit, SvPlace place, const char *format, ...)
{
    if (unit->error.text)
        return;
    va_list arguments;
    va_start(arguments, format);
    unit->error = (SvCompilerWarning){place, g_strdup_vprintf(format, arguments)};
    va_end(arguments);
}

void sv_unit_warn(SvUnit *unit, SvPlace place, const char *format, ...)
{
    if (unit->warnings->len >= SV_MAX_MESSAGES)
        return;
    va_list arguments;
    va_start(arguments, format);
    const SvCompilerWarning warning = {place, g_strdup_vprintf(format, arguments)};
    va_end(arguments);
    g_array_append_val(unit->warnings, warning);
}
