#include "app/viewport/painting/still.h"

#include <string.h>

SvRequest *sv_request_new(void)
{
    return g_atomic_rc_box_new0(SvRequest);
}

SvRequest *sv_request_ref(const SvRequest *request)
{
    return g_atomic_rc_box_acquire((SvRequest *)request);
}

static void clear_request(gpointer data)
{
    SvRequest *request = data;
    sv_document_unref(request->document);
    g_array_unref(request->selection);
    g_array_unref(request->isolation);
}

void sv_request_unref(SvRequest *request)
{
    g_atomic_rc_box_release_full(request, clear_request);
}

bool sv_request_same_solid(const SvRequest *a, const SvRequest *b)
{
    return a->document->root == b->document->root && a->document->tolerance == b->document->tolerance &&
           a->time == b->time &&
           sv_ids_equal(a->isolation, (const SvNodeId *)b->isolation->data, b->isolation->len);
}

SvStill *sv_still_new(void)
{
    return g_atomic_rc_box_new0(SvStill);
}

static void clear_still(gpointer data)
{
    SvStill *still = data;
    sv_request_unref(still->request);
    sv_scene_unref(still->scene);
    g_clear_pointer(&still->grip, sv_grip_unref);
    g_clear_pointer(&still->pixels, g_bytes_unref);
    g_clear_error(&still->error);
    g_free(still->method);
}

void sv_still_unref(SvStill *still)
{
    g_atomic_rc_box_release_full(still, clear_still);
}

GArray *sv_ids_copy(const SvNodeId *ids, size_t count)
{
    return g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(SvNodeId)), ids, (guint)count);
}

bool sv_ids_equal(const GArray *list, const SvNodeId *ids, size_t count)
{
    return list->len == count && (count == 0 || memcmp(list->data, ids, count * sizeof *ids) == 0);
}
