#include "interaction/snapper.h"

#include "interaction/face-finder.h"
#include "model/tree.h"
#include "scene/leaf-tree.h"

/* These bound the work for one motion of the pointer. */
enum {
    MOST_MOVING_FACES = 600,
    MOST_FIXED_FACES = 8000,
    MOST_LEAVES = 1000,
};

/* A face that is nearer than this cosine to lying along a drag would snap from absurdly far. */
#define LEAST_APPROACH 0.05

struct SvSnapper {
    SvScene *scene;
    SvGrip *grip;
    SvLeafTree *tree;
    SvFaceFinder *faces;
    GHashTable *carried;  /* a set of ids */
    GArray *moving;       /* of SvPlacedFace */
    size_t leaves_placed; /* how many of the grip's are in `moving` */
    bool has_side;
    SvPlane side;
};

static void find_carried(SvSnapper *snapper, const SvNode *node, bool carried)
{
    carried |= sv_id_set_contains(snapper->carried, node->id);
    if (carried)
        g_hash_table_add(snapper->carried, GUINT_TO_POINTER(node->id));
    for (size_t i = 0; i < node->child_count; i++)
        find_carried(snapper, node->children[i], carried);
}

static bool overlap(SvBounds a, SvBounds b)
{
    return !sv_bounds_is_empty(sv_bounds_intersect(a, b));
}

static SvBounds widen(SvBounds bounds, double margin)
{
    return sv_bounds_grow(bounds, sv_vec3(margin, margin, margin));
}

/* Appends those of a leaf's faces that meet `region`, or with NULL all. Returns false while they are not
 * known. */
static bool place_faces(SvSnapper *snapper, const SvLeaf *leaf, const SvBounds *region, guint most,
                        GArray *placed)
{
    const GPtrArray *faces = sv_face_finder_get(snapper->faces, leaf->surface);
    if (!faces)
        return false;
    SvAffine to_leaf;
    sv_affine_invert(&leaf->to_world, &to_leaf);
    for (guint i = 0; i < faces->len && placed->len < most; i++) {
        const SvFlatFace *face = faces->pdata[i];
        const SvBounds bounds = sv_affine_bounds(&leaf->to_world, face->bounds);
        if ((leaf->half_space && face->plane.normal.z < 0.5) || (region && !overlap(bounds, *region)))
            continue;
        const SvVec3 point =
            sv_affine_point(&leaf->to_world, sv_plane_nearest(face->plane, sv_bounds_centre(face->bounds)));
        const SvVec3 normal = sv_vec3_unit(sv_affine_normal(&to_leaf, face->plane.normal));
        const double error = sv_vec3_dot(sv_vec3_abs(normal), leaf->error) + leaf->tolerance;
        const SvPlacedFace entry = {leaf, face, sv_plane_through(point, normal), bounds,
                                    1e-11 + 2 * error / sv_bounds_diagonal(bounds)};
        g_array_append_val(placed, entry);
    }
    return true;
}

static SvSnapper *new_snapper(const SvScene *scene, const SvDocument *document, const SvNodeId *ids,
                              size_t count)
{
    SvSnapper *snapper = g_new(SvSnapper, 1);
    *snapper = (SvSnapper){
        .scene = sv_scene_ref(scene),
        .tree = sv_leaf_tree_new(scene, 0),
        .faces = sv_face_finder_new(),
        .carried = sv_id_set_new(ids, count),
        .moving = g_array_new(FALSE, FALSE, sizeof(SvPlacedFace)),
    };
    find_carried(snapper, document->root, false);
    return snapper;
}

SvSnapper *sv_snapper_new(const SvScene *scene, const SvGrip *grip)
{
    SvSnapper *snapper =
        new_snapper(scene, grip->document, (const SvNodeId *)grip->ids->data, grip->ids->len);
    snapper->grip = sv_grip_ref(grip);
    return snapper;
}

