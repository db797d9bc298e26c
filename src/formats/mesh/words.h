/* Reads decoded text as lines of words. Errors name the line. */
#pragma once

#include "formats/text.h"

#include <stdint.h>

typedef struct {
    const char *cursor;
    size_t line;
    const char *path;
    bool has_comments;      /* from # to the end of the line */
    bool has_continuations; /* a backslash at the end of a line joins the next to it */
} SvWords;

/* Whether another word follows on this line. The cursor moves to it. */
bool sv_words_on_line(SvWords *words);

/* Whether another word follows on this line or a later one. The cursor moves to it. */
bool sv_words_remain(SvWords *words);

void sv_words_skip_word(SvWords *words);

/* Moves to the end of the line. */
void sv_words_skip_line(SvWords *words);

/* Takes the line's next word if it is `keyword`, which is in lower case, in any case. */
bool sv_words_accept(SvWords *words, const char *keyword);

/* Sets an error that says that `expected`, a translated phrase, is not what comes next. Returns false. */
bool sv_words_fail(SvWords *words, const char *expected, GError **error);

/* The line's next word as a number, with a decimal point or comma. */
bool sv_words_read_number(SvWords *words, SvNumber *number, GError **error);

/* The line's next word as a whole number. The cursor stops at a slash, as within "7/1/2". */
bool sv_words_read_integer(SvWords *words, int64_t *value, GError **error);
