#include "formats/film/frame-names.h"

#include "formats/format.h"

#include <string.h>

enum {
    LEAST_DIGITS = 4
};

/* Splits the path at a %d or %0Nd in `name`, its last part. */
static bool split_at_pattern(SvFrameNames *names, const char *path, const char *name)
{
    for (const char *mark = strchr(name, '%'); mark; mark = strchr(mark + 1, '%')) {
        const bool padded = mark[1] == '0' && g_ascii_isdigit(mark[2]);
        const char *letter = mark + (padded ? 3 : 1);
        if (*letter != 'd')
            continue;
        names->head = g_strndup(path, mark - path);
        names->tail = g_strdup(letter + 1);
        names->digits = padded ? g_ascii_digit_value(mark[2]) : 1;
        return true;
    }
    return false;
}

SvFrameNames *sv_frame_names_new(const char *path, int last_frame)
{
    g_autoptr(SvFrameNames) names = g_new0(SvFrameNames, 1);
    names->digits = MAX(g_snprintf(NULL, 0, "%d", last_frame), LEAST_DIGITS);

    const char *slash = strrchr(path, G_DIR_SEPARATOR), *name = slash ? slash + 1 : path;
    const char *suffix = strrchr(name, '.');
    if (!suffix || g_file_test(path, G_FILE_TEST_IS_DIR)) {
        names->folder = g_strdup(path);
        names->head = g_build_filename(path, "frame-", NULL);
        names->tail = g_strdup(".png");
    } else if (!sv_format_find(SV_FORMAT_PICTURE | SV_FORMAT_MESH | SV_FORMAT_WRITTEN, path)) {
        return NULL;
    } else if (split_at_pattern(names, path, name)) {
        names->has_pattern = true;
    } else {
        names->head = g_strdup_printf("%.*s-", (int)(suffix - path), path);
        names->tail = g_strdup(suffix);
    }
    return g_steal_pointer(&names);
}

void sv_frame_names_free(SvFrameNames *names)
{
    g_free(names->head);
    g_free(names->tail);
    g_free(names->folder);
    g_free(names);
}

char *sv_frame_names_get(const SvFrameNames *names, int frame)
{
    return g_strdup_printf("%s%0*d%s", names->head, names->digits, frame, names->tail);
}
