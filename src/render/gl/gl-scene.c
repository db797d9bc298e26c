#include "render/gl/gl-scene.h"

#include "shaders/crossing.h"

/* The geometry shader places a plane in floats, which is this much worse than crossing.h reckons with, for
 * each unit of the leaf's size and distance from the origin. */
#define PLACING_TOLERANCE 1.2e-7

/* Bounds are widened by this share of the lengths involved, which is well above any crossing's rounding. */
#define BOUNDS_MARGIN 1e-5

enum {
    FAR_PIXEL = 1 << 24
};

SvGlScene *sv_gl_scene_new(const SvEngineParams *params, bool software)
{
    SvGlScene *gl_scene = g_new0(SvGlScene, 1);
    gl_scene->culls = !params->no_culling;
    gl_scene->without = params->without;
    gl_scene->software = software;
    gl_scene->serial = UINT64_MAX;
    gl_scene->pool = sv_gl_pool_new();
    return gl_scene;
}

void sv_gl_scene_free(SvGlScene *gl_scene)
{
    sv_gl_pool_free(gl_scene->pool);
    g_free(gl_scene->slots);
    g_free(gl_scene->leaves);
    g_free(gl_scene->leaf_bounds);
    g_free(gl_scene->leaf_slots);
    g_free(gl_scene->covers);
    g_free(gl_scene);
}

static int compare_slots(const void *a, const void *b)
{
    const SvGlSlot *first = a, *second = b;
    if (first->placement.faces != second->placement.faces)
        return first->placement.faces < second->placement.faces ? -1 : 1;
    return (first->leaf > second->leaf) - (first->leaf < second->leaf);
}

static void upload_nodes(SvGlScene *gl_scene, const SvScene *scene)
{
    g_autofree SvGlNode *nodes = g_new(SvGlNode, scene->node_count);
    for (uint32_t i = 0; i < scene->node_count; i++) {
        const SvWalkNode node = sv_walk_node(scene, i);
        nodes[i] = (SvGlNode){
            .parent_and_flags = node.parent << 9 | node.flags, .needed = node.needed, .leaf = node.leaf};
    }
    for (uint32_t slot = 0; slot < gl_scene->slot_count; slot++) {
        const SvLeaf *leaf = &scene->leaves[gl_scene->slots[slot].leaf];
        nodes[leaf->node].slot = slot;
        nodes[leaf->node].material = sv_walk_material(leaf);
    }
    sv_gl_buffer_set(&gl_scene->node_buffer, nodes, scene->node_count * sizeof *nodes);
    sv_gl_buffer_bind_texture(&gl_scene->node_buffer, SV_GL_UNIT_NODES, GL_RGBA32UI);
}

static bool set_scene(SvGlScene *gl_scene, const SvScene *scene, GError **error)
{
    gl_scene->serial = UINT64_MAX;
    g_autofree SvGlPlacement *placements = g_new(SvGlPlacement, scene->leaf_count);
    if (!sv_gl_pool_admit(gl_scene->pool, scene, placements, error))
        return false;
    gl_scene->slot_count = scene->leaf_count;
    gl_scene->slots = g_renew(SvGlSlot, gl_scene->slots, gl_scene->slot_count);
    gl_scene->leaves = g_renew(SvGlLeaf, gl_scene->leaves, gl_scene->slot_count);
    gl_scene->leaf_bounds = g_renew(SvGlLeafBounds, gl_scene->leaf_bounds, gl_scene->slot_count);
    gl_scene->covers = g_renew(SvRect, gl_scene->covers, scene->node_count);
    gl_scene->leaf_slots = g_renew(uint32_t, gl_scene->leaf_slots, gl_scene->slot_count);
    for (uint32_t i = 0; i < gl_scene->slot_count; i++)
        gl_scene->slots[i] = (SvGlSlot){i, placements[i]};
    qsort(gl_scene->slots, gl_scene->slot_count, sizeof *gl_scene->slots, compare_slots);
    for (uint32_t slot = 0; slot < gl_scene->slot_count; slot++)
        gl_scene->leaf_slots[gl_scene->slots[slot].leaf] = slot;
    upload_nodes(gl_scene, scene);
    gl_scene->serial = scene->serial;
    gl_scene->generation++;
    return true;
}

/* A box in camera space, as a centre and three half-axes. */
typedef struct {
    SvVec3 centre, axes[3];
} Box;

