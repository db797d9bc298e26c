#include "formats/document/faces-xml.h"

#include "model/faces/attachment.h"
#include "model/tree.h"

#include <string.h>

struct SvFacesXml {
    GHashTable *map; /* from numbers to ids when reading, and the other way when writing */
    GArray *uses;    /* Use, when reading */
};

typedef struct {
    SvXmlElement *element;
    int number;
} Use;

static const char *const anchor_words[] = {
    [SV_ANCHOR_CENTRE] = "centre",
    [SV_ANCHOR_LOW] = "low",
    [SV_ANCHOR_HIGH] = "high",
};
static const char *const anchor_attributes[] = {"x-from", "y-from"};

SvFacesXml *sv_faces_xml_new_reader(void)
{
    SvFacesXml *xml = g_new(SvFacesXml, 1);
    *xml = (SvFacesXml){g_hash_table_new(NULL, NULL), g_array_new(false, false, sizeof(Use))};
    return xml;
}

void sv_faces_xml_free(SvFacesXml *xml)
{
    g_array_unref(xml->uses);
    g_hash_table_unref(xml->map);
    g_free(xml);
}

static SvNodeId read_reference(SvFacesXml *xml, SvXmlElement *element, const char *attribute)
{
    Use use = {element, 0};
    if (sv_xml_integer(element, attribute, 1, G_MAXINT, &use.number))
        g_array_append_val(xml->uses, use);
    return (SvNodeId)use.number;
}

static SvFaceName read_face(SvFacesXml *xml, SvXmlElement *element)
{
    SvFaceName name = {.node = read_reference(xml, element, "of"), .span.max = sv_vec3(1, 1, 1)};
    if (sv_xml_require(element, "normal") && sv_xml_vector(element, "normal", &name.normal)) {
        const double length = sv_vec3_length(name.normal);
        if (!isnormal(length))
            sv_xml_fail(element, SV_ERROR_INVALID, _("the normal of a face must not be zero"));
        else if (fabs(length - 1) > 1e-12)
            name.normal = sv_vec3_unit(name.normal);
    }
    double span[6];
    if (sv_xml_numbers(element, "span", (SvRange){0, 1}, span, G_N_ELEMENTS(span)))
        name.span = (SvBounds){sv_vec3(span[0], span[1], span[2]), sv_vec3(span[3], span[4], span[5])};
    sv_xml_integer(element, "peers", 0, SV_MAX_TRIANGLES, &name.peers);
    sv_xml_flag(element, "facet", &name.facet);
    sv_xml_flag(element, "inward", &name.inward);

    SvXmlElement *copy = sv_xml_first(element, "copy");
    for (int i = 0; copy && i < SV_MAX_NAMED_COPIES; i++, copy = sv_xml_next(copy, "copy"))
        if (sv_xml_require(copy, "of") && sv_xml_require(copy, "index")) {
            name.copies[i].pattern = read_reference(xml, copy, "of");
            sv_xml_integer(copy, "index", 0, SV_MAX_LEAVES, &name.copies[i].index);
        }
    if (copy)
        sv_xml_fail(copy, SV_ERROR_LIMIT, _("a face names copies of more than %d patterns"),
                    SV_MAX_NAMED_COPIES);
    return name;
}

static void read_attachment(SvFacesXml *xml, SvXmlElement *element, SvNode *node)
{
    SvAttachment attachment = {.face = read_face(xml, element), .frame = sv_affine_identity()};
    for (int axis = 0; axis < 2; axis++)
        attachment.anchors[axis] =
            sv_xml_choice(element, anchor_attributes[axis], anchor_words, SV_ANCHOR_COUNT, SV_ANCHOR_CENTRE);
    sv_xml_flag(element, "chosen", &attachment.anchors_chosen);
    double frame[12];
    if (sv_xml_numbers(element, "frame", SV_ANY_NUMBER, frame, G_N_ELEMENTS(frame)))
        memcpy(attachment.frame.m, frame, sizeof frame);
    if (!(fabs(sv_affine_determinant(&attachment.frame) - 1) < 1e-3))
        sv_xml_fail(element, SV_ERROR_INVALID, _("the frame of a face must neither stretch nor mirror"));
    sv_node_set_attachment(node, &attachment);
}

static void read_edges(SvFacesXml *xml, SvXmlElement *owner, SvNode *node)
{
    g_autoptr(GArray) edges = g_array_new(false, false, sizeof(SvEdgeName));
    for (SvXmlElement *element = sv_xml_first(owner, "edge"); element && !sv_xml_failed(owner);
         element = sv_xml_next(element, "edge")) {
        SvXmlElement *first = sv_xml_first(element, "face"),
                     *second = first ? sv_xml_next(first, "face") : NULL;
        if (!second) {
            sv_xml_fail(element, SV_ERROR_INVALID, _("an edge needs two faces"));
        } else if (edges->len == SV_MAX_EDGES) {
            sv_xml_fail(element, SV_ERROR_LIMIT, _("there are more than %d edges"), SV_MAX_EDGES);
        } else {
            SvEdgeName edge = {.faces[0] = read_face(xml, first)};
            edge.faces[1] = read_face(xml, second);
            sv_xml_flag(element, "loop", &edge.loop);
            g_array_append_val(edges, edge);
        }
    }
    if (edges->len > 0)
        sv_node_set_edges(node, sv_edge_list_new((const SvEdgeName *)edges->data, edges->len));
}

