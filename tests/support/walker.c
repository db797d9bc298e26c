#include "tests/support/walker.h"

#include "shaders/crossing.h"
#include "shaders/light.h"
#include "shaders/palette.h"

typedef struct {
    int count;
    uint32_t place; /* in SvWalker.tally, while the count is not 0 */
} Count;

struct SvWalker {
    const SvPass *pass;
    SvWalkSettings settings;
    SvAffine to_camera;
    Count *counts;   /* for each node */
    uint32_t *tally; /* the nodes whose count is not 0 */
    uint32_t tally_size;
    int *sums; /* for each node, over one ray's crossings; 0 between walks */

    /* Neighbouring pixels mostly show the same triangles. */
    struct {
        uint32_t node, triangle;
        SvWalkTriangle placed;
    } recent[64];
};

typedef SvWalker *SvHost;

#define SV_SETTING(host, name) ((host)->settings.name)

static int sv_host_mode(const SvWalker *walker)
{
    return walker->settings.mode;
}

static bool sv_host_has_one_material(const SvWalker *walker)
{
    return walker->settings.options & SV_OPTION_ONE_MATERIAL;
}

static SvWalkNode sv_host_node(const SvWalker *walker, uint node)
{
    return sv_walk_node(walker->pass->scene, node);
}

static const SvLeaf *leaf_of(const SvWalker *walker, uint node)
{
    const SvScene *scene = walker->pass->scene;
    return &scene->leaves[scene->nodes[node].leaf];
}

static SvWalkMaterial sv_host_material(const SvWalker *walker, uint node)
{
    return sv_walk_material(leaf_of(walker, node));
}

static SvTriple to_triple(SvVec3 vector)
{
    return sv_triple(vector.x, vector.y, vector.z);
}

static SvWalkTriangle place_triangle(const SvWalker *walker, const SvLeaf *leaf, uint triangle)
{
    const SvSurface *surface = leaf->surface;
    const SvLeafTransforms placed = sv_leaf_transforms(leaf, &walker->to_camera);
    SvVec3 corners[3];
    SvTriple points[3], normals[3];
    for (int i = 0; i < 3; i++) {
        corners[i] = sv_vec3_sub(surface->vertices[surface->triangles[triangle].corner[i]],
                                 sv_bounds_centre(surface->bounds));
        points[i] = to_triple(sv_affine_point(&placed.points, corners[i]));
        normals[i] = to_triple(
            sv_affine_direction(&placed.normals, sv_normal_unpack(surface->normals[3 * triangle + i])));
    }
    const SvVec3 normal =
        sv_vec3_cross(sv_vec3_sub(corners[1], corners[0]), sv_vec3_sub(corners[2], corners[0]));
    return (SvWalkTriangle){points[0],
                            points[1],
                            points[2],
                            normals[0],
                            normals[1],
                            normals[2],
                            to_triple(sv_vec3_unit(sv_affine_direction(&placed.normals, normal)))};
}

static SvWalkTriangle recall_triangle(SvWalker *walker, uint node, uint triangle)
{
    const size_t place = (node * 13 + triangle) % G_N_ELEMENTS(walker->recent);
    if (walker->recent[place].node != node || walker->recent[place].triangle != triangle) {
        walker->recent[place].node = node;
        walker->recent[place].triangle = triangle;
        walker->recent[place].placed = place_triangle(walker, leaf_of(walker, node), triangle);
    }
    return walker->recent[place].placed;
}

static int sv_host_add(SvWalker *walker, uint node, int change)
{
    Count *entry = &walker->counts[node];
    if (entry->count == 0) {
        entry->place = walker->tally_size++;
        walker->tally[entry->place] = node;
    }
    entry->count += change;
    if (entry->count == 0) {
        const uint32_t last = walker->tally[--walker->tally_size];
        walker->tally[entry->place] = last;
        walker->counts[last].place = entry->place;
    }
    return entry->count;
}

static int sv_host_count(const SvWalker *walker, uint node)
{
    return walker->counts[node].count;
}

static uint sv_host_tally_size(const SvWalker *walker)
{
    return walker->tally_size;
}

static uint sv_host_tally_node(const SvWalker *walker, uint place)
{
    return walker->tally[place];
}

/* Each of these builds on those before it. */
#include "shaders/walk-tree.h"

#include "shaders/walk-ray.h"

#include "shaders/walk-shading.h"

#include "shaders/walk-modes.h"

#include "shaders/walk.h"

G_STATIC_ASSERT(sizeof(SvWalk) == SV_WALK_BYTES);

SV_FUNCTION SvSpot sv_host_spot(SvWalker *walker, SvWalkRay ray, uint node, uint triangle)
{
    return sv_triangle_spot(walker, ray, node, recall_triangle(walker, node, triangle));
}

SvWalker *sv_walker_new(const SvPass *pass)
{
    SvWalker *walker = g_new0(SvWalker, 1);
    walker->pass = pass;
    walker->settings = sv_walk_settings(pass);
    walker->to_camera = sv_camera_transform(&pass->camera);
    walker->counts = g_new0(Count, pass->scene->node_count);
    walker->tally = g_new(uint32_t, pass->scene->node_count);
    walker->sums = g_new0(int, pass->scene->node_count);
    for (size_t i = 0; i < G_N_ELEMENTS(walker->recent); i++)
        walker->recent[i].node = SV_NONE;
    return walker;
}

void sv_walker_free(SvWalker *walker)
{
    if (!walker)
        return;
    g_free(walker->counts);
    g_free(walker->tally);
    g_free(walker->sums);
    g_free(walker);
}

/* The crossings of a closed surface sum to zero, so any that are missing lie behind the near plane. */
static void take_missing(SvWalker *walker, SvWalk *walk, const SvWalkCrossing *crossings, size_t count)
{
    for (size_t i = 0; i < count; i++)
        walker->sums[crossings[i].node] += crossings[i].change;
    for (size_t i = 0; i < count; i++) {
        const uint32_t node = crossings[i].node;
        if (walker->sums[node] != 0)
            sv_walk_take(walker, walk, (SvWalkCrossing){SV_BEHIND, SV_BEHIND, node, 0, -walker->sums[node]});
        walker->sums[node] = 0;
    }
}

SvSample sv_walker_walk(SvWalker *walker, int x, int y, const SvWalkCrossing *crossings, size_t count)
{
    const SvVec2 point =
        sv_camera_plane_point(&walker->pass->camera, x + 0.5 + SV_RAY_NUDGE_X, y + 0.5 + SV_RAY_NUDGE_Y);
    const SvWalkRay ray = sv_walk_ray(walker, x + 0.5f, y + 0.5f, point.x, point.y);
    SvWalk walk = sv_walk_start(false);
    take_missing(walker, &walk, crossings, count);
    for (size_t next = 0; next < count && !sv_walk_is_decided(walker, walk);) {
        while (next < count && sv_walk_take(walker, &walk, crossings[next]))
            next++;
        sv_walk_close_layer(walker, ray, &walk);
    }
    while (walker->tally_size > 0)
        walker->counts[walker->tally[--walker->tally_size]].count = 0;
    return sv_walk_sample(walker, ray, walk.shown);
}
