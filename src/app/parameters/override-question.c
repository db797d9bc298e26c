#include "app/parameters/override-question.h"

#include "app/documents/alert.h"
#include "app/tree/node-labels.h"
#include "base/error.h"
#include "model/parameters/driver.h"
#include "model/parameters/overrides.h"

#define OPEN_KEY "override-question" /* on the window, while it has one */

enum {
    MOST_LISTED = 5
};

typedef struct {
    SvSession *session;
    char *label;
    SvDocument *discarded, *with_differences, *with_parameter; /* the last two may be NULL */
} Answers;

static void free_answers(gpointer data, GClosure *closure G_GNUC_UNUSED)
{
    Answers *answers = data;
    g_clear_pointer(&answers->with_parameter, sv_document_unref);
    g_clear_pointer(&answers->with_differences, sv_document_unref);
    sv_document_unref(answers->discarded);
    g_free(answers->label);
    g_object_unref(answers->session);
    g_free(answers);
}

static void on_answered(AdwMessageDialog *dialog, const char *response, const Answers *answers)
{
    g_object_set_data(g_object_get_data(G_OBJECT(dialog), "parent"), OPEN_KEY, NULL);
    const SvDocument *chosen = g_str_equal(response, "destroy")     ? answers->discarded
                               : g_str_equal(response, "add")       ? answers->with_differences
                               : g_str_equal(response, "parameter") ? answers->with_parameter
                                                                    : NULL;
    if (chosen)
        sv_session_commit_settled(answers->session, chosen, answers->label);
    else
        sv_session_cancel_preview(answers->session);
}

static char *describe(const GArray *overrides)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < MIN(overrides->len, MOST_LISTED); i++) {
        const SvOverride *override = &g_array_index(overrides, SvOverride, i);
        g_autofree char *title = sv_node_default_title(override->node);
        g_autofree char *label = sv_property_label(override->property);
        g_autofree char *expression = sv_node_shown_expression(override->node, override->property);
        g_string_append_printf(text, "%s%s: %s = %s", i > 0 ? "\n" : "",
                               override->node->name ? override->node->name : title, label, expression);
    }
    return g_string_free(g_string_append(text, overrides->len > MOST_LISTED ? "\n…" : ""), false);
}

static void offer(AdwMessageDialog *dialog, const char *response, const char *label)
{
    adw_message_dialog_add_response(dialog, response, label);
    adw_message_dialog_set_default_response(dialog, response);
}

void sv_ask_about_overrides(SvSession *session, const SvDocument *edited, const char *label,
                            GtkWindow *window)
{
    /* A key that repeats is quicker than the dialog. */
    GtkWindow *earlier = g_object_get_data(G_OBJECT(window), OPEN_KEY);
    if (earlier)
        gtk_window_destroy(earlier);

    g_autoptr(GArray) overrides =
        sv_overrides_list(sv_undo_stack_current(sv_session_get_undo_stack(session)), edited);
    g_autofree char *name = NULL, *body = describe(overrides);
    Answers *answers = g_new(Answers, 1);
    *answers =
        (Answers){g_object_ref(session), g_strdup(label), sv_overrides_discard(edited, overrides),
                  sv_overrides_add_differences(edited, overrides),
                  sv_overrides_change_parameter(edited, overrides, sv_session_get_time(session), &name)};
    AdwMessageDialog *dialog = sv_ask(
        window,
        &(SvQuestion){
            .heading = ngettext("Override the Expression?", "Override the Expressions?", overrides->len),
            .body = body,
            .cancel = _("_Cancel"),
            .destroy = ngettext("_Discard the Expression", "_Discard the Expressions", overrides->len)});
    if (answers->with_differences)
        offer(dialog, "add", _("_Add the Difference"));
    if (answers->with_parameter) {
        g_autoptr(GString) shown = g_string_new(name);
        g_string_replace(shown, "_", "__", 0);
        g_autofree char *words = g_strdup_printf(_("C_hange “%s”"), shown->str);
        offer(dialog, "parameter", words);
    }
    if (answers->with_differences || answers->with_parameter)
        adw_message_dialog_set_response_appearance(dialog, adw_message_dialog_get_default_response(dialog),
                                                   ADW_RESPONSE_SUGGESTED);
    g_object_set_data(G_OBJECT(window), OPEN_KEY, dialog);
    g_signal_connect_data(dialog, "response", G_CALLBACK(on_answered), answers, free_answers, 0);
}
