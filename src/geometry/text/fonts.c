#include "geometry/text/fonts-private.h"

#include "base/error.h"

#include <fontconfig/fontconfig.h>
#include <glib/gstdio.h>

#define DEFAULT_FONT "Liberation Sans:style=Regular"

/* Past either, all is forgotten. A face is quick to open again. */
enum {
    MOST_BYTES = 128 << 20,
    MOST_REQUESTS = 4096,
};

struct SvFonts {
    GMutex lock;
    GHashTable *faces;    /* from a file, as describe_file() gives it, and an index to SvTypeface */
    GHashTable *requests; /* from a name and the files that came with it to one of those faces */
};

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FcPattern, FcPatternDestroy)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FcFontSet, FcFontSetDestroy)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FcConfig, FcConfigDestroy)

SvFonts *sv_fonts_new(void)
{
    SvFonts *fonts = g_atomic_rc_box_new0(SvFonts);
    g_mutex_init(&fonts->lock);
    fonts->faces = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)sv_typeface_free);
    fonts->requests = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    return fonts;
}

SvFonts *sv_fonts_ref(SvFonts *fonts)
{
    return g_atomic_rc_box_acquire(fonts);
}

static void clear_fonts(gpointer data)
{
    SvFonts *fonts = data;
    g_hash_table_unref(fonts->requests);
    g_hash_table_unref(fonts->faces);
    g_mutex_clear(&fonts->lock);
}

void sv_fonts_unref(SvFonts *fonts)
{
    g_atomic_rc_box_release_full(fonts, clear_fonts);
}

/* Appends what tells a file from others, and from itself once it has changed. */
static void describe_file(GString *key, const char *path)
{
    GStatBuf status = {0};
    (void)g_stat(path, &status);
    g_string_append_printf(key, "\n%s\n%" G_GINT64_FORMAT " %" G_GINT64_FORMAT, path, (gint64)status.st_mtime,
                           (gint64)status.st_size);
}

static bool add_file(FcFontSet *set, const char *path)
{
    return g_file_test(path, G_FILE_TEST_IS_REGULAR) &&
           FcFreeTypeQueryAll((const FcChar8 *)path, (unsigned)-1, NULL, NULL, set) > 0;
}

static void add_folder(FcFontSet *set, const char *folder)
{
    g_autoptr(GDir) listing = *folder ? g_dir_open(folder, 0, NULL) : NULL;
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        add_file(set, path);
    }
}

/* The fonts that are not installed. */
static FcFontSet *new_extra_fonts(const char *const *files, GError **error)
{
    g_autoptr(FcFontSet) set = FcFontSetCreate();
    for (; files && *files; files++)
        if (!add_file(set, *files)) {
            g_autofree char *name = g_filename_display_name(*files);
            g_set_error(error, SV_ERROR, SV_ERROR_INVALID, _("%s cannot be read as a font"), name);
            return NULL;
        }
    const char *search_path = g_getenv("OPENSCAD_FONT_PATH");
    g_auto(GStrv) folders = g_strsplit(search_path ? search_path : "", G_SEARCHPATH_SEPARATOR_S, -1);
    for (char **folder = folders; *folder; folder++)
        add_folder(set, *folder);
    return g_steal_pointer(&set);
}

static FcPattern *new_match(const char *name, const char *const *files, GError **error)
{
    g_autoptr(FcPattern) wanted = FcNameParse((const FcChar8 *)name);
    if (!wanted) {
        g_autofree char *valid = g_utf8_make_valid(name, -1);
        g_set_error(error, SV_ERROR, SV_ERROR_INVALID, _("“%s” is not the name of a font"), valid);
        return NULL;
    }
    g_autoptr(FcFontSet) extra = new_extra_fonts(files, error);
    if (!extra)
        return NULL;
    g_autoptr(FcConfig) config = FcConfigReference(NULL);
    FcPatternAddBool(wanted, FC_OUTLINE, FcTrue);
    FcPatternAddBool(wanted, FC_SCALABLE, FcTrue);
    FcConfigSubstitute(config, wanted, FcMatchPattern);
    FcDefaultSubstitute(wanted);
    FcFontSet *sets[] = {config ? FcConfigGetFonts(config, FcSetSystem) : NULL, extra};
    FcResult result;
    FcPattern *match = FcFontSetMatch(config, sets, G_N_ELEMENTS(sets), wanted, &result);
    if (!match)
        g_set_error_literal(error, SV_ERROR, SV_ERROR_UNAVAILABLE, _("no font is installed"));
    return match;
}

static SvTypeface *open_match(SvFonts *fonts, const FcPattern *match, GError **error)
{
    FcChar8 *file = (FcChar8 *)"";
    int index = 0;
    FcPatternGetString(match, FC_FILE, 0, &file);
    FcPatternGetInteger(match, FC_INDEX, 0, &index);
    g_autoptr(GString) key = g_string_new(NULL);
    g_string_printf(key, "%d", index);
    describe_file(key, (const char *)file);
    SvTypeface *face = g_hash_table_lookup(fonts->faces, key->str);
    if (!face && (face = sv_typeface_open((const char *)file, index, error)))
        g_hash_table_insert(fonts->faces, g_strdup(key->str), face);
    return face;
}

static SvTypeface *find_face(SvFonts *fonts, const SvText *text, GError **error)
{
    g_autofree char *name = g_strstrip(g_strdup(text->font ? text->font : ""));
    g_autoptr(GString) request = g_string_new(name);
    for (const char *const *file = text->font_files; file && *file; file++)
        describe_file(request, *file);
    SvTypeface *face = g_hash_table_lookup(fonts->requests, request->str);
    if (face)
        return face;
    g_autoptr(FcPattern) match = new_match(*name ? name : DEFAULT_FONT, text->font_files, error);
    face = match ? open_match(fonts, match, error) : NULL;
    if (face)
        g_hash_table_insert(fonts->requests, g_strdup(request->str), face);
    return face;
}

SvTypeface *sv_fonts_acquire(SvFonts *fonts, const SvText *text, GError **error)
{
    g_mutex_lock(&fonts->lock);
    SvTypeface *face = find_face(fonts, text, error);
    if (!face)
        g_mutex_unlock(&fonts->lock);
    return face;
}

void sv_fonts_release(SvFonts *fonts)
{
    size_t bytes = 0;
    GHashTableIter faces;
    g_hash_table_iter_init(&faces, fonts->faces);
    for (gpointer face; g_hash_table_iter_next(&faces, NULL, &face);)
        bytes += sv_typeface_bytes(face);
    if (bytes > MOST_BYTES || g_hash_table_size(fonts->requests) > MOST_REQUESTS) {
        g_hash_table_remove_all(fonts->requests);
        g_hash_table_remove_all(fonts->faces);
    }
    g_mutex_unlock(&fonts->lock);
}
