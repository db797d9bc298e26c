#include "formats/document/mesh-xml.h"

#include "formats/document/shape-xml.h"
#include "formats/document/steps-xml.h"
#include "formats/drawing/drawing-node.h"
#include "formats/mesh/mesh-file.h"

enum {
    COLOUR_COLUMNS = 5
};

struct SvMeshXmlReader {
    const SvProgress *progress;
    SvLoadReport *report;
    GHashTable *primitives;        /* the digest of their fields to SvNode, with no mesh until it is used */
    GHashTable *links, *raw_links; /* path to SvNode */
    GHashTable *embedded;          /* id to SvNode */
    double tessellated;            /* the triangles that those will have */
};

static GHashTable *new_node_table(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)sv_node_unref);
}

SvMeshXmlReader *sv_mesh_xml_reader_new(const SvProgress *progress, SvLoadReport *report)
{
    SvMeshXmlReader *reader = g_new0(SvMeshXmlReader, 1);
    reader->progress = progress;
    reader->report = report;
    reader->primitives =
        g_hash_table_new_full(sv_digest_hash, sv_digest_equal, g_free, (GDestroyNotify)sv_node_unref);
    reader->links = new_node_table();
    reader->raw_links = new_node_table();
    reader->embedded = new_node_table();
    return reader;
}

void sv_mesh_xml_reader_free(SvMeshXmlReader *reader)
{
    g_hash_table_unref(reader->primitives);
    g_hash_table_unref(reader->links);
    g_hash_table_unref(reader->raw_links);
    g_hash_table_unref(reader->embedded);
    g_free(reader);
}

static void share_mesh(SvNode *leaf, const SvNode *model)
{
    leaf->mesh = model->mesh ? sv_mesh_ref(model->mesh) : NULL;
    leaf->repairs = g_strdup(model->repairs);
}

void sv_mesh_xml_expect(SvMeshXmlReader *reader, SvXmlElement *element, SvNodeKind kind)
{
    if (!sv_kinds[kind].count_triangles)
        return;
    g_autoptr(SvNode) primitive = sv_node_new(kind);
    sv_shape_xml_read(element, primitive);
    const SvDigest key = sv_node_digest_fields(primitive);
    if (g_hash_table_contains(reader->primitives, &key))
        return;
    reader->tessellated += sv_kinds[kind].count_triangles(&primitive->shape);
    if (reader->tessellated > SV_MAX_TRIANGLES)
        sv_xml_fail(element, SV_ERROR_LIMIT, _("the primitives have more than %d triangles"),
                    SV_MAX_TRIANGLES);
    g_hash_table_insert(reader->primitives, g_memdup2(&key, sizeof key), g_steal_pointer(&primitive));
}

static void read_primitive(SvMeshXmlReader *reader, SvXmlElement *element, SvNode *leaf)
{
    const SvDigest key = sv_node_digest_fields(leaf);
    const SvNode *twin = g_hash_table_lookup(reader->primitives, &key);
    if (twin && twin->mesh) {
        share_mesh(leaf, twin);
        return;
    }
    sv_node_tessellate(leaf);
    if (leaf->mesh->triangle_count == 0) {
        g_autofree char *place = sv_xml_place(element);
        sv_load_report_warn(reader->report, place, _("a size is not positive, so the shape is empty"));
    }
    g_hash_table_insert(reader->primitives, g_memdup2(&key, sizeof key), sv_node_ref(leaf));
}

/* `format` takes the name. */
static void warn_missing(const SvMeshXmlReader *reader, SvXmlElement *element, const char *format,
                         const char *path)
{
    g_autofree char *name = g_filename_display_name(path);
    g_autofree char *message = g_strdup_printf(format, name);
    g_autofree char *place = sv_xml_place(element);
    sv_load_report_warn_missing(reader->report, place, message, path);
}

