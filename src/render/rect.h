/* Rectangles of pixels or samples. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* From (x0, y0) up to, but without, (x1, y1). y runs down. */
typedef struct {
    int x0, y0, x1, y1;
} SvRect;

/* From its top left pixel and its size. */
static inline SvRect sv_rect(int x, int y, int width, int height)
{
    return (SvRect){x, y, x + width, y + height};
}

static inline int sv_rect_width(SvRect rect)
{
    return rect.x1 - rect.x0;
}

static inline int sv_rect_height(SvRect rect)
{
    return rect.y1 - rect.y0;
}

static inline bool sv_rect_is_empty(SvRect rect)
{
    return (rect.x0 >= rect.x1) | (rect.y0 >= rect.y1);
}

static inline SvRect sv_rect_intersect(SvRect a, SvRect b)
{
    return (SvRect){MAX(a.x0, b.x0), MAX(a.y0, b.y0), MIN(a.x1, b.x1), MIN(a.y1, b.y1)};
}

/* The bounds of both. An empty rectangle counts, where it lies. */
static inline SvRect sv_rect_unite(SvRect a, SvRect b)
{
    return (SvRect){MIN(a.x0, b.x0), MIN(a.y0, b.y0), MAX(a.x1, b.x1), MAX(a.y1, b.y1)};
}

static inline SvRect sv_rect_grow(SvRect rect, int margin)
{
    return (SvRect){rect.x0 - margin, rect.y0 - margin, rect.x1 + margin, rect.y1 + margin};
}

static inline SvRect sv_rect_scale(SvRect rect, int factor)
{
    return (SvRect){rect.x0 * factor, rect.y0 * factor, rect.x1 * factor, rect.y1 * factor};
}

/* The cells of a grid of squares that the rectangle touches, which has no negative corner. */
static inline SvRect sv_rect_cells(SvRect rect, int side)
{
    return (SvRect){rect.x0 / side, rect.y0 / side, (rect.x1 + side - 1) / side, (rect.y1 + side - 1) / side};
}
