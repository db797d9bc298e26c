#include "render/damage.h"

#include "render/walk-setup.h"

/* A leaf's faces may be taken to lie this many times their tolerance away. */
#define TOLERANCES 4

/* In the viewer's pixels: more than half of the widest line, and the samples that decide on it. Dashes look
 * further, for their direction. */
#define LINE_REACH (SV_MAX_LINE_WIDTH / 2 + 4)
#define DASH_REACH (2 * SV_MAX_LINE_WIDTH)

enum {
    SPHERES = 128,      /* about so many bound a leaf */
    MOST_CHANGES = 256, /* with more changed leaves, looking would cost more than it is likely to save */
};

static bool is_local(const SvLook *look)
{
    return sv_style_info(look->style)->shows_surface && !look->occlusion && !look->ground_shadow;
}

static bool same_settings(const SvPicture *a, const SvPicture *b)
{
    return a->width == b->width && a->height == b->height && a->samples == b->samples &&
           a->scale == b->scale && a->grid == b->grid &&
           sv_colour_equal(a->selection_colour, b->selection_colour) &&
           sv_viewpoint_equal(&a->viewpoint, &b->viewpoint) &&
           sv_sections_equal(&a->sections, &b->sections) && sv_look_equal(&a->look, &b->look);
}

static bool same_tree(const SvScene *a, const SvScene *b)
{
    bool same = a->node_count == b->node_count && a->translucent == b->translucent;
    for (size_t i = 0; same && i < a->node_count; i++)
        same = a->nodes[i].operation == b->nodes[i].operation && a->nodes[i].negated == b->nodes[i].negated &&
               a->nodes[i].end == b->nodes[i].end;
    return same;
}

static bool same_but_for_surface(const SvLeaf *a, const SvLeaf *b)
{
    return sv_affine_equal(&a->to_world, &b->to_world) && a->rule == b->rule &&
           sv_colour_equal(a->colour, b->colour) && a->painted == b->painted &&
           sv_vec3_equal(a->error, b->error) && a->tolerance == b->tolerance && a->source == b->source &&
           a->deformed == b->deformed;
}

/* Of what lies within a box of the leaf's space, in camera space. Seen from aslant, the spheres of a few
 * segments are far tighter than the surface's own box. */
static SvBounds bound_leaf(const SvCamera *camera, const SvLeaf *leaf, SvBounds within)
{
    const SvSurface *surface = leaf->surface;
    const SvAffine world_to_camera = sv_camera_transform(camera),
                   placed = sv_leaf_to_camera(leaf, &world_to_camera);
    SvVec3 stretch;
    for (int row = 0; row < 3; row++)
        stretch.at[row] = sv_vec3_length(sv_vec3(placed.m[row][0], placed.m[row][1], placed.m[row][2]));

    SvBounds spheres = sv_bounds_empty();
    for (uint32_t i = 0; i < surface->segment_count;) {
        const SvSegment *segment = &surface->segments[i];
        if (sv_segment_has_children(segment) && segment->count > surface->triangle_count / SPHERES) {
            i++;
            continue;
        }
        const SvVec3 centre =
            sv_affine_point(&placed, sv_vec3(segment->centre[0], segment->centre[1], segment->centre[2]));
        spheres = sv_bounds_unite(
            spheres, sv_bounds_grow((SvBounds){centre, centre}, sv_vec3_scale(stretch, segment->radius)));
        i = segment->end;
    }
    const SvVec3 middle = sv_bounds_centre(surface->bounds);
    const SvBounds box = sv_affine_bounds(
        &placed, (SvBounds){sv_vec3_sub(within.min, middle), sv_vec3_sub(within.max, middle)});
    const double margin = TOLERANCES * (sv_vec3_length(leaf->error) + leaf->tolerance);
    return sv_bounds_grow(sv_bounds_intersect(spheres, box), sv_vec3(margin, margin, margin));
}

/* Returns false for a leaf that reaches behind the eye, and so may be anywhere in the picture. */
static bool add_footprint(const SvCamera *camera, const SvLeaf *leaf, SvBounds within, SvBounds *damage)
{
    if (sv_bounds_is_empty(within))
        return true;
    const SvBounds bounds = bound_leaf(camera, leaf, within);
    if (!(bounds.min.z > camera->near) || !isfinite(sv_bounds_diagonal(bounds) + bounds.min.z))
        return false;
    for (int corner = 0; corner < 8; corner++) {
        const SvVec3 point = sv_bounds_corner(bounds, corner);
        const double pixel = sv_camera_pixel_size_at(camera, point.z + camera->distance);
        *damage = sv_bounds_add(*damage, sv_vec3(camera->width / 2.0 + point.x / pixel,
                                                 camera->height / 2.0 - point.y / pixel, 0));
    }
    return true;
}

/* Either scene may be NULL. Returns false when the damage has no bounds. */
static bool add_changes(const SvCamera *camera, const SvScene *a, const SvScene *b, SvBounds *damage)
{
    if (a == b)
        return true;
    if (!a || !b || !same_tree(a, b))
        return false;
    size_t changes = 0;
    for (size_t i = 0; i < a->leaf_count; i++) {
        const SvLeaf *old = &a->leaves[i], *now = &b->leaves[i];
        const bool alike = same_but_for_surface(old, now);
        if (alike && old->surface == now->surface)
            continue;
        const bool regrafted = alike && old->surface->stock == now->surface->stock;
        const SvBounds grafts = sv_bounds_unite(old->surface->grafted, now->surface->grafted);
        if (++changes > MOST_CHANGES ||
            !add_footprint(camera, old, regrafted ? grafts : old->surface->bounds, damage) ||
            !add_footprint(camera, now, regrafted ? grafts : now->surface->bounds, damage))
            return false;
    }
    return add_changes(camera, a->ghosts, b->ghosts, damage);
}

static int to_pixel(double coordinate, int size)
{
    return (int)CLAMP(coordinate, 0, size);
}

SvRect sv_picture_damage(const SvPicture *before, const SvPicture *after)
{
    const int width = after->width, height = after->height;
    const SvCamera camera = sv_camera_new(&after->viewpoint, width, height, after->scene->bounds);
    SvBounds damage = sv_bounds_empty();
    if (!is_local(&after->look) || !same_settings(before, after) ||
        !add_changes(&camera, before->scene, after->scene, &damage) ||
        !add_changes(&camera, before->selection, after->selection, &damage))
        return (SvRect){0, 0, width, height};
    if (sv_bounds_is_empty(damage))
        return (SvRect){0};

    const bool dashed = sv_style_info(after->look.style)->has_hidden_lines;
    const double reach = (LINE_REACH + (dashed ? DASH_REACH : 0)) * MAX(after->scale, 1);
    const int x = to_pixel(damage.min.x - reach, width), y = to_pixel(damage.min.y - reach, height);
    return (SvRect){x, y, to_pixel(damage.max.x + reach, width), to_pixel(damage.max.y + reach, height)};
}
