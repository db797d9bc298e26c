#include "base/word-list.h"

#include "base/error.h"

char *sv_word_list_join(char *const *words)
{
    if (!words[0] || !words[1])
        return g_strdup(words[0] ? words[0] : "");
    g_autoptr(GString) head = g_string_new(*words++);
    while (words[1])
        g_string_append_printf(head, ", %s", *words++);
    /* Translators: the end of a list, as in “.stl, .3mf or .obj”. */
    return g_strdup_printf(_("%s or %s"), head->str, *words);
}
