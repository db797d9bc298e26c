#include "formats/mesh/mesh-file.h"

#include "base/limits.h"
#include "formats/format.h"
#include "formats/mesh/census.h"
#include "formats/mesh/mesh-readers.h"
#include "formats/mesh/morph-file.h"
#include "geometry/repair/repair.h"
#include "geometry/repair/weld.h"

enum {
    PROBED_BYTES = 65536 /* enough for any header */
};

static const SvMeshReader *find_reader(const char *path, GError **error)
{
    const SvFormat *format = sv_format_require(SV_FORMAT_MESH | SV_FORMAT_READ, path, error);
    return format ? format->mesh_reader : NULL;
}

static SvNode *parse_leaf(const SvMeshReader *reader, GBytes *bytes, const SvMeshSource *source,
                          GError **error)
{
    SvMesh *mesh = reader->parse_mesh(bytes, source, error);
    if (!mesh)
        return NULL;
    SvNode *leaf = sv_node_new(SV_NODE_MESH);
    leaf->mesh = mesh;
    return leaf;
}

/* Whether a link to the file, which brings one mesh and nothing else, can stand for the tree. */
static bool is_one_mesh(const SvNode *tree)
{
    return tree->mesh && !tree->steps && !tree->track;
}

/* The tree as the file has it. A lone leaf has no transform, since a link to the file could not keep it. */
static SvNode *parse(GBytes *bytes, const SvMeshSource *source, GError **error)
{
    const SvMeshReader *reader = find_reader(source->path, error);
    if (!reader)
        return NULL;
    if (g_bytes_get_size(bytes) == 0) {
        sv_file_error(error, SV_ERROR_INVALID, source->path, 0, _("the file is empty"));
        return NULL;
    }
    g_autoptr(SvNode) tree = reader->parse_tree ? reader->parse_tree(bytes, source, error)
                                                : parse_leaf(reader, bytes, source, error);
    if (!tree)
        return NULL;
    if (tree->mesh ? tree->mesh->triangle_count == 0 : tree->child_count == 0) {
        sv_file_error(error, SV_ERROR_INVALID, source->path, 0, _("the file has no faces"));
        return NULL;
    }
    if (is_one_mesh(tree) && !sv_affine_is_identity(&tree->matrix)) {
        sv_mesh_transform(tree->mesh, &tree->matrix);
        tree->mesh->error = sv_vec3_add(tree->mesh->error, tree->error);
        tree->matrix = sv_affine_identity();
        tree->error = sv_vec3(0, 0, 0);
    }
    return g_steal_pointer(&tree);
}

static bool check_header(const SvMeshReader *reader, GBytes *start, size_t size, const char *path,
                         GError **error)
{
    const SvMeshSource silent = {.path = path};
    if (reader->check_start)
        return reader->check_start(start, size, &silent, error);
    if (!reader->declares_counts)
        return true;

    /* Any other fault may come from the cut. */
    g_autoptr(GError) fault = NULL;
    G_GNUC_UNUSED g_autoptr(SvMesh) beginning = reader->parse_mesh(start, &silent, &fault);
    if (!g_error_matches(fault, SV_ERROR, SV_ERROR_LIMIT))
        return true;
    g_propagate_error(error, g_steal_pointer(&fault));
    return false;
}

static bool check_lines(const SvMeshReader *reader, const SvMeshSource *source, GError **error)
{
    SvTally faces = {reader->face_keyword, 0}, vertices = {reader->vertex_keyword, 0};
    g_auto(SvMeshBuilder) builder = sv_mesh_builder_init(source);
    return sv_census_take(source->path, SV_MAX_TRIANGLES, &faces, &vertices, source->progress, error) &&
           sv_mesh_builder_check_counts(&builder, (int64_t)vertices.count, (int64_t)faces.count, 0, error);
}

/* Refuses a file that is past a limit before it is read into memory. */
static bool check_limits(const SvMeshReader *reader, const SvMeshSource *source, GError **error)
{
    size_t size;
    g_autoptr(GBytes) start = sv_file_read_part(source->path, 0, PROBED_BYTES, &size, error);
    if (!start || size <= PROBED_BYTES)
        return start != NULL;
    if (!check_header(reader, start, size, source->path, error))
        return false;
    return !reader->face_keyword || size / reader->shortest_record <= SV_MAX_TRIANGLES ||
           check_lines(reader, source, error);
}

static SvNode *read_and_parse(const SvMeshSource *source, GError **error)
{
    const SvMeshReader *reader = find_reader(source->path, error);
    if (!reader || !check_limits(reader, source, error))
        return NULL;
    g_autoptr(GBytes) bytes = sv_file_read(source->path, error);
    return bytes ? parse(bytes, source, error) : NULL;
}

typedef struct {
    GHashTable *descriptions; /* of each mesh that is done; leaves may share one */
    GHashTable *inside_out;   /* those of them that the positive rule would lose */
    SvRepairs total;
    size_t triangles;
} Mending;

