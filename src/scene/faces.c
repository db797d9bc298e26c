/* A name is matched afresh each time, so a document gives the same solid however its dimensions were reached.
 * The faces that still have the name's normal are tried first, and the one whose span is most alike wins.
 * Failing those, the face may have turned, as the side of a wedge does when that is made taller. */
#include "scene/faces.h"

#include "model/tree.h"

#define MOST_TURN_DEGREES 40

/* How unlike its name's span a face may be, once it has turned or the leaf has gained or lost others like it.
 * Spans that share nothing differ by about 1 along each axis. */
#define MOST_UNLIKENESS 0.75

/* Moving along its normal is how a face most often changes, and so says least about which one it is. */
#define ALONG_NORMAL_WEIGHT 0.5

enum {
    MOST_TURNED_NORMALS = 8 /* that are tried */
};

/* The leaves that one copy of a node makes: one, or the pieces of a sum. They are in one space. */
typedef struct {
    GArray *indices; /* uint32_t */
    SvBounds bounds;
} Leaves;

typedef struct {
    SvFlatFace *flat;
    uint32_t leaf;
    double unlikeness;
} Candidate;

static GArray *list_leaves(const SvScene *scene, SvNodeId node)
{
    GArray *indices = g_array_new(false, false, sizeof(uint32_t));
    for (uint32_t i = 0; i < scene->leaf_count; i++)
        if (scene->leaves[i].source == node && !sv_leaf_is_auxiliary(&scene->leaves[i]))
            g_array_append_val(indices, i);
    return indices;
}

static double count_copies(const SvNode *const *path, size_t length)
{
    double copies = 1;
    for (size_t i = 0; i < length; i++)
        copies *= sv_node_copy_count(path[i]);
    return copies;
}

/* Copies follow each other in a scene, those of the innermost pattern most closely. */
static Leaves leaves_of_copy(const SvScene *scene, const GArray *all, guint each, guint copy)
{
    Leaves leaves = {g_array_new(false, false, sizeof(uint32_t)), sv_bounds_empty()};
    for (guint i = copy * each; i < MIN((copy + 1) * each, all->len); i++) {
        const uint32_t index = g_array_index(all, uint32_t, i);
        g_array_append_val(leaves.indices, index);
        leaves.bounds = sv_bounds_unite(leaves.bounds, scene->leaves[index].surface->bounds);
    }
    return leaves;
}

static SvBounds span_of(SvBounds part, SvBounds whole)
{
    const SvVec3 size = sv_bounds_size(whole);
    SvBounds span = {0};
    for (int axis = 0; axis < 3; axis++)
        if (size.at[axis] > 0) {
            span.min.at[axis] = round(1000 * (part.min.at[axis] - whole.min.at[axis]) / size.at[axis]) / 1000;
            span.max.at[axis] = round(1000 * (part.max.at[axis] - whole.min.at[axis]) / size.at[axis]) / 1000;
        }
    return span;
}

static double unlikeness_of(const SvFaceName *name, SvBounds span)
{
    double sum = 0;
    for (int axis = 0; axis < 3; axis++)
        sum += (1 - (1 - ALONG_NORMAL_WEIGHT) * fabs(name->normal.at[axis])) *
               (fabs(span.min.at[axis] - name->span.min.at[axis]) +
                fabs(span.max.at[axis] - name->span.max.at[axis]));
    return sum;
}

static void clear_candidate(gpointer candidate)
{
    sv_flat_face_free(((Candidate *)candidate)->flat);
}

static GArray *new_candidates(void)
{
    GArray *candidates = g_array_new(false, false, sizeof(Candidate));
    g_array_set_clear_func(candidates, clear_candidate);
    return candidates;
}

static void add_leaf_candidates(GArray *candidates, const SvScene *scene, uint32_t leaf, SvVec3 normal)
{
    g_autoptr(GPtrArray) faces = sv_flat_faces_along(scene->leaves[leaf].surface, normal);
    while (faces->len > 0) {
        const Candidate candidate = {g_ptr_array_steal_index(faces, faces->len - 1), leaf, 0};
        g_array_append_val(candidates, candidate);
    }
}