/* Without its file, a drawing keeps the outlines that were saved with it. */
static void read_drawing_or_heights(const SvMeshXmlReader *reader, SvXmlElement *element, SvNode *leaf)
{
    GError *error = NULL;
    sv_load_report_depend(reader->report, leaf->source);
    if (!g_file_test(leaf->source, G_FILE_TEST_EXISTS))
        warn_missing(reader, element,
                     leaf->shape.outlines
                         ? _("the linked drawing %s is missing, so its saved outlines are used")
                         : _("the linked file %s is missing"),
                     leaf->source);
    else if (!sv_linked_node_read(leaf, reader->progress, reader->report, &error))
        sv_xml_fail_with(element, error);
}

/* A missing file gives a leaf with no mesh. */
static SvNode *load_link(const SvMeshXmlReader *reader, SvXmlElement *element, const char *path, bool raw)
{
    GError *error = NULL;
    SvNode *node = NULL;
    if (!g_file_test(path, G_FILE_TEST_EXISTS)) {
        warn_missing(reader, element, _("the linked mesh %s is missing"), path);
    } else if (!raw) {
        node = sv_mesh_file_read(path, reader->progress, reader->report, &error);
    } else {
        node = sv_node_new(SV_NODE_MESH);
        node->mesh = sv_mesh_file_read_raw(path, &error);
    }
    sv_load_report_depend(reader->report, path);
    if (error)
        sv_xml_fail_with(element, error);
    return node ? node : sv_node_new(SV_NODE_MESH);
}

static void read_link(SvMeshXmlReader *reader, SvXmlElement *element, SvNode *leaf)
{
    const bool raw = sv_steps_xml_has_linked_target(element);
    GHashTable *links = raw ? reader->raw_links : reader->links;
    SvNode *linked = g_hash_table_lookup(links, leaf->source);
    if (!linked) {
        linked = load_link(reader, element, leaf->source, raw);
        g_hash_table_insert(links, g_strdup(leaf->source), linked);
    }
    if (sv_node_is_leaf(linked) && (linked->source || !linked->mesh || raw)) {
        share_mesh(leaf, linked);
    } else if (leaf->kind == SV_NODE_MESH && !sv_xml_first(element, "step")) {
        leaf->kind = SV_NODE_UNION;
        g_clear_pointer(&leaf->source, g_free);
        sv_node_append(leaf, sv_node_duplicate(linked));
    } else {
        sv_xml_fail(element, SV_ERROR_INVALID,
                    _("the linked file has several parts, but one mesh is needed"));
    }
}

static void read_triangles(SvXmlElement *element, SvMesh *mesh)
{
    g_autoptr(GArray) rows = sv_xml_rows(element, 3);
    const double *corners = (const double *)rows->data;
    for (size_t i = 0; i < rows->len; i++)
        if (corners[i] < 0 || corners[i] >= (double)mesh->vertex_count || corners[i] != floor(corners[i])) {
            g_autofree char *message =
                g_strdup_printf(_("triangle %zu has a corner that is not one of the %zu vertices"), i / 3,
                                mesh->vertex_count);
            sv_xml_fail_below(element, i / 3, SV_ERROR_INVALID, message);
            return;
        }
    for (size_t i = 0; i < rows->len; i += 3)
        sv_mesh_add_triangle(mesh, (uint32_t)corners[i], (uint32_t)corners[i + 1], (uint32_t)corners[i + 2]);
}