static void mend_leaves(Mending *mending, SvNode *node)
{
    for (size_t i = 0; i < node->child_count; i++)
        mend_leaves(mending, node->children[i]);
    if (!node->mesh)
        return;
    if (!g_hash_table_contains(mending->descriptions, node->mesh)) {
        g_autoptr(SvMesh) original = node->steps ? sv_mesh_copy(node->mesh) : NULL;
        const SvRepairs repairs = sv_mesh_repair(node->mesh);
        if (original)
            sv_morph_file_follow_repair(node, original);
        g_hash_table_insert(mending->descriptions, node->mesh, sv_repairs_describe(&repairs));
        sv_repairs_add(&mending->total, &repairs);
        mending->triangles += node->mesh->triangle_count;
        if (node->rule == SV_RULE_POSITIVE && sv_mesh_volume(node->mesh) < 0)
            g_hash_table_add(mending->inside_out, node->mesh);
    }
    if (g_hash_table_contains(mending->inside_out, node->mesh))
        node->rule = SV_RULE_NONZERO;
    node->repairs = g_strdup(g_hash_table_lookup(mending->descriptions, node->mesh));
}

static bool mend(SvNode *tree, const SvMeshSource *source, GError **error)
{
    if (find_reader(source->path, NULL)->is_soup)
        sv_mesh_weld_equal(tree->mesh, NULL);
    if (!sv_progress_update(source->progress, 1, error))
        return false;
    g_autoptr(GHashTable) descriptions = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    g_autoptr(GHashTable) inside_out = g_hash_table_new(NULL, NULL);
    Mending mending = {.descriptions = descriptions, .inside_out = inside_out};
    mend_leaves(&mending, tree);
    if (mending.triangles == 0)
        return sv_file_error(error, SV_ERROR_INVALID, source->path, 0,
                             _("every face of the file is collapsed to a line or a point"));

    g_autofree char *description = sv_repairs_describe(&mending.total);
    g_auto(GStrv) lines = g_strsplit(description ? description : "", "\n", 0);
    for (char **line = lines; *line; line++)
        sv_mesh_source_warn(source, "%s", *line);
    if (g_hash_table_size(inside_out) > 0)
        sv_mesh_source_warn(source, "%s", _("A mesh is inside out, and is filled by the nonzero rule"));
    return true;
}

/* Takes over the tree, which may be NULL. */
static SvNode *finish(SvNode *parsed, const SvMeshSource *source, GError **error)
{
    g_autoptr(SvNode) tree = parsed;
    if (!tree || !mend(tree, source, error))
        return NULL;
    if (is_one_mesh(tree))
        tree->source = g_canonicalize_filename(source->path, NULL);
    if (!tree->name)
        tree->name = g_filename_display_basename(source->path);
    return g_steal_pointer(&tree);
}

SvNode *sv_mesh_file_parse(GBytes *bytes, const char *path, const SvProgress *progress, SvLoadReport *report,
                           GError **error)
{
    const SvMeshSource source = {path, progress, report};
    return finish(parse(bytes, &source, error), &source, error);
}

SvNode *sv_mesh_file_read(const char *path, const SvProgress *progress, SvLoadReport *report, GError **error)
{
    const SvMeshSource source = {path, progress, report};
    sv_load_report_depend(report, path);
    return finish(read_and_parse(&source, error), &source, error);
}

static bool gather_leaves(const SvNode *node, const SvAffine *outer, SvMesh *whole, const char *path,
                          GError **error)
{
    const SvAffine own = sv_node_transform(node, 0), transform = sv_affine_multiply(outer, &own);
    if (node->track && sv_affine_determinant(&own) == 0)
        return true;
    if (node->kind == SV_NODE_DIFFERENCE)
        return sv_file_error(error, SV_ERROR_INVALID, path, 0,
                             _("a file with negative parts is not one mesh"));
    for (size_t i = 0; i < node->child_count; i++)
        if (!gather_leaves(node->children[i], &transform, whole, path, error))
            return false;
    if (!node->mesh)
        return true;
    if (whole->triangle_count + node->mesh->triangle_count > SV_MAX_TRIANGLES ||
        whole->vertex_count + node->mesh->vertex_count > SV_MAX_TRIANGLES)
        return sv_file_error(error, SV_ERROR_LIMIT, path, 0,
                             _("the count of triangles is past the limit of %d"), SV_MAX_TRIANGLES);
    g_autoptr(SvMesh) placed = sv_mesh_copy(node->mesh);
    sv_mesh_transform(placed, &transform);
    sv_mesh_append(whole, placed);
    return true;
}

SvMesh *sv_mesh_file_read_raw(const char *path, GError **error)
{
    g_autoptr(SvNode) tree = read_and_parse(&(SvMeshSource){.path = path}, error);
    if (!tree || is_one_mesh(tree))
        return tree ? sv_mesh_ref(tree->mesh) : NULL;
    g_autoptr(SvMesh) whole = sv_mesh_new(0, 0);
    const SvAffine identity = sv_affine_identity();
    return gather_leaves(tree, &identity, whole, path, error) ? g_steal_pointer(&whole) : NULL;
}
