#include "base/serial.h"

#include <stdatomic.h>

uint64_t sv_next_serial(void)
{
    static _Atomic uint64_t last;
    return ++last;
}
