/* The kernel for any processor: four pixels at once, in whatever vector instructions the compiler has. */
#include "render/cpu/cpu-pass.h"

#define LANES 4
#define KERNEL sv_kernel_portable
#include "render/cpu/kernel/kernel.h"
