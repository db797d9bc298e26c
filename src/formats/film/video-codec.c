#include "formats/film/video-codec.h"

/* One palette for a whole GIF makes ffmpeg hold every frame, so a longer film has one for each frame. */
#define MOST_HELD_BYTES 400e6

/* Players assume these colours for all but small videos, and ffmpeg would convert with others. The frames
 * are tagged, and not the encoder, since from version 7 on ffmpeg lets the frames overrule its options. */
#define TO_VIDEO_COLOURS                                                                                     \
    "scale=out_color_matrix=bt709,setparams=colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1"

static void add_gif_arguments(GStrvBuilder *arguments, const SvVideoParams *params)
{
    const bool held = 4.0 * params->width * params->height * params->frame_count <= MOST_HELD_BYTES;
    g_strv_builder_add_many(arguments, "-filter_complex",
                            held ? "split[a][b];[a]palettegen[p];[b][p]paletteuse=dither=bayer:bayer_scale=5"
                                 : "split[a][b];[a]palettegen=stats_mode=single[p];"
                                   "[b][p]paletteuse=dither=bayer:bayer_scale=5:new=1",
                            "-f", "gif", NULL);
}

static void add_mp4_arguments(GStrvBuilder *arguments, const SvVideoParams *params)
{
    const int right = params->width % 2, bottom = params->height % 2;
    g_autofree char *filters =
        g_strdup_printf("pad=%d:%d,fillborders=right=%d:bottom=%d:mode=smear," TO_VIDEO_COLOURS,
                        params->width + right, params->height + bottom, right, bottom);
    g_strv_builder_add_many(arguments, "-vf", filters, "-pix_fmt", "yuv420p", "-c:v", "libx264", "-crf", "18",
                            "-movflags", "+faststart", "-f", "mp4", NULL);
}

static void add_webm_arguments(GStrvBuilder *arguments, const SvVideoParams *params)
{
    g_strv_builder_add_many(arguments, "-vf", TO_VIDEO_COLOURS, "-pix_fmt",
                            params->opaque ? "yuv420p" : "yuva420p", "-c:v", "libvpx-vp9", "-crf", "26",
                            "-b:v", "0", "-cpu-used", "4", "-row-mt", "1", "-f", "webm", NULL);
}

const SvVideoCodec sv_mp4_codec = {.add_arguments = add_mp4_arguments};
const SvVideoCodec sv_webm_codec = {.add_arguments = add_webm_arguments, .keeps_alpha = true};

/* A GIF counts delays in hundredths of a second, and viewers take less than two for ten. */
const SvVideoCodec sv_gif_codec = {.add_arguments = add_gif_arguments, .keeps_alpha = true, .most_fps = 50};