SvSnapper *sv_snapper_new_for_plane(const SvScene *scene, const SvDocument *document, SvPlane plane)
{
    SvSnapper *snapper = new_snapper(scene, document, NULL, 0);
    SvPlacedFace face = {.plane = plane, .bounds = sv_bounds_empty()};
    for (int corner = 0; corner < 8 && !sv_bounds_is_empty(scene->bounds); corner++)
        face.bounds =
            sv_bounds_add(face.bounds, sv_plane_nearest(plane, sv_bounds_corner(scene->bounds, corner)));
    g_array_append_val(snapper->moving, face);
    return snapper;
}

void sv_snapper_free(SvSnapper *snapper)
{
    g_array_unref(snapper->moving);
    g_hash_table_unref(snapper->carried);
    sv_face_finder_free(snapper->faces);
    sv_leaf_tree_free(snapper->tree);
    g_clear_pointer(&snapper->grip, sv_grip_unref);
    sv_scene_unref(snapper->scene);
    g_free(snapper);
}

static bool are_parallel(SvVec3 a, SvVec3 b, double wobble)
{
    const SvVec3 cross = sv_vec3_cross(a, b);
    return sv_vec3_dot(cross, cross) <= wobble * wobble;
}

static SvVec3 middle_of(const SvPlacedFace *face)
{
    return sv_plane_nearest(face->plane, sv_bounds_centre(face->bounds));
}

void sv_snapper_keep_side(SvSnapper *snapper, SvPlane side)
{
    snapper->has_side = true;
    snapper->side = side;
}

static bool lies_in(const SvPlacedFace *face, SvPlane plane)
{
    return are_parallel(face->plane.normal, plane.normal, face->wobble) &&
           fabs(sv_plane_height(plane, middle_of(face))) <= face->wobble * sv_bounds_diagonal(face->bounds);
}

/* Takes in the faces of the grip's leaves, as far as they have been found. */
static void gather_moving_faces(SvSnapper *snapper)
{
    const SvScene *scene = snapper->grip ? snapper->grip->scene : NULL;
    GArray *moving = snapper->moving;
    size_t ready = snapper->leaves_placed;
    for (size_t i = ready;
         scene && i < MIN(scene->leaf_count, MOST_LEAVES) && moving->len < MOST_MOVING_FACES; i++) {
        /* Later leaves are asked for too, which starts the search for their faces in the background. */
        if (i > ready)
            sv_face_finder_get(snapper->faces, scene->leaves[i].surface);
        else if (place_faces(snapper, &scene->leaves[i], NULL, MOST_MOVING_FACES, moving))
            ready++;
    }
    snapper->leaves_placed = ready;
    for (guint i = snapper->has_side ? moving->len : 0; i-- > 0;)
        if (!lies_in(&g_array_index(moving, SvPlacedFace, i), snapper->side))
            g_array_remove_index(moving, i);
}

/* The fixed faces that are within `reach` of where `motion` puts the moving ones. */
static GArray *find_fixed_faces(SvSnapper *snapper, const SvAffine *motion, double reach)
{
    gather_moving_faces(snapper);
    SvBounds moving = sv_bounds_empty();
    for (guint i = 0; i < snapper->moving->len; i++)
        moving = sv_bounds_unite(moving, g_array_index(snapper->moving, SvPlacedFace, i).bounds);
    const SvBounds region = widen(sv_affine_bounds(motion, moving), reach);

    GArray *fixed = g_array_new(FALSE, FALSE, sizeof(SvPlacedFace));
    size_t count;
    const uint32_t *near = sv_leaf_tree_within(snapper->tree, region, &count);
    for (size_t i = 0; i < MIN(count, MOST_LEAVES); i++) {
        const SvLeaf *leaf = &snapper->scene->leaves[near[i]];
        if (!sv_id_set_contains(snapper->carried, leaf->source))
            place_faces(snapper, leaf, &region, MOST_FIXED_FACES, fixed);
    }
    return fixed;
}

