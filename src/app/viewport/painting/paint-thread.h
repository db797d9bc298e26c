/* The thread that builds scenes and paints them. It answers the latest request with a quick draft, and when
 * no other follows, with better pictures. Between requests it sleeps. */
#pragma once

#include "app/viewport/painting/rendering.h"

typedef struct SvPaintThread SvPaintThread;

/* Called on the UI thread. It takes over the reference to `rendering`. */
typedef void (*SvRenderingFunc)(SvRendering *rendering, gpointer listener);

SvPaintThread *sv_paint_thread_new(SvRenderingFunc deliver, gpointer listener);

/* Waits for the band of pixels in hand. Nothing is delivered afterwards. */
void sv_paint_thread_free(SvPaintThread *thread);

/* Replaces any request that has not been started, and stops the refining of an earlier one. */
void sv_paint_thread_request(SvPaintThread *thread, const SvPaintRequest *request);