static Box place_box(const SvAffine *to_camera, SvVec3 centre, SvVec3 size)
{
    Box box = {.centre = sv_affine_point(to_camera, centre)};
    for (int axis = 0; axis < 3; axis++)
        box.axes[axis] = sv_vec3_scale(sv_affine_column(to_camera, axis), size.at[axis] / 2);
    return box;
}

static double box_radius(const Box *box)
{
    return sqrt(sv_vec3_dot(box->axes[0], box->axes[0]) + sv_vec3_dot(box->axes[1], box->axes[1]) +
                sv_vec3_dot(box->axes[2], box->axes[2]));
}

static double box_reach(const Box *box, SvVec3 direction)
{
    return fabs(sv_vec3_dot(box->axes[0], direction)) + fabs(sv_vec3_dot(box->axes[1], direction)) +
           fabs(sv_vec3_dot(box->axes[2], direction));
}

static SvRect box_rect(const SvCamera *camera, const Box *box, SvRect within)
{
    SvBounds seen = sv_bounds_empty();
    for (int corner = 0; corner < 8; corner++) {
        SvVec3 point = box->centre;
        for (int axis = 0; axis < 3; axis++)
            point = sv_vec3_add_scaled(point, box->axes[axis], corner >> axis & 1 ? 1 : -1);
        const double divisor = 1 + camera->convergence * point.z;
        if (!(divisor > 1e-6))
            return within;
        seen = sv_bounds_add(seen, sv_vec3_scale(point, 1 / (divisor * camera->pixel_size)));
    }
    /* Half a pixel or more beyond the box on every side. */
    const double x = camera->width / 2.0, y = camera->height / 2.0;
    return (SvRect){(int)CLAMP(floor(x + seen.min.x), within.x0, within.x1),
                    (int)CLAMP(floor(y - seen.max.y), within.y0, within.y1),
                    (int)CLAMP(ceil(x + seen.max.x), within.x0, within.x1),
                    (int)CLAMP(ceil(y - seen.min.y), within.y0, within.y1)};
}

/* Returns false if the sections remove the whole box. */
static bool test_sections(const SvWalkSettings *settings, const Box *box, double margin,
                          SvGlLeafBounds *bounds)
{
    int beyond = 0, within = 0;
    for (int i = 0; i < settings->section_count; i++) {
        const SvWalkPlane *plane = &settings->sections[i];
        const SvVec3 normal = sv_vec3(plane->x, plane->y, plane->t);
        const double height = sv_vec3_dot(normal, box->centre) - plane->offset;
        const double reach = box_reach(box, normal) + margin;
        beyond += height > reach;
        within += height < -reach;
    }
    bounds->meets_section = within < settings->section_count;
    return settings->options & SV_OPTION_CUTAWAY ? beyond < settings->section_count : beyond == 0;
}

/* Leaving a whole leaf out of a ray is the same as its being out all along it. That is so where the ray
 * misses it, and changes nothing that is kept if the near plane or the sections remove it, or if the ray
 * misses the bounds of its node, outside which an intersection above it is out anyway. */
static SvGlLeafBounds bound_leaf(const SvGlScene *gl_scene, const SvLeaf *leaf, const Box *box, double margin,
                                 const SvAffine *to_camera, SvRect frame)
{
    const SvPass *pass = gl_scene->pass;
    const double reach = box_reach(box, sv_vec3(0, 0, 1)) + margin;
    SvGlLeafBounds bounds = {.near = box->centre.z - reach, .far = box->centre.z + reach, .margin = margin};
    bounds.meets_near = bounds.near < pass->camera.near;
    if (!test_sections(&gl_scene->block.settings, box, margin, &bounds) || bounds.far < pass->camera.near)
        return bounds;

    bounds.rect = box_rect(&pass->camera, box, frame);
    if (gl_scene->culls && !sv_walk_shows_all_faces(pass) && !sv_rect_is_empty(bounds.rect)) {
        const SvBounds node_bounds = pass->scene->nodes[leaf->node].bounds;
        const Box matters = place_box(to_camera, sv_bounds_centre(node_bounds), sv_bounds_size(node_bounds));
        const SvRect covered = bounds.rect;
        bounds.rect =
            sv_bounds_is_empty(node_bounds) ? (SvRect){0} : box_rect(&pass->camera, &matters, covered);
        bounds.clipped = memcmp(&covered, &bounds.rect, sizeof covered) != 0;
    }
    return bounds;
}