static bool is_facet(const SvPlacedFace *face)
{
    return face->face && face->face->facet;
}

static SvBounds shift(SvBounds bounds, SvVec3 offset)
{
    return (SvBounds){sv_vec3_add(bounds.min, offset), sv_vec3_add(bounds.max, offset)};
}

/* The gap is measured in the middle of the contact, where a tilt within the wobble matters least. */
static bool slide_to(const SvPlacedFace *moving, const SvPlacedFace *fixed, SvVec3 offset, SvVec3 direction,
                     double reach, double *correction)
{
    if (!are_parallel(moving->plane.normal, fixed->plane.normal, moving->wobble + fixed->wobble) ||
        (is_facet(moving) && is_facet(fixed)))
        return false;
    const SvBounds contact =
        sv_bounds_intersect(moving->bounds, widen(shift(fixed->bounds, sv_vec3_scale(offset, -1)), reach));
    if (sv_bounds_is_empty(contact))
        return false;
    const SvVec3 point = sv_vec3_add(sv_plane_nearest(moving->plane, sv_bounds_centre(contact)), offset);
    *correction = -sv_plane_height(fixed->plane, point) / sv_vec3_dot(fixed->plane.normal, direction);
    return true;
}

bool sv_snapper_slide(SvSnapper *snapper, SvVec3 offset, SvVec3 direction, double reach, SvFlush *flush)
{
    const SvAffine motion = sv_affine_translation(offset);
    g_autoptr(GArray) fixed = find_fixed_faces(snapper, &motion, reach);
    double least = reach;
    for (guint i = 0; i < snapper->moving->len; i++) {
        const SvPlacedFace *moving = &g_array_index(snapper->moving, SvPlacedFace, i);
        if (fabs(sv_vec3_dot(moving->plane.normal, direction)) < LEAST_APPROACH)
            continue;
        for (guint j = 0; j < fixed->len; j++) {
            const SvPlacedFace *other = &g_array_index(fixed, SvPlacedFace, j);
            double correction;
            if (slide_to(moving, other, offset, direction, reach, &correction) && fabs(correction) < least) {
                least = fabs(correction);
                *flush = (SvFlush){*moving, *other, correction};
            }
        }
    }
    return least < reach;
}

/* The angle about `axis` that takes one normal to the other or to its opposite; infinite when none does. */
static double angle_between(SvVec3 from, SvVec3 to, SvVec3 axis, double wobble)
{
    if (sv_vec3_dot(from, to) < 0)
        to = sv_vec3_scale(to, -1);
    const double rise = sv_vec3_dot(from, axis);
    if (fabs(rise - sv_vec3_dot(to, axis)) > wobble || fabs(rise) > 1 - LEAST_APPROACH)
        return INFINITY;
    return atan2(sv_vec3_dot(sv_vec3_cross(from, to), axis), sv_vec3_dot(from, to) - rise * rise) * 180 /
           G_PI;
}

bool sv_snapper_turn(SvSnapper *snapper, const SvAffine *motion, SvVec3 axis, double reach, SvFlush *flush)
{
    g_autoptr(GArray) fixed = find_fixed_faces(snapper, motion, sv_bounds_diagonal(snapper->grip->box) / 2);
    double least = reach;
    for (guint i = 0; i < snapper->moving->len; i++) {
        const SvPlacedFace *moving = &g_array_index(snapper->moving, SvPlacedFace, i);
        const SvVec3 normal = sv_affine_direction(motion, moving->plane.normal);
        for (guint j = 0; j < fixed->len && !is_facet(moving); j++) {
            const SvPlacedFace *other = &g_array_index(fixed, SvPlacedFace, j);
            const double angle =
                angle_between(normal, other->plane.normal, axis, moving->wobble + other->wobble);
            if (!is_facet(other) && fabs(angle) < least) {
                least = fabs(angle);
                *flush = (SvFlush){*moving, *other, angle};
            }
        }
    }
    return least < reach;
}
