#include "formats/document/tree-xml.h"

#include "formats/document/driver-xml.h"
#include "formats/document/faces-xml.h"
#include "formats/document/mesh-xml.h"
#include "formats/document/parameter-xml.h"
#include "formats/document/shape-xml.h"
#include "formats/document/sketch-xml.h"
#include "formats/document/steps-xml.h"
#include "formats/document/track-xml.h"
#include "formats/document/view-xml.h"
#include "formats/text.h"
#include "model/text.h"

#include <string.h>

static const char *const role_names[] = {
    [SV_ROLE_SOLID] = "solid",
    [SV_ROLE_HIGHLIGHT] = "highlight",
    [SV_ROLE_GHOST] = "ghost",
};

static SvPlacement read_placement(SvXmlElement *element)
{
    SvPlacement placement = {.scale = sv_vec3(1, 1, 1)};
    sv_xml_vector(element, "translate", &placement.translation);
    sv_xml_vector(element, "rotate", &placement.rotation);
    sv_xml_vector(element, "scale", &placement.scale);
    return placement;
}

static void put_vector_unless(SvXmlWriter *writer, const char *name, SvVec3 value, double usual)
{
    if (!sv_vec3_equal(value, sv_vec3(usual, usual, usual)))
        sv_xml_put_vector(writer, name, value);
}

static void write_placement(SvXmlWriter *writer, const SvPlacement *placement)
{
    put_vector_unless(writer, "translate", placement->translation, 0);
    put_vector_unless(writer, "rotate", placement->rotation, 0);
    put_vector_unless(writer, "scale", placement->scale, 1);
}

static void read_placement_key(SvXmlElement *key, double values[SV_KEY_VALUES])
{
    const SvPlacement placement = read_placement(key);
    G_STATIC_ASSERT(sizeof placement == SV_KEY_VALUES * sizeof(double));
    memcpy(values, &placement, sizeof placement);
}

static void write_placement_key(SvXmlWriter *writer, const double values[SV_KEY_VALUES])
{
    SvPlacement placement;
    memcpy(&placement, values, sizeof placement);
    write_placement(writer, &placement);
}

/* An expression gives red, green and blue alone, so the opacity has an attribute of its own. */
static void read_colour(SvXmlElement *element, SvNode *node)
{
    SvVec3 rgb;
    if (!sv_xml_expression(element, "colour"))
        node->has_colour = sv_xml_colour(element, "colour", &node->colour);
    else if ((node->has_colour = sv_xml_numbers(element, "colour", (SvRange){0, 1}, rgb.at, 3)))
        node->colour = (SvColour){rgb.x, rgb.y, rgb.z, 1};
    if (sv_xml_since_version_2(element, "opacity") && sv_xml_require(element, "colour"))
        sv_xml_number(element, "opacity", (SvRange){0, 1}, &node->colour.alpha);
}

static void read_common(SvXmlElement *element, SvNode *node)
{
    node->placement = read_placement(element);
    double matrix[12];
    if (sv_xml_numbers(element, "matrix", SV_ANY_NUMBER, matrix, G_N_ELEMENTS(matrix)))
        memcpy(node->matrix.m, matrix, sizeof matrix);
    sv_xml_numbers(element, "error", SV_NOT_NEGATIVE, node->error.at, 3);
    read_colour(element, node);
    node->role = sv_xml_choice(element, "role", role_names, G_N_ELEMENTS(role_names), SV_ROLE_SOLID);
    sv_xml_flag(element, "hidden", &node->hidden);
    node->track = sv_track_xml_read(element, read_placement_key);
}

static void write_common(SvXmlWriter *writer, const SvNode *node)
{
    write_placement(writer, &node->placement);
    if (!sv_affine_is_identity(&node->matrix)) {
        double matrix[12];
        memcpy(matrix, node->matrix.m, sizeof matrix);
        sv_xml_put_numbers(writer, "matrix", matrix, G_N_ELEMENTS(matrix));
    }
    put_vector_unless(writer, "error", node->error, 0);
    if (node->has_colour)
        sv_xml_put_colour(writer, "colour", node->colour);
    if (node->role != SV_ROLE_SOLID)
        sv_xml_put_string(writer, "role", role_names[node->role]);
    sv_xml_put_flag(writer, "hidden", node->hidden);
    sv_track_xml_write(writer, node->track, write_placement_key);
    sv_drivers_xml_write_keys(writer, node);
}

