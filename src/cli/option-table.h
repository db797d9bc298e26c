/* Every option of every command. */
#pragma once

#include "cli/options.h"
#include "formats/format.h"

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

    /* The values to offer, of which there may be one kind. They take the place of a "%s" in `help`. */
    void (*add_names)(GStrvBuilder *names);
    SvFormatSet formats; /* of the file that it names */
    const char *words;   /* any others, with spaces between; one that starts with a dot is a file's suffix */
} SvOption;

/* In the order of --help. The last has no name. */
const SvOption *sv_option_table(void);

/* `spelling` has its dashes. NULL when the command has no such option. */
const SvOption *sv_option_find(SvCommandSet command, const char *spelling);

GStrv sv_option_list_values(const SvOption *option);

/* The translated help, with the values filled in. */
char *sv_option_explain(const SvOption *option);
