#include "model/node.h"

#include "base/serial.h"
#include "model/faces/attachment.h"
#include "model/kinds/split.h"
#include "model/parameters/driver.h"

static SvNodeId fresh_id(void)
{
    return (SvNodeId)(sv_next_serial() % (SV_DERIVED_ID - 1)) + 1;
}

SvNode *sv_node_new(SvNodeKind kind)
{
    SvNode *node = g_atomic_rc_box_new0(SvNode);
    node->id = fresh_id();
    node->kind = kind;
    node->placement.scale = sv_vec3(1, 1, 1);
    node->matrix = sv_affine_identity();
    node->shape = sv_kinds[kind].defaults;
    return node;
}

SvNode *sv_node_copy(const SvNode *node)
{
    SvNode *copy = g_atomic_rc_box_new(SvNode);
    *copy = *node;
    copy->name = g_strdup(node->name);
    copy->source = g_strdup(node->source);
    copy->repairs = g_strdup(node->repairs);
    copy->fault = g_strdup(node->fault);
    copy->origin = sv_origin_ref(node->origin);
    sv_shape_acquire(sv_node_kind(node)->fields, &copy->shape);
    copy->track = sv_track_ref(node->track);
    copy->drivers = node->drivers ? g_array_ref(node->drivers) : NULL;
    copy->steps = sv_steps_ref(node->steps);
    copy->mesh = node->mesh ? sv_mesh_ref(node->mesh) : NULL;
    copy->attachment = node->attachment ? g_atomic_rc_box_acquire(node->attachment) : NULL;
    copy->edges = node->edges ? g_atomic_rc_box_acquire(node->edges) : NULL;
    copy->children = NULL;
    copy->child_count = 0;
    for (size_t i = 0; i < node->child_count; i++)
        sv_node_append(copy, sv_node_ref(node->children[i]));
    return copy;
}

static SvNode *copy_with_fresh_ids(const SvNode *node)
{
    SvNode *copy = sv_node_copy(node);
    copy->id = fresh_id();
    for (size_t i = 0; i < node->child_count; i++) {
        sv_node_unref(copy->children[i]);
        copy->children[i] = copy_with_fresh_ids(node->children[i]);
    }
    return copy;
}

SvNode *sv_node_duplicate(const SvNode *node)
{
    if (!sv_tree_names_faces(node))
        return copy_with_fresh_ids(node);
    g_autoptr(GHashTable) ids = g_hash_table_new(NULL, NULL);
    g_autoptr(SvNode) copy = copy_with_fresh_ids(node);
    sv_tree_pair_ids(node, copy, ids);
    return sv_tree_change_face_names(copy, sv_face_name_follow_ids, ids);
}

SvNode *sv_node_ref(const SvNode *node)
{
    return g_atomic_rc_box_acquire((SvNode *)node);
}

static void clear_node(gpointer data)
{
    SvNode *node = data;
    for (size_t i = 0; i < node->child_count; i++)
        sv_node_unref(node->children[i]);
    g_free(node->children);
    g_clear_pointer(&node->mesh, sv_mesh_unref);
    sv_steps_unref(node->steps);
    sv_track_unref(node->track);
    sv_node_set_attachment(node, NULL);
    sv_node_set_edges(node, NULL);
    g_clear_pointer(&node->drivers, g_array_unref);
    sv_shape_release(sv_node_kind(node)->fields, &node->shape);
    sv_origin_unref(node->origin);
    g_free(node->fault);
    g_free(node->repairs);
    g_free(node->source);
    g_free(node->name);
}

void sv_node_unref(SvNode *node)
{
    g_atomic_rc_box_release_full(node, clear_node);
}

void sv_node_append(SvNode *node, SvNode *child)
{
    /* The array holds at least the next power of two, so it can only be full at one. */
    if ((node->child_count & (node->child_count - 1)) == 0)
        node->children = g_renew(SvNode *, node->children, MAX(1, 2 * node->child_count));
    node->children[node->child_count++] = child;
}

void sv_node_set_operator(SvNode *node, SvNodeKind kind)
{
    const double size = sv_node_has_edges(node) ? node->shape.radius : 0;
    sv_shape_release(sv_node_kind(node)->fields, &node->shape);
    node->kind = kind;
    node->shape = sv_kinds[kind].defaults;
    if (!sv_node_has_edges(node))
        sv_node_set_edges(node, NULL);
    else if (size > 0)
        node->shape.radius = size;
}

