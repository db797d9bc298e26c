#include "formats/document/draft.h"

#include "base/error.h"
#include "formats/document/document-file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#define ORIGIN_SUFFIX ".origin"

struct SvDraft {
    char *document_path, *origin_path;
    char *origin;
    int lock; /* the open file at `origin_path`, or -1 */
    gint64 written;
};

static char *drafts_folder(void)
{
    return g_build_filename(g_get_user_state_dir(), "selvage", "drafts", NULL);
}

static SvDraft *new_named(const char *name)
{
    g_autofree char *folder = drafts_folder();
    SvDraft *draft = g_new0(SvDraft, 1);
    draft->document_path = g_strconcat(folder, G_DIR_SEPARATOR_S, name, ".selvage", NULL);
    draft->origin_path = g_strconcat(folder, G_DIR_SEPARATOR_S, name, ORIGIN_SUFFIX, NULL);
    draft->lock = -1;
    return draft;
}

SvDraft *sv_draft_new(void)
{
    g_autofree char *name = g_uuid_string_random();
    return new_named(name);
}

static void unlock(SvDraft *draft)
{
    if (draft->lock >= 0)
        close(draft->lock);
    draft->lock = -1;
}

void sv_draft_free(SvDraft *draft)
{
    unlock(draft);
    g_free(draft->document_path);
    g_free(draft->origin_path);
    g_free(draft->origin);
    g_free(draft);
}

static bool claim(SvDraft *draft)
{
    GStatBuf status;
    draft->lock = g_open(draft->origin_path, O_RDWR | O_CLOEXEC, 0);
    if (draft->lock < 0 || flock(draft->lock, LOCK_EX | LOCK_NB) != 0 ||
        g_stat(draft->document_path, &status) != 0)
        return false;
    draft->written = status.st_mtime;
    if (g_file_get_contents(draft->origin_path, &draft->origin, NULL, NULL) && !*draft->origin)
        g_clear_pointer(&draft->origin, g_free);
    return true;
}

static int compare_latest_first(gconstpointer a, gconstpointer b)
{
    const SvDraft *first = *(SvDraft *const *)a, *second = *(SvDraft *const *)b;
    return (first->written < second->written) - (first->written > second->written);
}

GPtrArray *sv_draft_claim_abandoned(void)
{
    GPtrArray *drafts = g_ptr_array_new_with_free_func((GDestroyNotify)sv_draft_free);
    g_autofree char *path = drafts_folder();
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    for (const char *entry; folder && (entry = g_dir_read_name(folder));) {
        if (!g_str_has_suffix(entry, ORIGIN_SUFFIX))
            continue;
        g_autofree char *name = g_strndup(entry, strlen(entry) - strlen(ORIGIN_SUFFIX));
        g_autoptr(SvDraft) draft = new_named(name);
        if (claim(draft))
            g_ptr_array_add(drafts, g_steal_pointer(&draft));
    }
    g_ptr_array_sort(drafts, compare_latest_first);
    return drafts;
}

/* Sets errno when it fails. The file is rewritten in place, since a rename would leave the lock behind. */
static bool write_origin(SvDraft *draft, const char *origin)
{
    if (draft->lock < 0) {
        g_autofree char *folder = drafts_folder();
        if (g_mkdir_with_parents(folder, 0700) != 0)
            return false;
        draft->lock = g_open(draft->origin_path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
        if (draft->lock < 0)
            return false;
        flock(draft->lock, LOCK_EX); /* where locks do not work, the copy is still worth having */
    }
    const ssize_t length = strlen(origin);
    return pwrite(draft->lock, origin, length, 0) == length && ftruncate(draft->lock, length) == 0;
}

bool sv_draft_write(SvDraft *draft, const SvDocument *document, const char *origin, GError **error)
{
    if (write_origin(draft, origin ? origin : ""))
        return sv_document_save(document, draft->document_path, error);

    const int cause = errno;
    g_autofree char *name = g_filename_display_name(draft->origin_path);
    g_set_error(error, G_FILE_ERROR, g_file_error_from_errno(cause), "%s: %s", name, g_strerror(cause));
    return false;
}

void sv_draft_discard(SvDraft *draft)
{
    if (draft->lock < 0)
        return;
    g_unlink(draft->document_path);
    g_unlink(draft->origin_path);
    unlock(draft);
}

const char *sv_draft_document_path(const SvDraft *draft)
{
    return draft->document_path;
}

const char *sv_draft_origin(const SvDraft *draft)
{
    return draft->origin;
}
