#include "formats/csg/csg-print.h"

#include "base/atomic-file.h"
#include "formats/csg/csg-write.h"
#include "formats/links.h"

enum {
    DEEPEST_INDENT = 64
};

typedef struct {
    FILE *stream;
    const char *folder;
    const SvProgress *progress;
    GString *line;
} Printer;

static void append_call(const Printer *printer, const SvCsgNode *node)
{
    GString *line = printer->line;
    g_string_append(g_string_append(line, node->ghost ? "%" : ""), node->highlight ? "#" : "");
    g_string_append_c(g_string_append(line, sv_csg_kind_name(node->kind)), '(');
    for (size_t i = 0; i < node->argument_count; i++) {
        const char *name = node->arguments[i].name;
        SvCsgValue value = node->arguments[i].value;
        const bool is_file = value.type == SV_CSG_STRING && value.string == sv_csg_file(node);
        g_autofree char *relative = is_file && g_path_is_absolute(value.string)
                                        ? sv_link_relative(printer->folder, value.string)
                                        : NULL;
        if (relative)
            value.string = relative;
        g_string_append(g_string_append(line, i > 0 ? ", " : ""), name);
        g_string_append(line, *name ? " = " : "");
        sv_csg_write_argument(node, name, &value, line);
    }
    g_string_append_c(line, ')');
}

static void print_line(const Printer *printer, int depth, const char *text)
{
    for (int i = 0; i < MIN(depth, DEEPEST_INDENT); i++)
        fputc('\t', printer->stream);
    fputs(text, printer->stream);
}

static void print_node(const Printer *printer, const SvCsgNode *node, int depth)
{
    g_string_truncate(printer->line, 0);
    append_call(printer, node);
    print_line(printer, depth, g_string_append(printer->line, node->child_count > 0 ? " {\n" : ";\n")->str);
    for (size_t i = 0; i < node->child_count && !sv_progress_is_cancelled(printer->progress); i++)
        print_node(printer, node->children[i], depth + 1);
    if (node->child_count > 0)
        print_line(printer, depth, "}\n");
}

bool sv_csg_save(const SvCsgTree *tree, const char *path, const SvProgress *progress, GError **error)
{
    g_autoptr(SvAtomicFile) file = sv_atomic_file_new(path, error);
    if (!file)
        return false;
    g_autofree char *folder = sv_link_folder(path);
    g_autoptr(GString) line = g_string_new(NULL);
    const Printer printer = {sv_atomic_file_stream(file), folder, progress, line};
    const SvCsgNode *root = tree->root;
    if (root->kind != SV_CSG_GROUP || root->child_count == 0 || root->ghost || root->highlight)
        print_node(&printer, root, 0);
    else
        for (size_t i = 0; i < root->child_count; i++)
            print_node(&printer, root->children[i], 0);
    return sv_progress_update(progress, 1, error) && sv_atomic_file_commit(file, error);
}
