/* A dope sheet: a document's channels as rows, and which of their items are selected. Its document is
 * constant, and its owner may change the selection. */
#pragma once

#include "interaction/timeline/channels.h"

enum {
    SV_MAX_LANES = 6
};

typedef struct {
    SvChannel channel;
    size_t count;   /* of its items */
    bool *selected; /* for each of them */

    /* Steps that overlap lie in different lanes, as long as there are any free. Keys are all in the first. */
    uint8_t *lanes;
    size_t lane_count;
    size_t first_lane; /* how many the rows above have */
} SvSheetRow;

typedef struct {
    SvDocument *document;
    SvSheetRow *rows;
    size_t row_count, lane_count;
} SvDopeSheet;

/* `former` may be NULL; see sv_dope_sheet_select_like(). */
SvDopeSheet *sv_dope_sheet_new(const SvDocument *document, const SvDopeSheet *former);
SvDopeSheet *sv_dope_sheet_copy(const SvDopeSheet *sheet);
void sv_dope_sheet_free(SvDopeSheet *sheet);

/* NULL when it has no such row. */
SvSheetRow *sv_dope_sheet_find_row(const SvDopeSheet *sheet, const SvChannel *channel);
SvSheetRow *sv_dope_sheet_row_at_lane(const SvDopeSheet *sheet, size_t lane);

void sv_dope_sheet_select_all(SvDopeSheet *sheet, bool selected);

/* Adds what another sheet has selected: keys by their times, and steps by their places unless their number
 * differs. */
void sv_dope_sheet_select_like(SvDopeSheet *sheet, const SvDopeSheet *former);

/* Adds the keys within the span, and the steps that reach into it, in a range of lanes with both ends. */
void sv_dope_sheet_select_region(SvDopeSheet *sheet, SvSpan span, size_t first_lane, size_t last_lane);

/* Selects just the keys at this time. */
void sv_dope_sheet_select_keys_at(SvDopeSheet *sheet, double time);

/* What is selected. The span and the lanes mean nothing while there is none. */
typedef struct {
    size_t key_count, step_count;
    SvSpan span;
    size_t first_lane, last_lane;
} SvSheetSelection;

SvSheetSelection sv_dope_sheet_survey(const SvDopeSheet *sheet);
size_t sv_sheet_row_count_selected(const SvSheetRow *row);

static inline size_t sv_sheet_selection_count(SvSheetSelection selection)
{
    return selection.key_count + selection.step_count;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvDopeSheet, sv_dope_sheet_free)
