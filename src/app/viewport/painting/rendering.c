#include "app/viewport/painting/rendering.h"

#include <string.h>

SvPaintRequest *sv_paint_request_new(void)
{
    return g_atomic_rc_box_new0(SvPaintRequest);
}

SvPaintRequest *sv_paint_request_ref(const SvPaintRequest *request)
{
    return g_atomic_rc_box_acquire((SvPaintRequest *)request);
}

static void clear_request(gpointer data)
{
    SvPaintRequest *request = data;
    sv_document_unref(request->document);
    g_array_unref(request->selection);
    g_array_unref(request->isolation);
}

void sv_paint_request_unref(SvPaintRequest *request)
{
    g_atomic_rc_box_release_full(request, clear_request);
}

bool sv_paint_request_same_solid(const SvPaintRequest *a, const SvPaintRequest *b)
{
    return a->document->root == b->document->root && a->document->tolerance == b->document->tolerance &&
           a->time == b->time &&
           sv_ids_equal(a->isolation, (const SvNodeId *)b->isolation->data, b->isolation->len);
}

SvRendering *sv_rendering_new(void)
{
    return g_atomic_rc_box_new0(SvRendering);
}

static void clear_rendering(gpointer data)
{
    SvRendering *rendering = data;
    sv_paint_request_unref(rendering->request);
    sv_scene_unref(rendering->scene);
    g_clear_pointer(&rendering->grip, sv_grip_unref);
    g_clear_pointer(&rendering->pixels, g_bytes_unref);
    g_clear_error(&rendering->error);
    g_free(rendering->method);
}

void sv_rendering_unref(SvRendering *rendering)
{
    g_atomic_rc_box_release_full(rendering, clear_rendering);
}

GArray *sv_ids_copy(const SvNodeId *ids, size_t count)
{
    return g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(SvNodeId)), ids, (guint)count);
}

bool sv_ids_equal(const GArray *list, const SvNodeId *ids, size_t count)
{
    return list->len == count && (count == 0 || memcmp(list->data, ids, count * sizeof *ids) == 0);
}
