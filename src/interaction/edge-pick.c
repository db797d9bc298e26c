#include "interaction/edge-pick.h"

#include "model/edit.h"
#include "model/features.h"
#include "model/tree.h"

#define REACH 9.0          /* in pixels */
#define LEAST_DEGREES 16.0 /* a gentler bend is taken for the seam between two facets */

enum {
    SPOKES = 8
};

/* The first face that a ray meets which skims the face at `point`: under it for a convex edge, and over it
 * for a concave one. */
static bool skim(SvEdgeTracer *tracer, SvVec3 point, SvVec3 normal, SvVec3 direction, bool convex,
                 SvBoundary *hit)
{
    const SvRay ray = {sv_vec3_add_scaled(point, normal, convex ? -tracer->gap : tracer->gap), direction};
    size_t count;
    const SvBoundary *found = sv_caster_boundaries(tracer->caster, &ray, &count);
    for (size_t i = 0; i < count; i++)
        if (found[i].distance > 0) {
            *hit = found[i];
            return hit->entering != convex;
        }
    return false;
}

bool sv_edge_spot_near(SvEdgeTracer *tracer, SvVec3 point, SvVec3 normal, SvEdgeSpot *spot)
{
    const SvVec3 across = sv_vec3_perpendicular(normal), up = sv_vec3_cross(normal, across);
    double nearest = INFINITY;
    for (int i = 0; i < 2 * SPOKES; i++) {
        const int spoke = i / 2;
        const double degrees = 360.0 * spoke / SPOKES;
        const SvVec3 direction =
            sv_vec3_add_scaled(sv_vec3_scale(across, sv_cos_degrees(degrees)), up, sv_sin_degrees(degrees));
        const bool convex = i % 2 == 0;
        SvBoundary hit;
        if (!skim(tracer, point, normal, direction, convex, &hit) ||
            sv_vec3_dot(hit.normal, normal) > sv_cos_degrees(LEAST_DEGREES))
            continue;
        const SvPlane faces[2] = {sv_plane_through(point, normal), sv_plane_through(hit.point, hit.normal)};
        SvEdgeSegment segment;
        if (!sv_edge_find_segment(tracer, faces, convex, hit.point, &segment))
            continue;
        const double along = sv_vec3_dot(sv_vec3_sub(point, segment.from), segment.direction);
        const SvVec3 foot =
            sv_edge_segment_point(&segment, CLAMP(along, 0.01 * segment.length, 0.99 * segment.length));
        if (sv_vec3_distance(foot, point) < nearest) {
            nearest = sv_vec3_distance(foot, point);
            *spot = (SvEdgeSpot){segment, foot, false};
        }
    }
    return isfinite(nearest);
}

/* Points around the pointer are tried too, since it may be just off the solid, or on a narrow facet. */
bool sv_edge_spot_find(SvEdgeTracer *tracer, SvCaster *view, const SvCamera *camera, SvVec2 at,
                       SvEdgeSpot *spot)
{
    static const SvVec2 shifts[] = {{0, 0}, {0.7, 0}, {-0.7, 0}, {0, 0.7}, {0, -0.7}};
    bool found = false;
    for (size_t i = 0; i < G_N_ELEMENTS(shifts); i++) {
        const SvRay ray = sv_camera_ray(camera, at.x + REACH * shifts[i].x, at.y + REACH * shifts[i].y);
        SvBoundary hit;
        SvEdgeSpot near;
        SvVec3 seen;
        if (!sv_caster_pick(view, &ray, &hit) || hit.leaf == SV_NO_INDEX ||
            !sv_edge_spot_near(tracer, hit.point, hit.normal, &near))
            continue;
        near.loop =
            !sv_camera_project(camera, near.point, &seen) || hypot(seen.x - at.x, seen.y - at.y) > REACH;
        if (i == 0 || !near.loop) {
            *spot = near;
            found = true;
        }
        if (!near.loop)
            break;
    }
    return found;
}

static SvFace *pick_face(SvEdgeTracer *tracer, const SvNode *root, double time, const SvEdgeSpot *spot,
                         int side)
{
    /* Away from the corners of a short segment, where the next facet may begin. */
    const SvEdgeSegment *segment = &spot->segment;
    const SvVec3 on_edge = sv_vec3_mix(spot->point, sv_edge_segment_point(segment, segment->length / 2), 0.1);
    const SvVec3 normal = segment->faces[side].normal;
    const SvVec3 on_face =
        sv_vec3_add_scaled(on_edge, sv_edge_segment_inward(segment, side), 20 * tracer->gap);
    const SvRay ray = {sv_vec3_add_scaled(on_face, normal, 2 * tracer->gap), sv_vec3_scale(normal, -1)};
    SvBoundary hit;
    return sv_caster_pick(tracer->caster, &ray, &hit) ? sv_face_new_picked(tracer->scene, root, time, &hit)
                                                      : NULL;
}

SvPickedEdge *sv_picked_edge_new(SvEdgeTracer *tracer, const SvNode *root, double time,
                                 const SvEdgeSpot *spot)
{
    g_autoptr(SvFace) first = pick_face(tracer, root, time, spot, 0);
    g_autoptr(SvFace) second = pick_face(tracer, root, time, spot, 1);
    if (!first || !second || (spot->loop && first->name.facet))
        return NULL;
    const SvEdgeName name = {.faces = {first->name, second->name}, .loop = spot->loop};
    sv_edge_tracer_reset(tracer);
    GPtrArray *runs = sv_edge_trace(tracer, root, time, &name);
    if (!runs)
        return NULL;

    SvPickedEdge *edge = g_new(SvPickedEdge, 1);
    *edge = (SvPickedEdge){name, runs, g_array_new(false, false, sizeof(SvNodeId))};
    g_hash_table_add(tracer->sources, GUINT_TO_POINTER(name.faces[0].node));
    g_hash_table_add(tracer->sources, GUINT_TO_POINTER(name.faces[1].node));
    GHashTableIter next;
    g_hash_table_iter_init(&next, tracer->sources);
    for (gpointer source; g_hash_table_iter_next(&next, &source, NULL);)
        g_array_append_vals(edge->sources, &(SvNodeId){GPOINTER_TO_UINT(source)}, 1);
    return edge;
}

