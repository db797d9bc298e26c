#include "model/placement.h"

#include "model/keying.h"

/* Removes the noise of the decomposition from a number that was round before it. */
static double tidy(double value)
{
    const double rounded = round(value * 1e6) / 1e6;
    return fabs(value - rounded) <= 1e-13 * fmax(1, fabs(value)) ? rounded + 0.0 : value;
}

static double angle(double sine, double cosine)
{
    return tidy(atan2(sine, cosine) * 180 / G_PI);
}

/* The angles of the rotation whose columns are x, y and z. */
static SvVec3 euler_angles(SvVec3 x, SvVec3 y, SvVec3 z)
{
    const double level = hypot(x.x, x.y);
    /* With X pointing straight up or down, the turns about X and Z are one and the same. */
    if (level < 1e-12)
        return sv_vec3(0, angle(-x.z, 0), angle(-y.x, y.y));
    const double sine = x.y / level, cosine = x.x / level;
    return sv_vec3(angle(sine * z.x - cosine * z.y, cosine * y.y - sine * y.x), angle(-x.z, level),
                   angle(x.y, x.x));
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
        scale.at[i] = length < 1e-3 ? factor : tidy(factor);
    }
    for (int i = 0; i < 3; i++)
        if (fabs(sv_vec3_dot(axes[i], axes[(i + 1) % 3])) > 1e-12)
            return false;

    *placement = (SvPlacement){sv_affine_column(affine, 3), euler_angles(axes[0], axes[1], axes[2]), scale};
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

static bool is_translation(const SvAffine *affine)
{
    SvAffine linear = *affine;
    for (int row = 0; row < 3; row++)
        linear.m[row][3] = 0;
    return sv_affine_is_identity(&linear);
}

SvNode *sv_node_carry(SvNode *node, const SvAffine *outer)
{
    if (sv_affine_is_identity(outer))
        return node;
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
    if (is_translation(outer)) {
        node->placement.translation = sv_affine_point(outer, node->placement.translation);
        return node;
    }

    const SvAffine own = sv_node_transform(node, 0);
    SvAffine whole = sv_affine_multiply(outer, &own);
    node->matrix = sv_affine_identity();
    if (!sv_placement_from_affine(&whole, &node->placement)) {
        node->placement =
            (SvPlacement){.translation = sv_affine_column(&whole, 3), .scale = sv_vec3(1, 1, 1)};
        for (int row = 0; row < 3; row++)
            whole.m[row][3] = 0;
        node->matrix = whole;
    }
    return node;
}