static void add_candidates(GArray *candidates, const SvScene *scene, const Leaves *leaves, SvVec3 normal)
{
    for (guint i = 0; i < leaves->indices->len; i++)
        add_leaf_candidates(candidates, scene, g_array_index(leaves->indices, uint32_t, i), normal);
}

/* Level on a wall of the leaf, and along its X on its top and bottom. */
static SvVec3 level_direction(SvVec3 normal, SvVec3 otherwise)
{
    const SvVec3 level = sv_vec3(-normal.y, normal.x, 0);
    return sv_vec3_length(level) > 1e-4 ? level : otherwise;
}

static SvFace *new_face(const SvScene *scene, const Candidate *found, const SvFaceName *name, SvVec3 origin)
{
    const SvLeaf *leaf = &scene->leaves[found->leaf];
    const double sign = name->inward ? -1 : 1;
    const SvPlane plane = {sv_vec3_scale(found->flat->plane.normal, sign), sign * found->flat->plane.offset};
    SvFace *face = g_new(SvFace, 1);
    *face = (SvFace){.name = *name,
                     .plane = plane,
                     .across = level_direction(plane.normal, sv_vec3(1, 0, 0)),
                     .outline = g_array_new(false, false, sizeof(SvVec3)),
                     .leaf = found->leaf};
    if (!leaf->half_space) {
        g_autoptr(GArray) corners = sv_flat_face_outline(found->flat, leaf->surface);
        for (guint i = 0; i < corners->len; i++)
            g_array_append_val(face->outline, leaf->surface->vertices[g_array_index(corners, uint32_t, i)]);
    }
    sv_face_transform(face, &leaf->to_world);
    face->origin = origin;
    return face;
}

static SvVec3 origin_of(const SvFaceName *name, const SvNode *const *path, size_t length, double time)
{
    const SvAffine transform = sv_face_name_transform(name, path, length, time);
    return sv_affine_column(&transform, 3);
}

/* Returns false when too many patterns are nested. */
static bool name_copies(SvFaceName *name, const SvNode *const *path, size_t length, guint copy)
{
    for (size_t i = length, used = 0; i-- > 0 && copy > 0; copy /= (guint)sv_node_copy_count(path[i])) {
        const int index = (int)(copy % (guint)sv_node_copy_count(path[i]));
        if (index > 0 && used == SV_MAX_NAMED_COPIES)
            return false;
        if (index > 0)
            name->copies[used++] = (SvCopyName){path[i]->id, index};
    }
    return true;
}

static const Candidate *find_holder(const GArray *candidates, const SvBoundary *boundary)
{
    for (guint i = 0; i < candidates->len; i++) {
        const Candidate *candidate = &g_array_index(candidates, Candidate, i);
        const GArray *triangles = candidate->flat->triangles;
        for (guint j = 0; candidate->leaf == boundary->leaf && j < triangles->len; j++)
            if (g_array_index(triangles, uint32_t, j) == boundary->triangle)
                return candidate;
    }
    return NULL;
}

SvFace *sv_face_new_picked(const SvScene *scene, const SvNode *root, double time, const SvBoundary *boundary)
{
    if (boundary->leaf == SV_NO_INDEX)
        return NULL;
    const SvLeaf *leaf = &scene->leaves[boundary->leaf];
    g_autoptr(GPtrArray) nodes = sv_tree_path(root, leaf->source);
    const SvNode *const *path = (const SvNode *const *)nodes->pdata;
    g_autoptr(GArray) all = list_leaves(scene, leaf->source);
    const guint each = (guint)(all->len / count_copies(path, nodes->len));
    guint place = 0;
    while (place < all->len && g_array_index(all, uint32_t, place) != boundary->leaf)
        place++;
    SvFaceName name = {.node = leaf->source};
    if (nodes->len == 0 || each == 0 || place == all->len ||
        !name_copies(&name, path, nodes->len, place / each))
        return NULL;

    const Leaves leaves = leaves_of_copy(scene, all, each, place / each);
    g_autoptr(GArray) candidates = new_candidates();
    add_candidates(candidates, scene, &leaves, sv_flat_face_normal_at(leaf->surface, boundary->triangle));
    g_array_unref(leaves.indices);
    const Candidate *found = find_holder(candidates, boundary);
    if (!found)
        return NULL;

    name.normal = found->flat->plane.normal;
    name.span = span_of(found->flat->bounds, leaves.bounds);
    name.peers = (int)candidates->len - 1;
    name.facet = found->flat->facet;
    name.inward = sv_vec3_dot(sv_affine_direction(&leaf->to_world, name.normal), boundary->normal) < 0;
    return new_face(scene, found, &name, origin_of(&name, path, nodes->len, time));
}

