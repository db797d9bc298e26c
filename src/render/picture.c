#include "render/picture.h"

struct SvPainter {
    SvEngine *engine;
    uint64_t lost_fragments;
};

SvPainter *sv_painter_new(const SvEngineParams *params, GError **error)
{
    SvEngine *engine = sv_engine_new(params, error);
    if (!engine)
        return NULL;
    SvPainter *painter = g_new0(SvPainter, 1);
    painter->engine = engine;
    return painter;
}

void sv_painter_free(SvPainter *painter)
{
    sv_engine_free(painter->engine);
    g_free(painter);
}

SvEngine *sv_painter_engine(SvPainter *painter)
{
    return painter->engine;
}

uint64_t sv_painter_take_lost_fragments(SvPainter *painter)
{
    const uint64_t lost = painter->lost_fragments;
    painter->lost_fragments = 0;
    return lost;
}

bool sv_picture_is_opaque(const SvPicture *picture)
{
    const SvBackground *background = &picture->look.background;
    switch (background->kind) {
    case SV_BACKGROUND_NONE:
        return false;
    case SV_BACKGROUND_COLOUR:
        return background->top.alpha >= 1;
    case SV_BACKGROUND_GRADIENT:
        return background->top.alpha >= 1 && background->bottom.alpha >= 1;
    default:
        return true;
    }
}

static bool draw(SvPainter *painter, const SvPicture *picture, int first_row, SvFrame *frame, GError **error)
{
    const SvPass pass = {
        .scene = picture->scene,
        .camera = sv_camera_new(&picture->viewpoint, picture->width, picture->height, picture->scene->bounds),
        .y = first_row,
        .sections = picture->sections,
        .look = picture->look,
        .scale = picture->scale,
    };
    if (!sv_engine_draw(painter->engine, &pass, frame, error))
        return false;
    painter->lost_fragments += painter->engine->stats.lost_fragments;
    return true;
}

bool sv_painter_measure(SvPainter *painter, const SvPicture *picture, int first_row, int row_count,
                        float *depths, GError **error)
{
    SvFrame frame = {.width = picture->width, .height = row_count};
    frame.depth = depths;
    return draw(painter, picture, first_row, &frame, error);
}

bool sv_painter_paint(SvPainter *painter, const SvPicture *picture, int first_row, int row_count,
                      SvPixel *pixels, GError **error)
{
    SvFrame frame = {.width = picture->width, .height = row_count, .colour = pixels};
    if (!draw(painter, picture, first_row, &frame, error))
        return false;
    if (picture->look.background.kind != SV_BACKGROUND_NONE)
        for (size_t i = 0; i < (size_t)picture->width * row_count; i++)
            pixels[i] += (255 - (pixels[i] >> 24)) * 0x01010101U;
    return true;
}
