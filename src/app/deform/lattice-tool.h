/* Puts a lattice around the selected solid, and drags its points. Drags go on changing one step, until
 * another step follows it or a new lattice is asked for. */
#pragma once

#include "app/deform/step-tool.h"

#define SV_TYPE_LATTICE_TOOL (sv_lattice_tool_get_type())
G_DECLARE_FINAL_TYPE(SvLatticeTool, sv_lattice_tool, SV, LATTICE_TOOL, SvStepTool)

SvTool *sv_lattice_tool_new(void);
