#include "formats/film/video-file.h"

#include "base/error.h"
#include "formats/film/video-codec.h"
#include "formats/format.h"
#include "formats/picture/image-file.h"

#include <glib/gstdio.h>
#include <unistd.h>

#define ENCODER "ffmpeg"

enum {
    MOST_COMPLAINT_BYTES = 600
};

struct SvVideoFile {
    char *name;
    SvAtomicFile *file;
    const SvVideoCodec *codec;
    GSubprocess *encoder;
    GCancellable *cancellable;
    int complaints; /* a nameless file that takes ffmpeg's standard error, which could fill a pipe */
    size_t width;
    bool alpha;
};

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

static GStrv arguments_new(const SvVideoFile *file, const SvVideoParams *params)
{
    char fps[G_ASCII_DTOSTR_BUF_SIZE];
    g_autofree char *size = g_strdup_printf("%dx%d", params->width, params->height);
    g_autoptr(GStrvBuilder) arguments = g_strv_builder_new();
    g_strv_builder_add_many(arguments, ENCODER, "-v", "error", "-f", "rawvideo", "-pix_fmt",
                            file->alpha ? "rgba" : "rgb24", "-video_size", size, "-framerate",
                            g_ascii_formatd(fps, sizeof fps, "%.6f", params->fps), "-i", "pipe:0", NULL);
    file->codec->add_arguments(arguments, params);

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

static bool start_encoder(SvVideoFile *file, const SvVideoParams *params, GError **error)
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
    g_auto(GStrv) arguments = arguments_new(file, params);
    file->encoder = g_subprocess_launcher_spawnv(launcher, (const char *const *)arguments, error);
    return file->encoder != NULL;
}

SvVideoFile *sv_video_file_new(const char *path, const SvVideoParams *params, GCancellable *cancellable,
                               GError **error)
{
    const SvFormat *format = sv_format_require(SV_FORMAT_VIDEO, path, error);
    SvAtomicFile *target =
        format && sv_video_file_check_encoder(error) ? sv_atomic_file_new(path, error) : NULL;
    if (!target)
        return NULL;
    g_autoptr(SvVideoFile) file = g_new(SvVideoFile, 1);
    *file = (SvVideoFile){
        .name = g_filename_display_name(path),
        .file = target,
        .codec = format->video_codec,
        .cancellable = cancellable,
        .width = params->width,
        .alpha = !params->opaque && format->video_codec->keeps_alpha,
    };
    return start_encoder(file, params, error) ? g_steal_pointer(&file) : NULL;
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
