#include "formats/drawing/height-map.h"

#include "base/limits.h"
#include "formats/text.h"
#include "geometry/shapes/terrain.h"

#include <png.h>

enum {
    MOST_SAMPLES =
        SV_MAX_TRIANGLES / 8 /* four triangles each, and as many again when they are all on the rim */
};

/* The heights are filled in, and so is the floor: one below the lowest that the file gives, and at most 0. */
static bool allocate(SvTerrain *terrain, size_t columns, size_t rows, const char *path, GError **error)
{
    if ((double)columns * (double)rows > MOST_SAMPLES)
        return sv_file_error(error, SV_ERROR_LIMIT, path, 0, _("a height map may have at most %d samples"),
                             MOST_SAMPLES);
    *terrain = (SvTerrain){.heights = g_new0(double, columns *rows), .columns = columns, .rows = rows};
    return true;
}

static void set_height(SvTerrain *terrain, size_t column, size_t row, double height)
{
    terrain->heights[row * terrain->columns + column] = height;
    terrain->floor = fmin(terrain->floor, height - 1);
}

/* Tables */

/* Counts the rows and the columns, and stores the numbers if there is room for them yet. */
static bool scan_table(const char *text, const char *path, SvTerrain *terrain, GError **error)
{
    size_t row = 0, line = 1;
    for (const char *at = text; *at; at += *at == '\n', line++) {
        size_t column = 0;
        for (at += strspn(at, " \t"); *at && !strchr("\n#%", *at); at += strspn(at, " \t"), column++) {
            const char *word = at;
            SvNumber number;
            if (!sv_scan_number(&at, SV_DECIMAL_POINT, &number) || !strchr(" \t\n#%", *at) ||
                !(fabs(number.value) <= 1e18))
                return sv_file_error(
                    error, SV_ERROR_INVALID, path, line,
                    _("“%.*s” is no height; write numbers such as 1.5, with spaces between them"),
                    (int)MIN(strcspn(word, " \t\n"), 40), word);
            if (terrain->heights)
                set_height(terrain, column, row, number.value);
        }
        at += strcspn(at, "\n");
        row += column > 0;
        terrain->columns = MAX(terrain->columns, column);
    }
    terrain->rows = row;
    return true;
}

static bool read_table(GBytes *bytes, const char *path, SvTerrain *terrain, GError **error)
{
    g_autofree char *text = sv_text_decode(bytes, path, error);
    return text && scan_table(text, path, terrain, error) &&
           allocate(terrain, terrain->columns, terrain->rows, path, error) &&
           scan_table(text, path, terrain, error);
}

/* Pictures */

typedef struct {
    const guint8 *data;
    size_t left;
    const char *path;
    GError **error;
    guint8 *pixels;
} PngSource;

static void take_bytes(png_structp png, png_bytep out, size_t count)
{
    PngSource *source = png_get_io_ptr(png);
    if (count > source->left)
        png_error(png, _("it ends too soon"));
    memcpy(out, source->data, count);
    source->data += count;
    source->left -= count;
}

static void give_up(png_structp png, png_const_charp cause)
{
    const PngSource *source = png_get_error_ptr(png);
    sv_file_error(source->error, SV_ERROR_INVALID, source->path, 0, _("the picture is damaged: %s"), cause);
    png_longjmp(png, 1);
}

static void carry_on(G_GNUC_UNUSED png_structp png, G_GNUC_UNUSED png_const_charp cause)
{
}

/* To 8-bit RGB as it is stored, with no gamma and no alpha, which libpng's simple interface cannot give. */
static bool decode_png(png_structp png, png_infop info, PngSource *source, SvTerrain *terrain)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    png_set_read_fn(png, source, take_bytes);
    png_read_info(png, info);
    if (!allocate(terrain, png_get_image_width(png, info), png_get_image_height(png, info), source->path,
                  source->error))
        return false;
    png_set_expand(png);
    png_set_strip_16(png);
    png_set_strip_alpha(png);
    png_set_gray_to_rgb(png);
    const int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    source->pixels = g_new0(guint8, 3 * terrain->columns * terrain->rows);
    for (size_t i = 0; i < passes * terrain->rows; i++)
        png_read_row(png, source->pixels + 3 * terrain->columns * (i % terrain->rows), NULL);
    return true;
}

static bool read_picture(GBytes *bytes, const char *path, bool inverted, SvTerrain *terrain, GError **error)
{
    PngSource source = {g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), path, error, NULL};
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &source, give_up, carry_on);
    png_infop info = png_create_info_struct(png);
    const bool is_read = decode_png(png, info, &source, terrain);
    png_destroy_read_struct(&png, &info, NULL);
    for (size_t i = 0; is_read && i < terrain->columns * terrain->rows; i++) {
        const guint8 *pixel = source.pixels + 3 * i;
        const double luma = 0.2126 * pixel[0] + 0.7152 * pixel[1] + 0.0722 * pixel[2];
        /* OpenSCAD inverts about 1, not 255, so an inverted picture hangs below z = 0. */
        set_height(terrain, i % terrain->columns, terrain->rows - 1 - i / terrain->columns,
                   100.0 / 255 * (inverted ? 1 - luma : luma));
    }
    g_free(source.pixels);
    return is_read;
}

SvMesh *sv_height_map_parse(GBytes *bytes, const char *path, SvHeightMapOptions options,
                            const SvProgress *progress, GError **error)
{
    SvTerrain terrain = {0};
    const bool is_picture =
        g_bytes_get_size(bytes) >= 4 && png_sig_cmp(g_bytes_get_data(bytes, NULL), 0, 4) == 0;
    const bool is_read = is_picture ? read_picture(bytes, path, options.inverted, &terrain, error)
                                    : read_table(bytes, path, &terrain, error);
    if (options.centred)
        terrain.origin = (SvVec2){(1 - (double)terrain.columns) / 2, (1 - (double)terrain.rows) / 2};
    SvMesh *mesh = is_read && sv_progress_update(progress, 0.5, error) ? sv_mesh_new_terrain(&terrain) : NULL;
    g_free(terrain.heights);
    return mesh;
}

SvMesh *sv_height_map_read(const char *path, SvHeightMapOptions options, const SvProgress *progress,
                           GError **error)
{
    g_autoptr(GBytes) bytes = sv_file_read(path, error);
    return bytes ? sv_height_map_parse(bytes, path, options, progress, error) : NULL;
}
