#include "app/timeline/sheet-picking.h"

/* In pixels. */
#define KEY_REACH 7.0
#define EDGE_REACH 5.0
#define NARROW_STEP_REACH 1.5

bool sv_sheet_selection_has_handles(SvSheetSelection selection)
{
    return sv_sheet_selection_count(selection) > 1 && selection.span.end > selection.span.start;
}

static bool is_on_handle(double beyond_end)
{
    return beyond_end >= SV_HANDLE_GAP - 1 && beyond_end <= SV_HANDLE_GAP + SV_HANDLE_WIDTH + 1;
}

static SvSheetPart pick_handle(const SvDopeSheet *sheet, SvTimeScale scale, size_t lane, double x)
{
    const SvSheetSelection selection = sv_dope_sheet_survey(sheet);
    if (!sv_sheet_selection_has_handles(selection) || lane < selection.first_lane ||
        lane > selection.last_lane)
        return SV_PART_SPACE;
    if (is_on_handle(sv_time_scale_x(scale, selection.span.start) - x))
        return SV_PART_SELECTION_START;
    return is_on_handle(x - sv_time_scale_x(scale, selection.span.end)) ? SV_PART_SELECTION_END
                                                                        : SV_PART_SPACE;
}

/* The nearest wins, but a step of no length lies on top of its neighbours. */
static SvSheetPick pick_item(SvSheetRow *row, SvTimeScale scale, size_t lane, double x)
{
    SvSheetPick pick = {SV_PART_SPACE, row, 0};
    double least = row->channel.track ? KEY_REACH : NARROW_STEP_REACH;
    for (size_t i = 0; i < row->count; i++) {
        if (row->first_lane + row->lanes[i] != lane)
            continue;
        const SvSpan span = sv_channel_item_span(&row->channel, i);
        const double left = sv_time_scale_x(scale, span.start), right = sv_time_scale_x(scale, span.end);
        const double outside = fmax(left - x, x - right),
                     edge = right - left > 3 * EDGE_REACH ? EDGE_REACH : 0;
        const bool is_instant = !row->channel.track && left == right;
        const double distance = is_instant && outside < EDGE_REACH ? -1 : fmax(outside, 0);
        if (distance > least)
            continue;
        least = distance;
        pick.index = i;
        pick.part = edge == 0          ? SV_PART_ITEM
                    : x > right - edge ? SV_PART_ITEM_END
                    : x < left + edge  ? SV_PART_ITEM_START
                                       : SV_PART_ITEM;
    }
    return pick;
}

SvSheetPick sv_dope_sheet_pick(const SvDopeSheet *sheet, SvTimeScale scale, double ruler_top, SvVec2 at)
{
    if (at.y < ruler_top + SV_RULER_HEIGHT)
        return (SvSheetPick){.part = SV_PART_RULER};
    const size_t lane = sv_lane_at(at.y);
    SvSheetRow *row = sv_dope_sheet_row_at_lane(sheet, lane);
    if (!row)
        return (SvSheetPick){.part = SV_PART_SPACE};
    if (at.x < SV_CHANNEL_TITLE_WIDTH)
        return (SvSheetPick){SV_PART_TITLE, row, 0};
    const SvSheetPart handle = pick_handle(sheet, scale, lane, at.x);
    return handle == SV_PART_SPACE ? pick_item(row, scale, lane, at.x) : (SvSheetPick){handle, row, 0};
}
