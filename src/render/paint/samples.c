#include "render/paint/samples.h"

#include "render/paint/pixel.h"
#include "render/simd.h"

/* Depths within this many samples' size of each other belong to one surface. */
#define FLUSH_SAMPLES 0.5

/* Opacities, in 255ths. The selection is denser where it turns away from the eye, which shows its shape. */
enum {
    GHOST_OPACITY = 105,
    SELECTED_GHOST = 44,
    SELECTED_RIM = 56,
};

SvSamples *sv_sample_store_arrange(SvSampleStore *store, const SvCamera *camera, int side, SvRect rect,
                                   SvPlanes planes)
{
    SvSamples *samples = &store->samples;
    *samples = (SvSamples){
        .frame = {.width = sv_rect_width(rect) * side, .height = sv_rect_height(rect) * side},
        .camera = *camera,
        .x = rect.x0 * side,
        .y = rect.y0 * side,
        .side = side,
    };

    /* The planes follow one another, so only the last needs spare room for reading past its end. */
    const size_t count = (size_t)samples->frame.width * samples->frame.height;
    const size_t words = count * __builtin_popcount(planes) + 2 * LANES;
    if (words > store->capacity) {
        g_free(store->memory);
        store->memory = g_new0(uint32_t, words);
        store->capacity = words;
    }

    SvFrame *frame = &samples->frame;
    uint32_t *next = store->memory;
    if (planes & SV_PLANE_COLOUR) {
        frame->colour = next;
        next += count;
    }
    if (planes & SV_PLANE_DEPTH) {
        frame->depth = (gpointer)next;
        next += count;
    }
    if (planes & SV_PLANE_NORMALS) {
        frame->normals = next;
        next += count;
    }
    if (planes & SV_PLANE_LEAVES) {
        frame->leaves = next;
        next += count;
    }
    if (planes & SV_PLANE_HINTS) {
        frame->hints = next;
        next += count;
    }
    if (planes & SV_PLANE_LINES)
        frame->lines = (uint8_t *)next;
    return samples;
}

void sv_sample_store_clear(SvSampleStore *store)
{
    g_free(store->memory);
    *store = (SvSampleStore){0};
}

static float flush_distance(const SvCamera *camera, float depth)
{
    return (float)(FLUSH_SAMPLES * sv_camera_pixel_size_at(camera, depth));
}

static bool is_behind(const SvSamples *solid, const SvSamples *ghost, size_t index)
{
    const float depth = solid->frame.depth[index];
    return depth > 0 && ghost->frame.depth[index] > depth + flush_distance(&solid->camera, depth);
}

/* The samples of one row of a rectangle are those from `first` to before `end`. */
typedef struct {
    size_t first, end;
} Row;

static Row row_of(const SvSamples *samples, SvRect rect, int row)
{
    const size_t first = sv_samples_index(samples, rect.x0, rect.y0) + (size_t)row * samples->frame.width;
    return (Row){first, first + (size_t)sv_rect_width(rect) * samples->side};
}

void sv_samples_add_ghost(const SvSamples *solid, const SvSamples *ghost, SvRect rect)
{
    SvPixel *colours = solid->frame.colour;
    for (int y = 0; y < sv_rect_height(rect) * solid->side; y++) {
        const Row row = row_of(solid, rect, y);
        for (size_t i = row.first; i < row.end; i++) {
            if (ghost->frame.colour[i] == 0)
                continue;
            const SvPixel colour = sv_pixel_fade(ghost->frame.colour[i], GHOST_OPACITY);
            colours[i] = is_behind(solid, ghost, i) ? sv_pixel_over(colours[i], colour)
                                                    : sv_pixel_over(colour, colours[i]);
        }
    }
}

