#include "interaction/timeline/dope-sheet.h"

#include "interaction/timeline/step-timing.h"

#include <string.h>

/* Each step, in the order of the history, takes the first lane that is free, or else the one that will be
 * free soonest. */
static void assign_lanes(SvSheetRow *row)
{
    double ends[SV_MAX_LANES] = {0};
    for (size_t i = 0; i < row->count; i++) {
        const SvSpan span = sv_channel_item_span(&row->channel, i);
        size_t lane = 0;
        for (size_t next = 1; next < SV_MAX_LANES && !sv_step_follows(span.start, ends[lane]); next++)
            lane = ends[next] < ends[lane] ? next : lane;
        ends[lane] = fmax(ends[lane], span.end);
        row->lanes[i] = (uint8_t)lane;
        row->lane_count = MAX(row->lane_count, lane + 1);
    }
}

static void carry_selection(SvSheetRow *row, const SvSheetRow *former)
{
    const SvTrack *track = row->channel.track;
    for (size_t i = 0; !track && row->count == former->count && i < row->count; i++)
        row->selected[i] |= former->selected[i];
    for (size_t i = 0; track && i < former->count; i++) {
        const double time = former->channel.track->keys[i].time;
        const size_t index = sv_track_next(track, time);
        if (former->selected[i] && index < row->count && track->keys[index].time == time)
            row->selected[index] = true;
    }
}

void sv_dope_sheet_select_like(SvDopeSheet *sheet, const SvDopeSheet *former)
{
    for (size_t i = 0; i < former->row_count; i++) {
        const SvSheetRow *old = &former->rows[i];
        if (sv_sheet_row_count_selected(old) == 0)
            continue;
        const bool stays = i < sheet->row_count && sv_channel_is_same(&sheet->rows[i].channel, &old->channel);
        SvSheetRow *row = stays ? &sheet->rows[i] : sv_dope_sheet_find_row(sheet, &old->channel);
        if (row)
            carry_selection(row, old);
    }
}

SvDopeSheet *sv_dope_sheet_new(const SvDocument *document, const SvDopeSheet *former)
{
    g_autoptr(GArray) channels = sv_channels_list(document);
    SvDopeSheet *sheet = g_new(SvDopeSheet, 1);
    *sheet = (SvDopeSheet){sv_document_ref(document), g_new(SvSheetRow, channels->len), channels->len, 0};
    for (guint i = 0; i < channels->len; i++) {
        const SvChannel *channel = &g_array_index(channels, SvChannel, i);
        const size_t count = sv_channel_item_count(channel);
        sheet->rows[i] =
            (SvSheetRow){*channel, count, g_new0(bool, count), g_new(uint8_t, count), 1, sheet->lane_count};
        assign_lanes(&sheet->rows[i]);
        sheet->lane_count += sheet->rows[i].lane_count;
    }
    if (former)
        sv_dope_sheet_select_like(sheet, former);
    return sheet;
}

SvDopeSheet *sv_dope_sheet_copy(const SvDopeSheet *sheet)
{
    return sv_dope_sheet_new(sheet->document, sheet);
}

void sv_dope_sheet_free(SvDopeSheet *sheet)
{
    for (size_t i = 0; i < sheet->row_count; i++) {
        g_free(sheet->rows[i].selected);
        g_free(sheet->rows[i].lanes);
    }
    g_free(sheet->rows);
    sv_document_unref(sheet->document);
    g_free(sheet);
}

SvSheetRow *sv_dope_sheet_find_row(const SvDopeSheet *sheet, const SvChannel *channel)
{
    for (size_t i = 0; i < sheet->row_count; i++)
        if (sv_channel_is_same(&sheet->rows[i].channel, channel))
            return &sheet->rows[i];
    return NULL;
}

SvSheetRow *sv_dope_sheet_row_at_lane(const SvDopeSheet *sheet, size_t lane)
{
    for (size_t i = 0; i < sheet->row_count; i++)
        if (lane < sheet->rows[i].first_lane + sheet->rows[i].lane_count)
            return &sheet->rows[i];
    return NULL;
}

void sv_dope_sheet_select_all(SvDopeSheet *sheet, bool selected)
{
    for (size_t i = 0; i < sheet->row_count; i++)
        memset(sheet->rows[i].selected, selected, sheet->rows[i].count * sizeof(bool));
}

/* A step that only touches the span is outside it. */
static bool reaches_into(SvSpan item, SvSpan span)
{
    if (item.start == item.end)
        return item.start >= span.start && item.end <= span.end;
    return !sv_step_follows(item.start, span.end) && !sv_step_follows(span.start, item.end);
}

void sv_dope_sheet_select_region(SvDopeSheet *sheet, SvSpan span, size_t first_lane, size_t last_lane)
{
    for (size_t r = 0; r < sheet->row_count; r++) {
        SvSheetRow *row = &sheet->rows[r];
        for (size_t i = 0; i < row->count; i++) {
            const size_t lane = row->first_lane + row->lanes[i];
            row->selected[i] |= lane >= first_lane && lane <= last_lane &&
                                reaches_into(sv_channel_item_span(&row->channel, i), span);
        }
    }
}

void sv_dope_sheet_select_keys_at(SvDopeSheet *sheet, double time)
{
    for (size_t r = 0; r < sheet->row_count; r++) {
        SvSheetRow *row = &sheet->rows[r];
        for (size_t i = 0; i < row->count; i++)
            row->selected[i] = row->channel.track && row->channel.track->keys[i].time == time;
    }
}

SvSheetSelection sv_dope_sheet_survey(const SvDopeSheet *sheet)
{
    SvSheetSelection found = {.span = {INFINITY, -INFINITY}, .first_lane = SIZE_MAX};
    for (size_t r = 0; r < sheet->row_count; r++) {
        const SvSheetRow *row = &sheet->rows[r];
        for (size_t i = 0; i < row->count; i++) {
            if (!row->selected[i])
                continue;
            const SvSpan span = sv_channel_item_span(&row->channel, i);
            found.key_count += row->channel.track != NULL;
            found.step_count += row->channel.track == NULL;
            found.span = (SvSpan){MIN(found.span.start, span.start), MAX(found.span.end, span.end)};
            found.first_lane = MIN(found.first_lane, row->first_lane + row->lanes[i]);
            found.last_lane = MAX(found.last_lane, row->first_lane + row->lanes[i]);
        }
    }
    return found;
}

size_t sv_sheet_row_count_selected(const SvSheetRow *row)
{
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++)
        count += row->selected[i];
    return count;
}
