#include "formats/film/video-file.h"

#include "base/error.h"
#include "base/suffix.h"
#include "formats/picture/image-file.h"

#include <glib/gstdio.h>
#include <unistd.h>

#define ENCODER "ffmpeg"

/* One palette for a whole GIF makes ffmpeg hold every frame, so a longer film has one for each frame. */
#define MOST_HELD_BYTES 400e6

/* Players assume these colours for all but small videos, and ffmpeg would convert with others. */
#define TO_VIDEO_COLOURS "scale=out_color_matrix=bt709"

enum {
    MOST_COMPLAINT_BYTES = 600
};

struct SvVideoFile {
    char *name;
    SvAtomicFile *file;
    GSubprocess *encoder;
    GCancellable *cancellable;
    int complaints; /* a nameless file that takes ffmpeg's standard error, which could fill a pipe */
    size_t width;
    bool alpha;
};

bool sv_video_file_has_suffix(const char *path)
{
    return sv_path_has_suffix(path, ".gif") || sv_path_has_suffix(path, ".mp4") ||
           sv_path_has_suffix(path, ".webm");
}

bool sv_video_file_check_encoder(GError **error)
{
    g_autofree char *program = g_find_program_in_path(ENCODER);
    if (!program)
        g_set_error_literal(
            error, SV_ERROR, SV_ERROR_UNAVAILABLE,
            _("GIF, MP4 and WebM need the ffmpeg program: install the package “ffmpeg”, or write "
              "numbered PNG files"));
    return program != NULL;
}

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

static void add_webm_arguments(GStrvBuilder *arguments, bool alpha)
{
    g_strv_builder_add_many(arguments, "-vf", TO_VIDEO_COLOURS, "-pix_fmt", alpha ? "yuva420p" : "yuv420p",
                            "-c:v", "libvpx-vp9", "-crf", "26", "-b:v", "0", "-cpu-used", "4", "-row-mt", "1",
                            "-f", "webm", NULL);
}

static GStrv arguments_new(const SvVideoFile *file, const char *path, const SvVideoParams *params)
{
    char fps[G_ASCII_DTOSTR_BUF_SIZE];
    g_autofree char *size = g_strdup_printf("%dx%d", params->width, params->height);
    g_autoptr(GStrvBuilder) arguments = g_strv_builder_new();
    g_strv_builder_add_many(arguments, ENCODER, "-v", "error", "-f", "rawvideo", "-pix_fmt",
                            file->alpha ? "rgba" : "rgb24", "-video_size", size, "-framerate",
                            g_ascii_formatd(fps, sizeof fps, "%.6f", params->fps), "-i", "pipe:0", NULL);
    if (sv_path_has_suffix(path, ".gif")) {
        add_gif_arguments(arguments, params);
    } else {
        g_strv_builder_add_many(arguments, "-colorspace", "bt709", "-color_primaries", "bt709", "-color_trc",
                                "iec61966-2-1", NULL);
        if (sv_path_has_suffix(path, ".mp4"))
            add_mp4_arguments(arguments, params);
        else
            add_webm_arguments(arguments, file->alpha);
    }

    /* With the prefix, no name is taken for an option or an address. */
    g_autofree char *output = g_strconcat("file:", sv_atomic_file_scratch_path(file->file), NULL);
    g_strv_builder_add_many(arguments, "-y", output, NULL);
    return g_strv_builder_end(arguments);
}

/* Ctrl+C then reaches only this program, and does not make ffmpeg finish a short film as if all were well. */
static void leave_process_group(gpointer data G_GNUC_UNUSED)
{
    setpgid(0, 0);
}

static bool start_encoder(SvVideoFile *file, const char *path, const SvVideoParams *params, GError **error)
{
    g_autofree char *complaints = NULL;
    file->complaints = g_file_open_tmp("selvage-ffmpeg-XXXXXX", &complaints, error);
    if (file->complaints < 0)
        return false;
    g_unlink(complaints);

    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_SILENCE);
    g_subprocess_launcher_take_stderr_fd(launcher, dup(file->complaints));
    g_subprocess_launcher_set_child_setup(launcher, leave_process_group, NULL, NULL);
    g_auto(GStrv) arguments = arguments_new(file, path, params);
    file->encoder = g_subprocess_launcher_spawnv(launcher, (const char *const *)arguments, error);
    return file->encoder != NULL;
}

SvVideoFile *sv_video_file_new(const char *path, const SvVideoParams *params, GCancellable *cancellable,
                               GError **error)
{
    SvAtomicFile *target = sv_video_file_check_encoder(error) ? sv_atomic_file_new(path, error) : NULL;
    if (!target)
        return NULL;
    g_autoptr(SvVideoFile) file = g_new(SvVideoFile, 1);
    *file = (SvVideoFile){
        .name = g_filename_display_name(path),
        .file = target,
        .cancellable = cancellable,
        .width = params->width,
        .alpha = !params->opaque && !sv_path_has_suffix(path, ".mp4"),
    };
    return start_encoder(file, path, params, error) ? g_steal_pointer(&file) : NULL;
}

static void stop_encoder(const SvVideoFile *file)
{
    g_subprocess_force_exit(file->encoder);
    g_subprocess_wait(file->encoder, NULL, NULL);
}

static bool report_failure(const SvVideoFile *file, GError **error)
{
    stop_encoder(file);
    if (g_cancellable_set_error_if_cancelled(file->cancellable, error))
        return false;
    char said[MOST_COMPLAINT_BYTES];
    const ssize_t length = pread(file->complaints, said, sizeof said, 0);
    g_autofree char *cause = length > 0 ? g_utf8_make_valid(said, length) : g_strdup(_("it gave no reason"));
    g_set_error(error, SV_ERROR, SV_ERROR_FAILED, _("%s: ffmpeg failed: %s"), file->name, g_strstrip(cause));
    return false;
}

bool sv_video_file_write(SvVideoFile *file, const uint32_t *pixels, int row_count, GError **error)
{
    const size_t count = file->width * row_count, size = count * (file->alpha ? 4 : 3);
    g_autofree uint8_t *bytes = g_malloc(size);
    (file->alpha ? sv_pixels_to_straight : sv_pixels_to_opaque)(pixels, count, bytes);
    return g_output_stream_write_all(g_subprocess_get_stdin_pipe(file->encoder), bytes, size, NULL,
                                     file->cancellable, NULL) ||
           report_failure(file, error);
}

/* ffmpeg can exit with 0 after failing to write the end of a file, but at this level it prints only errors.
 */
static bool has_complained(const SvVideoFile *file)
{
    return lseek(file->complaints, 0, SEEK_END) > 0;
}

bool sv_video_file_commit(SvVideoFile *file, GError **error)
{
    if (!g_output_stream_close(g_subprocess_get_stdin_pipe(file->encoder), file->cancellable, NULL) ||
        !g_subprocess_wait_check(file->encoder, file->cancellable, NULL) || has_complained(file))
        return report_failure(file, error);
    return sv_atomic_file_commit(file->file, error);
}

void sv_video_file_free(SvVideoFile *file)
{
    if (file->encoder) {
        stop_encoder(file);
        g_object_unref(file->encoder);
    }
    if (file->complaints >= 0)
        close(file->complaints);
    sv_atomic_file_free(file->file);
    g_free(file->name);
    g_free(file);
}
