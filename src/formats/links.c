#include "formats/links.h"

#include <glib.h>
#include <stdlib.h>
#include <string.h>

static char *real_folder(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *real = realpath(folder, NULL);
    return g_canonicalize_filename(real ? real : folder, NULL);
}

char *sv_link_folder(const char *path)
{
    g_autofree char *real = realpath(path, NULL);
    return real_folder(real ? real : path);
}

/* Returns through `climbs` how many times the way leads up. */
static char *way_between(const char *folder, const char *target, unsigned *climbs)
{
    g_auto(GStrv) from = g_strsplit(folder + 1, G_DIR_SEPARATOR_S, -1);
    g_auto(GStrv) to = g_strsplit(target + 1, G_DIR_SEPARATOR_S, -1);
    unsigned shared = 0;
    while (from[shared] && to[shared] && to[shared + 1] && strcmp(from[shared], to[shared]) == 0)
        shared++;
    *climbs = g_strv_length(from) - shared;

    GString *way = g_string_new(NULL);
    for (unsigned i = 0; i < *climbs; i++)
        g_string_append(way, "../");
    g_autofree char *descent = g_strjoinv("/", to + shared);
    return g_string_free(g_string_append(way, descent), FALSE);
}

char *sv_link_relative(const char *folder, const char *target)
{
    /* A symbolic link on the way to the target is kept, unless the target is nearer without it. */
    g_autofree char *spelt = g_canonicalize_filename(target, folder);
    g_autofree char *target_folder = real_folder(spelt);
    g_autofree char *name = g_path_get_basename(spelt);
    g_autofree char *real = g_build_filename(target_folder, name, NULL);

    unsigned spelt_climbs, real_climbs;
    g_autofree char *spelt_way = way_between(folder, spelt, &spelt_climbs);
    g_autofree char *real_way = way_between(folder, real, &real_climbs);
    return real_climbs < spelt_climbs ? g_steal_pointer(&real_way) : g_steal_pointer(&spelt_way);
}
