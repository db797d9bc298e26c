/* Writes numbers and strings as source that reads back exactly the same. */
#pragma once

#include <glib.h>

void sv_spell_number(GString *text, double number);
void sv_spell_string(GString *text, const char *string);
