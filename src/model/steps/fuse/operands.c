#include "model/steps/fuse/operands.h"

#include "model/faces/face-name.h"
#include "model/spline.h"
#include "model/steps/fuse/fuse-playback.h"
#include "model/steps/fuse/fused.h"

/* Operands whose sizes differ by less than this share are as large as each other. */
#define SIZE_TOLERANCE 0.01

/* Operands that come after so many triangles or copies are not gathered. That only makes the fusion larger.
 */
enum {
    MOST_GATHERED = 5000000
};

static bool has_history(const SvNode *node)
{
    return sv_node_is_fused_group(node) || (node->mesh && (node->steps || sv_node_is_spline(node)));
}

static SvPlayback play_to_end(const SvNode *node)
{
    SvPlayback playback = sv_playback_begin(node, 0, NULL);
    sv_playback_play(&playback, sv_steps_count(node->steps));
    return playback;
}

static SvDigest digest_operand(const SvNode *node)
{
    SvDigest digest = has_history(node) ? (SvDigest){0} : sv_operands_digest(node);
    if (has_history(node)) {
        g_auto(SvPlayback) playback = play_to_end(node);
        sv_digest_add(&digest, sv_playback_outcome(&playback, sv_steps_count(node->steps))->serial);
    } else if (node->mesh && sv_node_stores_mesh(node)) {
        sv_digest_add(&digest, node->mesh->serial);
    }
    sv_digest_add(&digest, node->rule);
    const SvAffine transform = sv_node_transform(node, INFINITY);
    for (int row = 0; row < 3; row++)
        sv_digest_add_numbers(&digest, transform.m[row], 4);
    return digest;
}

SvDigest sv_operands_digest(const SvNode *group)
{
    SvDigest digest = sv_node_digest_fields(group);
    if (group->edges)
        sv_digest_edges(group, &digest);
    for (size_t i = 0; i < group->child_count; i++)
        if (sv_node_is_operand(group->children[i]))
            sv_digest_add_digest(&digest, digest_operand(group->children[i]));
    return digest;
}

static SvDigest digest_field(const SvField *field, const SvShape *shape)
{
    SvDigest digest = {0};
    sv_shape_digest((SvField[]){*field, {0}}, shape, &digest);
    return digest;
}

/* Fields at their defaults are left out, so that a kind may gain more. So is what depends on the machine's
 * fonts. Texts, outlines and edges go in by their digests: if those ever change, such groups are fused anew.
 */
static void sign_fields(const SvNode *node, SvSignature *signature)
{
    sv_signature_add_string(signature, sv_node_kind(node)->name);
    for (const SvField *field = sv_node_kind(node)->fields; field->name; field++) {
        const SvDigest value = digest_field(field, &node->shape),
                       usual = digest_field(field, &sv_node_kind(node)->defaults);
        if (sv_digest_equal(&value, &usual) || (field->flags & SV_FIELD_DERIVED && !node->source) ||
            g_str_equal(field->name, "font-files"))
            continue;
        sv_signature_add_string(signature, field->name);
        if (sv_field_number_count(field) > 0)
            sv_signature_add_numbers(signature, sv_field_get(field, &node->shape).at,
                                     sv_field_number_count(field));
        else
            sv_signature_add_word(signature, value.high);
    }
}

static SvSignature sign_operand(const SvNode *node)
{
    if (has_history(node)) {
        g_auto(SvPlayback) playback = play_to_end(node);
        return sv_playback_sign(&playback, sv_steps_count(node->steps));
    }
    SvSignature signature = sv_operands_sign(node);
    sv_signature_add_string(&signature, sv_rule_name(node->rule));
    if (node->mesh)
        sv_signature_add_mesh(&signature, node->mesh);
    return signature;
}

SvSignature sv_operands_sign(const SvNode *group)
{
    SvSignature signature = {0};
    sign_fields(group, &signature);
    if (group->edges) {
        SvDigest edges = {0};
        sv_digest_edges(group, &edges);
        sv_signature_add_word(&signature, edges.high);
    }
    for (size_t i = 0; i < group->child_count; i++) {
        if (!sv_node_is_operand(group->children[i]))
            continue;
        const SvSignature operand = sign_operand(group->children[i]);
        const SvAffine transform = sv_node_transform(group->children[i], INFINITY);
        sv_signature_add_signature(&signature, &operand);
        for (int row = 0; row < 3; row++)
            sv_signature_add_numbers(&signature, transform.m[row], 4);
    }
    return signature;
}

