#include "app/timeline/sheet-drag.h"

#include "app/timeline/player.h"
#include "interaction/step-site.h"

/* In pixels. */
#define LEAST_DRAG 4.0

typedef enum {
    MODE_SCRUB,
    MODE_SELECT, /* a band, or without a drag a click that extends or toggles */
    MODE_RETIME,
} Mode;

struct SvSheetDrag {
    SvSessionSheet *sheet;
    SvSession *session;
    Mode mode;
    bool extends, adds, has_moved;

    SvDopeSheet *pressed; /* the sheet as the press found it */
    SvSheetPick pick;     /* of that sheet */
    double time, y;       /* of the press */
    SvSheetSelection held;

    SvTimeScale scale;
    SvVec2 at;
    SvSpan span; /* that the selection has been given */
};

static void scrub(const SvSheetDrag *drag, double x)
{
    const double time = sv_time_scale_time(drag->scale, x);
    sv_session_set_time(drag->session,
                        sv_nearest_frame(CLAMP(time, drag->scale.span.start, drag->scale.span.end)));
}

/* The row of the press, in the session's present sheet. NULL when it has gone. */
static SvSheetRow *live_row(const SvSheetDrag *drag)
{
    SvSheetRow *row =
        drag->pick.row ? sv_dope_sheet_find_row(sv_session_sheet_get(drag->sheet), &drag->pick.row->channel)
                       : NULL;
    return row && row->count == drag->pick.row->count ? row : NULL;
}

static void select_alone(const SvSheetDrag *drag)
{
    SvSheetRow *row = live_row(drag);
    sv_dope_sheet_select_all(sv_session_sheet_get(drag->sheet), false);
    if (row)
        row->selected[drag->pick.index] = true;
}

static void select_node(const SvSheetDrag *drag)
{
    const SvNode *node = drag->pick.row->channel.subject.node;
    if (node)
        sv_session_set_selection(drag->session, &node->id, 1);
}

static void go_to_item(const SvSheetDrag *drag)
{
    const SvChannel *channel = &drag->pick.row->channel;
    select_node(drag);
    if (channel->track) {
        sv_session_set_time(drag->session, channel->track->keys[drag->pick.index].time);
        return;
    }
    sv_session_visit_step(drag->session, drag->pick.index,
                          sv_step_end_time(drag->pressed->document, channel->subject.node, drag->pick.index));
}

/* Within a selection of several, the edge of a step is no handle. */
static void take_item(SvSheetDrag *drag)
{
    if (!drag->pick.row->selected[drag->pick.index])
        select_alone(drag);
    else if (sv_sheet_selection_count(sv_dope_sheet_survey(drag->pressed)) > 1)
        drag->pick.part = SV_PART_ITEM;
    go_to_item(drag);
}

SvSheetDrag *sv_sheet_drag_begin(SvSessionSheet *sheet, SvSheetPick pick, SvTimeScale scale, SvVec2 at,
                                 GdkModifierType modifiers)
{
    SvSheetDrag *drag = g_new(SvSheetDrag, 1);
    *drag = (SvSheetDrag){
        .sheet = sheet,
        .session = sv_session_sheet_get_session(sheet),
        .mode = MODE_RETIME,
        .extends = modifiers & GDK_SHIFT_MASK,
        .adds = modifiers & (GDK_SHIFT_MASK | GDK_CONTROL_MASK),
        .pressed = sv_dope_sheet_copy(sv_session_sheet_get(sheet)),
        .pick = pick,
        .time = sv_time_scale_time(scale, at.x),
        .y = at.y,
        .scale = scale,
        .at = at,
    };
    if (pick.row)
        drag->pick.row = sv_dope_sheet_find_row(drag->pressed, &pick.row->channel);
    if (pick.part == SV_PART_RULER) {
        drag->mode = MODE_SCRUB;
        scrub(drag, at.x);
    } else if (drag->adds || pick.part == SV_PART_SPACE || pick.part == SV_PART_TITLE) {
        drag->mode = MODE_SELECT;
    } else if (sv_sheet_part_is_item(pick.part)) {
        take_item(drag);
    }
    drag->held = sv_dope_sheet_survey(sv_session_sheet_get(sheet));
    sv_session_sheet_announce(sheet);
    return drag;
}

/* A key lands on a frame, and a step moves by a round time, so that it can be put back where it was. */
static double snapped_shift(const SvSheetDrag *drag, double held_time)
{
    const double pixels = drag->at.x - sv_time_scale_x(drag->scale, drag->time);
    const double shift = sv_time_scale_time(drag->scale, drag->at.x) - drag->time;
    const bool is_step =
        sv_sheet_part_is_item(drag->pick.part) ? !drag->pick.row->channel.track : drag->held.step_count > 0;
    if (fabs(pixels) < LEAST_DRAG / 2)
        return 0;
    if (is_step && drag->pick.part == SV_PART_ITEM)
        return sv_time_scale_snap(drag->scale, shift, false);
    return sv_time_scale_snap(drag->scale, held_time + shift, !is_step) - held_time;
}

