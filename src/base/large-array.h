/* Arrays of many megabytes that are about to be filled. Faulting them in page by page costs as much as the
 * work on them, most of all in a virtual machine, so they ask for huge pages. Free them with g_free(). */
#pragma once

#include <glib.h>

/* A hint about a fresh allocation, which may be small or NULL. Returns `memory`. */
gpointer sv_prefer_huge_pages(gpointer memory, size_t bytes);

#define SV_NEW_LARGE(Type, count) ((Type *)sv_prefer_huge_pages(g_new(Type, count), sizeof(Type) * (count)))
#define SV_NEW0_LARGE(Type, count) ((Type *)sv_prefer_huge_pages(g_new0(Type, count), sizeof(Type) * (count)))
