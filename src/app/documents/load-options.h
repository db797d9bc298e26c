/* Load options that own all they refer to, so that a thread can use them while the window moves on. */
#pragma once

#include "formats/load-report.h"

/* The copy has no progress. */
SvLoadOptions *sv_load_options_copy(const SvLoadOptions *options);
void sv_load_options_free(SvLoadOptions *options);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvLoadOptions, sv_load_options_free)
