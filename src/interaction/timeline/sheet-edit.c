#include "interaction/timeline/sheet-edit.h"

#include "base/error.h"
#include "model/camera-path.h"
#include "model/edit.h"
#include "model/parameters/table.h"
#include "model/steps/step-edit.h"
#include "model/tree.h"

/* A key's time is rounded to this many parts of a second, which frames and decimals divide. So a key that is
 * moved by whole frames has the very time of a frame, and an edit there replaces it. */
#define TICKS 3e6

/* Takes `from` to `to`, evenly. */
typedef struct {
    SvSpan from, to;
} TimeMap;

static double stretch_of(const TimeMap *map)
{
    const double before = map->from.end - map->from.start, after = map->to.end - map->to.start;
    return before > 0 && fabs(after - before) * TICKS > 1 ? after / before : 1;
}

static double map_time(const TimeMap *map, double time)
{
    return map->to.start + (time - map->from.start) * stretch_of(map);
}

/* The selected keys at their new times. NULL when two of them would meet. */
static SvTrack *map_selected_keys(const SvSheetRow *row, const TimeMap *map)
{
    g_autofree SvKey *keys = g_new(SvKey, row->count);
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++) {
        if (!row->selected[i])
            continue;
        keys[count] = row->channel.track->keys[i];
        keys[count].time = round(map_time(map, keys[count].time) * TICKS) / TICKS;
        if (count > 0 && keys[count].time <= keys[count - 1].time)
            return NULL;
        count++;
    }
    return sv_track_new(keys, count);
}

static SvTrack *unselected_keys(const SvSheetRow *row)
{
    g_autofree SvKey *keys = g_new(SvKey, row->count);
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++)
        if (!row->selected[i])
            keys[count++] = row->channel.track->keys[i];
    return sv_track_new(keys, count);
}

/* Where both have a key, that of `above` stays. */
static SvTrack *merge(const SvTrack *below, const SvTrack *above)
{
    const size_t below_count = below ? below->key_count : 0;
    g_autofree SvKey *keys = g_new(SvKey, below_count + above->key_count);
    size_t count = 0, next = 0;
    for (size_t i = 0; i < above->key_count; i++) {
        for (; next < below_count && below->keys[next].time <= above->keys[i].time; next++)
            if (below->keys[next].time < above->keys[i].time)
                keys[count++] = below->keys[next];
        keys[count++] = above->keys[i];
    }
    while (next < below_count)
        keys[count++] = below->keys[next++];
    return sv_track_new(keys, count);
}

/* A draft, and the keys that have been put into it. */
typedef struct {
    SvDocument *draft;
    GArray *placed; /* SvChannel, each of which owns its track of those keys */
} Edit;

static void clear_placed(gpointer channel)
{
    sv_track_unref((SvTrack *)((SvChannel *)channel)->track);
}

static Edit begin_edit(const SvDocument *document)
{
    const Edit edit = {sv_document_copy(document), g_array_new(FALSE, FALSE, sizeof(SvChannel))};
    g_array_set_clear_func(edit.placed, clear_placed);
    return edit;
}

static void clear_edit(Edit *edit)
{
    g_array_unref(edit->placed);
    sv_document_unref(edit->draft);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Edit, clear_edit)

/* Gives `target` the keys of `kept`, and over them the selected ones of `row`. */
static bool place_keys(Edit *edit, SvChannel target, const SvTrack *kept, const SvSheetRow *row,
                       const TimeMap *map, GError **error)
{
    target.track = map_selected_keys(row, map);
    if (!target.track) {
        g_set_error_literal(error, SV_ERROR, SV_ERROR_LIMIT, _("The keyframes would be too close together"));
        return false;
    }
    g_array_append_val(edit->placed, target);
    g_autoptr(SvTrack) track = merge(kept, target.track);
    sv_channel_set_track(&target, edit->draft, track, 0);
    return true;
}

static SvDopeSheet *finish_edit(const Edit *edit, const SvDopeSheet *former)
{
    SvDopeSheet *sheet = sv_dope_sheet_new(edit->draft, former);
    for (guint i = 0; i < edit->placed->len; i++) {
        const SvChannel *placed = &g_array_index(edit->placed, SvChannel, i);
        SvSheetRow *row = sv_dope_sheet_find_row(sheet, placed);
        memset(row->selected, 0, row->count * sizeof *row->selected);
        for (size_t k = 0; k < placed->track->key_count; k++)
            row->selected[sv_track_next(row->channel.track, placed->track->keys[k].time)] = true;
    }
    return sheet;
}

