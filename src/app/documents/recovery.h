/* Offers the work that a crashed or killed Selvage left behind. */
#pragma once

#include "app/window.h"

/* Asks over `window`, if there is any such work. What the user puts off is offered at the next start. */
void sv_recovery_offer(SvWindow *window);
