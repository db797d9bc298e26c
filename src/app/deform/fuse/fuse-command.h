/* Fuse, for the menu and the inspector. */
#pragma once

#include "app/session.h"

/* Adds the step to the selection, and shows the time after it. app/deform/fuse/fuse-bar.h does the work. */
void sv_command_fuse(SvSession *session);
