/* Every option of every command. */
#pragma once

#include "cli/options.h"

typedef struct {
    const char *name;
    char letter; /* the short form; 0 when there is none */
    SvCommandSet commands;

    /* An option with a value has these two. `read` returns false for a value that the option does not take.
     */
    const char *placeholder;
    bool (*read)(const char *text, SvOptions *options);

    size_t flag;      /* a switch sets the bool at this offset in SvOptions */
    const char *help; /* untranslated. It says what values are allowed, since errors quote it */
} SvOption;

/* In the order of --help. The last has no name. */
const SvOption *sv_option_table(void);
