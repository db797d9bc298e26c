/* Two things are kept. A file's tokens serve every unit that includes it, so that editing a model reads none
 * of its libraries again. A unit serves while its tokens do, so that changing a parameter compiles nothing.
 */
#include "language/compiler/sources.h"

#include "base/error.h"
#include "language/limits.h"

#include <stdlib.h>
#include <sys/stat.h>

enum {
    /* A file that was written so lately can change again with no change of its time. */
    UNSETTLED_SECONDS = 2
};

struct SvSourceCache {
    GMutex lock;
    SvSymbols symbols;
    GHashTable *files;     /* a path to its File */
    GHashTable *libraries; /* a path to its SvUnit */
    SvUnit *model;         /* the latest; may be NULL */
    char *model_text;
};

typedef struct {
    SvTokens *tokens;
    struct stat status;
    bool is_settled;
    char *text; /* while it is not settled */
} File;

struct SvSources {
    SvIncluder includer;
    SvSourceCache *cache;
    SvHost *host;
    GStrv folders;      /* of the libraries */
    GHashTable *found;  /* a folder and a name to the path that they mean, or NULL */
    GHashTable *opened; /* a path to its SvTokens or NULL, so that a run sees one version of each file */
    GError *error;
};

static void free_file(gpointer data)
{
    File *file = data;
    sv_tokens_unref(file->tokens);
    g_free(file->text);
    g_free(file);
}

SvSourceCache *sv_source_cache_new(void)
{
    SvSourceCache *cache = g_atomic_rc_box_new0(SvSourceCache);
    g_mutex_init(&cache->lock);
    cache->symbols = sv_symbols_start();
    cache->files = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_file);
    cache->libraries = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)sv_unit_unref);
    return cache;
}

SvSourceCache *sv_source_cache_ref(SvSourceCache *cache)
{
    return g_atomic_rc_box_acquire(cache);
}

static void clear_cache(SvSourceCache *cache)
{
    g_hash_table_unref(cache->libraries);
    g_hash_table_unref(cache->files);
    g_free(cache->model_text);
    g_clear_pointer(&cache->model, sv_unit_unref);
    sv_symbols_clear(&cache->symbols);
    g_mutex_clear(&cache->lock);
}

void sv_source_cache_unref(SvSourceCache *cache)
{
    g_atomic_rc_box_release_full(cache, (GDestroyNotify)clear_cache);
}

static void add_folder(GStrvBuilder *folders, const char *parent, const char *name)
{
    g_autofree char *relative = g_build_filename(parent, name, NULL);
    g_autofree char *folder = g_canonicalize_filename(relative, NULL);
    g_strv_builder_add(folders, folder);
}

static GStrv list_library_folders(void)
{
    g_autoptr(GStrvBuilder) folders = g_strv_builder_new();
    const char *variable = g_getenv("OPENSCADPATH");
    g_auto(GStrv) named = g_strsplit(variable ? variable : "", G_SEARCHPATH_SEPARATOR_S, -1);
    for (char **folder = named; *folder; folder++)
        if (**folder)
            add_folder(folders, *folder, NULL);
    add_folder(folders, g_get_user_data_dir(), "OpenSCAD/libraries");
    add_folder(folders, g_get_home_dir(), ".local/share/OpenSCAD/libraries");
    for (const char *const *shared = g_get_system_data_dirs(); *shared; shared++)
        add_folder(folders, *shared, "openscad/libraries");
    add_folder(folders, "/usr/share", "openscad/libraries");
    return g_strv_builder_end(folders);
}

/* With links followed, since what a file includes is looked for beside the real one. */
static char *find_in(const char *folder, const char *name)
{
    g_autofree char *path = g_path_is_absolute(name) ? g_strdup(name) : g_build_filename(folder, name, NULL);
    return g_file_test(path, G_FILE_TEST_IS_REGULAR) ? realpath(path, NULL) : NULL;
}

const char *sv_sources_find(SvSources *sources, const char *name, const char *from_path)
{
    if (!sources->host->read_text)
        return NULL;
    g_autofree char *folder = from_path ? g_path_get_dirname(from_path) : g_get_current_dir();
    g_autofree char *key = g_strconcat(folder, "\n", name, NULL);
    gpointer known;
    if (g_hash_table_lookup_extended(sources->found, key, NULL, &known))
        return known;
    char *path = find_in(folder, name);
    if (!path && !sources->folders)
        sources->folders = list_library_folders();
    for (char **library = sources->folders; !path && *library; library++)
        path = find_in(*library, name);
    g_hash_table_insert(sources->found, g_steal_pointer(&key), path);

    g_autofree char *beside = g_canonicalize_filename(name, folder);
    if (path || !g_file_test(beside, G_FILE_TEST_IS_DIR))
        sources->host->depend(sources->host, path ? path : beside);
    return path;
}

static bool is_unchanged(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino && a->st_size == b->st_size &&
           a->st_ctim.tv_sec == b->st_ctim.tv_sec && a->st_ctim.tv_nsec == b->st_ctim.tv_nsec;
}

