#include "interaction/face-finder.h"

#include <stdatomic.h>

enum {
    TRIANGLES_AT_ONCE = 20000, /* in a whole drag: a few milliseconds */
    SMALL_SURFACE = 64,        /* triangles; a box is never put off */
};

/* The finder and the other thread each hold a reference. */
typedef struct {
    SvSurface *surface;
    GPtrArray *_Atomic faces;
    atomic_bool is_abandoned;
} Search;

struct SvFaceFinder {
    GHashTable *searches; /* by surface */
    GThreadPool *helper;  /* NULL until it is needed */
    size_t triangles_done;
};

static void clear_search(gpointer data)
{
    Search *search = data;
    sv_surface_unref(search->surface);
    if (search->faces)
        g_ptr_array_unref(search->faces);
}

static void release_search(gpointer search)
{
    g_atomic_rc_box_release_full(search, clear_search);
}

static void abandon_search(gpointer search)
{
    ((Search *)search)->is_abandoned = true;
    release_search(search);
}

static void run_search(gpointer data, gpointer unused G_GNUC_UNUSED)
{
    Search *search = data;
    if (!search->is_abandoned)
        search->faces = sv_flat_faces_new(search->surface);
    release_search(search);
}

SvFaceFinder *sv_face_finder_new(void)
{
    SvFaceFinder *finder = g_new0(SvFaceFinder, 1);
    finder->searches = g_hash_table_new_full(NULL, NULL, NULL, abandon_search);
    return finder;
}

void sv_face_finder_free(SvFaceFinder *finder)
{
    g_hash_table_unref(finder->searches);
    if (finder->helper)
        g_thread_pool_free(finder->helper, FALSE, FALSE);
    g_free(finder);
}

static Search *start_search(SvFaceFinder *finder, const SvSurface *surface)
{
    Search *search = g_atomic_rc_box_new0(Search);
    search->surface = sv_surface_ref(surface);
    g_hash_table_insert(finder->searches, search->surface, search);
    if (surface->triangle_count <= SMALL_SURFACE ||
        finder->triangles_done + surface->triangle_count <= TRIANGLES_AT_ONCE) {
        finder->triangles_done += surface->triangle_count;
        search->faces = sv_flat_faces_new(surface);
        return search;
    }
    if (!finder->helper)
        finder->helper = g_thread_pool_new(run_search, NULL, 1, FALSE, NULL);
    g_thread_pool_push(finder->helper, g_atomic_rc_box_acquire(search), NULL);
    return search;
}

const GPtrArray *sv_face_finder_get(SvFaceFinder *finder, const SvSurface *surface)
{
    const Search *search = g_hash_table_lookup(finder->searches, surface);
    return (search ? search : start_search(finder, surface))->faces;
}