static SvGlLeaf convert_leaf(const SvLeaf *leaf, const SvLeafTransforms *placed)
{
    SvGlLeaf converted = {.node = leaf->node,
                          .flags = (leaf->mirrored ? SV_GL_LEAF_MIRRORED : 0) |
                                   (leaf->cutter ? SV_GL_LEAF_CUTTER : 0)};
    const mat4s points = glms_mat4_transpose(sv_affine_to_floats(&placed->points));
    const mat4s normals = glms_mat4_transpose(sv_affine_to_floats(&placed->normals));
    for (int row = 0; row < 3; row++) {
        converted.points[row] = points.col[row];
        converted.normals[row] = glms_vec4(glms_vec3(normals.col[row]), (float)leaf->error.at[row]);
    }
    return converted;
}

static SvRect unite_rects(SvRect a, SvRect b)
{
    return sv_rect_is_empty(a) ? b : sv_rect_is_empty(b) ? a : sv_rect_unite(a, b);
}

/* Whether a ray that is kept meets a front face of the leaf before any other, and is in it from there. */
static bool is_entered_by_a_front(const SvLeaf *leaf, const SvGlLeafBounds *bounds)
{
    return (leaf->surface->polytope || leaf->surface->is_simple) && !leaf->deformed &&
           SV_RULE_HOLDS(leaf->rule, 1) && !bounds->meets_near && !bounds->meets_section;
}

static void find_covers(SvGlScene *gl_scene)
{
    const SvScene *scene = gl_scene->pass->scene;
    memset(gl_scene->covers, 0, scene->node_count * sizeof *gl_scene->covers);
    for (size_t i = scene->node_count; i-- > 0;) {
        const SvSceneNode *node = &scene->nodes[i];
        if (node->leaf != SV_NO_INDEX)
            gl_scene->covers[i] = gl_scene->leaf_bounds[gl_scene->leaf_slots[node->leaf]].rect;
        if (i > 0)
            gl_scene->covers[node->parent] = unite_rects(gl_scene->covers[node->parent], gl_scene->covers[i]);
    }
}

/* For one node of the tree. */
typedef struct {
    SvRect cutters;   /* covers its negated children, and then its ancestors' too */
    bool is_material; /* beside those, a ray that is in it is in the solid */
} Exposure;

/* Where a ray enters a leaf that has only unions above it, or differences whose cutters are elsewhere, it is
 * in the solid. A forward walk for the first entry ends there or earlier, and never comes to a back face. */
static void find_hidden_backs(SvGlScene *gl_scene)
{
    const SvScene *scene = gl_scene->pass->scene;
    g_autofree Exposure *exposures = g_new0(Exposure, scene->node_count);
    for (size_t i = 1; i < scene->node_count; i++) {
        SvRect *cutters = &exposures[scene->nodes[i].parent].cutters;
        if (scene->nodes[i].negated)
            *cutters = unite_rects(*cutters, gl_scene->covers[i]);
    }
    for (size_t i = 0; i < scene->node_count; i++) {
        const SvSceneNode *node = &scene->nodes[i];
        const Exposure parent = i > 0 ? exposures[node->parent] : (Exposure){.is_material = true};
        Exposure *own = &exposures[i];
        own->is_material = parent.is_material && !node->negated && node->needed == 1;
        own->cutters = unite_rects(own->cutters, parent.cutters);
        if (node->leaf == SV_NO_INDEX || !own->is_material)
            continue;
        const uint32_t slot = gl_scene->leaf_slots[node->leaf];
        SvGlLeafBounds *bounds = &gl_scene->leaf_bounds[slot];
        bounds->hides_backs = is_entered_by_a_front(&scene->leaves[node->leaf], bounds);
        bounds->contested = sv_rect_intersect(own->cutters, bounds->rect);
        if (bounds->hides_backs && sv_rect_is_empty(bounds->contested))
            gl_scene->leaves[slot].flags |= SV_GL_LEAF_FRONTS_ONLY;
    }
}

/* A factor and a term that take `from` to 0 and `to` to 1. */
static void set_map(float map[2], double from, double to)
{
    map[0] = to > from ? (float)(1 / (to - from)) : 0;
    map[1] = to > from ? (float)(-from / (to - from)) : 0;
}