void sv_node_tessellate(SvNode *node)
{
    if (!sv_node_kind(node)->tessellate)
        return;
    g_clear_pointer(&node->mesh, sv_mesh_unref);
    node->mesh = sv_node_kind(node)->tessellate(&node->shape);
}

bool sv_node_omits_field(const SvNode *node, const SvField *field)
{
    const SvVec3 numbers = sv_field_get(field, &node->shape);
    return field->flags & SV_FIELD_SINCE_VERSION_2 &&
           (numbers.x == 0 || sv_vec3_equal(numbers, sv_field_get(field, &sv_node_kind(node)->defaults)));
}

SvDigest sv_node_digest_fields(const SvNode *node)
{
    SvDigest digest = sv_digest_start(sv_node_kind(node)->name);
    sv_shape_digest(sv_node_kind(node)->fields, &node->shape, &digest);
    return digest;
}

SvAffine sv_placement_to_affine(const SvPlacement *placement)
{
    const bool turned = !sv_vec3_equal(placement->rotation, sv_vec3(0, 0, 0));
    SvAffine affine = turned ? sv_affine_rotation(placement->rotation) : sv_affine_identity();
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++)
            affine.m[row][column] *= placement->scale.at[column];
        affine.m[row][3] = placement->translation.at[row];
    }
    return affine;
}

SvPlacement sv_node_placement(const SvNode *node, double time)
{
    if (!node->track)
        return node->placement;
    const SvKey key = sv_track_sample(node->track, time);
    const double *v = key.values;
    return (SvPlacement){
        sv_node_prefer_expressions(node, &sv_node_fields[SV_PROPERTY_POSITION], sv_vec3(v[0], v[1], v[2])),
        sv_node_prefer_expressions(node, &sv_node_fields[SV_PROPERTY_ROTATION], sv_vec3(v[3], v[4], v[5])),
        sv_node_prefer_expressions(node, &sv_node_fields[SV_PROPERTY_SCALE], sv_vec3(v[6], v[7], v[8]))};
}

SvAffine sv_node_transform(const SvNode *node, double time)
{
    const SvPlacement placement = sv_node_placement(node, time);
    const SvAffine placed = sv_placement_to_affine(&placement);
    const SvAffine own = sv_affine_multiply(&placed, &node->matrix);
    return node->attachment ? sv_affine_multiply(&node->attachment->frame, &own) : own;
}

SvDimension sv_node_dimension(const SvNode *node)
{
    SvDimension dimension = sv_node_kind(node)->gives;
    for (size_t i = 0; i < node->child_count && dimension == SV_DIMENSION_NONE; i++)
        if (sv_node_is_operand(node->children[i]))
            dimension = sv_node_dimension(node->children[i]);
    return dimension;
}

int sv_node_copy_count(const SvNode *node)
{
    if (sv_node_kind(node)->family != SV_FAMILY_PATTERN)
        return 1;
    if (node->kind == SV_NODE_SPLIT)
        return sv_split_copy_count(&node->shape);
    return node->shape.count * (node->kind == SV_NODE_GRID_ARRAY ? node->shape.grid.rows : 1);
}

SvAffine sv_node_copy_transform(const SvNode *node, int index)
{
    const SvShape *shape = &node->shape;
    if (node->kind == SV_NODE_LINEAR_ARRAY)
        return sv_affine_translation(sv_vec3_scale(shape->step, index));
    if (node->kind == SV_NODE_GRID_ARRAY) {
        const int column = index % shape->count, row = index / shape->count;
        return sv_affine_translation(
            sv_vec3_add_scaled(sv_vec3_scale(shape->step, column), shape->grid.row_step, row));
    }
    if (node->kind == SV_NODE_SPLIT)
        return sv_split_copy_transform(shape, index);
    if (node->kind == SV_NODE_CIRCULAR_ARRAY)
        return sv_affine_rotation_about(shape->axis, shape->degrees * index / shape->count);
    if (node->kind == SV_NODE_MIRROR && index == shape->count - 1)
        return sv_affine_mirror(shape->axis);
    return sv_affine_identity();
}