typedef struct {
    SvMeshXmlReader *meshes;
    SvLoadReport *report;
    const SvProgress *progress;
    SvFacesXml *faces;
    double leaf_count; /* with every copy that patterns make */
} Reading;

static void check_control_points(SvXmlElement *element, const SvNode *leaf)
{
    const double needed = (double)leaf->shape.sides * leaf->shape.second_sides;
    if (leaf->mesh && (needed == 0 || needed != (double)leaf->mesh->vertex_count))
        sv_xml_fail(element, SV_ERROR_INVALID, _("there are %zu control points, not “sides” times “rows”"),
                    leaf->mesh->vertex_count);
}

static void read_leaf(Reading *reading, SvXmlElement *element, SvNode *leaf)
{
    const char *rule = sv_xml_string(element, "rule");
    if (rule && !sv_rule_parse(rule, &leaf->rule))
        sv_xml_fail_word(element, "rule");
    leaf->fault = sv_xml_since_version_2(element, "fault") ? g_strdup(sv_xml_string(element, "fault")) : NULL;
    if (leaf->fault)
        return;
    sv_mesh_xml_read(reading->meshes, element, leaf);
    if (leaf->kind == SV_NODE_NURBS_SPHERE || leaf->kind == SV_NODE_NURBS_TORUS)
        check_control_points(element, leaf);
    sv_steps_xml_read(element, leaf, reading->report);
}

/* An empty group counts as a leaf, since patterns of those take time too. */
static void count_leaves(Reading *reading, SvXmlElement *element, const SvNode *node, double copies)
{
    for (size_t i = 0; i < node->child_count; i++)
        count_leaves(reading, element, node->children[i], copies);
    if (node->child_count == 0)
        reading->leaf_count += copies;
    if (reading->leaf_count > SV_MAX_LEAVES)
        sv_xml_fail(element, SV_ERROR_LIMIT, _("the tree has more than %d leaves, counting every copy"),
                    SV_MAX_LEAVES);
}

static SvNode *read_node(Reading *reading, SvXmlElement *element, SvNodeKind kind, int depth, double copies);

static void read_children(Reading *reading, SvXmlElement *element, SvNode *group, int depth, double copies)
{
    for (SvXmlElement *child = sv_xml_first(element, NULL); child && !sv_xml_failed(element);
         child = sv_xml_next(child, NULL)) {
        SvNodeKind kind;
        if (sv_kind_parse(sv_xml_name(child), &kind))
            sv_node_append(group, read_node(reading, child, kind, depth + 1, copies));
    }
    if (depth > 0)
        sv_steps_xml_read(element, group, reading->report);
}

static SvNode *read_node(Reading *reading, SvXmlElement *element, SvNodeKind kind, int depth, double copies)
{
    if (depth > SV_MAX_NESTING)
        sv_xml_fail(element, SV_ERROR_LIMIT, _("the tree is nested more than %d deep"), SV_MAX_NESTING);
    GError *cancellation = NULL;
    if (sv_progress_is_cancelled(reading->progress) &&
        !sv_progress_update(reading->progress, 1, &cancellation))
        sv_xml_fail_with(element, cancellation);

    if (sv_kinds[kind].since_version_2)
        sv_xml_since_version_2(element, NULL);

    SvNode *node = sv_node_new(kind);
    node->name = g_strdup(sv_xml_string(element, "name"));
    sv_shape_xml_read(element, node);
    read_common(element, node);
    sv_drivers_xml_read(element, node);
    sv_faces_xml_read(reading->faces, element, node);
    copies *= sv_node_copy_count(node);
    if (sv_node_is_leaf(node))
        read_leaf(reading, element, node);
    else
        read_children(reading, element, node, depth, copies);
    if (sv_kind_is_leaf(kind) || node->child_count == 0)
        count_leaves(reading, element, node, copies);
    return node;
}

static void expect_leaves(SvMeshXmlReader *meshes, const SvXmlElement *group, int depth)
{
    for (SvXmlElement *child = sv_xml_first(group, NULL); child && !sv_xml_failed(group);
         child = sv_xml_next(child, NULL)) {
        SvNodeKind kind;
        if (!sv_kind_parse(sv_xml_name(child), &kind))
            continue;
        if (sv_kind_is_leaf(kind))
            sv_mesh_xml_expect(meshes, child, kind);
        else if (depth < SV_MAX_NESTING)
            expect_leaves(meshes, child, depth + 1);
    }
}

