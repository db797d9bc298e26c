#include "formats/drawing/drawing-writers.h"

/* Twelve digits are finer than any machine, and without the noise of a double's last places. */
static void write_number(FILE *stream, const char *before, double value)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    fputs(before, stream);
    fputs(g_ascii_formatd(text, sizeof text, "%.12g", round(value * 1e12) / 1e12 + 0.0), stream);
}

/* One unit is a millimetre, and Y runs down. A cutter follows a thin stroke, and would engrave a fill. */
static void write_svg(const SvRegion *region, FILE *stream)
{
    const SvBounds bounds = sv_region_bounds(region);
    const double left = floor(bounds.min.x) - 1, top = floor(-bounds.max.y) - 1;
    const double width = ceil(bounds.max.x) + 1 - left, height = ceil(-bounds.min.y) + 1 - top;
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\"", stream);
    write_number(stream, " width=\"", width);
    write_number(stream, "mm\" height=\"", height);
    write_number(stream, "mm\" viewBox=\"", left);
    write_number(stream, " ", top);
    write_number(stream, " ", width);
    write_number(stream, " ", height);
    fputs("\">\n<path fill=\"none\" fill-rule=\"evenodd\" stroke=\"black\" stroke-width=\"0.1\" d=\"",
          stream);
    for (size_t loop = 0, point = 0; loop < region->sizes->len; loop++) {
        for (size_t i = 0; i < g_array_index(region->sizes, size_t, loop); i++, point++) {
            write_number(stream, i == 0 ? "\nM " : "\nL ", sv_region_point(region, point).x);
            write_number(stream, ",", -sv_region_point(region, point).y);
        }
        fputs(" Z", stream);
    }
    fputs("\"/>\n</svg>\n", stream);
}

/* Release 12, with each loop as lines in order: the one form that CAD, cutters and OpenSCAD all read. */
static void write_dxf(const SvRegion *region, FILE *stream)
{
    fputs("0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n9\n$INSUNITS\n70\n4\n9\n$"
          "MEASUREMENT\n70\n1\n0\nENDSEC\n"
          "0\nSECTION\n2\nENTITIES",
          stream);
    for (size_t loop = 0, first = 0; loop < region->sizes->len; loop++) {
        const size_t size = g_array_index(region->sizes, size_t, loop);
        for (size_t i = 0; i < size; i++) {
            const SvVec2 from = sv_region_point(region, first + i),
                         to = sv_region_point(region, first + (i + 1) % size);
            write_number(stream, "\n0\nLINE\n8\n0\n10\n", from.x);
            write_number(stream, "\n20\n", from.y);
            write_number(stream, "\n11\n", to.x);
            write_number(stream, "\n21\n", to.y);
        }
        first += size;
    }
    fputs("\n0\nENDSEC\n0\nEOF\n", stream);
}

const SvDrawingWriter sv_svg_writer = {.write = write_svg}, sv_dxf_writer = {.write = write_dxf};