static bool retime_steps(SvDocument *draft, const SvSheetRow *row, const TimeMap *map, GError **error)
{
    g_autofree SvStepTiming *timings = sv_steps_list_timings(row->channel.subject.node->steps);
    double end = 0;
    size_t first = row->count;
    for (size_t i = 0; i < row->count; i++)
        if (row->selected[i]) {
            first = MIN(first, i);
            end = fmax(end, timings[i].start + timings[i].seconds);
            timings[i].start = map_time(map, timings[i].start);
            timings[i].seconds *= stretch_of(map);
        }
    for (size_t i = first; map->to.start == map->from.start && i < row->count; i++)
        if (!row->selected[i] && sv_step_follows(timings[i].start, end))
            timings[i].start += map_time(map, end) - end;
    return sv_node_retime_steps(sv_edit_node(draft, row->channel.subject.node->id), timings, error);
}

SvDopeSheet *sv_dope_sheet_retime(const SvDopeSheet *sheet, SvSpan span, GError **error)
{
    if (!(span.end <= SV_LATEST_TIME)) {
        g_set_error(error, SV_ERROR, SV_ERROR_LIMIT, _("The timeline ends at %.0f seconds"), SV_LATEST_TIME);
        return NULL;
    }
    const TimeMap map = {sv_dope_sheet_survey(sheet).span, span};
    g_auto(Edit) edit = begin_edit(sheet->document);
    for (size_t i = 0; i < sheet->row_count; i++) {
        const SvSheetRow *row = &sheet->rows[i];
        if (sv_sheet_row_count_selected(row) == 0)
            continue;
        g_autoptr(SvTrack) kept = row->channel.track ? unselected_keys(row) : NULL;
        if (!(row->channel.track ? place_keys(&edit, row->channel, kept, row, &map, error)
                                 : retime_steps(edit.draft, row, &map, error)))
            return NULL;
    }
    return finish_edit(&edit, sheet);
}

SvDopeSheet *sv_dope_sheet_delete(const SvDopeSheet *sheet, double time)
{
    g_autoptr(SvDocument) draft = sv_document_copy(sheet->document);
    for (size_t i = 0; i < sheet->row_count; i++) {
        const SvSheetRow *row = &sheet->rows[i];
        if (sv_sheet_row_count_selected(row) == 0)
            continue;
        g_autoptr(SvTrack) kept = row->channel.track ? unselected_keys(row) : NULL;
        if (row->channel.track)
            sv_channel_set_track(&row->channel, draft, kept, time);
        else
            sv_node_remove_steps(sv_edit_node(draft, row->channel.subject.node->id), row->selected);
    }
    return sv_dope_sheet_new(draft, NULL);
}

/* Changes how a key is reached, after the example of `model`. */
typedef void (*KeyChange)(SvKey *key, const SvKey *model);

static void change_keys(SvDocument *draft, const SvSheetRow *row, KeyChange change, const SvKey *model)
{
    g_autoptr(SvTrack) track = sv_track_new(row->channel.track->keys, row->count);
    for (size_t i = 0; i < row->count; i++)
        if (row->selected[i])
            change(&track->keys[i], model);
    sv_channel_set_track(&row->channel, draft, track, 0);
}

static void take_easing(SvKey *key, const SvKey *model)
{
    key->easing = model->easing;
}

static void take_path(SvKey *key, const SvKey *model)
{
    key->path = model->path;
    key->turns =
        key->path == SV_PATH_ORBIT ? CLAMP(key->turns + model->turns, -SV_MAX_TURNS, SV_MAX_TURNS) : 0;
}

static void ease_steps(SvDocument *draft, const SvSheetRow *row, SvEasing easing)
{
    g_autofree SvStepTiming *timings = sv_steps_list_timings(row->channel.subject.node->steps);
    for (size_t i = 0; i < row->count; i++)
        if (row->selected[i])
            timings[i].easing = easing;
    sv_node_retime_steps(sv_edit_node(draft, row->channel.subject.node->id), timings, NULL);
}

