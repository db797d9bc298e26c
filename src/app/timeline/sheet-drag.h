/* One press of the primary button in the timeline's channels, until its release. It scrubs, selects by a
 * click or a band, or moves or stretches the selection. */
#pragma once

#include "app/timeline/session-sheet.h"
#include "app/timeline/sheet-picking.h"

typedef struct SvSheetDrag SvSheetDrag;

/* Shift extends the selection, or drags out a band from anywhere. Ctrl adds to it, or takes from it. */
SvSheetDrag *sv_sheet_drag_begin(SvSessionSheet *sheet, SvSheetPick pick, SvTimeScale scale, SvVec2 at,
                                 GdkModifierType modifiers);

/* The scale may have changed since the press. */
void sv_sheet_drag_move(SvSheetDrag *drag, SvTimeScale scale, SvVec2 at);

/* Both free the drag. */
void sv_sheet_drag_release(SvSheetDrag *drag);
void sv_sheet_drag_cancel(SvSheetDrag *drag);

/* Returns whether it is dragging out a band. */
bool sv_sheet_drag_get_band(const SvSheetDrag *drag, graphene_rect_t *band);
