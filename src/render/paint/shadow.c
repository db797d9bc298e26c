/* Under an overcast sky, a part at some height above the floor darkens an area about as wide as that height.
 * So the underside's heights are cut into bands, and each band's outline is blurred by its height. */
#include "render/paint/shadow.h"

#include "geometry/floats.h"
#include "render/paint/ground.h"
#include "render/paint/pixel.h"
#include "render/simd.h"

enum {
    SIDE = 384,
    TEXELS = SIDE * SIDE,
    BLUR_PASSES = 3, /* of a box, which come close to a Gaussian */
};

#define SHADOW_COLOUR ((SvColour){0.04, 0.05, 0.09, 1})

/* In sizes of the model. The map is wide enough for the widest blur to end inside it. */
#define MARGIN 0.32

/* What lies below `height` is blurred by a box of radius `blur`, both in sizes of the model. */
static const struct {
    double height, blur, darkness;
} bands[] = {
    {0.01, 0.005, 0.30}, {0.04, 0.014, 0.20}, {0.12, 0.03, 0.18}, {0.35, 0.06, 0.16}, {INFINITY, 0.1, 0.14},
};

struct SvShadow {
    SvVec2 corner; /* the least x and the greatest y */
    double floor, texel;
    float darkness[TEXELS];
};

/* Blurs each row, and writes it as a column. */
static void blur_and_transpose(const float *from, float *to, int radius)
{
    for (int y = 0; y < SIDE; y++) {
        const float *row = from + y * SIDE;
        double sum = 0;
        for (int x = -radius; x < SIDE; x++) {
            sum += (x + radius < SIDE ? row[x + radius] : 0) - (x > radius ? row[x - radius - 1] : 0);
            if (x >= 0)
                to[x * SIDE + y] = (float)(sum / (2 * radius + 1));
        }
    }
}

/* The height of the underside above the floor at each texel; infinite under the open sky. */
static float *measure_heights(const SvShadow *shadow, SvEngine *engine, SvPass *pass, double size)
{
    const double half = SIDE * shadow->texel / 2;
    const SvVec3 middle = sv_vec3(shadow->corner.x + half, shadow->corner.y - half, shadow->floor);
    const SvViewpoint below = {
        .eye = sv_vec3_sub(middle, sv_vec3(0, 0, size)), .target = middle, .ortho_height = 2 * half};
    pass->camera = sv_camera_new(&below, SIDE, SIDE, pass->scene->bounds);
    g_autoptr(SvFrame) frame = sv_frame_new(SIDE, SIDE, SV_PLANE_DEPTH);
    const bool drawn = sv_engine_draw(engine, pass, frame, NULL);

    /* Seen from below, y runs down the picture. */
    float *heights = g_new(float, TEXELS);
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++) {
            const float depth = drawn ? frame->depth[(SIDE - 1 - y) * SIDE + x] : 0;
            heights[y * SIDE + x] = depth > 0 ? depth - (float)size : INFINITY;
        }
    return heights;
}

SvShadow *sv_shadow_new(SvEngine *engine, const SvScene *scene, const SvSections *sections, SvBounds bounds)
{
    const SvVec3 extent = sv_bounds_size(bounds), middle = sv_bounds_centre(bounds);
    const double footprint = MAX(extent.x, extent.y);
    const double size = MIN(sv_bounds_diagonal(bounds), 2 * footprint) * 0.7,
                 width = footprint + 2 * MARGIN * size;
    SvShadow *shadow = g_new0(SvShadow, 1);
    shadow->corner = (SvVec2){middle.x - width / 2, middle.y + width / 2};
    shadow->floor = bounds.min.z;
    shadow->texel = width / SIDE;
    if (!(width > 0))
        return shadow;

    SvPass pass = {.scene = scene, .sections = *sections, .look = {.style = SV_STYLE_SHADED}, .scale = 1};
    g_autofree float *heights = measure_heights(shadow, engine, &pass, size);
    g_autofree float *cover = g_new(float, TEXELS), *turned = g_new(float, TEXELS);
    for (size_t band = 0; band < G_N_ELEMENTS(bands); band++) {
        for (int i = 0; i < TEXELS; i++)
            cover[i] = heights[i] < bands[band].height * size;
        const int radius = MAX((int)(bands[band].blur * size / shadow->texel), 1);
        for (int i = 0; i < BLUR_PASSES; i++) {
            blur_and_transpose(cover, turned, radius);
            blur_and_transpose(turned, cover, radius);
        }
        for (int i = 0; i < TEXELS; i++)
            shadow->darkness[i] += (1 - shadow->darkness[i]) * (float)bands[band].darkness * cover[i];
    }
    return shadow;
}

void sv_shadow_free(SvShadow *shadow)
{
    g_free(shadow);
}

/* x and y are in texels from the centre of the first, and within the map where they are `inside`. */
INLINE Floats darkness_at(const SvShadow *shadow, Floats x, Floats y, Mask inside)
{
    const Ints left = to_ints(choose(inside, x, splat(0))), top = to_ints(choose(inside, y, splat(0)));
    uint32_t places[LANES];
    store_ints(places, top * SIDE + left);
    Floats rows[2];
#pragma GCC unroll 2
    for (int row = 0; row < 2; row++) {
        const Floats first = gather(shadow->darkness + row * SIDE, places, LANES),
                     second = gather(shadow->darkness + row * SIDE + 1, places, LANES);
        rows[row] = first + (x - to_floats(left)) * (second - first);
    }
    return choose(inside, rows[0] + (y - to_floats(top)) * (rows[1] - rows[0]), splat(0));
}

SV_VECTORISED void sv_shadow_paint(const SvShadow *shadow, const SvCamera *camera, int x, int y, int count,
                                   SvPixel *pixels)
{
    SvGroundRow row;
    const bool from_above = sv_camera_ray(camera, 0, y + 0.5).direction.z < 0;
    if (!from_above || !sv_ground_row(camera, shadow->floor, y + 0.5, &row))
        return;

    const SvPixel colour = sv_pixel_from_colour(SHADOW_COLOUR);
    const double unit = 1 / shadow->texel;
    const vec2s start = {{(float)((row.start.x - shadow->corner.x) * unit - 0.5),
                          (float)((shadow->corner.y - row.start.y) * unit - 0.5)}};
    const vec2s step = {{(float)(row.step.x * unit), (float)(-row.step.y * unit)}};
    for (int i = 0; i < count; i += LANES) {
        const Floats along = to_floats(lane_numbers() + (x + i)) + 0.5F;
        const Floats u = start.x + along * step.x, v = start.y + along * step.y;
        const Mask inside = (minimum(u, v) >= 0) & (maximum(u, v) < SIDE - 1);
        if (!any(inside))
            continue;
        const Words over = load_some(pixels + i, count - i), clear = 255 - (over >> SV_ALPHA_SHIFT & 255);
        if (!any(clear != 0))
            continue;
        const Words shade =
            SV_PIXEL_FADE(colour, (Words)to_ints(255 * darkness_at(shadow, u, v, inside) + 0.5F));
        store_some(pixels + i, count - i, over + SV_PIXEL_FADE(shade, clear));
    }
}