typedef struct {
    SvDeformedMesh *whole;
    double largest; /* the size of the operands that give its rest bounds */
    size_t visits;
} Gathering;

static void weigh_bounds(Gathering *gathering, SvBounds bounds)
{
    const double size = sv_bounds_diagonal(bounds);
    SvBounds *chosen = &gathering->whole->rest_bounds;
    if (size > gathering->largest * (1 + SIZE_TOLERANCE)) {
        gathering->largest = size;
        *chosen = bounds;
    } else if (size > gathering->largest * (1 - SIZE_TOLERANCE)) {
        *chosen = sv_bounds_unite(*chosen, bounds);
    }
}

static void gather_surface(Gathering *gathering, const SvDeformedMesh *part, const SvAffine *map, bool cuts)
{
    SvDeformedMesh *whole = gathering->whole;
    SvAffine inverse;
    if (part->mesh->triangle_count == 0 || !sv_affine_invert(map, &inverse))
        return;
    if (!cuts)
        weigh_bounds(gathering, sv_affine_bounds(map, part->rest_bounds));

    const uint32_t first = (uint32_t)whole->mesh->vertex_count;
    for (size_t i = 0; i < part->mesh->vertex_count; i++) {
        const SvVec3 position = sv_affine_point(map, part->mesh->vertices[i]);
        sv_mesh_add_vertex(whole->mesh, position);
        g_array_append_val(whole->rest, position);
    }
    const bool is_reversed = cuts != (sv_affine_determinant(map) < 0);
    const size_t order[3] = {0, is_reversed ? 2 : 1, is_reversed ? 1 : 2};
    for (size_t i = 0; i < part->mesh->triangle_count; i++) {
        const uint32_t *corner = part->mesh->triangles[i].corner;
        sv_mesh_add_triangle(whole->mesh, first + corner[0], first + corner[order[1]],
                             first + corner[order[2]]);
        for (int k = 0; k < 3; k++) {
            const SvVec3 own =
                sv_normal_unpack(g_array_index(part->normals, SvPackedNormal, 3 * i + order[k]));
            const SvPackedNormal normal =
                sv_normal_pack(sv_vec3_unit(sv_vec3_scale(sv_affine_normal(&inverse, own), cuts ? -1 : 1)));
            g_array_append_val(whole->normals, normal);
        }
    }
}

static void gather_operands(Gathering *gathering, const SvNode *group, const SvAffine *map, bool cuts);

static void gather_operand(Gathering *gathering, const SvNode *node, const SvAffine *outer, bool cuts)
{
    const SvAffine own = sv_node_transform(node, INFINITY), map = sv_affine_multiply(outer, &own);
    if (has_history(node)) {
        g_auto(SvPlayback) playback = play_to_end(node);
        gather_surface(gathering, sv_playback_mesh_after(&playback, sv_steps_count(node->steps)), &map, cuts);
    } else if (node->mesh) {
        g_autoptr(SvDeformedMesh) part = sv_deformed_mesh_new(node->mesh, false);
        gather_surface(gathering, part, &map, cuts);
    } else {
        gather_operands(gathering, node, &map, cuts);
    }
}

static void gather_operands(Gathering *gathering, const SvNode *group, const SvAffine *map, bool cuts)
{
    for (int copy = 0; copy < sv_node_copy_count(group); copy++) {
        const SvAffine repeat = sv_node_copy_transform(group, copy), inner = sv_affine_multiply(map, &repeat);
        bool subtracts = false;
        for (size_t i = 0; i < group->child_count; i++) {
            if (gathering->visits++ + gathering->whole->mesh->triangle_count > MOST_GATHERED)
                return;
            if (!sv_node_is_operand(group->children[i]))
                continue;
            gather_operand(gathering, group->children[i], &inner, cuts != subtracts);
            subtracts = group->kind == SV_NODE_DIFFERENCE;
        }
    }
}

SvDeformedMesh *sv_operands_gather(const SvNode *group)
{
    g_autoptr(SvMesh) empty = sv_mesh_new(0, 0);
    Gathering gathering = {.whole = sv_deformed_mesh_new(empty, false)};
    const SvAffine identity = sv_affine_identity();
    gather_operands(&gathering, group, &identity, false);
    return gathering.whole;
}