/* Drops those for which the name is too poor a match. */
static void judge(GArray *candidates, const SvFaceName *name, const Leaves *leaves, bool turned)
{
    const bool is_sure = !turned && (int)candidates->len == name->peers + 1;
    for (guint i = candidates->len; i-- > 0;) {
        Candidate *candidate = &g_array_index(candidates, Candidate, i);
        candidate->unlikeness = unlikeness_of(name, span_of(candidate->flat->bounds, leaves->bounds));
        if ((!is_sure && candidate->unlikeness > MOST_UNLIKENESS) ||
            (turned && candidate->flat->facet && !name->facet))
            g_array_remove_index_fast(candidates, i);
        else
            candidate->unlikeness += sv_vec3_distance(candidate->flat->plane.normal, name->normal);
    }
}

static void add_turned_candidates(GArray *candidates, const SvScene *scene, const Leaves *leaves,
                                  const SvFaceName *name, size_t most)
{
    for (guint i = 0; i < leaves->indices->len; i++) {
        const uint32_t leaf = g_array_index(leaves->indices, uint32_t, i);
        const SvSurface *surface = scene->leaves[leaf].surface;
        g_autoptr(GArray) normals = sv_flat_face_normals_near(surface, name->normal, MOST_TURN_DEGREES,
                                                              MAX(most, MOST_TURNED_NORMALS), name->facet);
        for (guint j = 0; j < normals->len; j++)
            add_leaf_candidates(candidates, scene, leaf, g_array_index(normals, SvVec3, j));
    }
}

static int compare_unlikeness(gconstpointer first, gconstpointer second)
{
    const Candidate *a = first, *b = second;
    return (a->unlikeness > b->unlikeness) - (a->unlikeness < b->unlikeness);
}

GPtrArray *sv_faces_find(const SvScene *scene, const SvNode *const *path, size_t length, double time,
                         const SvFaceName *name, size_t most)
{
    GPtrArray *faces = g_ptr_array_new_with_free_func((GDestroyNotify)sv_face_free);
    g_autoptr(GArray) all = list_leaves(scene, name->node);
    const guint each = (guint)(all->len / count_copies(path, length));
    guint copy = 0;
    for (size_t i = 0; i < length && each > 0; i++) {
        const int index = sv_face_name_copy(name, path[i]->id), count = sv_node_copy_count(path[i]);
        if (index >= count)
            return faces;
        copy = copy * (guint)count + (guint)index;
    }

    most = name->facet ? most : 1;
    const Leaves leaves = leaves_of_copy(scene, all, each, copy);
    g_autoptr(GArray) candidates = new_candidates();
    if (most == 1) {
        add_candidates(candidates, scene, &leaves, name->normal);
        judge(candidates, name, &leaves, false);
    }
    if (candidates->len == 0) {
        add_turned_candidates(candidates, scene, &leaves, name, most);
        judge(candidates, name, &leaves, true);
    }
    g_array_unref(leaves.indices);
    g_array_sort(candidates, compare_unlikeness);
    const SvVec3 origin = origin_of(name, path, length, time);
    for (guint i = 0; i < MIN(most, candidates->len); i++)
        g_ptr_array_add(faces, new_face(scene, &g_array_index(candidates, Candidate, i), name, origin));
    return faces;
}

SvFace *sv_face_copy(const SvFace *face)
{
    SvFace *copy = g_memdup2(face, sizeof *face);
    copy->outline = g_array_copy(face->outline);
    return copy;
}

