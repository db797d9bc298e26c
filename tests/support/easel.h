/* Paints documents with the cpu engine. Each function fails the running test at a fault. */
#pragma once

#include "render/picture.h"

typedef struct {
    SvPainter *painter;
    SvScene *scene;
    SvPicture picture; /* free to be changed */
    SvPixel *pixels;
} SvEasel;

/* `xml` is what goes inside the <selvage> element. */
SvDocument *sv_test_parse(const char *xml);

/* The picture has the document's camera, or else frames its bounds, with its sections and look and 4 samples.
 */
SvEasel *sv_easel_new(const char *xml, int width, int height);
void sv_easel_free(SvEasel *easel);

void sv_easel_paint(SvEasel *easel);

/* Channel 0 to 3 of a pixel, from 0 to 1. */
double sv_easel_channel(const SvEasel *easel, int x, int y, int channel);

/* Where a point of the world is in the picture. */
SvVec2 sv_easel_project(const SvEasel *easel, SvVec3 point);

/* A channel of the pixel that shows a point of the world. */
double sv_easel_channel_at(const SvEasel *easel, SvVec3 point, int channel);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvEasel, sv_easel_free)