void sv_samples_hide_ghost(const SvSamples *solid, const SvSamples *ghost, SvRect rect)
{
    for (int y = 0; y < sv_rect_height(rect) * solid->side; y++) {
        const Row row = row_of(solid, rect, y);
        for (size_t i = row.first; i < row.end; i++)
            if (ghost->frame.normals[i] != 0 && is_behind(solid, ghost, i))
                ghost->frame.normals[i] = 0;
    }
}

void sv_samples_add_selection(const SvSamples *solid, const SvSamples *selection, SvRect rect,
                              SvColour colour)
{
    const SvFrame *frame = &solid->frame;
    const SvPixel tint = sv_pixel_from_colour(colour);
    for (int y = 0; y < sv_rect_height(rect) * solid->side; y++) {
        const Row row = row_of(solid, rect, y);
        for (size_t i = row.first; i < row.end; i++) {
            const float depth = selection->frame.depth[i];
            if (!(depth > 0) || fabsf(depth - frame->depth[i]) <= flush_distance(&solid->camera, depth))
                continue;
            const double turned = 1 - fabs(sv_normal_unpack(selection->frame.normals[i]).z);
            const unsigned share = SELECTED_GHOST + (int)(SELECTED_RIM * turned);
            frame->colour[i] = sv_pixel_over(sv_pixel_fade(tint, share), frame->colour[i]);
        }
    }
}

/* Sixteen bytes sum to less than 2^16, so two channels add up side by side in a word. */
INLINE void resolve_row(const SvPixel *samples, size_t stride, int side, int count, SvPixel *pixels)
{
    const unsigned area = side * side, half = area / 2 * 0x10001U;
    for (int x = 0; x < count; x++, samples += side) {
        uint32_t even = half, odd = half;
#pragma GCC unroll 4
        for (int row = 0; row < side; row++)
#pragma GCC unroll 4
            for (int column = 0; column < side; column++) {
                even += samples[row * stride + column] & 0x00ff00ffU;
                odd += samples[row * stride + column] >> 8 & 0x00ff00ffU;
            }
        pixels[x] = (even & 0xffff) / area | (odd & 0xffff) / area << 8 | (even >> 16) / area << 16 |
                    (odd >> 16) / area << 24;
    }
}

/* The usual four samples a pixel, in vectors. Returns how many pixels it has done. */
static SV_VECTORISED int resolve_fours(const SvPixel *samples, size_t stride, int count, SvPixel *pixels)
{
    int x = 0;
    for (; x + LANES <= count; x += LANES, samples += 2 * LANES) {
        Words even = (Words)splat_int(0x20002), odd = even;
#pragma GCC unroll 2
        for (size_t row = 0; row < 2; row++) {
            const Words a = (Words)load_ints(samples + row * stride),
                        b = (Words)load_ints(samples + row * stride + LANES);
            const Words left = __builtin_shufflevector(a, b, 0, 2, 4, 6, 8, 10, 12, 14),
                        right = __builtin_shufflevector(a, b, 1, 3, 5, 7, 9, 11, 13, 15);
            even += (left & 0x00ff00ffU) + (right & 0x00ff00ffU);
            odd += (left >> 8 & 0x00ff00ffU) + (right >> 8 & 0x00ff00ffU);
        }
        store_ints(pixels + x, (Ints)((even >> 2 & 0x00ff00ffU) | (odd << 6 & 0xff00ff00U)));
    }
    return x;
}

void sv_samples_resolve(const SvSamples *samples, int x, int y, int count, SvPixel *pixels)
{
    const SvPixel *first = samples->frame.colour + sv_samples_index(samples, x, y);
    const size_t stride = samples->frame.width;
    if (samples->side == 4) {
        resolve_row(first, stride, 4, count, pixels);
    } else if (samples->side == 3) {
        resolve_row(first, stride, 3, count, pixels);
    } else if (samples->side == 2) {
        const int done = resolve_fours(first, stride, count, pixels);
        resolve_row(first + 2 * done, stride, 2, count - done, pixels + done);
    } else if (first != pixels) {
        memcpy(pixels, first, count * sizeof *pixels);
    }
}