void sv_faces_xml_read(SvFacesXml *xml, SvXmlElement *element, SvNode *node)
{
    SvXmlElement *attachment = sv_xml_first(element, "on-face");
    if (attachment)
        sv_xml_since_version_2(attachment, NULL);
    sv_xml_since_version_2(element, "number");
    int number = 0;
    if (sv_xml_integer(element, "number", 1, G_MAXINT, &number) &&
        !g_hash_table_insert(xml->map, GINT_TO_POINTER(number), GUINT_TO_POINTER(node->id)))
        sv_xml_fail(element, SV_ERROR_INVALID, _("another node has the number %d"), number);
    if (attachment)
        read_attachment(xml, attachment, node);
    if (sv_node_has_edges(node))
        read_edges(xml, element, node);
}

SvNode *sv_faces_xml_link(SvFacesXml *xml, SvNode *root)
{
    if (xml->uses->len == 0)
        return root;
    for (guint i = 0; i < xml->uses->len; i++) {
        const Use *use = &g_array_index(xml->uses, Use, i);
        if (!g_hash_table_contains(xml->map, GINT_TO_POINTER(use->number)))
            sv_xml_fail(use->element, SV_ERROR_INVALID, _("no node has the number %d"), use->number);
    }
    g_autoptr(SvNode) unlinked = root;
    return sv_tree_change_face_names(unlinked, sv_face_name_follow_ids, xml->map);
}

static void note_references(SvFaceName *name, gconstpointer wanted)
{
    g_hash_table_add((GHashTable *)wanted, GUINT_TO_POINTER(name->node));
    for (int i = 0; i < SV_MAX_NAMED_COPIES; i++)
        g_hash_table_add((GHashTable *)wanted, GUINT_TO_POINTER(name->copies[i].pattern));
}

static void number_nodes(const SvNode *node, GHashTable *wanted, GHashTable *numbers)
{
    if (sv_id_set_contains(wanted, node->id))
        g_hash_table_insert(numbers, GUINT_TO_POINTER(node->id),
                            GUINT_TO_POINTER(g_hash_table_size(numbers) + 1));
    for (size_t i = 0; i < node->child_count; i++)
        number_nodes(node->children[i], wanted, numbers);
}

SvFacesXml *sv_faces_xml_new_writer(const SvNode *root)
{
    SvFacesXml *xml = sv_faces_xml_new_reader();
    g_autoptr(GHashTable) wanted = sv_id_set_new(NULL, 0);
    sv_node_unref(sv_tree_change_face_names(root, note_references, wanted));
    if (g_hash_table_size(wanted) > 0)
        number_nodes(root, wanted, xml->map);
    return xml;
}

/* 0 for a node that the tree lacks. */
static guint number_of(const SvFacesXml *xml, SvNodeId id)
{
    return GPOINTER_TO_UINT(g_hash_table_lookup(xml->map, GUINT_TO_POINTER(id)));
}

void sv_faces_xml_write_number(const SvFacesXml *xml, SvXmlWriter *writer, const SvNode *node)
{
    if (number_of(xml, node->id) > 0)
        sv_xml_put_number(writer, "number", number_of(xml, node->id));
}

static void write_face(const SvFacesXml *xml, SvXmlWriter *writer, const SvFaceName *name)
{
    if (number_of(xml, name->node) > 0)
        sv_xml_put_number(writer, "of", number_of(xml, name->node));
    sv_xml_put_vector(writer, "normal", name->normal);
    const SvVec3 low = name->span.min, high = name->span.max;
    sv_xml_put_numbers(writer, "span", (double[]){low.x, low.y, low.z, high.x, high.y, high.z}, 6);
    if (name->peers > 0)
        sv_xml_put_number(writer, "peers", name->peers);
    sv_xml_put_flag(writer, "facet", name->facet);
    sv_xml_put_flag(writer, "inward", name->inward);
    for (const SvCopyName *copy = name->copies; copy < name->copies + SV_MAX_NAMED_COPIES; copy++)
        if (number_of(xml, copy->pattern) > 0) {
            sv_xml_open(writer, "copy");
            sv_xml_put_number(writer, "of", number_of(xml, copy->pattern));
            sv_xml_put_number(writer, "index", copy->index);
            sv_xml_close(writer);
        }
}

static void write_attachment(const SvFacesXml *xml, SvXmlWriter *writer, const SvAttachment *attachment)
{
    sv_xml_need_version_2(writer);
    sv_xml_open(writer, "on-face");
    for (int axis = 0; axis < 2; axis++)
        if (attachment->anchors[axis] != SV_ANCHOR_CENTRE)
            sv_xml_put_string(writer, anchor_attributes[axis], anchor_words[attachment->anchors[axis]]);
    sv_xml_put_flag(writer, "chosen", attachment->anchors_chosen);
    double frame[12];
    for (int i = 0; i < 12; i++)
        frame[i] = attachment->frame.m[i / 4][i % 4] + 0.0; /* minus zero is zero */
    sv_xml_put_numbers(writer, "frame", frame, G_N_ELEMENTS(frame));
    write_face(xml, writer, &attachment->face);
    sv_xml_close(writer);
}

void sv_faces_xml_write(const SvFacesXml *xml, SvXmlWriter *writer, const SvNode *node)
{
    if (node->attachment)
        write_attachment(xml, writer, node->attachment);
    for (size_t i = 0; node->edges && i < node->edges->count; i++) {
        const SvEdgeName *edge = &node->edges->edges[i];
        sv_xml_open(writer, "edge");
        sv_xml_put_flag(writer, "loop", edge->loop);
        for (int side = 0; side < 2; side++) {
            sv_xml_open(writer, "face");
            write_face(xml, writer, &edge->faces[side]);
            sv_xml_close(writer);
        }
        sv_xml_close(writer);
    }
}
