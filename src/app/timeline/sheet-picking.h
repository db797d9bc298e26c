/* What is under the pointer in the timeline's channels. */
#pragma once

#include "app/timeline/time-scale.h"
#include "interaction/timeline/dope-sheet.h"

typedef enum {
    SV_PART_RULER,
    SV_PART_SPACE,
    SV_PART_TITLE,
    SV_PART_ITEM,
    SV_PART_ITEM_START, /* the edges of a step */
    SV_PART_ITEM_END,
    SV_PART_SELECTION_START, /* the handles that stretch several items */
    SV_PART_SELECTION_END,
} SvSheetPart;

typedef struct {
    SvSheetPart part;
    SvSheetRow *row; /* NULL for the ruler, and below the last row */
    size_t index;    /* of the item */
} SvSheetPick;

/* In pixels, outward from either end of the selection. */
#define SV_HANDLE_GAP 7.0
#define SV_HANDLE_WIDTH 6.0

bool sv_sheet_selection_has_handles(SvSheetSelection selection);

/* The ruler covers the channels from `ruler_top`. */
SvSheetPick sv_dope_sheet_pick(const SvDopeSheet *sheet, SvTimeScale scale, double ruler_top, SvVec2 at);

static inline bool sv_sheet_part_is_item(SvSheetPart part)
{
    return part == SV_PART_ITEM || part == SV_PART_ITEM_START || part == SV_PART_ITEM_END;
}

static inline bool sv_sheet_part_is_start(SvSheetPart part)
{
    return part == SV_PART_ITEM_START || part == SV_PART_SELECTION_START;
}

static inline bool sv_sheet_part_is_end(SvSheetPart part)
{
    return part == SV_PART_ITEM_END || part == SV_PART_SELECTION_END;
}
