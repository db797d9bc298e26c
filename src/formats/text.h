/* What every reader needs: a file's bytes, their text, its numbers, and errors that point into it. */
#pragma once

#include "base/error.h"

#include <stdbool.h>

/* The whole of a regular file of at most SV_MAX_FILE_BYTES. */
GBytes *sv_file_read(const char *path, GError **error);

/* The same, but no more than `most` bytes from `offset` on. `size` gets the size of the whole. */
GBytes *sv_file_read_part(const char *path, size_t offset, size_t most, size_t *size, GError **error);

/* The bytes as a string with no byte-order mark, whose lines end in "\n". UTF-16 and UTF-32 become UTF-8;
 * other bytes pass unchecked, since comments and names come in any encoding. `path` is for messages. */
char *sv_text_decode(GBytes *bytes, const char *path, GError **error);

/* sv_file_read(), then sv_text_decode(). */
char *sv_text_read(const char *path, GError **error);

/* Sets "path:line: cause", or "path: cause" for line 0, as valid UTF-8. Returns false. */
bool sv_file_error(GError **error, SvError code, const char *path, size_t line, const char *format, ...)
    G_GNUC_PRINTF(5, 6);

/* A decimal number as it was printed. */
typedef struct {
    double value;
    int digits;     /* significant ones, without leading or trailing zeros */
    int last_place; /* the power of ten of the last of them */
} SvNumber;

typedef enum {
    SV_DECIMAL_POINT,
    SV_DECIMAL_POINT_OR_COMMA,
} SvDecimalMark;

/* Reads a number such as -1, +2., .5 or 1e+06 right at `*cursor` and moves past it, or returns false. It
 * rounds correctly and ignores the locale. "inf" and "nan" are not numbers, but 1e999 is infinite. */
bool sv_scan_number(const char **cursor, SvDecimalMark mark, SvNumber *number);
