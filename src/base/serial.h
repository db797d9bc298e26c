/* Numbers that identify a constant object for as long as the program runs, where an address may be reused. */
#pragma once

#include <stdint.h>

/* Never 0, and never the same twice. Any thread may call it. */
uint64_t sv_next_serial(void);
