#include "tests/support/parts.h"

#include "evaluation/evaluation.h"
#include "formats/document/document-file.h"
#include "interaction/edge-pick.h"
#include "model/edit.h"
#include "solid/solid.h"
#include "tests/support/suite.h"
#include "tests/support/validity.h"

static SvDocument *parse(GBytes *text)
{
    g_autoptr(GError) error = NULL;
    SvDocument *document = sv_document_parse(text, "part.selvage", NULL, NULL, &error);
    ck_assert_msg(document, "%s", error ? error->message : "");
    return document;
}

SvDocument *sv_test_parse_part(const char *nodes)
{
    g_autofree char *text = g_strdup_printf("<selvage version='2'>%s</selvage>", nodes);
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    return parse(bytes);
}

SvDocument *sv_test_reopen(const SvDocument *document)
{
    g_autoptr(GBytes) text = sv_document_serialise(document, NULL);
    return parse(text);
}

static const SvNode *find_named(const SvNode *node, const char *name)
{
    const SvNode *found = g_strcmp0(node->name, name) == 0 ? node : NULL;
    for (size_t i = 0; i < node->child_count && !found; i++)
        found = find_named(node->children[i], name);
    return found;
}

const SvNode *sv_test_find_named(const SvDocument *document, const char *name)
{
    const SvNode *node = find_named(document->root, name);
    ck_assert_msg(node, "no node is named %s", name);
    return node;
}

SvNode *sv_test_edit_named(SvDocument *draft, const char *name)
{
    return sv_edit_node(draft, sv_test_find_named(draft, name)->id);
}

void sv_test_set_field(SvDocument *draft, const char *name, const char *field, SvVec3 numbers)
{
    SvNode *node = sv_test_edit_named(draft, name);
    sv_field_set(sv_fields_find(sv_node_kind(node)->fields, field), &node->shape, numbers);
    sv_node_tessellate(node);
}

SvFace *sv_test_pick_face(const SvDocument *document, SvVec3 point, SvVec3 direction)
{
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    g_autoptr(SvCaster) caster = sv_caster_new(scene, NULL);
    const SvVec3 unit = sv_vec3_unit(direction);
    SvBoundary hit;
    ck_assert(sv_caster_pick(caster, &(SvRay){sv_vec3_add_scaled(point, unit, -0.5), unit}, &hit));
    SvFace *face = sv_face_new_picked(scene, document->root, INFINITY, &hit);
    ck_assert_ptr_nonnull(face);
    return face;
}

void sv_test_blend_edge(SvDocument *draft, SvNodeKind kind, double size, SvVec3 point, SvVec3 direction,
                        bool loop)
{
    const SvNode *known = find_named(draft->root, "blend");
    g_autoptr(SvDocument) sharp = sv_document_copy(draft);
    if (known)
        sv_node_set_edges(sv_edit_node(sharp, known->id), NULL);
    g_autoptr(SvScene) scene = sv_scene_new(sharp, NULL);
    g_autoptr(SvEdgeTracer) tracer = sv_edge_tracer_new(scene);
    const SvVec3 unit = sv_vec3_unit(direction);
    SvBoundary hit;
    SvEdgeSpot spot;
    ck_assert(sv_caster_pick(tracer->caster, &(SvRay){sv_vec3_add_scaled(point, unit, -0.5), unit}, &hit));
    ck_assert(sv_edge_spot_near(tracer, hit.point, hit.normal, &spot));
    spot.loop = loop;
    g_autoptr(SvPickedEdge) edge = sv_picked_edge_new(tracer, sharp->root, INFINITY, &spot);
    ck_assert_ptr_nonnull(edge);

    g_autoptr(SvNode) model = sv_node_new(kind);
    model->name = g_strdup("blend");
    model->shape.radius = size;
    ck_assert_uint_ne(sv_edit_blend_edge(draft, edge, known ? known->id : 0, model, INFINITY), 0);
}

SvMesh *sv_test_export_part(const SvDocument *document)
{
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    g_autoptr(GError) error = NULL;
    g_autoptr(SvSolid) solid = sv_scene_check(scene, &error) ? sv_solid_new(scene, NULL, &error) : NULL;
    ck_assert_msg(solid, "%s", error ? error->message : "");
    g_autofree char *fault = sv_test_find_mesh_fault(solid->mesh);
    ck_assert_msg(!fault, "%s", fault);
    return sv_mesh_ref(solid->mesh);
}

double sv_test_part_volume(const SvDocument *document)
{
    g_autoptr(SvMesh) mesh = sv_test_export_part(document);
    return sv_mesh_volume(mesh);
}

char *sv_test_part_notes(const SvDocument *document)
{
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < scene->note_count; i++)
        g_string_append_printf(text, "%s\n", scene->notes[i].text);
    return g_string_free(text, false);
}
