/* A popover in which the start and the length of the timeline's selection are typed. */
#pragma once

#include "app/timeline/session-sheet.h"

#define SV_TYPE_TIMING_POPOVER (sv_timing_popover_get_type())
G_DECLARE_FINAL_TYPE(SvTimingPopover, sv_timing_popover, SV, TIMING_POPOVER, GtkPopover)

GtkWidget *sv_timing_popover_new(SvSessionSheet *sheet);
