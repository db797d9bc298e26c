/* The example documents that are compiled into the program. */
#pragma once

#include "model/document.h"

typedef struct {
    const char *name;            /* models/NAME.selvage */
    const char *title, *summary; /* untranslated: pass them through _() */
} SvExample;

/* All of them, in the order to show them. The first is the one to open when none is named. */
const SvExample *sv_examples(size_t *count);

/* NULL `name` is the first. An unknown name is SV_ERROR_USAGE, and the message lists the known ones. */
const SvExample *sv_example_find(const char *name, GError **error);
SvDocument *sv_example_load(const char *name, GError **error);
