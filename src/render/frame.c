#include "render/frame.h"

SvFrame *sv_frame_new(int width, int height, SvPlanes planes)
{
    const size_t count = (size_t)width * height;
    SvFrame *frame = g_new(SvFrame, 1);
    *frame = (SvFrame){
        .width = width,
        .height = height,
        .colour = planes & SV_PLANE_COLOUR ? g_new(SvPixel, count) : NULL,
        .depth = planes & SV_PLANE_DEPTH ? g_new(float, count) : NULL,
        .normals = planes & SV_PLANE_NORMALS ? g_new(SvPackedNormal, count) : NULL,
        .leaves = planes & SV_PLANE_LEAVES ? g_new(uint32_t, count) : NULL,
        .hints = planes & SV_PLANE_HINTS ? g_new(uint32_t, count) : NULL,
        .lines = planes & SV_PLANE_LINES ? g_new(uint8_t, count) : NULL,
    };
    return frame;
}

void sv_frame_free(SvFrame *frame)
{
    g_free(frame->colour);
    g_free(frame->depth);
    g_free(frame->normals);
    g_free(frame->leaves);
    g_free(frame->hints);
    g_free(frame->lines);
    g_free(frame);
}
