/* The language's lexer, parser and resolver, and the reader of Customizer comments. Nothing runs. */
#include "formats/text.h"
#include "language/customizer.h"
#include "language/run.h"
#include "tests/fuzz/fuzz.h"

static void check_message(SvHost *host G_GNUC_UNUSED, SvRunMessageKind kind G_GNUC_UNUSED, const char *text,
                          SvOrigin *origin G_GNUC_UNUSED)
{
    g_assert(g_utf8_validate(text, -1, NULL));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(data, size);
    g_autofree char *text = sv_text_decode(bytes, "input.scad", NULL);
    if (!text)
        return 0;
    g_autoptr(GPtrArray) parameters = sv_find_parameters(text);
    for (guint i = 0; i < parameters->len; i++) {
        const SvParameter *parameter = parameters->pdata[i];
        g_assert(g_utf8_validate(parameter->group, -1, NULL) &&
                 g_utf8_validate(parameter->description, -1, NULL));
        g_assert(!(parameter->minimum > parameter->maximum));
    }
    g_auto(SvRunOutcome) outcome = sv_run(&(SvRunRequest){
        .text = text, .path = "/input.scad", .host = &(SvHost){.say = check_message}, .only_compiles = true});
    g_assert(outcome.has_compiled ||
             (outcome.error_origin && g_utf8_validate(outcome.error->message, -1, NULL)));
    return 0;
}
