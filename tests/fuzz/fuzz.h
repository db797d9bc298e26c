/* What every fuzz target asks of its reader, beyond not crashing. */
#pragma once

#include <glib.h>
#include <stdint.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* There is a result or an error, never both, and the error is text that names the file. */
static inline void sv_fuzz_check_outcome(gconstpointer result, const GError *error, const char *name)
{
    g_assert((result == NULL) == (error != NULL));
    g_assert(!error || (g_utf8_validate(error->message, -1, NULL) && strstr(error->message, name)));
}
