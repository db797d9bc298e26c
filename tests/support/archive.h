/* Makes ZIP archives from text, so that a 3MF package can be written, and mutated, as one file. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* In `listing`, each line "== NAME" starts an entry that holds the bytes up to the next such line. */
GBytes *sv_test_archive_new(const char *listing, size_t size, bool deflate);
