/* Alternatives as they are written in a sentence. */
#pragma once

/* "a, b or c", translated. `words` ends in NULL. Free the result with g_free(). */
char *sv_word_list_join(char *const *words);
