/* The masked triangles are rasterised, and held against the depths of the solid. */
#include "app/viewport/painting/mask-tint.h"

#include "model/steps/replay.h"
#include "model/tree.h"
#include "render/camera.h"

#define DEPTH_TOLERANCE 1.0 /* pixels */
#define DARKENING 0.62

GArray *sv_scene_masks(const SvScene *scene, const SvDocument *document, double time)
{
    GArray *masks = g_array_new(FALSE, FALSE, sizeof(SvMaskedTriangle));
    const SvLeaf *last = NULL;
    for (const SvLeaf *leaf = scene->leaves; leaf < scene->leaves + scene->leaf_count; leaf++) {
        if (!leaf->deformed ||
            (last && last->source == leaf->source && sv_affine_equal(&last->to_world, &leaf->to_world)))
            continue;
        last = leaf;
        const SvNode *node = sv_tree_find(document->root, leaf->source);
        g_autoptr(GArray) own = node ? sv_replay_mask(node, time) : NULL;
        for (size_t i = 0; own && i < own->len; i++) {
            SvMaskedTriangle triangle = g_array_index(own, SvMaskedTriangle, i);
            for (int k = 0; k < 3; k++)
                triangle.corners[k] = sv_affine_point(&leaf->to_world, triangle.corners[k]);
            g_array_append_val(masks, triangle);
        }
    }
    return masks;
}

static double twice_area(SvVec3 a, SvVec3 b, SvVec3 c)
{
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

static void rasterise(const SvMaskedTriangle *triangle, const SvCamera *camera, const float *depths,
                      float *tints)
{
    SvVec3 seen[3];
    SvBounds box = sv_bounds_empty();
    for (int k = 0; k < 3; k++) {
        if (!sv_camera_project(camera, triangle->corners[k], &seen[k]))
            return;
        box = sv_bounds_add(box, seen[k]);
    }
    const double area = twice_area(seen[0], seen[1], seen[2]);
    const double tolerance = DEPTH_TOLERANCE * sv_camera_pixel_size_at(camera, box.max.z);
    const int left = (int)CLAMP(ceil(box.min.x - 0.5), 0, camera->width),
              right = (int)CLAMP(box.max.x + 0.5, 0, camera->width);
    const int top = (int)CLAMP(ceil(box.min.y - 0.5), 0, camera->height),
              bottom = (int)CLAMP(box.max.y + 0.5, 0, camera->height);
    for (int y = top; y < bottom && area != 0; y++)
        for (int x = left; x < right; x++) {
            const SvVec3 centre = sv_vec3(x + 0.5, y + 0.5, 0);
            double least = 0, total = 0, depth = 0, mask = 0;
            for (int k = 0; k < 3; k++) {
                double weight = twice_area(centre, seen[(k + 1) % 3], seen[(k + 2) % 3]) / area;
                least = MIN(least, weight);
                weight /= camera->convergence > 0 ? seen[k].z : 1;
                total += weight;
                depth += weight * seen[k].z;
                mask += weight * triangle->masks[k];
            }
            const size_t pixel = (size_t)y * camera->width + x;
            if (least == 0 && fabs(depth / total - depths[pixel]) < tolerance)
                tints[pixel] = (float)(mask / total);
        }
}

GBytes *sv_mask_tint(const GArray *masks, SvPainter *painter, const SvPicture *picture, GBytes *pixels)
{
    const size_t count = (size_t)picture->width * picture->height;
    g_autofree float *depths = g_new(float, count), *tints = g_new0(float, count);
    if (!sv_painter_measure(painter, picture, 0, picture->height, depths, NULL))
        return g_bytes_ref(pixels);
    const SvCamera camera =
        sv_camera_new(&picture->viewpoint, picture->width, picture->height, picture->scene->bounds);
    for (size_t i = 0; i < masks->len; i++)
        rasterise(&g_array_index(masks, SvMaskedTriangle, i), &camera, depths, tints);

    static const double shade[3] = {20, 28, 64};
    guint8 *bytes = g_memdup2(g_bytes_get_data(pixels, NULL), g_bytes_get_size(pixels));
    for (size_t i = 0; i < count; i++)
        for (int k = 0; k < 3 && tints[i] > 0; k++) {
            guint8 *channel = &bytes[i * sizeof(SvPixel) + k];
            *channel = (guint8)(*channel + DARKENING * tints[i] * (shade[k] - *channel));
        }
    return g_bytes_new_take(bytes, g_bytes_get_size(pixels));
}
