#include "model/placement.h"

#include "model/faces/attachment.h"
#include "model/keying.h"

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
    if (!node->track) {
        node->placement = *placement;
        return;
    }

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

SvNode *sv_node_carry(SvNode *node, const SvAffine *outer)
{
    if (sv_affine_is_identity(outer))
        return node;
    if (node->attachment)
        return carry_attached(node, outer);
    if (node->track) {
        SvNode *holder = sv_node_new(SV_NODE_UNION);
        holder->hidden = node->hidden;
        holder->role = node->role;
        node->hidden = false;
        node->role = SV_ROLE_SOLID;
        sv_node_append(holder, node);
        node = holder;
    }

    node->error = sv_affine_extent(outer, node->error);
    if (sv_affine_is_translation(outer)) {
        node->placement.translation = sv_affine_point(outer, node->placement.translation);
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