/* Whether the text after a “<” is the name of a leaf. */
static bool names_leaf(const char *at, const char *end)
{
    char name[16] = "";
    for (size_t i = 0; i + 1 < sizeof name && at < end && (g_ascii_islower(*at) || *at == '-'); i++)
        name[i] = *at++;
    SvNodeKind kind;
    return sv_kind_parse(name, &kind) && sv_kind_is_leaf(kind);
}

bool sv_tree_xml_check_size(GBytes *text, const char *path, GError **error)
{
    size_t size, leaves = 0;
    const char *at = g_bytes_get_data(text, &size);
    if (size / strlen("<box/>") <= SV_MAX_LEAVES)
        return true;
    for (const char *const end = at + size;
         at && (at = memchr(at, '<', end - at)) && leaves <= SV_MAX_LEAVES;) {
        if (end - ++at > 3 && memcmp(at, "!--", 3) == 0)
            at = g_strstr_len(at, end - at, "-->");
        else
            leaves += names_leaf(at, end);
    }
    return leaves <= SV_MAX_LEAVES ||
           sv_file_error(error, SV_ERROR_LIMIT, path, 0,
                         _("the tree has more than %d leaves, counting every copy"), SV_MAX_LEAVES);
}

SvNode *sv_tree_xml_read(SvXmlElement *root, const SvProgress *progress, SvLoadReport *report)
{
    g_autoptr(SvMeshXmlReader) meshes = sv_mesh_xml_reader_new(progress, report);
    g_autoptr(SvFacesXml) faces = sv_faces_xml_new_reader();
    Reading reading = {.meshes = meshes, .faces = faces, .report = report, .progress = progress};
    expect_leaves(meshes, root, 0);
    return sv_faces_xml_link(faces, read_node(&reading, root, SV_NODE_UNION, 0, 1));
}

typedef struct {
    SvXmlWriter *xml;
    SvMeshXmlWriter *meshes;
    const SvDocument *document;
    SvFacesXml *faces;
} Writing;

/* A text gets those of its words, for a machine that lacks its font. */
static void write_outlines(const Writing *writing, const SvNode *node)
{
    g_autoptr(SvRegion) set =
        sv_node_has_text(node) ? sv_text_node_outlines(node, writing->document->cache, NULL, NULL) : NULL;
    /* A drawing with no file must have outlines to be read again, even if they are none. */
    if (node->kind == SV_NODE_DRAWING && !node->source && !node->shape.outlines)
        set = sv_region_new();
    if (set || node->shape.outlines)
        sv_shape_xml_write_outlines(writing->xml, set ? set : node->shape.outlines);
}

static void write_node(const Writing *writing, const SvNode *node)
{
    SvXmlWriter *xml = writing->xml;
    if (sv_node_kind(node)->since_version_2 || node->fault)
        sv_xml_need_version_2(xml);
    if (node->name)
        sv_xml_put_string(xml, "name", node->name);
    sv_faces_xml_write_number(writing->faces, xml, node);
    sv_drivers_xml_write_expressions(xml, node);
    if (node->fault)
        sv_xml_put_string(xml, "fault", node->fault);
    else
        sv_mesh_xml_write_attributes(writing->meshes, node);
    sv_shape_xml_write(xml, node);
    if (sv_node_is_leaf(node) && node->rule != SV_RULE_NONZERO)
        sv_xml_put_string(xml, "rule", sv_rule_name(node->rule));
    write_common(xml, node);
    sv_faces_xml_write(writing->faces, xml, node);
    if (node->fault)
        return;

    if (node == writing->document->root)
        sv_parameters_xml_write(xml, writing->document->parameters);
    write_outlines(writing, node);
    sv_sketch_xml_write(xml, node);
    sv_mesh_xml_write_rows(writing->meshes, node);
    for (size_t i = 0; i < node->child_count; i++) {
        sv_xml_open(xml, sv_node_kind(node->children[i])->name);
        write_node(writing, node->children[i]);
        sv_xml_close(xml);
    }
    sv_steps_xml_write(xml, node);
}

void sv_tree_xml_write(SvXmlWriter *writer, const SvDocument *document)
{
    g_autoptr(SvMeshXmlWriter) meshes = sv_mesh_xml_writer_new(writer, document->root);
    g_autoptr(SvFacesXml) faces = sv_faces_xml_new_writer(document->root);
    write_node(&(Writing){writer, meshes, document, faces}, document->root);
}
