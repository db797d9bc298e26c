#include "output/legend-card.h"

#include "base/error.h"
#include "output/lettering.h"
#include "render/paint/pixel.h"

/* The size of the letters, in heights of the picture and at the least in pixels. */
#define LETTER_SIZE 0.02
#define LEAST_LETTER_SIZE 11

/* In sizes of the letters. */
#define ROW_HEIGHT 1.45
#define PADDING 0.7

struct SvLegendCard {
    cairo_surface_t *card;
    int x, y, picture_width;
};

typedef struct {
    uint32_t colour;
    char *meaning;
} Key;

static void key_clear(gpointer key)
{
    g_free(((Key *)key)->meaning);
}

static void list_keys(const SvLegend *legend, GArray *keys)
{
    for (size_t i = 0; i < legend->key_count; i++)
        g_array_append_vals(keys, &(Key){legend->keys[i].colour, g_strdup(_(legend->keys[i].meaning))}, 1);
    for (int value = legend->most; legend->scale_colour && value >= legend->least; value--)
        g_array_append_vals(
            keys, &(Key){legend->scale_colour(value), sv_legend_scale_label(legend, value, " ")}, 1);
}

static int text_width(PangoLayout *layout, const char *text)
{
    int width;
    pango_layout_set_text(layout, text, -1);
    pango_layout_get_pixel_size(layout, &width, NULL);
    return width;
}

static void show_text(cairo_t *cairo, PangoLayout *layout, const char *text, double x, double y)
{
    pango_layout_set_text(layout, text, -1);
    cairo_set_source_rgb(cairo, 0.12, 0.13, 0.15);
    cairo_move_to(cairo, x, y);
    pango_cairo_show_layout(cairo, layout);
}

static cairo_surface_t *card_new(const char *title, const GArray *keys, double size)
{
    g_autoptr(PangoLayout) layout = sv_lettering_new(size);
    const int row = (int)(ROW_HEIGHT * size), padding = (int)(PADDING * size);
    int width = text_width(layout, title);
    for (guint i = 0; i < keys->len; i++)
        width = MAX(width, row + text_width(layout, g_array_index(keys, Key, i).meaning));

    cairo_surface_t *card = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width + 2 * padding,
                                                       (int)(keys->len + 1) * row + 3 * padding / 2);
    cairo_t *cairo = cairo_create(card);
    cairo_set_source_rgba(cairo, 1, 1, 1, 0.88);
    cairo_paint(cairo);
    show_text(cairo, layout, title, padding, padding);
    for (guint i = 0; i < keys->len; i++) {
        const Key *key = &g_array_index(keys, Key, i);
        const double top = padding + (i + 1.0) * row;
        cairo_set_source_rgb(cairo, (key->colour >> 16) / 255.0, (key->colour >> 8 & 255) / 255.0,
                             (key->colour & 255) / 255.0);
        cairo_rectangle(cairo, padding, round(top + size / 10), size, size);
        cairo_fill(cairo);
        show_text(cairo, layout, key->meaning, padding + row, top);
    }
    cairo_destroy(cairo);
    cairo_surface_flush(card);
    return card;
}

SvLegendCard *sv_legend_card_new(const SvPicture *picture)
{
    const SvLegend *meanings = &sv_style_info(picture->look.style)->legend;
    if (!meanings->title)
        return NULL;
    g_autoptr(GArray) keys = g_array_new(FALSE, FALSE, sizeof(Key));
    g_array_set_clear_func(keys, key_clear);
    list_keys(meanings, keys);

    const double size = round(MAX(LETTER_SIZE * MIN(picture->width, picture->height), LEAST_LETTER_SIZE));
    SvLegendCard *legend = g_new(SvLegendCard, 1);
    legend->card = card_new(_(meanings->title), keys, size);
    legend->x = MAX(picture->width - cairo_image_surface_get_width(legend->card) - (int)size, 0);
    legend->y = MAX(picture->height - cairo_image_surface_get_height(legend->card) - (int)size, 0);
    legend->picture_width = picture->width;
    return legend;
}

void sv_legend_card_free(SvLegendCard *legend)
{
    cairo_surface_destroy(legend->card);
    g_free(legend);
}

void sv_legend_card_paint(const SvLegendCard *legend, int first_row, int row_count, SvPixel *pixels)
{
    cairo_surface_t *card = legend->card;
    const int width = MIN(cairo_image_surface_get_width(card), legend->picture_width - legend->x);
    const int end = MIN(legend->y + cairo_image_surface_get_height(card), first_row + row_count);
    for (int y = MAX(legend->y, first_row); y < end; y++) {
        const uint32_t *argb = (gpointer)(cairo_image_surface_get_data(card) +
                                          (size_t)(y - legend->y) * cairo_image_surface_get_stride(card));
        SvPixel *row = pixels + (size_t)(y - first_row) * legend->picture_width + legend->x;
        for (int x = 0; x < width; x++)
            row[x] = sv_pixel_over(GUINT32_TO_BE(argb[x] << 8 | argb[x] >> 24), row[x]);
    }
}
