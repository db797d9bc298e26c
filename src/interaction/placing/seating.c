#include "interaction/placing/seating.h"

#include "interaction/attach.h"
#include "interaction/drag.h"
#include "interaction/placing/followers.h"
#include "model/edit.h"
#include "model/placement.h"
#include "model/tree.h"

#define VIEW_MARGIN 0.05 /* as a share of the picture */

/* Its axes run along the sides of the face, however that is turned. */
static SvAffine own_frame(const SvFace *face, SvVec3 point)
{
    return sv_frame_at(sv_plane_nearest(face->plane, point), face->across, face->plane.normal);
}

SvVec3 sv_face_middle(const SvFace *face, SvVec3 otherwise)
{
    const SvAffine frame = own_frame(face, otherwise);
    SvAffine to_frame = sv_affine_identity();
    sv_affine_invert(&frame, &to_frame);
    SvBounds extent = sv_bounds_empty();
    for (guint i = 0; i < face->outline->len; i++)
        extent = sv_bounds_add(extent, sv_affine_point(&to_frame, g_array_index(face->outline, SvVec3, i)));
    return sv_bounds_is_empty(extent) ? otherwise : sv_affine_point(&frame, sv_bounds_centre(extent));
}

/* Of the four ways to lay one frame face down on the other, that with the greatest trace turns least. */
static SvAffine motion_between(const SvSeat *from, const SvSeat *to)
{
    const SvAffine start = own_frame(from->face, from->point), end = own_frame(to->face, to->point);
    SvAffine to_start = sv_affine_identity(), best = to_start;
    sv_affine_invert(&start, &to_start);
    double greatest = -INFINITY;
    for (int quarter = 0; quarter < 4; quarter++) {
        const SvAffine flip = sv_affine_rotation(sv_vec3(180, 0, 90 * quarter));
        const SvAffine seat = sv_affine_multiply(&end, &flip), motion = sv_affine_multiply(&seat, &to_start);
        const double trace = motion.m[0][0] + motion.m[1][1] + motion.m[2][2];
        if (trace > greatest + 1e-9) {
            greatest = trace;
            best = motion;
        }
    }
    return best;
}

static bool can_move_apart(const SvNode *root, const SvSelection *selection, SvNodeId moved, SvNodeId still)
{
    g_autoptr(GArray) all = sv_tree_with_followers(root, selection->ids, selection->count);
    return sv_tree_find_holder(root, selection->ids, selection->count, moved) &&
           !sv_tree_find_holder(root, (const SvNodeId *)all->data, all->len, still);
}

/* Returns false when there is none. A leaf of a part is not torn out of it for being selected. */
static bool find_mover(const SvSelection *selection, SvNodeId moved, SvNodeId still, SvSelection *mover)
{
    const SvNode *root = selection->document->root;
    g_autoptr(GPtrArray) path = sv_tree_path(root, moved);
    const SvNode *chosen = sv_tree_find_holder(root, selection->ids, selection->count, moved);
    *mover = *selection;
    if (chosen && chosen != root && sv_tree_parent(root, chosen->id, NULL)->kind == SV_NODE_UNION &&
        can_move_apart(root, selection, moved, still))
        return true;
    for (guint i = 1; i < path->len; i++) {
        mover->ids = &((const SvNode *)path->pdata[i])->id;
        mover->count = 1;
        if (can_move_apart(root, mover, moved, still))
            return true;
    }
    return false;
}

SvDocument *sv_seat_face_on_face(const SvSelection *selection, const SvSeat *from, const SvSeat *to,
                                 bool attach)
{
    SvSelection mover;
    if (!find_mover(selection, from->face->name.node, to->face->name.node, &mover))
        return NULL;
    const SvAffine motion = motion_between(from, to);
    g_autoptr(GArray) leaders = sv_tree_leaders(selection->document->root, mover.ids, mover.count);
    SvDocument *draft = sv_arrange_carry(&mover, &motion);
    sv_edit_detach(draft, (const SvNodeId *)leaders->data, leaders->len);
    for (guint i = 0; attach && i < leaders->len; i++)
        sv_edit_attach(draft, g_array_index(leaders, SvNodeId, i), to->face, selection->time);
    return draft;
}

static SvVec3 rounded_across(SvVec3 point, double step)
{
    return sv_vec3(sv_tidy_number(round(point.x / step) * step), sv_tidy_number(round(point.y / step) * step),
                   point.z);
}

void sv_seat_new_leaf(SvDocument *draft, SvNode *leaf, const SvSeat *seat, double step,
                      SvFeatureEffect effect, double time)
{
    const SvNodeId id = leaf->id;
    const SvBounds bounds = leaf->mesh ? sv_mesh_bounds(leaf->mesh) : (SvBounds){0};
    SvVec3 foot = sv_bounds_centre(bounds);
    foot.z = bounds.min.z;
    leaf->placement.rotation.x = effect == SV_FEATURE_CUTS ? 180 : 0;
    const SvAffine turn = sv_affine_rotation(leaf->placement.rotation);
    leaf->placement.translation = sv_tidy_vector(sv_vec3_scale(sv_affine_point(&turn, foot), -1));
    const SvAffine frame = sv_face_frame_at(seat->face, seat->point);
    sv_edit_put_on_face(draft, sv_node_carry(leaf, &frame), seat->face, effect, time);

    /* A step could leave a facet. */
    SvNode *seated = sv_edit_node(draft, id);
    if (seated->attachment && !seat->face->name.facet)
        seated->placement.translation = rounded_across(seated->placement.translation, step);
}

SvVec3 sv_seat_in_view(const SvCamera *camera, SvVec3 target, SvVec3 wanted)
{
    SvVec3 seen;
    if (sv_camera_project(camera, wanted, &seen) && fabs(seen.x / camera->width - 0.5) < 0.5 - VIEW_MARGIN &&
        fabs(seen.y / camera->height - 0.5) < 0.5 - VIEW_MARGIN)
        return wanted;
    const double pixel = sv_camera_pixel_size_near(camera, target), step = sv_grid_step(pixel);
    const double to_floor = -target.z / camera->forward.z;
    SvVec3 point = fabs(to_floor) < pixel * camera->height
                       ? sv_vec3_add_scaled(target, camera->forward, to_floor)
                       : target;
    point.z = sv_tidy_number(round(point.z / step) * step);
    return rounded_across(point, step);
}
