/* Measures the frame rate of the real window, for `make bench`. */
#pragma once

#include "app/viewport/canvas.h"

#define SV_FRAME_RATE_VARIABLE "SELVAGE_BENCH_FRAMES"

/* When that variable is set, the first solid that the canvas shows is turned once in that many frames,
 * at full resolution. The figures go to standard output as JSON, and the application quits. */
void sv_frame_rate_measure_if_asked(SvCanvas *canvas);
