#include "render/walk-setup.h"

G_STATIC_ASSERT(SV_SECTION_PLACES == SV_MAX_SECTIONS);
G_STATIC_ASSERT(SV_FIRST_CAP == SV_LEAF_CAP);
/* The walk ranks materials by an alpha above the 24 bits of a node's number. */
G_STATIC_ASSERT(2 * SV_MAX_LEAVES < 1 << 24);

int sv_walk_mode(const SvPass *pass)
{
    const SvStyleInfo *style = sv_style_info(pass->look.style);
    const bool sees_through = pass->look.show_trimmed || (pass->scene->translucent && !style->is_drawing);
    return style->mode == SV_MODE_OPAQUE && sees_through ? SV_MODE_TRANSLUCENT : style->mode;
}

bool sv_walk_shows_all_faces(const SvPass *pass)
{
    return pass->look.show_trimmed || sv_style_info(pass->look.style)->shows_all_faces;
}

/* The world's plane normal . p = offset. */
static SvWalkPlane camera_plane(const SvCamera *camera, SvVec3 normal, double offset)
{
    return (SvWalkPlane){sv_vec3_dot(normal, camera->right), sv_vec3_dot(normal, camera->up),
                         sv_vec3_dot(normal, camera->forward), offset - sv_vec3_dot(normal, camera->origin)};
}

static void set_sections(SvWalkSettings *settings, const SvPass *pass)
{
    const bool cutaway = pass->sections.cutaway;
    for (int i = 0; i < pass->sections.count; i++) {
        const SvSection *section = &pass->sections.planes[i];
        const double length = sv_vec3_length(section->normal);
        if (section->disabled || !(length > 0)) {
            /* A plane behind the eye that keeps everything or, in a cutaway, objects to no removal. */
            settings->sections[i] = (SvWalkPlane){0, 0, cutaway ? 1 : -1, (cutaway ? -0.1f : 0.1f) * SV_FAR};
            continue;
        }
        settings->sections[i] =
            camera_plane(&pass->camera, sv_vec3_scale(section->normal, 1 / length), section->offset / length);
        settings->section_count = i + 1;
        settings->options |= cutaway ? SV_OPTION_CUTAWAY : 0;
    }
}

static void set_slices(SvWalkSettings *settings, const SvPass *pass)
{
    const SvBounds bounds = pass->scene->bounds;
    settings->slice_count = CLAMP(pass->look.slice_count, 1, SV_MAX_SLICES);
    if (bounds.max.z > bounds.min.z) {
        const double density = settings->slice_count / (bounds.max.z - bounds.min.z);
        settings->slices = camera_plane(&pass->camera, sv_vec3(0, 0, density), bounds.min.z * density + 0.5);
    }
}

static bool equal_colours(SvColour a, SvColour b)
{
    return a.red == b.red && a.green == b.green && a.blue == b.blue;
}

static void find_only_colour(SvWalkSettings *settings, const SvScene *scene)
{
    const SvLeaf *first = NULL;
    for (const SvLeaf *leaf = scene->leaves; leaf < scene->leaves + scene->leaf_count; leaf++) {
        if (leaf->cutter)
            continue;
        if (first && !equal_colours(first->colour, leaf->colour))
            return;
        first = first ? first : leaf;
    }
    settings->options |= SV_OPTION_ONE_MATERIAL;
    settings->only_colour = first ? sv_walk_material(first).colour : 0;
}

SvWalkSettings sv_walk_settings(const SvPass *pass)
{
    const SvCamera *camera = &pass->camera;
    const SvBounds bounds = pass->scene->bounds;
    SvWalkSettings settings = {
        .mode = sv_walk_mode(pass),
        .options = (sv_style_info(pass->look.style)->is_drawing ? SV_OPTION_WHITE : 0) |
                   (pass->look.tint_cuts ? SV_OPTION_TINT_CUTS : 0) |
                   (pass->look.show_trimmed ? SV_OPTION_SHOW_TRIMMED : 0),
        .convergence = camera->convergence,
        .distance = camera->distance,
        .near = camera->near,
        .pixel_size = camera->pixel_size,
        .scale = pass->scale > 0 ? pass->scale : 1,
    };
    if (!sv_bounds_is_empty(bounds))
        settings.reach =
            sv_vec3_distance(sv_bounds_centre(bounds), camera->origin) + sv_bounds_diagonal(bounds) / 2;
    set_sections(&settings, pass);
    set_slices(&settings, pass);
    if (settings.mode == SV_MODE_OPAQUE && pass->scene->leaf_count > 0)
        find_only_colour(&settings, pass->scene);
    return settings;
}

SvWalkNode sv_walk_node(const SvScene *scene, uint32_t index)
{
    const SvSceneNode *node = &scene->nodes[index];
    SvWalkNode walked = {node->parent, (int)node->needed, node->negated ? SV_NODE_NEGATED : 0, node->leaf};
    if (node->leaf == SV_NO_INDEX) {
        walked.flags |= SV_NODE_GROUP;
        return walked;
    }
    const SvLeaf *leaf = &scene->leaves[node->leaf];
    walked.flags |= leaf->rule | (leaf->cutter ? SV_NODE_CUTTER : 0);
    if (leaf->deformed)
        walked.flags |= sv_leaf_is_auxiliary(leaf) ? SV_NODE_DEFORMED : SV_NODE_DEFORMED | SV_NODE_HISTORY;
    else if (leaf->surface->polytope)
        walked.flags |= SV_NODE_CONVEX;
    return walked;
}

static uint32_t to_byte(double channel)
{
    return (uint32_t)lround(CLAMP(channel, 0, 1) * 255);
}

SvWalkMaterial sv_walk_material(const SvLeaf *leaf)
{
    const SvColour colour = leaf->colour;
    return (SvWalkMaterial){to_byte(colour.alpha) << 24 | to_byte(colour.red) << 16 |
                                to_byte(colour.green) << 8 | to_byte(colour.blue),
                            leaf->part};
}

/* The copies of an array share their source too, but not their place. */
static bool are_of_one_surface(const SvLeaf *a, const SvLeaf *b)
{
    return a->source == b->source && sv_affine_equal(&a->to_world, &b->to_world);
}

bool sv_leaf_is_piece(const SvScene *scene, const SvLeaf *leaf)
{
    return leaf->deformed || (leaf > scene->leaves && are_of_one_surface(leaf - 1, leaf)) ||
           (leaf + 1 < scene->leaves + scene->leaf_count && are_of_one_surface(leaf, leaf + 1));
}

SvAffine sv_leaf_to_camera(const SvLeaf *leaf, const SvAffine *world_to_camera)
{
    SvAffine to_camera = sv_affine_multiply(world_to_camera, &leaf->to_world);
    const SvVec3 centre = sv_affine_point(&to_camera, sv_bounds_centre(leaf->surface->bounds));
    for (int row = 0; row < 3; row++)
        to_camera.m[row][3] = centre.at[row];
    return to_camera;
}

SvLeafTransforms sv_leaf_transforms(const SvLeaf *leaf, const SvAffine *world_to_camera)
{
    SvLeafTransforms placed = {.points = sv_leaf_to_camera(leaf, world_to_camera)};
    SvAffine inverse = sv_affine_identity();
    sv_affine_invert(&placed.points, &inverse);
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++)
            placed.normals.m[row][column] = inverse.m[column][row];
    return placed;
}