/* Each row is a count of triangles, and their red, green, blue and opacity. */
static void read_colours(SvXmlElement *element, SvMesh *mesh)
{
    sv_xml_since_version_2(element, NULL);
    g_autoptr(GArray) rows = sv_xml_rows(element, COLOUR_COLUMNS);
    size_t first = 0;
    for (size_t i = 0; i < rows->len / COLOUR_COLUMNS; i++) {
        const double *row = &g_array_index(rows, double, COLOUR_COLUMNS *i);
        bool is_sound = true;
        for (int k = 0; k < COLOUR_COLUMNS; k++)
            is_sound &= row[k] >= 0 && row[k] == floor(row[k]) &&
                        row[k] <= (k == 0 ? (double)(mesh->triangle_count - first) : 255);
        if (!is_sound) {
            sv_xml_fail_below(element, i, SV_ERROR_INVALID,
                              _("a row of colours must be a count of the triangles that are left, and four "
                                "whole numbers from 0 to 255"));
            return;
        }
        sv_mesh_set_colour(mesh, first, (size_t)row[0],
                           (SvRgba)row[1] << 24 | (SvRgba)row[2] << 16 | (SvRgba)row[3] << 8 |
                               (SvRgba)row[4]);
        first += (size_t)row[0];
    }
}

static void read_rows(SvMeshXmlReader *reader, SvXmlElement *element, SvXmlElement *vertices, SvNode *leaf)
{
    g_autoptr(GArray) rows = sv_xml_rows(vertices, 3);
    const double *numbers = (const double *)rows->data;
    leaf->mesh = sv_mesh_new(rows->len / 3, 0);
    for (size_t i = 0; i < rows->len; i += 3)
        sv_mesh_add_vertex(leaf->mesh, sv_vec3(numbers[i], numbers[i + 1], numbers[i + 2]));
    sv_xml_numbers(vertices, "error", SV_NOT_NEGATIVE, leaf->mesh->error.at, 3);
    SvXmlElement *triangles = sv_xml_first(element, "triangles");
    if (triangles)
        read_triangles(triangles, leaf->mesh);
    SvXmlElement *colours = sv_xml_first(element, "colours");
    if (colours)
        read_colours(colours, leaf->mesh);

    const char *id = sv_xml_string(element, "id");
    if (id && !g_hash_table_insert(reader->embedded, g_strdup(id), sv_node_ref(leaf)))
        sv_xml_fail(element, SV_ERROR_INVALID, _("two meshes have the id “%s”"), id);
}

static void read_embedded(SvMeshXmlReader *reader, SvXmlElement *element, SvNode *leaf)
{
    const char *id = sv_xml_string(element, "same-as");
    const SvNode *twin = id ? g_hash_table_lookup(reader->embedded, id) : NULL;
    SvXmlElement *vertices = id ? NULL : sv_xml_first(element, "vertices");
    if (twin)
        leaf->mesh = sv_mesh_ref(twin->mesh);
    else if (vertices)
        read_rows(reader, element, vertices, leaf);
    else if (id)
        sv_xml_fail(element, SV_ERROR_INVALID, _("no earlier mesh has the id “%s”"), id);
    else
        sv_xml_fail(element, SV_ERROR_INVALID, _("<%s> needs “src”, “same-as” or <vertices>"),
                    sv_xml_name(element));
    leaf->repairs = g_strdup(sv_xml_string(element, "repairs"));
}

static bool can_link(const SvNode *leaf)
{
    return sv_node_stores_mesh(leaf) || leaf->kind == SV_NODE_DRAWING;
}

void sv_mesh_xml_read(SvMeshXmlReader *reader, SvXmlElement *element, SvNode *leaf)
{
    if (sv_xml_failed(element))
        return;
    if (sv_node_kind(leaf)->tessellate)
        read_primitive(reader, element, leaf);
    if (!can_link(leaf))
        return;
    leaf->source = sv_xml_link(element, "src");
    if (leaf->source && (leaf->kind == SV_NODE_DRAWING || leaf->kind == SV_NODE_HEIGHT_MAP))
        read_drawing_or_heights(reader, element, leaf);
    else if (leaf->source)
        read_link(reader, element, leaf);
    else if (sv_node_stores_mesh(leaf))
        read_embedded(reader, element, leaf);
    else if (!leaf->shape.outlines)
        sv_xml_fail(element, SV_ERROR_INVALID, _("<%s> needs “src” or <outlines>"), sv_xml_name(element));
}

