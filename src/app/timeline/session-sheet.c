#include "app/timeline/session-sheet.h"

#include "base/error.h"
#include "interaction/timeline/sheet-edit.h"

struct _SvSessionSheet {
    GObject parent_instance;
    SvSession *session;
    SvDopeSheet *sheet;
    SvDopeSheet *before_gesture; /* NULL outside one */
    bool has_warned;             /* during the gesture */
};

G_DEFINE_FINAL_TYPE(SvSessionSheet, sv_session_sheet, G_TYPE_OBJECT)

static void set_sheet(SvSessionSheet *self, SvDopeSheet *sheet)
{
    g_clear_pointer(&self->sheet, sv_dope_sheet_free);
    self->sheet = sheet;
}

static void follow_document(SvSessionSheet *self)
{
    set_sheet(self, sv_dope_sheet_new(sv_session_get_document(self->session), self->sheet));
    sv_session_sheet_announce(self);
}

static void forget_selection(SvSessionSheet *self)
{
    sv_dope_sheet_select_all(self->sheet, false);
    sv_session_sheet_announce(self);
}

SvSessionSheet *sv_session_sheet_new(SvSession *session)
{
    SvSessionSheet *self = g_object_new(SV_TYPE_SESSION_SHEET, NULL);
    self->session = g_object_ref(session);
    g_signal_connect_object(session, "document-changed", G_CALLBACK(follow_document), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "loaded", G_CALLBACK(forget_selection), self, G_CONNECT_SWAPPED);
    follow_document(self);
    return self;
}

SvSession *sv_session_sheet_get_session(SvSessionSheet *self)
{
    return self->session;
}

SvDopeSheet *sv_session_sheet_get(SvSessionSheet *self)
{
    return self->sheet;
}

void sv_session_sheet_announce(SvSessionSheet *self)
{
    g_signal_emit_by_name(self, "changed");
}

void sv_session_sheet_commit(SvSessionSheet *self, SvDopeSheet *edited, const char *label)
{
    g_autoptr(SvDocument) document = sv_document_ref(edited->document);
    set_sheet(self, edited);
    sv_session_commit(self->session, document, label);
}

static void go_to_end_of_selection(SvSessionSheet *self)
{
    const SvSheetSelection selection = sv_dope_sheet_survey(self->sheet);
    const bool is_the_end =
        selection.step_count > 0 && selection.span.end >= sv_session_duration(self->session);
    if (sv_sheet_selection_count(selection) > 0)
        sv_session_set_time(self->session, is_the_end ? INFINITY : selection.span.end);
}

static void cancel_gesture(SvSessionSheet *self)
{
    set_sheet(self, g_steal_pointer(&self->before_gesture));
    sv_session_cancel_preview(self->session);
}

static void preview_span(SvSessionSheet *self, SvSpan span)
{
    g_autoptr(GError) error = NULL;
    SvDopeSheet *edited = sv_dope_sheet_retime(self->before_gesture, span, &error);
    if (edited) {
        g_autoptr(SvDocument) document = sv_document_ref(edited->document);
        set_sheet(self, edited);
        sv_session_preview(self->session, document);
    } else if (!self->has_warned) {
        sv_session_notify(self->session, error->message);
        self->has_warned = true;
    }
}

static void finish_gesture(SvSessionSheet *self, SvEditPhase phase)
{
    const SvSheetSelection before = sv_dope_sheet_survey(self->before_gesture),
                           after = sv_dope_sheet_survey(self->sheet);
    if (phase == SV_EDIT_CANCEL || !sv_session_is_previewing(self->session) ||
        (before.span.start == after.span.start && before.span.end == after.span.end)) {
        cancel_gesture(self);
        return;
    }
    const char *label = before.step_count > 0  ? _("Change Timing")
                        : before.key_count > 1 ? _("Move Keyframes")
                                               : _("Move Keyframe");
    g_autoptr(SvDocument) document = sv_document_ref(self->sheet->document);
    g_clear_pointer(&self->before_gesture, sv_dope_sheet_free);
    sv_session_commit_step(self->session, document, label, phase == SV_EDIT_STEP ? self : NULL);
}

void sv_session_sheet_retime(SvSessionSheet *self, SvSpan span, SvEditPhase phase)
{
    if (!self->before_gesture) {
        self->before_gesture = sv_dope_sheet_copy(self->sheet);
        self->has_warned = false;
    }
    if (phase != SV_EDIT_CANCEL)
        preview_span(self, span);
    if (phase != SV_EDIT_PREVIEW)
        finish_gesture(self, phase);
    go_to_end_of_selection(self);
    sv_session_sheet_announce(self);
}

static void sv_session_sheet_finalize(GObject *object)
{
    SvSessionSheet *self = SV_SESSION_SHEET(object);
    g_clear_pointer(&self->before_gesture, sv_dope_sheet_free);
    sv_dope_sheet_free(self->sheet);
    g_object_unref(self->session);
    G_OBJECT_CLASS(sv_session_sheet_parent_class)->finalize(object);
}

static void sv_session_sheet_class_init(SvSessionSheetClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_session_sheet_finalize;
    g_signal_new("changed", SV_TYPE_SESSION_SHEET, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void sv_session_sheet_init(SvSessionSheet *self G_GNUC_UNUSED)
{
}