SvDopeSheet *sv_dope_sheet_set_easing(const SvDopeSheet *sheet, SvEasing easing)
{
    g_autoptr(SvDocument) draft = sv_document_copy(sheet->document);
    for (size_t i = 0; i < sheet->row_count; i++) {
        const SvSheetRow *row = &sheet->rows[i];
        if (sv_sheet_row_count_selected(row) == 0)
            continue;
        if (row->channel.track)
            change_keys(draft, row, take_easing, &(SvKey){.easing = easing});
        else
            ease_steps(draft, row, easing);
    }
    return sv_dope_sheet_new(draft, sheet);
}

static SvDopeSheet *change_path(const SvDopeSheet *sheet, const SvKey *model)
{
    g_autoptr(SvDocument) draft = sv_document_copy(sheet->document);
    const SvSheetRow *row = sv_dope_sheet_find_row(sheet, &(SvChannel){.kind = SV_CHANNEL_CAMERA});
    if (row)
        change_keys(draft, row, take_path, model);
    return sv_dope_sheet_new(draft, sheet);
}

SvDopeSheet *sv_dope_sheet_set_path(const SvDopeSheet *sheet, SvKeyPath path)
{
    return change_path(sheet, &(SvKey){.path = path});
}

SvDopeSheet *sv_dope_sheet_add_turns(const SvDopeSheet *sheet, int turns)
{
    return change_path(sheet, &(SvKey){.path = SV_PATH_ORBIT, .turns = turns});
}

static bool has_selected_keys(const SvSheetRow *row)
{
    return row->channel.track && sv_sheet_row_count_selected(row) > 0;
}

/* Returns whether the selected keys are of one node at most, and gives the time of the first. */
static bool survey_keys(const SvDopeSheet *sheet, double *first_time)
{
    const SvNode *seen = NULL;
    bool of_one_node = true;
    *first_time = INFINITY;
    for (size_t r = 0; r < sheet->row_count; r++) {
        const SvSheetRow *row = &sheet->rows[r];
        if (!has_selected_keys(row))
            continue;
        const SvNode *node = row->channel.subject.node;
        of_one_node &= !node || !seen || node == seen;
        seen = node ? node : seen;
        for (size_t i = 0; i < row->count; i++)
            if (row->selected[i])
                *first_time = fmin(*first_time, row->channel.track->keys[i].time);
    }
    return of_one_node;
}

static bool takes_same_keys(const SvDocumentParameter *source, const SvDocumentParameter *target)
{
    return target && !target->expression && target->value.kind == source->value.kind &&
           target->value.count == source->value.count;
}

/* Points a channel of `source` at its like in `document`, and returns whether there is one. */
static bool find_target(SvChannel *channel, const SvDocument *source, const SvDocument *document,
                        const SvNode *onto)
{
    SvKeyedValue *subject = &channel->subject;
    if (channel->kind == SV_CHANNEL_SECTION)
        return channel->section < document->sections.count;
    if (channel->kind == SV_CHANNEL_PARAMETER)
        return takes_same_keys(sv_parameter_find(source->parameters, subject->parameter),
                               sv_parameter_find(document->parameters, subject->parameter));
    if (channel->kind == SV_CHANNEL_CAMERA)
        return true;
    subject->node = onto ? onto : sv_tree_find(document->root, subject->node->id);
    return subject->node &&
           (channel->kind == SV_CHANNEL_PLACEMENT || sv_property_exists(subject->node, subject->property));
}

SvDopeSheet *sv_dope_sheet_paste(const SvDopeSheet *copied, const SvDocument *document, const SvNode *onto,
                                 double time, GError **error)
{
    double first;
    const bool of_one_node = survey_keys(copied, &first);
    const TimeMap map = {{first, first}, {time, time}};
    g_autoptr(SvDopeSheet) present = sv_dope_sheet_new(document, NULL);
    g_auto(Edit) edit = begin_edit(document);
    for (size_t i = 0; i < copied->row_count; i++) {
        const SvSheetRow *row = &copied->rows[i];
        SvChannel target = row->channel;
        if (!has_selected_keys(row))
            continue;
        if (!find_target(&target, copied->document, document, of_one_node ? onto : NULL)) {
            g_set_error_literal(
                error, SV_ERROR, SV_ERROR_INVALID,
                _("The copied keyframes do not fit here. Select a node that has what they move."));
            return NULL;
        }
        const SvSheetRow *old = sv_dope_sheet_find_row(present, &target);
        if (!place_keys(&edit, target, old ? old->channel.track : NULL, row, &map, error))
            return NULL;
    }
    return finish_edit(&edit, NULL);
}