static SvSpan dragged_span(const SvSheetDrag *drag)
{
    const SvSpan span = drag->held.span;
    const double shortest = fmin(span.end - span.start, sv_time_scale_unit(drag->scale, LEAST_DRAG));
    if (sv_sheet_part_is_end(drag->pick.part))
        return (SvSpan){span.start, fmax(span.end + snapped_shift(drag, span.end), span.start + shortest)};
    if (sv_sheet_part_is_start(drag->pick.part))
        return (SvSpan){fmax(0, fmin(span.start + snapped_shift(drag, span.start), span.end - shortest)),
                        span.end};
    const double held_time = sv_channel_item_span(&drag->pick.row->channel, drag->pick.index).start;
    const double shift = fmax(snapped_shift(drag, held_time), -span.start);
    return (SvSpan){span.start + shift, span.end + shift};
}

static void select_band(const SvSheetDrag *drag)
{
    SvDopeSheet *sheet = sv_session_sheet_get(drag->sheet);
    const double time = sv_time_scale_time(drag->scale, drag->at.x);
    sv_dope_sheet_select_all(sheet, false);
    if (drag->adds)
        sv_dope_sheet_select_like(sheet, drag->pressed);
    sv_dope_sheet_select_region(sheet, (SvSpan){fmin(time, drag->time), fmax(time, drag->time)},
                                sv_lane_at(fmin(drag->y, drag->at.y)), sv_lane_at(fmax(drag->y, drag->at.y)));
    sv_session_sheet_announce(drag->sheet);
}

void sv_sheet_drag_move(SvSheetDrag *drag, SvTimeScale scale, SvVec2 at)
{
    drag->scale = scale;
    drag->at = at;
    drag->has_moved |= hypot(at.x - sv_time_scale_x(scale, drag->time), at.y - drag->y) >= LEAST_DRAG;
    if (drag->mode == MODE_SCRUB) {
        scrub(drag, at.x);
    } else if (drag->has_moved && drag->mode == MODE_SELECT) {
        select_band(drag);
    } else if (drag->has_moved) {
        drag->span = dragged_span(drag);
        sv_session_sheet_retime(drag->sheet, drag->span, SV_EDIT_PREVIEW);
    }
}

/* Selects all that lies between the selection and the item. */
static void extend_to_item(const SvSheetDrag *drag, SvSheetRow *row)
{
    SvDopeSheet *sheet = sv_session_sheet_get(drag->sheet);
    row->selected[drag->pick.index] = true;
    const SvSheetSelection reach = sv_dope_sheet_survey(sheet);
    sv_dope_sheet_select_region(sheet, reach.span, reach.first_lane, reach.last_lane);
}

static void click_to_select(const SvSheetDrag *drag)
{
    SvSheetRow *row = live_row(drag);
    if (!drag->adds)
        sv_dope_sheet_select_all(sv_session_sheet_get(drag->sheet), false);
    if (row && drag->pick.part == SV_PART_TITLE) {
        memset(row->selected, true, row->count * sizeof *row->selected);
        select_node(drag);
    } else if (row && sv_sheet_part_is_item(drag->pick.part)) {
        if (drag->extends)
            extend_to_item(drag, row);
        else
            row->selected[drag->pick.index] ^= true;
    } else if (!drag->adds) {
        scrub(drag, drag->at.x);
    }
}

static void free_drag(SvSheetDrag *drag)
{
    sv_session_sheet_announce(drag->sheet);
    sv_dope_sheet_free(drag->pressed);
    g_free(drag);
}

void sv_sheet_drag_release(SvSheetDrag *drag)
{
    if (drag->mode == MODE_RETIME && drag->has_moved)
        sv_session_sheet_retime(drag->sheet, drag->span, SV_EDIT_COMMIT);
    else if (drag->mode == MODE_RETIME && sv_sheet_part_is_item(drag->pick.part))
        select_alone(drag);
    else if (drag->mode == MODE_SELECT && !drag->has_moved)
        click_to_select(drag);
    free_drag(drag);
}

void sv_sheet_drag_cancel(SvSheetDrag *drag)
{
    if (drag->mode == MODE_RETIME && drag->has_moved)
        sv_session_sheet_retime(drag->sheet, drag->span, SV_EDIT_CANCEL);
    free_drag(drag);
}

bool sv_sheet_drag_get_band(const SvSheetDrag *drag, graphene_rect_t *band)
{
    const double x = CLAMP(sv_time_scale_x(drag->scale, drag->time), 0, drag->scale.width);
    graphene_rect_init(band, (float)x, (float)drag->y, (float)(drag->at.x - x),
                       (float)(drag->at.y - drag->y));
    return drag->mode == MODE_SELECT && drag->has_moved;
}