void sv_picked_edge_free(SvPickedEdge *edge)
{
    g_ptr_array_unref(edge->runs);
    g_array_unref(edge->sources);
    g_free(edge);
}

bool sv_edge_runs_pass(const GPtrArray *runs, const SvEdgeTracer *tracer, SvVec3 point)
{
    for (guint i = 0; i < runs->len; i++) {
        const SvEdgeRun *run = runs->pdata[i];
        for (guint j = 0; j < run->segments->len; j++) {
            const SvEdgeSegment *segment = sv_edge_run_segment(run, j);
            const double along = sv_vec3_dot(sv_vec3_sub(point, segment->from), segment->direction);
            if (sv_vec3_distance(point, sv_edge_segment_point(segment, CLAMP(along, 0, segment->length))) <
                10 * tracer->gap)
                return true;
        }
    }
    return false;
}

static bool holds_all(const SvNode *node, const GArray *ids)
{
    g_autoptr(GPtrArray) found = sv_tree_find_all(node, (const SvNodeId *)ids->data, ids->len);
    return found->len == ids->len;
}

static bool holds_any(const SvNode *node, const GArray *ids)
{
    g_autoptr(GPtrArray) found = sv_tree_find_all(node, (const SvNodeId *)ids->data, ids->len);
    return found->len > 0;
}

/* The group whose children a fillet goes around: the innermost pattern, or else the root, that has all the
 * edge in one copy and is outside any hull or the like. So the edge is blended in every copy. */
static const SvNode *find_holder(const SvNode *root, const SvPickedEdge *edge)
{
    const SvFaceName *faces = edge->name.faces;
    const SvNode *part = sv_tree_find_part(root, faces[0].node), *holder = root;
    g_autoptr(GPtrArray) path = sv_tree_path(root, part->id);
    for (guint i = 1; i + 1 < path->len; i++) {
        const SvNode *group = path->pdata[i];
        bool is_own_face = false;
        for (guint j = 0; j < edge->sources->len; j++)
            is_own_face |= g_array_index(edge->sources, SvNodeId, j) == group->id;
        if (is_own_face || !holds_all(group, edge->sources) ||
            sv_face_name_copy(&faces[0], group->id) != sv_face_name_copy(&faces[1], group->id))
            break;
        if (sv_node_kind(group)->family == SV_FAMILY_PATTERN)
            holder = group;
    }
    return holder;
}

/* Gathers the solids that make the edge under one fillet, and returns that. */
static SvNodeId gather_solids(SvDocument *draft, const SvPickedEdge *edge, SvNodeId target,
                              const SvNode *model, double time)
{
    const SvNode *holder = find_holder(draft->root, edge);
    g_autoptr(GArray) ids = g_array_new(false, false, sizeof(SvNodeId));
    bool has_target = false;
    size_t first = SIZE_MAX;
    for (size_t i = 0; i < holder->child_count; i++) {
        const SvNode *child = holder->children[i];
        if (!holds_any(child, edge->sources))
            continue;
        first = MIN(first, i);
        has_target |= child->id == target;
        if (child->id != target)
            g_array_append_val(ids, child->id);
    }
    if (!has_target) {
        SvNode *node = sv_node_duplicate(model);
        target = node->id;
        sv_edit_insert(draft, holder->id, first, node);
    }
    sv_edit_move(draft, (const SvNodeId *)ids->data, ids->len, target, SIZE_MAX, time);
    return target;
}

static void set_edges(SvNode *node, const GArray *edges)
{
    sv_node_set_edges(node,
                      edges->len > 0 ? sv_edge_list_new((const SvEdgeName *)edges->data, edges->len) : NULL);
}

static GArray *copy_edges(const SvNode *node)
{
    GArray *edges = g_array_new(false, false, sizeof(SvEdgeName));
    return node->edges ? g_array_append_vals(edges, node->edges->edges, (guint)node->edges->count) : edges;
}

SvNodeId sv_edit_blend_edge(SvDocument *draft, const SvPickedEdge *edge, SvNodeId target, const SvNode *model,
                            double time)
{
    if (!holds_all(draft->root, edge->sources))
        return 0;
    const SvNode *known = sv_tree_find(draft->root, target);
    if (!known || !sv_node_has_edges(known) || (known->edges && known->edges->count >= SV_MAX_EDGES))
        target = 0;
    if (target == 0 || !holds_all(known, edge->sources))
        target = gather_solids(draft, edge, target, model, time);

    SvNode *node = sv_edit_node(draft, target);
    SvEdgeName name = edge->name;
    for (int i = 0; i < 2 * SV_MAX_NAMED_COPIES; i++) {
        SvCopyName *copy = &name.faces[i % 2].copies[i / 2];
        if (!sv_tree_find(node, copy->pattern))
            *copy = (SvCopyName){0};
    }
    g_autoptr(GArray) edges = copy_edges(node);
    set_edges(node, g_array_append_val(edges, name));
    return target;
}

void sv_edit_remove_edge(SvDocument *draft, SvNodeId id, size_t index)
{
    SvNode *node = sv_edit_node(draft, id);
    if (!node || !node->edges || index >= node->edges->count)
        return;
    g_autoptr(GArray) edges = copy_edges(node);
    set_edges(node, g_array_remove_index(edges, (guint)index));
}