void sv_face_free(SvFace *face)
{
    g_array_unref(face->outline);
    g_free(face);
}

bool sv_face_contains(const SvFace *face, SvVec3 point)
{
    const SvVec3 up = sv_vec3_cross(face->plane.normal, face->across);
    bool inside = face->outline->len == 0;
    for (guint i = 0; i < face->outline->len; i += 2) {
        const SvVec3 from = sv_vec3_sub(g_array_index(face->outline, SvVec3, i), point);
        const SvVec3 to = sv_vec3_sub(g_array_index(face->outline, SvVec3, i + 1), point);
        const double a = sv_vec3_dot(from, up), b = sv_vec3_dot(to, up);
        inside ^= (a > 0) != (b > 0) && sv_vec3_dot(sv_vec3_mix(from, to, a / (a - b)), face->across) > 0;
    }
    return inside;
}

bool sv_face_transform(SvFace *face, const SvAffine *transform)
{
    SvAffine inverse;
    if (!sv_affine_invert(transform, &inverse))
        return false;
    const SvVec3 foot = sv_vec3_scale(face->plane.normal, face->plane.offset);
    face->plane = sv_plane_through(sv_affine_point(transform, foot),
                                   sv_vec3_unit(sv_affine_normal(&inverse, face->plane.normal)));
    face->across = sv_affine_direction(transform, face->across);
    face->origin = sv_affine_point(transform, face->origin);
    for (guint i = 0; i < face->outline->len; i++) {
        SvVec3 *point = &g_array_index(face->outline, SvVec3, i);
        *point = sv_affine_point(transform, *point);
    }
    return true;
}

/* The middle of its extent, but for a regular polygon, whose centre is not there if its sides are odd. */
static SvVec3 centre_of(const GArray *outline, SvVec3 middle)
{
    SvVec3 mean = {0};
    for (guint i = 0; i < outline->len; i++)
        mean = sv_vec3_add_scaled(mean, g_array_index(outline, SvVec3, i), 1.0 / outline->len);
    double least = INFINITY, most = 0;
    for (guint i = 0; i < outline->len; i++) {
        least = fmin(least, sv_vec3_distance(mean, g_array_index(outline, SvVec3, i)));
        most = fmax(most, sv_vec3_distance(mean, g_array_index(outline, SvVec3, i)));
    }
    return outline->len / 2 % 2 == 1 && most - least < 1e-5 * most ? mean : middle;
}

void sv_face_fit_attachment(const SvFace *face, SvAttachment *attachment)
{
    const SvAffine base =
        sv_frame_at(sv_plane_nearest(face->plane, face->origin), face->across, face->plane.normal);
    SvAffine to_base = sv_affine_identity();
    sv_affine_invert(&base, &to_base);
    SvBounds extent = face->outline->len > 0 ? sv_bounds_empty() : (SvBounds){0};
    for (guint i = 0; i < face->outline->len; i++)
        extent = sv_bounds_add(extent, sv_affine_point(&to_base, g_array_index(face->outline, SvVec3, i)));
    const SvVec3 middle = sv_affine_point(&base, sv_bounds_centre(extent));
    const SvVec3 marks[SV_ANCHOR_COUNT] = {
        [SV_ANCHOR_LOW] = extent.min,
        [SV_ANCHOR_HIGH] = extent.max,
        [SV_ANCHOR_CENTRE] = sv_affine_point(&to_base, centre_of(face->outline, middle)),
    };

    const SvVec3 start = sv_vec3(marks[attachment->anchors[0]].x, marks[attachment->anchors[1]].y, 0);
    const SvAffine step = sv_affine_translation(start);
    attachment->frame = sv_affine_multiply(&base, &step);
    for (int i = 0; i < SV_ANCHOR_COUNT; i++)
        attachment->marks[i] = (SvVec2){marks[i].x - start.x, marks[i].y - start.y};
}

SvAffine sv_face_frame_at(const SvFace *face, SvVec3 point)
{
    return sv_frame_at(sv_plane_nearest(face->plane, point),
                       level_direction(face->plane.normal, face->across), face->plane.normal);
}
