#include "formats/picture/pfm.h"

#include <glib.h>
#include <string.h>

void sv_pfm_write_header(FILE *stream, int width, int height)
{
    fprintf(stream, "Pf\n%d %d\n-1.0\n", width, height);
}

void sv_pfm_write_band(FILE *stream, const float *rows, int width, int row_count)
{
    g_autofree guint32 *words = g_new(guint32, width);
    for (int y = row_count - 1; y >= 0; y--) {
        memcpy(words, rows + (size_t)y * width, width * sizeof *words);
        for (int x = 0; x < width; x++)
            words[x] = GUINT32_TO_LE(words[x]);
        fwrite(words, sizeof *words, width, stream);
    }
}
