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
    COPIED_BYTES = 65536, /* at a time */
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

static int sync_file(int descriptor)
{
    return fsync(descriptor) == 0 || errno == EINVAL ? 0 : errno;
}

/* Gives the scratch file the older one's owner, group and permissions, as far as that is allowed. Returns
 * whether renaming it will then lose nothing: no owner, no group and no other name of the file. */
static bool take_after(int scratch, const char *target)
{
    struct stat older, own;
    if (stat(target, &older) != 0 || fstat(scratch, &own) != 0)
        return true;
    const bool has_group = own.st_gid == older.st_gid || fchown(scratch, (uid_t)-1, older.st_gid) == 0;
    fchmod(scratch, older.st_mode & 0777); /* some file systems have no permissions to keep */
    const bool has_owner = own.st_uid == older.st_uid || fchown(scratch, older.st_uid, (gid_t)-1) == 0;
    return has_group && has_owner && older.st_nlink <= 1;
}

/* Opens the older file once the disk has set aside the room for all the new contents, or returns -1. */
static int open_with_room(const char *target, off_t size)
{
    const int descriptor = open(target, O_RDWR | O_CLOEXEC | O_NOFOLLOW);
    if (descriptor < 0)
        return -1;
    const off_t older_size = lseek(descriptor, 0, SEEK_END);
    if (size == 0 || posix_fallocate(descriptor, 0, size) == 0)
        return descriptor;
    if (older_size >= 0 && ftruncate(descriptor, older_size) != 0)
        g_debug("%s may have grown", target);
    close(descriptor);
    return -1;
}

static int copy_contents(int from, int to, off_t size)
{
    g_autofree char *block = g_malloc(COPIED_BYTES);
    for (off_t done = 0; done < size;) {
        const ssize_t count = pread(from, block, COPIED_BYTES, done);
        const ssize_t written = count > 0 ? pwrite(to, block, count, done) : count;
        if (written <= 0)
            return written < 0 ? errno : EIO;
        done += written;
    }
    return ftruncate(to, size) == 0 ? sync_file(to) : errno;
}

/* The scratch file is whole on the disk before the older file is touched, and stays until that is whole
 * again. */
static int put_in_place(SvAtomicFile *file, int scratch)
{
    const bool loses_nothing = take_after(scratch, file->target);
    const off_t size = lseek(scratch, 0, SEEK_END);
    int code = size < 0 ? errno : sync_file(scratch);
    if (code != 0)
        return code;
    const int older = loses_nothing ? -1 : open_with_room(file->target, size);
    if (older >= 0) {
        code = copy_contents(scratch, older, size);
        close(older);
        if (code == 0) {
            g_unlink(file->scratch);
            g_clear_pointer(&file->scratch, g_free);
            return 0;
        }
    }
    /* After a copy has failed half way, this name at least gets a whole file, and the failure is told. */
    if (g_rename(file->scratch, file->target) != 0 && code == 0)
        return errno;
    g_clear_pointer(&file->scratch, g_free);
    return code;
}

bool sv_atomic_file_commit(SvAtomicFile *file, GError **error)
{
    g_return_val_if_fail(file->stream, false);
    int code = close_stream(g_steal_pointer(&file->stream));
    if (code != 0)
        return fail(file->path, code, error);

    /* By name, since another writer may have put a new file in the scratch file's place. */
    const int scratch = open(file->scratch, O_RDONLY | O_CLOEXEC | O_NOFOLLOW);
    if (scratch < 0)
        return fail(file->path, errno, error);
    code = put_in_place(file, scratch);
    close(scratch);
    return code == 0 || fail(file->path, code, error);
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
