/* Writes a file so that it appears whole or not at all; an older file survives every failure. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdio.h>

typedef struct SvAtomicFile SvAtomicFile;

/* Opens a scratch file beside `path`, with the same suffix. A symbolic link is written through. */
SvAtomicFile *sv_atomic_file_new(const char *path, GError **error);

/* The stream to write to. Its errors need no checking: sv_atomic_file_commit() reports them. */
FILE *sv_atomic_file_stream(SvAtomicFile *file);

/* The scratch file's name, for a library or program that wants to write it by itself. */
const char *sv_atomic_file_scratch_path(const SvAtomicFile *file);

/* Syncs the data and renames it into place, keeping an older file's permissions, owner and group.
 *
 * Where renaming would lose the owner, the group or a hard link, the finished data is copied into the older
 * file instead, if the disk can promise the room. That copy is not atomic, but a crash leaves the scratch
 * file whole. */
bool sv_atomic_file_commit(SvAtomicFile *file, GError **error);

/* Removes the scratch file, unless it was committed. */
void sv_atomic_file_free(SvAtomicFile *file);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvAtomicFile, sv_atomic_file_free)
