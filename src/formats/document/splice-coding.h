/* A splice as a compact text. docs/steps-format.md describes it. */
#pragma once

#include "geometry/remesh/splice.h"

/* Base64 on one line, to be freed. The error and the rest bounds are not in it. */
char *sv_splice_encode(const SvSplice *splice);

/* White space is ignored. Returns NULL when the text is damaged or breaks a limit. */
SvSplice *sv_splice_decode(const char *text);
