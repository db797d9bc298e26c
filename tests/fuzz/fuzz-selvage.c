/* Whatever opens must also be saved, and open again. */
#include "formats/document/document-file.h"
#include "tests/fuzz/fuzz.h"

#define NAME "input.selvage"
#define PATH "/nonexistent/" NAME

/* Thousands of sides are valid, and take seconds and gigabytes to tessellate. */
static gboolean asks_for_huge_primitive(const uint8_t *data, size_t size)
{
    static GRegex *pattern;
    if (!pattern)
        pattern = g_regex_new("sides\\s*=\\s*.[\\s+]*([0-9]{4}|[0-9.]*[eE&])", G_REGEX_RAW, 0, NULL);
    return g_regex_match_full(pattern, (const char *)data, (gssize)size, 0, 0, NULL, NULL);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (asks_for_huge_primitive(data, size))
        return 0;
    g_autoptr(GBytes) bytes = g_bytes_new_static(data, size);
    g_autoptr(SvLoadReport) report = sv_load_report_new();
    g_autoptr(GError) error = NULL;
    g_autoptr(SvDocument) document = sv_document_parse(bytes, PATH, NULL, report, &error);
    sv_fuzz_check_outcome(document, error, NAME);
    if (!document)
        return 0;

    g_autoptr(GBytes) saved = sv_document_serialise(document, PATH);
    g_autoptr(SvDocument) reopened = sv_document_parse(saved, PATH, NULL, NULL, &error);
    g_assert_no_error(error);
    g_assert(reopened);
    return 0;
}
