#include "app/documents/recovery.h"

#include "app/documents/alert.h"
#include "app/documents/paths.h"
#include "base/error.h"

static char *describe(const GPtrArray *drafts)
{
    g_autoptr(GString) titles = g_string_new(NULL);
    for (guint i = 0; i < drafts->len; i++) {
        g_autofree char *title = sv_path_title(sv_draft_origin(drafts->pdata[i]));
        g_string_append_printf(titles, "\n%s", title);
    }
    return g_strdup_printf(ngettext("Selvage ended before the changes to this model were saved:%s",
                                    "Selvage ended before the changes to these models were saved:%s",
                                    drafts->len),
                           titles->str);
}

static void on_answered(GtkWindow *dialog, const char *response, gpointer data)
{
    g_autoptr(GPtrArray) drafts = data;
    if (g_str_equal(response, "destroy"))
        for (guint i = 0; i < drafts->len; i++)
            sv_draft_discard(drafts->pdata[i]);
    if (!g_str_equal(response, "proceed"))
        return;

    SvWindow *window = SV_WINDOW(gtk_window_get_transient_for(dialog));
    while (drafts->len > 0)
        sv_window_recover(window, g_ptr_array_steal_index(drafts, 0));
}

void sv_recovery_offer(SvWindow *window)
{
    g_autoptr(GPtrArray) drafts = sv_draft_claim_abandoned();
    if (drafts->len == 0)
        return;
    g_autofree char *body = describe(drafts);
    const SvQuestion question = {_("Recover Unsaved Work?"), body, _("_Later"), _("_Discard"), _("_Recover")};
    g_signal_connect(sv_ask(GTK_WINDOW(window), &question), "response", G_CALLBACK(on_answered),
                     g_steal_pointer(&drafts));
}
