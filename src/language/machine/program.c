#include "language/machine/program.h"

#include "language/compiler/sources.h"

/* Assignments to append to a file. Their constants are taken out, so that the file need not be compiled again
 * when only those change. */
typedef struct {
    SvTokens *tokens; /* NULL when there are none */
    GArray *inputs;   /* SvValue */
} Definitions;

typedef struct {
    SvMachine *machine;
    SvProgram *program;
    SvSources *sources;
    const Definitions *shared; /* for the libraries */
    GHashTable *by_path;       /* SvLibrary *: those that are used */
} Loader;

static void free_definitions(gpointer data)
{
    Definitions *definitions = data;
    g_clear_pointer(&definitions->tokens, sv_tokens_unref);
    g_array_unref(definitions->inputs);
    g_free(definitions);
}

static void append_definitions(GString *text, const char *const *definitions)
{
    for (; definitions && *definitions; definitions++)
        g_string_append_printf(text, "%s\n;", *definitions);
}

static const Definitions *add_definitions(Loader *loader, const GString *text)
{
    Definitions *definitions = g_new0(Definitions, 1);
    g_ptr_array_add(loader->program->definitions, definitions);
    definitions->inputs = g_array_new(false, false, sizeof(SvValue));
    if (text->len == 0)
        return definitions;
    definitions->tokens = sv_tokens_new(text->str, NULL, sv_sources_symbols(loader->sources));
    for (guint i = 0; i < definitions->tokens->tokens->len; i++) {
        SvToken *token = &g_array_index(definitions->tokens->tokens, SvToken, i);
        if (token->kind != SV_TOKEN_CONSTANT && token->kind != SV_TOKEN_TRUE && token->kind != SV_TOKEN_FALSE)
            continue;
        const SvValue value = token->kind == SV_TOKEN_CONSTANT
                                  ? token->constant
                                  : sv_from_boolean(token->kind == SV_TOKEN_TRUE);
        *token = (SvToken){.kind = SV_TOKEN_INPUT, .line = token->line, .input = definitions->inputs->len};
        g_array_append_val(definitions->inputs, value);
    }
    return definitions;
}

static SvLibrary *add_library(Loader *loader, SvUnit *unit, const Definitions *definitions)
{
    SvMachine *machine = loader->machine;
    SvLibrary *library = sv_library_new(unit, definitions->inputs);
    g_ptr_array_add(loader->program->libraries, library);
    for (guint i = 0; i < unit->warnings->len; i++) {
        const SvCompilerWarning *warning = &g_array_index(unit->warnings, SvCompilerWarning, i);
        machine->place = warning->place;
        sv_say(machine, SV_RUN_MESSAGE_WARNING, warning->text);
    }
    machine->place = unit->error.place;
    if (unit->error.text)
        sv_fail(machine, unit->is_past_limit ? SV_ERROR_LIMIT : SV_ERROR_INVALID, "%s", unit->error.text);
    machine->is_newer |= unit->is_newer;
    return library;
}

static void add_used(Loader *loader, SvLibrary *user, const SvMention *use)
{
    SvMachine *machine = loader->machine;
    const char *path = sv_sources_find(loader->sources, use->name, use->place.path);
    if (!path) {
        machine->place = use->place;
        sv_warn(machine, "Can't open library '%s'.", use->name);
        return;
    }
    if (sv_path_is_font(path)) {
        machine->host->use_font(machine->host, path);
        return;
    }
    SvLibrary *used = g_hash_table_lookup(loader->by_path, path);
    if (!used) {
        SvUnit *unit = sv_sources_compile_library(loader->sources, path, loader->shared->tokens);
        if (!unit)
            return;
        used = add_library(loader, unit, loader->shared);
        g_hash_table_insert(loader->by_path, (gpointer)path, used);
    }
    g_ptr_array_add(user->used, used);
}

static bool is_read(const SvProgram *program, const SvSymbol *name)
{
    for (guint i = 0; i < program->libraries->len; i++)
        if (g_hash_table_contains(((const SvLibrary *)program->libraries->pdata[i])->unit->read_names, name))
            return true;
    return sv_symbol_is_known_special(name);
}

static void warn_of_unused(const Loader *loader, const GArray *tokens)
{
    loader->machine->place = (SvPlace){0};
    for (guint i = 0; i + 1 < tokens->len; i++) {
        const SvToken *token = &g_array_index(tokens, SvToken, i);
        const bool is_defined = token->kind == SV_TOKEN_NAME && token[1].kind == SV_TOKEN_ASSIGN &&
                                (i == 0 || token[-1].kind == SV_TOKEN_SEMICOLON);
        if (is_defined && !is_read(loader->program, token->symbol))
            sv_warn(loader->machine, _("-D sets “%s”, which the model never uses"), token->symbol->name);
    }
}

SvProgram sv_program_load(SvMachine *machine, const SvRunRequest *request, SvSourceCache *cache)
{
    SvProgram program = {.libraries = g_ptr_array_new_with_free_func((GDestroyNotify)sv_library_free),
                         .definitions = g_ptr_array_new_with_free_func(free_definitions)};
    g_autoptr(SvSources) sources = sv_sources_open(cache, machine->host);
    g_autoptr(GHashTable) by_path = g_hash_table_new(g_str_hash, g_str_equal);
    Loader loader = {machine, &program, sources, NULL, by_path};
    g_autoptr(GString) text = g_string_new(NULL);
    append_definitions(text, request->definitions);
    loader.shared = add_definitions(&loader, text);
    append_definitions(text, request->settings);
    const Definitions *own = add_definitions(&loader, text);

    add_library(&loader, sv_sources_compile_text(sources, request->text, request->path, own->tokens), own);
    for (guint i = 0; i < program.libraries->len && sv_machine_refuel(machine); i++) {
        SvLibrary *library = program.libraries->pdata[i];
        for (guint j = 0; j < library->unit->uses->len && sv_machine_refuel(machine); j++)
            add_used(&loader, library, &g_array_index(library->unit->uses, SvMention, j));
    }
    const GError *unread = sv_sources_error(sources);
    machine->place = (SvPlace){0};
    if (unread)
        sv_fail(machine,
                g_error_matches(unread, SV_ERROR, SV_ERROR_LIMIT) ? SV_ERROR_LIMIT : SV_ERROR_INVALID, "%s",
                unread->message);
    if (loader.shared->tokens)
        warn_of_unused(&loader, loader.shared->tokens->tokens);
    program.special_count = sv_sources_symbols(sources)->special_count;
    return program;
}

void sv_program_clear(SvProgram *program)
{
    g_ptr_array_unref(program->libraries);
    g_ptr_array_unref(program->definitions);
}
