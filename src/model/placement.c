#include "model/placement.h"

#include "model/faces/attachment.h"
#include "model/keying.h"
#include "model/parameters/driver.h"

double sv_tidy_number(double value)
{
    const double rounded = round(value * 1e6) / 1e6;
    return fabs(value - rounded) <= 2e-13 * fmax(1, fabs(value)) ? rounded + 0.0 : value;
}

SvVec3 sv_tidy_vector(SvVec3 vector)
{
    return sv_vec3(sv_tidy_number(vector.x), sv_tidy_number(vector.y), sv_tidy_number(vector.z));
}

SvAffine sv_tidy_affine(const SvAffine *affine)
{
    SvAffine tidy;
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 4; column++)
            tidy.m[row][column] = sv_tidy_number(affine->m[row][column]);
    return tidy;
}

bool sv_placement_from_affine(const SvAffine *affine, SvPlacement *placement)
{
    const double determinant = sv_affine_determinant(affine);
    if (!isnormal(determinant))
        return false;

    SvVec3 axes[3], scale;
    for (int i = 0; i < 3; i++) {
        const double length = sv_vec3_length(sv_affine_column(affine, i));
        const double factor = i == 0 ? copysign(length, determinant) : length;
        axes[i] = sv_vec3_scale(sv_affine_column(affine, i), 1 / factor);
        scale.at[i] = length < 1e-3 ? factor : sv_tidy_number(factor);
    }
    for (int i = 0; i < 3; i++)
        if (fabs(sv_vec3_dot(axes[i], axes[(i + 1) % 3])) > 1e-12)
            return false;

    *placement = (SvPlacement){sv_affine_column(affine, 3), sv_tidy_vector(sv_rotation_degrees(axes)), scale};
    return true;
}

void sv_node_set_placement(SvNode *node, double time, const SvPlacement *placement)
{
    /* Expressions prevail over keys, and it is the plain value that overrides them. */
    if (!node->track || node->drivers)
        node->placement = *placement;
    if (!node->track)
        return;

    double values[SV_KEY_VALUES];
    for (int axis = 0; axis < 3; axis++) {
        values[axis] = placement->translation.at[axis];
        values[3 + axis] = placement->rotation.at[axis];
        values[6 + axis] = placement->scale.at[axis];
    }
    g_autoptr(SvTrack) old = node->track;
    node->track = sv_track_with_values(old, time, values);
}

SvNode *sv_node_carry_in_frame(SvNode *node, const SvAffine *motion)
{
    SvAttachment *attachment = g_steal_pointer(&node->attachment);
    node = sv_node_carry(node, motion);
    node->attachment = attachment;
    return node;
}

static SvNode *carry_attached(SvNode *node, const SvAffine *outer)
{
    const SvAffine *frame = &node->attachment->frame;
    SvAffine motion = sv_affine_identity();
    sv_affine_invert(frame, &motion);
    motion = sv_affine_multiply(&motion, outer);
    motion = sv_affine_multiply(&motion, frame);
    motion = sv_tidy_affine(&motion);
    return sv_node_carry_in_frame(node, &motion);
}

bool sv_node_has_placement_expressions(const SvNode *node)
{
    bool found = false;
    for (size_t i = 0; i < sv_node_driver_count(node); i++)
        found |= sv_field_is_of_placement(sv_node_driver(node, i)->property.field);
    return found;
}

void sv_node_translate(SvNode *node, SvVec3 by)
{
    node->placement.translation = sv_vec3_add(node->placement.translation, by);
    for (int axis = 0; axis < 3; axis++) {
        const SvProperty property = sv_property_number(&sv_node_fields[SV_PROPERTY_POSITION], axis);
        if (by.at[axis] != 0 && sv_node_find_expression(node, property))
            sv_node_add_to_expression(node, property, by.at[axis]);
    }
}

SvNode *sv_node_carry(SvNode *node, const SvAffine *outer)
{
    if (sv_affine_is_identity(outer))
        return node;
    if (node->attachment)
        return carry_attached(node, outer);
    if (node->track || (sv_node_has_placement_expressions(node) && !sv_affine_is_translation(outer))) {
        SvNode *holder = sv_node_new(SV_NODE_UNION);
        holder->hidden = node->hidden && !node->drivers;
        holder->role = node->role;
        node->hidden &= !holder->hidden;
        node->role = SV_ROLE_SOLID;
        sv_node_append(holder, node);
        node = holder;
    }

    node->error = sv_affine_extent(outer, node->error);
    if (sv_affine_is_translation(outer)) {
        sv_node_translate(node, sv_affine_column(outer, 3));
        return node;
    }

    const SvAffine own = sv_node_transform(node, 0);
    const SvAffine whole = sv_affine_multiply(outer, &own);
    node->matrix = sv_affine_identity();
    if (!sv_placement_from_affine(&whole, &node->placement)) {
        node->placement =
            (SvPlacement){.translation = sv_affine_column(&whole, 3), .scale = sv_vec3(1, 1, 1)};
        node->matrix = sv_affine_linear_part(&whole);
    }
    return node;
}
