#include "render/gl/seek/seeker.h"

#include "base/parallel.h"
#include "render/gl/seek/region.h"

enum {
    TEXEL_BYTES = 16,
    WORK_AT_ONCE = 1 << 28, /* texels: see TRIANGLES_AT_ONCE in draws.c */
};

struct SvGlSeeker {
    const SvGlScene *gl_scene;
    SvRect grid;     /* of the regions that are in use */
    GArray *regions; /* SvGlRegion, row by row; any further ones keep their memory */
    size_t region_count, size;
    bool is_nested;
    SvGlBuffer buffer; /* each region's code, and then its shadings */
};

SvGlSeeker *sv_gl_seeker_new(void)
{
    SvGlSeeker *seeker = g_new0(SvGlSeeker, 1);
    seeker->regions = g_array_new(FALSE, TRUE, sizeof(SvGlRegion));
    g_array_set_clear_func(seeker->regions, (GDestroyNotify)sv_gl_region_clear);
    return seeker;
}

void sv_gl_seeker_free(SvGlSeeker *seeker)
{
    g_array_unref(seeker->regions);
    g_free(seeker);
}

static SvGlRegion *region_at(const SvGlSeeker *seeker, size_t index)
{
    return &g_array_index(seeker->regions, SvGlRegion, index);
}

static void compile_regions(size_t first, size_t end, gpointer data)
{
    const SvGlSeeker *seeker = data;
    const int columns = sv_rect_width(seeker->grid);
    for (size_t i = first; i < end; i++) {
        const SvRect place =
            sv_rect(seeker->grid.x0 + (int)i % columns, seeker->grid.y0 + (int)i / columns, 1, 1);
        sv_gl_region_compile(region_at(seeker, i), seeker->gl_scene, sv_rect_scale(place, SV_GL_REGION_SIDE));
    }
}

static size_t append_texels(size_t offset, const GArray *texels)
{
    const size_t size = (size_t)texels->len * TEXEL_BYTES;
    glBufferSubData(GL_COPY_WRITE_BUFFER, (GLintptr)offset, (GLsizeiptr)size, texels->data);
    return offset + size;
}

/* A frame may reach outside the picture, to where pixels are negative. */
static int find_region(int pixel)
{
    return (int)floor((double)pixel / SV_GL_REGION_SIDE);
}

bool sv_gl_seeker_prepare(SvGlSeeker *seeker, const SvGlScene *gl_scene, const SvGlLimits *limits)
{
    const SvRect rect = gl_scene->rect;
    seeker->gl_scene = gl_scene;
    seeker->grid = (SvRect){find_region(rect.x0), find_region(rect.y0), find_region(rect.x1 - 1) + 1,
                            find_region(rect.y1 - 1) + 1};
    seeker->region_count = (size_t)sv_rect_width(seeker->grid) * sv_rect_height(seeker->grid);
    g_array_set_size(seeker->regions, MAX(seeker->regions->len, seeker->region_count));
    sv_parallel_for(seeker->region_count, 1, compile_regions, seeker);

    size_t size = TEXEL_BYTES;
    seeker->is_nested = false;
    for (size_t i = 0; i < seeker->region_count; i++) {
        const SvGlRegion *region = region_at(seeker, i);
        size += (size_t)(region->code->len + region->shadings->len) * TEXEL_BYTES;
        seeker->is_nested |= region->is_nested;
        if (region->is_too_hard || size > MIN(limits->budget, limits->largest_store))
            return false;
    }
    seeker->size = size;
    if (size > seeker->buffer.size) {
        sv_gl_buffer_set(&seeker->buffer, NULL, MIN(size + size / 2, limits->largest_store));
        sv_gl_buffer_bind_texture(&seeker->buffer, SV_GL_UNIT_CODE, GL_RGBA32UI);
    }
    glBindBuffer(GL_COPY_WRITE_BUFFER, seeker->buffer.name);
    for (size_t i = 0, offset = 0; i < seeker->region_count; i++)
        offset =
            append_texels(append_texels(offset, region_at(seeker, i)->code), region_at(seeker, i)->shadings);
    return true;
}

void sv_gl_seek(const SvGlSeeker *seeker, SvGlTile *tile)
{
    const SvGlScene *gl_scene = tile->gl_scene;
    if (gl_scene->interval_count < gl_scene->slot_count)
        sv_gl_capture_crossings(tile, SV_GL_DRAW_NO_INTERVALS);

    sv_gl_targets_bind(&tile->targets, SV_GL_TARGET_SAMPLES);
    sv_gl_tile_use(tile, SV_GL_PROGRAM_SEEK,
                   SV_GL_PLANES | (gl_scene->interval_count < gl_scene->slot_count ? SV_GL_MESHES : 0) |
                       (seeker->is_nested ? SV_GL_NESTED : 0) |
                       (gl_scene->block.settings.section_count > 0 ? SV_GL_SECTIONS : 0));
    tile->stats->memory = MAX(tile->stats->memory, tile->report->layout.total + seeker->size);
    size_t start = 0, work = 0;
    for (size_t i = 0; i < seeker->region_count; i++) {
        const SvGlRegion *region = region_at(seeker, i);
        const SvRect rect = sv_rect_intersect(region->rect, tile->report->rect);
        if (region->code->len > 0 && !sv_rect_is_empty(rect)) {
            glUniform2i(0, (GLint)start, (GLint)(start + region->code->len));
            sv_gl_tile_cover_rect(tile, rect);
            work += region->work;
        }
        if (work > WORK_AT_ONCE) {
            glFlush();
            work = 0;
        }
        start += region->code->len + region->shadings->len;
    }
}
