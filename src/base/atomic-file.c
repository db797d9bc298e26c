#include "base/atomic-file.h"

#include "base/error.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

enum {
    MAX_LINKS = 40,
    MAX_SUFFIX_BYTES = 32,
};

struct SvAtomicFile {
    char *path;    /* as the caller spelt it, for messages */
    char *target;  /* with links followed */
    char *scratch; /* NULL once it is committed */
    FILE *stream;
};

static bool fail(const char *path, int code, GError **error)
{
    g_autofree char *name = g_filename_display_name(path);
    g_set_error(error, G_FILE_ERROR, g_file_error_from_errno(code), _("%s: cannot write the file: %s"), name,
                g_strerror(code));
    return false;
}

/* Unlike realpath(), this follows a link whose target does not exist yet. */
static char *follow_links(const char *path)
{
    char *target = g_strdup(path);
    for (int i = 0; i < MAX_LINKS; i++) {
        g_autofree char *link = g_file_read_link(target, NULL);
        if (!link)
            break;
        g_autofree char *folder = g_path_get_dirname(target);
        g_free(target);
        target = g_path_is_absolute(link) ? g_strdup(link) : g_build_filename(folder, link, NULL);
    }
    return target;
}

/* Renaming would replace a protected file, a device or a pipe without complaint. Returns an errno, or 0. */
static int check_replaceable(const char *target)
{
    GStatBuf status;
    if (g_stat(target, &status) != 0)
        return errno == ENOENT ? 0 : errno;
    if (!S_ISREG(status.st_mode))
        return S_ISDIR(status.st_mode) ? EISDIR : ENOTSUP;
    return g_access(target, W_OK) == 0 ? 0 : errno;
}

static char *scratch_template(const char *path, const char *target)
{
    g_autofree char *folder = g_path_get_dirname(target);
    g_autofree char *name = g_path_get_basename(path);
    const char *suffix = strrchr(name, '.');
    if (!suffix || strlen(suffix) > MAX_SUFFIX_BYTES || strstr(suffix, "XXXXXX"))
        suffix = "";
    return g_strconcat(folder, G_DIR_SEPARATOR_S ".selvage-XXXXXX", suffix, NULL);
}

static int open_scratch(SvAtomicFile *file)
{
    g_autofree char *scratch = scratch_template(file->path, file->target);
    const int descriptor = g_mkstemp_full(scratch, O_RDWR | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return errno;
    file->scratch = g_steal_pointer(&scratch);
    file->stream = fdopen(descriptor, "wb");
    if (file->stream)
        return 0;
    close(descriptor);
    return ENOMEM;
}

SvAtomicFile *sv_atomic_file_new(const char *path, GError **error)
{
    g_autoptr(SvAtomicFile) file = g_new0(SvAtomicFile, 1);
    file->path = g_strdup(path);
    file->target = follow_links(path);
    int code = check_replaceable(file->target);
    if (code == 0)
        code = open_scratch(file);
    if (code != 0) {
        fail(path, code, error);
        return NULL;
    }
    return g_steal_pointer(&file);
}

FILE *sv_atomic_file_stream(SvAtomicFile *file)
{
    return file->stream;
}

const char *sv_atomic_file_scratch_path(const SvAtomicFile *file)
{
    return file->scratch;
}

static int close_stream(FILE *stream)
{
    int code = 0;
    if (ferror(stream)) {
        /* The stream has forgotten why it failed, but a disk that is still full says so again. */
        code = fputc(0, stream) == EOF || fflush(stream) != 0 ? errno : EIO;
    }
    if (fclose(stream) != 0 && code == 0)
        code = errno;
    return code;
}

/* By name, since another writer may have put a new file in the scratch file's place. */
static int settle_scratch(const SvAtomicFile *file)
{
    const int descriptor = open(file->scratch, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return errno;
    GStatBuf older;
    if (g_stat(file->target, &older) == 0)
        fchmod(descriptor, older.st_mode & 0777); /* some file systems have no permissions to keep */
    const int code = fsync(descriptor) == 0 || errno == EINVAL ? 0 : errno;
    close(descriptor);
    return code;
}

bool sv_atomic_file_commit(SvAtomicFile *file, GError **error)
{
    g_return_val_if_fail(file->stream, false);
    int code = close_stream(g_steal_pointer(&file->stream));
    if (code == 0)
        code = settle_scratch(file);
    if (code == 0 && g_rename(file->scratch, file->target) != 0)
        code = errno;
    if (code != 0)
        return fail(file->path, code, error);
    g_clear_pointer(&file->scratch, g_free);
    return true;
}

void sv_atomic_file_free(SvAtomicFile *file)
{
    if (file->stream)
        fclose(file->stream);
    if (file->scratch)
        g_unlink(file->scratch);
    g_free(file->scratch);
    g_free(file->target);
    g_free(file->path);
    g_free(file);
}
