/* The deformation tools of the viewport. */
#pragma once

#include "app/viewport/viewport.h"

void sv_deform_tools_install(SvViewport *viewport);
