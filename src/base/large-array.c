#include "base/large-array.h"

#include <stdint.h>
#include <sys/mman.h>

enum {
    HUGE_PAGE_BYTES = 2 << 20
};

gpointer sv_prefer_huge_pages(gpointer memory, size_t bytes G_GNUC_UNUSED)
{
#ifdef MADV_HUGEPAGE
    const size_t lead = -(uintptr_t)memory % HUGE_PAGE_BYTES;
    if (memory && bytes >= lead + HUGE_PAGE_BYTES)
        madvise((char *)memory + lead, (bytes - lead) / HUGE_PAGE_BYTES * HUGE_PAGE_BYTES, MADV_HUGEPAGE);
#endif
    return memory;
}
