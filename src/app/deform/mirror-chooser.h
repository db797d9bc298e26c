/* The choice of a mirror plane, which all the tools of a viewport share. */
#pragma once

#include "app/viewport/tools/tool.h"

/* A labelled drop-down for the tool's bar. It keeps the symmetry in the settings of the SvStepTool. */
GtkWidget *sv_mirror_chooser_new(SvTool *tool, SvCanvas *canvas);
