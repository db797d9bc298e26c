#include "render/paint/finish.h"

#include "render/paint/pixel.h"
#include "render/paint/samples.h"
#include "render/simd.h"

#define HIDDEN_LINE_COLOUR ((SvColour){0, 0, 0, 0.6})
#define HALO_COLOUR ((SvColour){1, 1, 1, 1})
#define GHOST_LINE_COLOUR ((SvColour){0, 0, 0, 0.3})

static SvPixel *row_of(const SvLayers *layers, int y)
{
    return layers->pixels + (size_t)(y - layers->rect.y0) * layers->stride;
}

static void lay_ink(const SvLayers *layers, SvRect strip, const SvCoverage *ink, SvPixel colour)
{
    for (int y = strip.y0; y < strip.y1; y++)
        sv_coverage_lay(sv_coverage_at(ink, strip.x0, y), colour, row_of(layers, y), sv_rect_width(strip));
}

static SV_VECTORISED void lay_under(SvPixel colour, SvPixel *pixels, int count)
{
    int x = 0;
    for (; x + LANES <= count; x += LANES) {
        const Words over = (Words)load_ints(pixels + x);
        store_ints(pixels + x, (Ints)(over + SV_PIXEL_FADE(colour, 255 - (over >> SV_ALPHA_SHIFT & 255))));
    }
    for (; x < count; x++)
        pixels[x] = sv_pixel_over(pixels[x], colour);
}

static void finish_samples(const SvLayers *layers, SvRect strip)
{
    if (layers->sky)
        sv_occlusion_apply(layers->sky, layers->solid, strip);
    if (layers->ghosts)
        sv_samples_add_ghost(layers->solid, layers->ghosts, strip);
    if (layers->selection)
        sv_samples_add_selection(layers->solid, layers->selection, strip, layers->selection_colour);
    for (int y = strip.y0; y < strip.y1; y++)
        sv_samples_resolve(layers->solid, strip.x0, y, sv_rect_width(strip), row_of(layers, y));
}

static void draw_lines(const SvLayers *layers, SvRect strip, SvCoverage *ink)
{
    if (layers->hidden_lines) {
        sv_hidden_lines_trace(layers->hidden_lines, strip, ink);
        lay_ink(layers, strip, ink, sv_pixel_from_colour(HIDDEN_LINE_COLOUR));
    }

    if (layers->ghosts) {
        sv_tracer_trace(layers->tracer, layers->ghosts, strip, ink);
        lay_ink(layers, strip, ink, sv_pixel_from_colour(GHOST_LINE_COLOUR));
    }

    if (layers->tile_marks) {
        sv_tile_marks_trace(layers->tile_marks, layers->tracer, strip, ink);
    } else if (layers->solid->frame.lines) {
        sv_coverage_reset(ink, strip, 0);
        sv_coverage_gather(ink, layers->solid, strip);
    } else {
        sv_tracer_trace(layers->tracer, layers->solid, strip, ink);
    }
    lay_ink(layers, strip, ink, layers->line_colour);
}

/* Only outside the selection: within, each small bump that hides another would leave a white speck. */
static void draw_halo(const SvLayers *layers, SvRect strip, SvCoverage *ink)
{
    const SvSamples *selection = layers->selection;
    sv_tracer_trace(layers->halo, selection, strip, ink);
    for (int y = strip.y0; y < strip.y1; y++) {
        const float *depths = selection->frame.depth + sv_samples_index(selection, strip.x0, y);
        uint8_t *covered = sv_coverage_at(ink, strip.x0, y);
        for (int x = 0; x < sv_rect_width(strip); x++)
            if (covered[x] && depths[(size_t)x * selection->side] > 0)
                covered[x] = 0;
    }
    lay_ink(layers, strip, ink, sv_pixel_from_colour(HALO_COLOUR));
}

static void draw_surroundings(const SvLayers *layers, SvRect strip, int y)
{
    const SvSamples *solid = layers->solid;
    SvPixel *row = row_of(layers, y);
    if (layers->grid) {
        const size_t middle = (size_t)(solid->side / 2) * (solid->frame.width + 1);
        sv_grid_paint(layers->grid, strip.x0, y, sv_rect_width(strip),
                      solid->frame.depth + sv_samples_index(solid, strip.x0, y) + middle, solid->side, row);
    }
    if (layers->shadow)
        sv_shadow_paint(layers->shadow, &layers->camera, strip.x0, y, sv_rect_width(strip), row);
    if (layers->backdrop)
        lay_under(layers->backdrop[y], row, sv_rect_width(strip));
}

void sv_layers_finish(const SvLayers *layers, SvRect strip, SvCoverage *ink)
{
    finish_samples(layers, strip);
    if (layers->tracer)
        draw_lines(layers, strip, ink);
    if (layers->selection) {
        draw_halo(layers, strip, ink);
        sv_tracer_trace(layers->outliner, layers->selection, strip, ink);
        lay_ink(layers, strip, ink, sv_pixel_from_colour(layers->selection_colour));
    }
    for (int y = strip.y0; y < strip.y1; y++)
        draw_surroundings(layers, strip, y);
}
