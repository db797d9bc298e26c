/* Changes to things that may have keyframes. A time of INFINITY means the last key. The documents are drafts,
 * as in edit.h. */
#pragma once

#include "model/document.h"

/* A new track with a key at `time`, which has the easing that held there. */
SvTrack *sv_track_with_values(const SvTrack *track, double time, const double values[SV_KEY_VALUES]);

/* A section that has keyframes gets one at `time`, if its plane differs from the one that it has then. */
void sv_document_set_section(SvDocument *draft, int index, double time, const SvSection *section);
void sv_document_remove_section(SvDocument *draft, int index);

void sv_document_key_viewpoint(SvDocument *draft, double time, const SvViewpoint *viewpoint);