typedef struct {
    size_t count; /* of the leaves that embed the mesh */
    int id;       /* 0 until it has one */
    bool written;
} Uses;

struct SvMeshXmlWriter {
    SvXmlWriter *xml;
    GHashTable *uses; /* SvMesh to Uses */
    int last_id;
};

static bool is_embedded(const SvNode *node)
{
    return sv_node_stores_mesh(node) && !node->source;
}

static void count_uses(GHashTable *table, const SvNode *node)
{
    for (size_t i = 0; i < node->child_count; i++)
        count_uses(table, node->children[i]);
    if (!is_embedded(node))
        return;
    Uses *uses = g_hash_table_lookup(table, node->mesh);
    if (!uses) {
        uses = g_new0(Uses, 1);
        g_hash_table_insert(table, node->mesh, uses);
    }
    uses->count++;
}

SvMeshXmlWriter *sv_mesh_xml_writer_new(SvXmlWriter *xml, const SvNode *root)
{
    SvMeshXmlWriter *writer = g_new0(SvMeshXmlWriter, 1);
    writer->xml = xml;
    writer->uses = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    count_uses(writer->uses, root);
    return writer;
}

void sv_mesh_xml_writer_free(SvMeshXmlWriter *writer)
{
    g_hash_table_unref(writer->uses);
    g_free(writer);
}

void sv_mesh_xml_write_attributes(SvMeshXmlWriter *writer, const SvNode *leaf)
{
    if (can_link(leaf) && leaf->source)
        sv_xml_put_link(writer->xml, "src", leaf->source);
    if (!is_embedded(leaf))
        return;
    Uses *uses = g_hash_table_lookup(writer->uses, leaf->mesh);
    if (uses->count > 1 && uses->id == 0)
        uses->id = ++writer->last_id;
    if (uses->count > 1)
        sv_xml_put_number(writer->xml, uses->written ? "same-as" : "id", uses->id);
    if (leaf->repairs)
        sv_xml_put_string(writer->xml, "repairs", leaf->repairs);
}

static void write_colours(SvXmlWriter *xml, const SvMesh *mesh)
{
    sv_xml_need_version_2(xml);
    sv_xml_open(xml, "colours");
    for (size_t first = 0, end = 0; first < mesh->triangle_count; first = end) {
        const SvRgba colour = mesh->colours[first];
        while (end < mesh->triangle_count && mesh->colours[end] == colour)
            end++;
        sv_xml_put_row(xml,
                       (double[]){(double)(end - first), colour >> 24, colour >> 16 & 255, colour >> 8 & 255,
                                  colour & 255},
                       COLOUR_COLUMNS);
    }
    sv_xml_close(xml);
}

void sv_mesh_xml_write_rows(SvMeshXmlWriter *writer, const SvNode *leaf)
{
    Uses *uses = is_embedded(leaf) ? g_hash_table_lookup(writer->uses, leaf->mesh) : NULL;
    if (!uses || uses->written)
        return;
    uses->written = true;

    SvXmlWriter *xml = writer->xml;
    const SvMesh *mesh = leaf->mesh ? leaf->mesh : &(SvMesh){0};
    sv_xml_open(xml, "vertices");
    if (!sv_vec3_equal(mesh->error, sv_vec3(0, 0, 0)))
        sv_xml_put_vector(xml, "error", mesh->error);
    for (size_t i = 0; i < mesh->vertex_count; i++)
        sv_xml_put_row(xml, mesh->vertices[i].at, 3);
    sv_xml_close(xml);
    if (mesh->triangle_count == 0)
        return;
    sv_xml_open(xml, "triangles");
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corner = mesh->triangles[i].corner;
        sv_xml_put_row(xml, (double[]){corner[0], corner[1], corner[2]}, 3);
    }
    sv_xml_close(xml);
    if (mesh->colours)
        write_colours(xml, mesh);
}
