/* Values as text, the way `echo` shows them. */
#pragma once

#include "language/machine/machine.h"

/* A string gets quotes. The run fails when the text grows past its limit. */
void sv_append_value(SvMachine *machine, GString *text, SvValue value);

/* As str() does it: a string that is in no list gets no quotes. */
void sv_append_bare_value(SvMachine *machine, GString *text, SvValue value);

/* As sv_append_value(), for a warning. It is empty when no more warnings are heard. Free it. */
char *sv_value_text(SvMachine *machine, SvValue value);

/* Whether the text may grow by so many bytes. It spends on them, and fails if not. */
bool sv_afford_text(SvMachine *machine, const GString *text, size_t more);
