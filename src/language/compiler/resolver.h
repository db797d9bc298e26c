/* Decides, before anything runs, where each variable lives and which definition each call means. */
#pragma once

#include "language/compiler/unit.h"

/* Fills in the resolved fields of a unit that has parsed. It fails for a generator outside a list. */
void sv_resolve_unit(SvUnit *unit, SvSymbols *symbols);