/* Borrowed from the cache. */
static SvTokens *read_file(SvSources *sources, const char *path, GError **error)
{
    struct stat status = {0};
    File *file = g_hash_table_lookup(sources->cache->files, path);
    if (stat(path, &status) == 0 && file && file->is_settled && is_unchanged(&file->status, &status))
        return file->tokens;
    if (status.st_size > SV_MAX_SOURCE_BYTES) {
        g_autofree char *name = g_filename_display_name(path);
        g_set_error(error, SV_ERROR, SV_ERROR_LIMIT, _("%s: the source is larger than the limit of %d MiB"),
                    name, SV_MAX_SOURCE_BYTES >> 20);
        return NULL;
    }
    const bool is_settled = g_get_real_time() / G_USEC_PER_SEC > status.st_ctim.tv_sec + UNSETTLED_SECONDS;
    g_autofree char *text = sources->host->read_text(path, error);
    if (!text)
        return NULL;
    const bool is_same = file && g_strcmp0(file->text, text) == 0;
    SvTokens *tokens =
        is_same ? sv_tokens_ref(file->tokens) : sv_tokens_new(text, path, &sources->cache->symbols);
    file = g_new(File, 1);
    *file = (File){tokens, status, is_settled, is_settled ? NULL : g_steal_pointer(&text)};
    g_hash_table_insert(sources->cache->files, g_strdup(path), file);
    return tokens;
}

static SvTokens *open_file(SvSources *sources, const char *path)
{
    gpointer tokens = NULL;
    if (path && !g_hash_table_lookup_extended(sources->opened, path, NULL, &tokens)) {
        tokens = read_file(sources, path, sources->error ? NULL : &sources->error);
        g_hash_table_insert(sources->opened, g_strdup(path), tokens);
    }
    return tokens;
}

static SvTokens *open_included(SvIncluder *includer, const char *name, const char *from_path)
{
    SvSources *sources = (SvSources *)includer;
    SvTokens *tokens = open_file(sources, sv_sources_find(sources, name, from_path));
    return tokens ? sv_tokens_ref(tokens) : NULL;
}

SvSources *sv_sources_open(SvSourceCache *cache, SvHost *host)
{
    g_mutex_lock(&cache->lock);
    SvSources *sources = g_new(SvSources, 1);
    *sources = (SvSources){.includer = {open_included},
                           .cache = cache,
                           .host = host,
                           .found = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free),
                           .opened = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
    return sources;
}

static gboolean is_unopened(gpointer path, gpointer value G_GNUC_UNUSED, gpointer opened)
{
    return !g_hash_table_contains(opened, path);
}

void sv_sources_close(SvSources *sources)
{
    /* The cache holds what the latest model needs, and no more. One that did not compile will soon again. */
    SvSourceCache *cache = sources->cache;
    if (cache->model && !cache->model->error.text) {
        g_hash_table_foreach_remove(cache->files, is_unopened, sources->opened);
        g_hash_table_foreach_remove(cache->libraries, is_unopened, sources->opened);
    }
    g_mutex_unlock(&cache->lock);
    g_strfreev(sources->folders);
    g_hash_table_unref(sources->found);
    g_hash_table_unref(sources->opened);
    g_clear_error(&sources->error);
    g_free(sources);
}

SvSymbols *sv_sources_symbols(SvSources *sources)
{
    return &sources->cache->symbols;
}

const GError *sv_sources_error(const SvSources *sources)
{
    return sources->error;
}

/* Their constants have become inputs, so only their shape counts. */
static bool definitions_match(const SvTokens *a, const SvTokens *b)
{
    if (!a || !b)
        return a == b;
    if (a->tokens->len != b->tokens->len)
        return false;
    for (guint i = 0; i < a->tokens->len; i++) {
        const SvToken *first = &g_array_index(a->tokens, SvToken, i),
                      *second = &g_array_index(b->tokens, SvToken, i);
        if (first->kind != second->kind || first->kind == SV_TOKEN_INCLUDE || first->kind == SV_TOKEN_USE ||
            (first->kind == SV_TOKEN_NAME && first->symbol != second->symbol))
            return false;
    }
    return true;
}

static bool still_serves(SvSources *sources, const SvUnit *unit, const SvTokens *file,
                         const SvTokens *definitions)
{
    if (!unit || unit->error.text || unit->file != file || !definitions_match(unit->definitions, definitions))
        return false;
    for (guint i = 0; i < unit->includes->len; i++) {
        const SvMention *include = &g_array_index(unit->includes, SvMention, i);
        if (open_file(sources, sv_sources_find(sources, include->name, include->place.path)) !=
            include->found)
            return false;
    }
    return true;
}

SvUnit *sv_sources_compile_text(SvSources *sources, const char *text, const char *path, SvTokens *definitions)
{
    SvSourceCache *cache = sources->cache;
    g_autoptr(SvUnit) last = g_steal_pointer(&cache->model);
    const bool is_same =
        last && g_strcmp0(last->file->path, path) == 0 && g_str_equal(cache->model_text, text);
    g_autoptr(SvTokens) file =
        is_same ? sv_tokens_ref(last->file) : sv_tokens_new(text, path, &cache->symbols);
    if (!is_same) {
        g_free(cache->model_text);
        cache->model_text = g_strdup(text);
    }
    cache->model =
        still_serves(sources, last, file, definitions)
            ? sv_unit_ref(last)
            : sv_unit_compile(SV_UNIT_MODEL, file, definitions, &cache->symbols, &sources->includer);
    return sv_unit_ref(cache->model);
}

SvUnit *sv_sources_compile_library(SvSources *sources, const char *path, SvTokens *definitions)
{
    SvSourceCache *cache = sources->cache;
    SvTokens *file = open_file(sources, path);
    if (!file)
        return NULL;
    SvUnit *unit = g_hash_table_lookup(cache->libraries, path);
    if (!still_serves(sources, unit, file, definitions)) {
        unit = sv_unit_compile(SV_UNIT_LIBRARY, file, definitions, &cache->symbols, &sources->includer);
        g_hash_table_insert(cache->libraries, g_strdup(path), unit);
    }
    return sv_unit_ref(unit);
}
