/* The evaluator and the built-in modules, in both versions' ways. */
#include "formats/openscad/host/tree-host.h"
#include "formats/text.h"
#include "language/run.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(data, size);
    g_autofree char *text = sv_text_decode(bytes, "input.scad", NULL);
    if (!text)
        return 0;
    g_autoptr(SvLoadReport) report = sv_load_report_new();
    g_autoptr(SvTreeHost) host = sv_tree_host_new("/input.scad", report, NULL);
    /* Without these, it opens no file. The low limit keeps each run short. */
    host->host.read_text = NULL;
    host->host.find_function = NULL;
    const SvRunRequest request = {.text = text,
                                  .path = "/input.scad",
                                  .host = &host->host,
                                  .definitions = (const char *const[]){"width=40", NULL},
                                  .is_newer = size % 2,
                                  .step_limit = 10000};
    g_auto(SvRunOutcome) outcome = sv_run(&request);
    g_assert(!outcome.error || g_utf8_validate(outcome.error->message, -1, NULL));
    for (guint i = 0; i < report->echoes->len; i++)
        g_assert(g_utf8_validate(report->echoes->pdata[i], -1, NULL));
    if (!outcome.error)
        sv_csg_tree_free(sv_tree_host_finish(host));
    return 0;
}
