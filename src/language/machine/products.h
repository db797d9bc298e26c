/* The product of two lists: of vectors and matrices in any combination. */
#pragma once

#include "language/machine/machine.h"

/* `undef`, with a warning, unless both hold numbers in shapes that fit. */
SvValue sv_multiply_lists(SvMachine *machine, SvValue left, SvValue right);