static void place_leaves(SvGlScene *gl_scene, SvRect frame)
{
    const SvAffine to_camera = sv_camera_transform(&gl_scene->pass->camera);
    float near = INFINITY, far = -INFINITY;
    uint32_t number = 1;
    gl_scene->rect = (SvRect){0};
    gl_scene->meets_start = false;
    gl_scene->interval_count = 0;
    for (size_t i = 0; i < gl_scene->slot_count; i++) {
        const SvLeaf *leaf = sv_gl_scene_leaf(gl_scene, i);
        const SvLeafTransforms placed = sv_leaf_transforms(leaf, &to_camera);
        const Box box = place_box(&placed.points, sv_vec3(0, 0, 0), sv_bounds_size(leaf->surface->bounds));
        const double extent = sv_vec3_length(box.centre) + box_radius(&box);
        const double margin = BOUNDS_MARGIN * extent + 4 * (leaf->tolerance + sv_vec3_length(leaf->error));
        const SvGlLeafBounds bounds = gl_scene->leaf_bounds[i] =
            bound_leaf(gl_scene, leaf, &box, margin, &to_camera, frame);

        gl_scene->interval_count += sv_gl_scene_is_interval(gl_scene, i);
        SvGlLeaf *converted = &gl_scene->leaves[i];
        *converted = convert_leaf(leaf, &placed);
        converted->tolerance = leaf->tolerance + PLACING_TOLERANCE * extent;
        converted->flags |= sv_leaf_is_piece(gl_scene->pass->scene, leaf) ? SV_GL_LEAF_PIECE : 0;
        converted->flags |= leaf->painted ? SV_GL_LEAF_PAINTED : 0;
        converted->first_number = number - gl_scene->slots[i].placement.faces;
        number += SV_GL_FACE_TEXELS * leaf->surface->triangle_count;
        if (sv_rect_is_empty(bounds.rect))
            continue;
        const SvRect clip =
            bounds.clipped ? bounds.rect : (SvRect){-FAR_PIXEL, -FAR_PIXEL, FAR_PIXEL, FAR_PIXEL};
        memcpy(converted->rect, (float[4]){clip.x0, clip.y0, clip.x1, clip.y1}, sizeof converted->rect);
        gl_scene->rect = unite_rects(gl_scene->rect, bounds.rect);
        gl_scene->meets_start |= bounds.meets_near || bounds.meets_section;
        near = MIN(near, bounds.near);
        far = MAX(far, bounds.far);
    }
    near = MAX(near, gl_scene->block.settings.near);
    const double convergence = gl_scene->pass->camera.convergence;
    set_map(gl_scene->block.depth_map, near, far);
    set_map(gl_scene->block.raster_map, near / (1 + convergence * near), far / (1 + convergence * far));
}

bool sv_gl_scene_set(SvGlScene *gl_scene, const SvPass *pass, SvRect frame, bool needs_backs, GError **error)
{
    if (pass->scene->serial != gl_scene->serial && !set_scene(gl_scene, pass->scene, error))
        return false;
    const SvCamera *camera = &pass->camera;
    gl_scene->pass = pass;
    gl_scene->block = (SvGlPassBlock){.settings = sv_walk_settings(pass),
                                      .picture_middle = {camera->width / 2.0f, camera->height / 2.0f}};
    for (int axis = 0; axis < 3; axis++)
        gl_scene->block.world_axes[axis] = (vec4s){
            {(float)camera->right.at[axis], (float)camera->up.at[axis], (float)camera->forward.at[axis], 0}};
    place_leaves(gl_scene, frame);
    find_covers(gl_scene);
    if (gl_scene->culls && !needs_backs && gl_scene->block.settings.mode == SV_MODE_OPAQUE)
        find_hidden_backs(gl_scene);

    sv_gl_buffer_set(&gl_scene->leaf_buffer, gl_scene->leaves,
                     pass->scene->leaf_count * sizeof *gl_scene->leaves);
    sv_gl_buffer_bind_texture(&gl_scene->leaf_buffer, SV_GL_UNIT_LEAVES, GL_RGBA32UI);
    sv_gl_buffer_set(&gl_scene->block_buffer, &gl_scene->block, sizeof gl_scene->block);
    glBindBufferBase(GL_UNIFORM_BUFFER, SV_GL_BLOCK_PASS, gl_scene->block_buffer.name);
    return true;
}
