#include "formats/openscad/host/tree-host.h"

#include "base/limits.h"
#include "formats/openscad/host/builtins.h"
#include "formats/text.h"

enum {
    /* Deeper than this, a group with one child is left out, so that recursion nests fewer nodes. */
    DEEPEST_IDLE_GROUP = 500,
};

char *sv_describe_origin(const SvOrigin *origin, const char *path)
{
    if (!origin)
        return g_strdup(path);
    if (!origin->path)
        return g_strdup_printf(_("%s, in a -D definition"), path);
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    return g_strdup_printf("%s:%u", g_str_equal(origin->path, absolute) ? path : origin->path, origin->line);
}

static void say(SvHost *base, SvRunMessageKind kind, const char *text, SvOrigin *origin)
{
    SvTreeHost *host = (SvTreeHost *)base;
    if (kind == SV_RUN_MESSAGE_ECHO) {
        g_ptr_array_add(host->report->echoes, g_strconcat("ECHO: ", text, NULL));
        return;
    }
    g_autofree char *place = sv_describe_origin(origin, host->path);
    sv_load_report_warn_at(host->report, place, text, origin);
}

static void depend(SvHost *base, const char *path)
{
    sv_load_report_depend(((SvTreeHost *)base)->report, path);
}

static void use_font(SvHost *base, const char *path)
{
    GPtrArray *files = ((SvTreeHost *)base)->font_files;
    if (!g_ptr_array_find_with_equal_func(files, path, g_str_equal, NULL))
        g_ptr_array_add(files, g_strdup(path));
}

static void begin_node(SvHost *base, SvGroupKind kind, SvOrigin *origin)
{
    SvTreeHost *host = (SvTreeHost *)base;
    const SvOpenNode node = {.kind = kind == SV_GROUP_INTERSECTION ? SV_CSG_INTERSECTION : SV_CSG_GROUP,
                             .is_optional = kind == SV_GROUP_OPTIONAL,
                             .origin = origin,
                             .first_argument = host->arguments->len,
                             .first_child = host->children->len};
    g_array_append_val(host->open, node);
}

/* Takes the node's arguments and children from the host's lists. */
static const SvCsgNode *add_to_tree(SvTreeHost *host, const SvOpenNode *open, SvModifiers modifiers)
{
    SvCsgNode node = {.kind = open->kind,
                      .ghost = modifiers.ghost,
                      .highlight = modifiers.highlight,
                      .line = open->origin ? open->origin->line : 0,
                      .origin = sv_origin_ref(open->origin),
                      .argument_count = host->arguments->len - open->first_argument,
                      .child_count = host->children->len - open->first_child};
    if (node.argument_count > 0)
        node.arguments = g_memdup2(&g_array_index(host->arguments, SvCsgArgument, open->first_argument),
                                   node.argument_count * sizeof *node.arguments);
    if (node.child_count > 0)
        node.children =
            g_memdup2(host->children->pdata + open->first_child, node.child_count * sizeof(gpointer));
    g_array_set_size(host->arguments, open->first_argument);
    g_ptr_array_set_size(host->children, (int)open->first_child);

    const int64_t own_bytes = (int64_t)(sizeof node + sizeof(SvOrigin) + node.child_count * sizeof(gpointer));
    const guint known = host->tree->nodes->len;
    const SvCsgNode *kept = sv_csg_tree_add(host->tree, &node);
    host->bytes += host->tree->nodes->len > known ? own_bytes : -open->bytes;
    return kept;
}

static bool is_idle(const SvTreeHost *host, const SvOpenNode *open, SvModifiers modifiers)
{
    if (host->children->len == open->first_child)
        return open->is_optional;
    return host->open->len > DEEPEST_IDLE_GROUP && open->kind == SV_CSG_GROUP && !modifiers.ghost &&
           !modifiers.highlight && !modifiers.root && host->children->len == open->first_child + 1 &&
           !((const SvCsgNode *)host->children->pdata[open->first_child])->ghost;
}

static void end_node(SvHost *base, SvModifiers modifiers, SvMachine *machine)
{
    SvTreeHost *host = (SvTreeHost *)base;
    const SvOpenNode open = *sv_tree_host_innermost(host);
    g_array_set_size(host->open, host->open->len - 1);
    const bool is_kept = !is_idle(host, &open, modifiers);
    if (is_kept)
        g_ptr_array_add(host->children, (gpointer)add_to_tree(host, &open, modifiers));
    if (is_kept && modifiers.root)
        host->chosen = host->children->pdata[host->children->len - 1];
    SvOpenNode *parent = sv_tree_host_innermost(host);
    parent->height = MAX(parent->height, open.height + is_kept);
    if (parent->height >= SV_MAX_NESTING)
        sv_fail(machine, SV_ERROR_LIMIT, _("the shapes are nested deeper than the limit of %d"),
                SV_MAX_NESTING);
    sv_tree_host_afford(host, machine, 0);
}

bool sv_tree_host_afford(SvTreeHost *host, SvMachine *machine, size_t bytes)
{
    host->bytes += (int64_t)bytes;
    sv_tree_host_innermost(host)->bytes += (int64_t)bytes;
    if (host->bytes > SV_MAX_RUN_BYTES || host->children->len > SV_MAX_LEAVES)
        sv_fail(machine, SV_ERROR_LIMIT,
                _("the model makes more than the limit of %d shapes or %d MiB of them"), SV_MAX_LEAVES,
                (int)(SV_MAX_RUN_BYTES >> 20));
    return sv_spend(machine, (int64_t)(bytes / 64));
}

static const SvBuiltinModule *find_module(const char *name)
{
    static const SvBuiltinModule *const tables[] = {sv_shape_modules, sv_transform_modules,
                                                    sv_operation_modules};
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++)
        for (const SvBuiltinModule *module = tables[i]; module->name; module++)
            if (g_str_equal(module->name, name))
                return module;
    return NULL;
}

static const SvBuiltinFunction *find_function(const char *name)
{
    return sv_find_function_in(sv_measuring_functions, name);
}

SvTreeHost *sv_tree_host_new(const char *path, SvLoadReport *report, SvFonts *fonts)
{
    SvTreeHost *host = g_new(SvTreeHost, 1);
    *host = (SvTreeHost){
        .host = {find_module, find_function, begin_node, end_node, say, sv_text_read, depend, use_font},
        .path = path,
        .report = report,
        .fonts = fonts,
        .font_files = g_ptr_array_new_null_terminated(1, g_free, true),
        .tree = sv_csg_tree_new(),
        .open = g_array_new(false, false, sizeof(SvOpenNode)),
        .arguments = g_array_new(false, false, sizeof(SvCsgArgument)),
        .children = g_ptr_array_new()};
    begin_node(&host->host, SV_GROUP_UNION, NULL);
    return host;
}

SvCsgTree *sv_tree_host_finish(SvTreeHost *host)
{
    const SvOpenNode *root = sv_tree_host_innermost(host);
    if (host->chosen) {
        g_ptr_array_set_size(host->children, 0);
        g_ptr_array_add(host->children, (gpointer)host->chosen);
    }
    host->tree->root = add_to_tree(host, root, (SvModifiers){0});
    if (host->chosen)
        sv_csg_tree_prune(host->tree);
    return g_steal_pointer(&host->tree);
}

void sv_tree_host_free(SvTreeHost *host)
{
    g_clear_pointer(&host->tree, sv_csg_tree_free);
    g_ptr_array_unref(host->font_files);
    g_array_unref(host->open);
    g_array_unref(host->arguments);
    g_ptr_array_unref(host->children);
    g_free(host);
}
