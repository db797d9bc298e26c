#include "render/paint/backdrop.h"

#include "render/paint/pixel.h"

SvBackground sv_backdrop_resolve(const SvLook *look)
{
    static const SvColour paper = {1, 1, 1, 1}, clear = {0, 0, 0, 0};

    SvBackground background = look->background;
    if (background.kind == SV_BACKGROUND_AUTO && sv_style_info(look->style)->is_drawing)
        background.top = background.bottom = paper;
    else if (background.kind == SV_BACKGROUND_AUTO)
        background = sv_look_default().background;
    else if (background.kind == SV_BACKGROUND_COLOUR)
        background.bottom = background.top;
    else if (background.kind == SV_BACKGROUND_NONE)
        background.top = background.bottom = clear;
    background.kind = SV_BACKGROUND_GRADIENT;
    return background;
}

SvPixel *sv_backdrop_new(const SvLook *look, int height)
{
    const SvBackground background = sv_backdrop_resolve(look);
    const SvColour top = background.top, bottom = background.bottom;
    SvPixel *rows = g_new(SvPixel, height);
    for (int y = 0; y < height; y++) {
        const double down = (y + 0.5) / height;
        rows[y] = sv_pixel_from_colour((SvColour){
            top.red + down * (bottom.red - top.red), top.green + down * (bottom.green - top.green),
            top.blue + down * (bottom.blue - top.blue), top.alpha + down * (bottom.alpha - top.alpha)});
    }
    return rows;
}
